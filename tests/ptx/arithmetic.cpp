#include "ptx/arithmetic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <functional>
#include <limits>
#include <unordered_map>

namespace ptx {
namespace {

using Table = std::unordered_map<std::string, Operation>;

template <class T>
T from_word(Word word) {
  T value;
  std::memcpy(&value, &word, sizeof value);
  return value;
}

template <class T>
Word to_word(T value) {
  Word word = 0;
  std::memcpy(&word, &value, sizeof value);
  return word;
}

/// Wraps a lambda of one to three `In`s that gives an `Out`.
template <class Out, class In, class Function>
Operation lift(Function /*function*/) {
  return []([[maybe_unused]] Word a, [[maybe_unused]] Word b, [[maybe_unused]] Word c) {
    if constexpr (std::is_invocable_v<Function, In>) {
      return to_word(static_cast<Out>(Function{}(from_word<In>(a))));
    } else if constexpr (std::is_invocable_v<Function, In, In>) {
      return to_word(static_cast<Out>(Function{}(from_word<In>(a), from_word<In>(b))));
    } else {
      return to_word(static_cast<Out>(Function{}(from_word<In>(a), from_word<In>(b), from_word<In>(c))));
    }
  };
}

template <class T>
void add_common(Table& table, const std::string& type) {
  table["mov" + type] = lift<T, T>([](T a) { return a; });
  table["selp" + type] = [](Word a, Word b, Word test) { return to_word(from_word<T>(test != 0 ? a : b)); };
  table["setp.eq" + type] = lift<bool, T>(std::equal_to<T>());
  table["setp.ne" + type] = lift<bool, T>([](T a, T b) { return a < b || a > b; });
  table["setp.lt" + type] = lift<bool, T>(std::less<T>());
  table["setp.le" + type] = lift<bool, T>(std::less_equal<T>());
  table["setp.gt" + type] = lift<bool, T>(std::greater<T>());
  table["setp.ge" + type] = lift<bool, T>(std::greater_equal<T>());
}

template <class T>
T divisor(T value) {
  if (value == 0) throw Fault("integer division by zero");
  return value;
}

template <class T>
void add_integer(Table& table, const std::string& type) {
  static constexpr unsigned bits = 8 * sizeof(T);
  add_common<T>(table, type);
  // On whole words these wrap, as the hardware does.
  table["add" + type] = lift<T, Word>(std::plus<Word>());
  table["sub" + type] = lift<T, Word>(std::minus<Word>());
  table["neg" + type] = lift<T, Word>(std::negate<Word>());
  table["mul.lo" + type] = lift<T, Word>(std::multiplies<Word>());
  table["mad.lo" + type] = lift<T, Word>([](Word a, Word b, Word c) { return a * b + c; });
  table["and" + type] = lift<T, Word>(std::bit_and<Word>());
  table["or" + type] = lift<T, Word>(std::bit_or<Word>());
  table["xor" + type] = lift<T, Word>(std::bit_xor<Word>());
  table["not" + type] = lift<T, Word>(std::bit_not<Word>());
  table["div" + type] = lift<T, T>([](T a, T b) { return a / divisor(b); });
  table["rem" + type] = lift<T, T>([](T a, T b) { return a % divisor(b); });
  table["min" + type] = lift<T, T>([](T a, T b) { return std::min(a, b); });
  table["max" + type] = lift<T, T>([](T a, T b) { return std::max(a, b); });
  table["bfi" + type] = lift<T, Word>([](Word field, Word base, Word length_and_position) {
    const Word length = length_and_position >> 8 & 255;
    const Word position = length_and_position & 255;
    if (position >= bits) return base;
    const Word mask = (length >= 64 ? ~Word{0} : (Word{1} << length) - 1) << position;
    return (base & ~mask) | (field << position & mask);
  });
  table["shl" + type] =
      lift<T, Word>([](Word a, Word by) { return from_word<unsigned>(by) >= bits ? 0 : a << (by % bits); });
  table["shr" + type] = lift<T, Word>([](Word a, Word by) {
    const T value = from_word<T>(a);
    return from_word<unsigned>(by) >= bits ? (value >> (bits - 1)) >> 1 : value >> (by % bits);
  });
}

/// PTX's min and max drop a NaN, and put -0 below +0.
template <class T, bool Greatest>
T extreme(T a, T b) {
  if (a == b) return std::signbit(a) == Greatest ? b : a;
  return Greatest ? std::fmax(a, b) : std::fmin(a, b);
}

template <class T>
void add_real(Table& table, const std::string& type) {
  add_common<T>(table, type);
  table["add.rn" + type] = lift<T, T>(std::plus<T>());
  table["sub.rn" + type] = lift<T, T>(std::minus<T>());
  table["mul.rn" + type] = lift<T, T>(std::multiplies<T>());
  table["div.rn" + type] = lift<T, T>(std::divides<T>());
  table["fma.rn" + type] = lift<T, T>([](T a, T b, T c) { return std::fma(a, b, c); });
  table["rcp.rn" + type] = lift<T, T>([](T a) { return 1 / a; });
  table["sqrt.rn" + type] = lift<T, T>([](T a) { return std::sqrt(a); });
  table["neg" + type] = lift<T, T>(std::negate<T>());
  table["abs" + type] = lift<T, T>([](T a) { return std::abs(a); });
  table["min" + type] = lift<T, T>([](T a, T b) { return extreme<T, false>(a, b); });
  table["max" + type] = lift<T, T>([](T a, T b) { return extreme<T, true>(a, b); });
  table["setp.num" + type] = lift<bool, T>([](T a, T b) { return !std::isunordered(a, b); });
  table["setp.nan" + type] = lift<bool, T>([](T a, T b) { return std::isunordered(a, b); });
  // A final "u" makes a comparison true if either side is a NaN.
  table["setp.equ" + type] = lift<bool, T>([](T a, T b) { return !(a < b || a > b); });
  table["setp.neu" + type] = lift<bool, T>(std::not_equal_to<T>());
  table["setp.ltu" + type] = lift<bool, T>([](T a, T b) { return !(a >= b); });
  table["setp.leu" + type] = lift<bool, T>([](T a, T b) { return !(a > b); });
  table["setp.gtu" + type] = lift<bool, T>([](T a, T b) { return !(a <= b); });
  table["setp.geu" + type] = lift<bool, T>([](T a, T b) { return !(a < b); });
  table["cvt.rn" + type + ".s32"] = lift<T, std::int32_t>([](std::int32_t a) { return a; });
  table["cvt.rn" + type + ".u32"] = lift<T, std::uint32_t>([](std::uint32_t a) { return a; });
  table["cvt.rn" + type + ".s64"] = lift<T, std::int64_t>([](std::int64_t a) { return a; });
  table["cvt.rzi.s32" + type] = lift<std::int32_t, T>([](double a) {
    using Limits = std::numeric_limits<std::int32_t>;
    return std::isnan(a) ? 0 : std::clamp<double>(a, Limits::min(), Limits::max());
  });
}

/// What NVIDIA's exp, log and pow are made of. The approximations are exact here, which their bounds allow.
template <class T>
void add_library_helpers(Table& table, const std::string& type) {
  table["cvt.rmi" + type + type] = lift<T, T>([](T a) { return std::floor(a); });
  table["cvt.rpi" + type + type] = lift<T, T>([](T a) { return std::ceil(a); });
  table["cvt.rni" + type + type] = lift<T, T>([](T a) { return std::rint(a); });
  table["cvt.rzi" + type + type] = lift<T, T>([](T a) { return std::trunc(a); });
  table["cvt.sat" + type + type] = lift<T, T>([](T a) { return a > 0 ? std::min<T>(a, 1) : 0; });
  table["copysign" + type] = lift<T, T>([](T sign, T size) { return std::copysign(size, sign); });
  table["ex2.approx.ftz" + type] = lift<T, T>([](T a) { return std::exp2(a); });
  table["rsqrt.approx.ftz" + type] = lift<T, T>([](T a) { return 1 / std::sqrt(a); });
  table["rcp.approx.ftz" + type] = table["rcp.rn" + type];
  table["div.approx.ftz" + type] = table["div.rn" + type];
}

/// The nearest float that does not lie beyond `exact`, seen from `direction`.
float round_towards(double exact, float direction) {
  const auto nearest = static_cast<float>(exact);
  const bool overshoots = direction < exact ? nearest > exact : nearest < exact;
  return overshoots ? std::nextafter(nearest, direction) : nearest;
}

template <class In>
void add_conversions_from(Table& table, const std::string& type) {
  const auto same = [](In a) { return a; };
  table["cvt.u16" + type] = table["cvt.s16" + type] = lift<std::uint16_t, In>(same);
  table["cvt.u32" + type] = table["cvt.s32" + type] = lift<std::uint32_t, In>(same);
  table["cvt.u64" + type] = table["cvt.s64" + type] = lift<std::uint64_t, In>(same);
}

/// Each nibble of `choice` picks one of the eight bytes of b:a; its top bit spreads the byte's sign.
std::uint32_t permute_bytes(std::uint32_t a, std::uint32_t b, std::uint32_t choice) {
  const Word bytes = Word{b} << 32 | a;
  std::uint32_t result = 0;
  for (unsigned i = 0; i < 4; ++i, choice >>= 4) {
    std::uint32_t byte = bytes >> (8 * (choice & 7)) & 0xff;
    if ((choice & 8) != 0) byte = byte >= 0x80 ? 0xff : 0;
    result |= byte << (8 * i);
  }
  return result;
}

std::uint32_t reverse_bits(std::uint32_t a) {
  std::uint32_t result = 0;
  for (int i = 0; i < 32; ++i, a >>= 1) result = result << 1 | (a & 1);
  return result;
}

void add_odd_ones(Table& table) {
  using U = std::uint32_t;
  table["mov.pred"] = lift<bool, Word>([](Word a) { return a != 0; });
  table["not.pred"] = lift<bool, Word>(std::logical_not<Word>());
  table["and.pred"] = lift<bool, Word>(std::logical_and<Word>());
  table["or.pred"] = lift<bool, Word>(std::logical_or<Word>());
  table["xor.pred"] = lift<bool, Word>([](Word a, Word b) { return (a != 0) != (b != 0); });
  table["mul.wide.s32"] = lift<std::int64_t, std::int32_t>(std::multiplies<std::int64_t>());
  table["mul.hi.s32"] =
      lift<std::int32_t, std::int32_t>([](std::int64_t a, std::int64_t b) { return a * b >> 32; });
  table["mul.wide.u16"] = lift<U, std::uint16_t>(std::multiplies<U>());
  table["mul.wide.u32"] = lift<Word, U>(std::multiplies<Word>());
  table["cvt.f64.f32"] = lift<double, float>([](float a) { return a; });
  table["cvt.rn.f32.f64"] = lift<float, double>([](double a) { return a; });
  table["cvta.to.global.u64"] = table["mov.u64"];
  table["fma.rm.f32"] = lift<float, float>([](double a, double b, double c) {
    return round_towards(a * b + c, -std::numeric_limits<float>::infinity());
  });
  table["add.rz.f32"] = lift<float, float>([](double a, double b) { return round_towards(a + b, 0); });
  table["abs.s32"] = lift<U, std::int32_t>([](std::int64_t a) { return std::abs(a); });
  table["bfe.u32"] = lift<U, U>([](Word a, U start, U length) {
    return a >> std::min(start & 255, 32U) & ((Word{1} << std::min(length & 255, 32U)) - 1);
  });
  table["clz.b32"] = lift<U, U>([](U a) { return std::countl_zero(a); });
  table["brev.b32"] = lift<U, U>([](U a) { return reverse_bits(a); });
  table["prmt.b32"] = lift<U, U>([](U a, U b, U choice) { return permute_bytes(a, b, choice); });
}

Table make_table() {
  Table table;
  for (const std::string prefix : {".u", ".b"}) {
    add_integer<std::uint16_t>(table, prefix + "16");
    add_integer<std::uint32_t>(table, prefix + "32");
    add_integer<std::uint64_t>(table, prefix + "64");
  }
  add_integer<std::int16_t>(table, ".s16");
  add_integer<std::int32_t>(table, ".s32");
  add_integer<std::int64_t>(table, ".s64");
  add_real<float>(table, ".f32");
  add_real<double>(table, ".f64");
  add_library_helpers<float>(table, ".f32");
  add_library_helpers<double>(table, ".f64");
  add_conversions_from<std::uint16_t>(table, ".u16");
  add_conversions_from<std::uint32_t>(table, ".u32");
  add_conversions_from<std::uint64_t>(table, ".u64");
  add_conversions_from<std::int32_t>(table, ".s32");
  add_odd_ones(table);
  return table;
}

}  // namespace

Operation find_operation(const std::string& name) {
  static const Table table = make_table();
  const auto found = table.find(name);
  return found == table.end() ? nullptr : found->second;
}

}  // namespace ptx
