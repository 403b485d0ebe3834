#include "ptx/decoder.hpp"

#include <map>
#include <sstream>

#include "ptx/arithmetic.hpp"

namespace ptx {
namespace {

/// The rest of a name such as "ld.shared.v2.f64". False if a part is unknown.
bool decode_access(const std::string& name, Instruction& instruction) {
  const std::size_t last_dot = name.rfind('.');
  instruction.kind = name.starts_with("ld.") ? Kind::load : Kind::store;
  instruction.bytes = static_cast<std::uint8_t>(bytes_of_type(name.substr(last_dot)));
  instruction.sign_extends = name[last_dot + 1] == 's';
  std::istringstream parts(name.substr(3, last_dot - 2));
  for (std::string part; std::getline(parts, part, '.');) {
    if (part == "shared") {
      instruction.space = Space::shared;
    } else if (part == "param" && instruction.kind == Kind::load) {
      instruction.space = Space::parameter;
    } else if (part == "v2" || part == "v4") {
      instruction.elements = part == "v2" ? 2 : 4;
    } else if (part != "global" && part != "nc" && part != "relaxed" && part != "gpu") {
      return false;
    }
  }
  return true;
}

bool decode_control(const std::string& name, Instruction& instruction) {
  static const std::map<std::string, std::pair<Kind, WarpMode>> known{
      {"bra", {Kind::branch, {}}},
      {"bra.uni", {Kind::branch, {}}},
      {"ret", {Kind::exit, {}}},
      {"membar.cta", {Kind::nothing, {}}},
      {"nanosleep.u32", {Kind::nothing, {}}},
      {"bar.sync", {Kind::barrier, {}}},
      {"shfl.sync.up.b32", {Kind::shuffle, WarpMode::up}},
      {"shfl.sync.down.b32", {Kind::shuffle, WarpMode::down}},
      {"shfl.sync.bfly.b32", {Kind::shuffle, WarpMode::butterfly}},
      {"shfl.sync.idx.b32", {Kind::shuffle, WarpMode::index}},
      {"vote.sync.all.pred", {Kind::vote, WarpMode::all}},
      {"vote.sync.any.pred", {Kind::vote, WarpMode::any}},
      {"vote.sync.ballot.b32", {Kind::vote, WarpMode::ballot}},
  };
  const auto found = known.find(name);
  if (found == known.end()) return false;
  std::tie(instruction.kind, instruction.mode) = found->second;
  return true;
}

bool decode_known(const std::string& name, Braces braces, int operand_count, Instruction& instruction) {
  if (name.starts_with("ld.") || name.starts_with("st.")) return decode_access(name, instruction);
  if (braces != Braces::none) {
    if (!name.starts_with("mov.b")) return false;
    instruction.kind = braces == Braces::first ? Kind::unpack : Kind::pack;
    instruction.elements = static_cast<std::uint8_t>(operand_count - 1);
    instruction.bytes = static_cast<std::uint8_t>(bytes_of_type(name.substr(3)) / instruction.elements);
    return true;
  }
  if (name == "bar.warp.sync") {  // A vote whose result is dropped.
    instruction.operands[2] = instruction.operands[0];
    instruction.operands[0] = discard_slot;
    return decode_control("vote.sync.all.pred", instruction);
  }
  if (decode_control(name, instruction)) return instruction.kind != Kind::barrier || operand_count == 1;
  instruction.kind = Kind::compute;
  instruction.compute = find_operation(name);
  // All that would occupy a double-precision unit, comparisons and conversions included.
  instruction.double_arithmetic =
      name.find(".f64") != std::string::npos && name != "mov.f64" && name != "selp.f64";
  return instruction.compute != nullptr && operand_count <= 4;
}

}  // namespace

void decode(const std::string& name, Braces braces, int operand_count, Instruction& instruction) {
  if (!decode_known(name, braces, operand_count, instruction)) throw Fault("unknown instruction " + name);
}

std::size_t bytes_of_type(const std::string& type) {
  static const std::map<std::string, std::size_t> sizes{{"8", 1}, {"16", 2}, {"32", 4}, {"64", 8}};
  const auto found = sizes.find(type.substr(std::min(type.find_first_of("0123456789"), type.size())));
  if (found == sizes.end()) throw Fault("unknown type " + type);
  return found->second;
}

}  // namespace ptx
