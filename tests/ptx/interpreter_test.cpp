// The interpreter on small hand-written kernels. Expected values follow the PTX ISA.
#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "ptx/arithmetic.hpp"
#include "ptx/machine.hpp"
#include "ptx/parser.hpp"

namespace ptx {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Word bits(double value) { return std::bit_cast<Word>(value); }
Word compute(const std::string& name, Word a, Word b = 0, Word c = 0) {
  return find_operation(name)(a, b, c);
}

/// Runs `body` with %r0 the thread's index, and returns each thread's %r1.
std::vector<std::uint32_t> run(const std::string& body, unsigned threads = 1, Counts* counts = nullptr) {
  const std::string module = R"(
    .extern .shared .align 16 .b8 dynamic[];
    .shared .align 4 .b8 row[256];
    .func (.param .b64 result) at_least_two(.param .b64 argument) {
      .reg .b32 %r<2>; .reg .pred %p<1>;
      ld.param.u32 %r1, [argument]; setp.lt.u32 %p0, %r1, 2; @%p0 bra $small;
      st.param.u32 [result+0], %r1; ret;
      $small: st.param.u32 [result+0], 2; ret;
    }
    .visible .entry test(.param .u64 out) {
      .reg .b32 %r<6>; .reg .b64 %rd<4>; .reg .f64 %fd<2>; .reg .pred %p<2>;
      mov.u32 %r0, %tid.x;  // A comment.
      ld.param.u64 %rd0, [out]; mul.wide.u32 %rd1, %r0, 4; add.s64 %rd0, %rd0, %rd1;
      mov.u32 %r5, row; mad.lo.s32 %r5, %r0, 4, %r5;
    )" + body + "st.global.u32 [%rd0], %r1; ret; }";
  std::vector<std::uint32_t> out(threads);
  Regions global;
  global.add(out.data(), out.size() * sizeof out[0]);
  Launch launch{1, threads, 16, std::vector<char>(sizeof(Word))};
  const auto address = reinterpret_cast<Word>(out.data());
  std::memcpy(launch.parameters.data(), &address, sizeof address);
  const Counts counted = run_kernel(parse_kernel(module, "test"), launch, global);
  if (counts != nullptr) *counts = counted;
  return out;
}

void expect_fault(const std::string& body, unsigned threads, const std::string& message) {
  EXPECT_THAT([&] { run(body, threads); }, testing::ThrowsMessage<Fault>(HasSubstr(message))) << body;
}

TEST(PtxArithmetic, IntegersWrapAndKeepTheirSign) {
  EXPECT_EQ(compute("add.s32", 0x7fffffff, 1), 0x80000000);
  EXPECT_EQ(compute("div.s32", 0xfffffff9, 2), 0xfffffffd);
  EXPECT_EQ(compute("rem.s32", 0xfffffff9, 2), 0xffffffff);
  EXPECT_EQ(compute("mul.wide.s32", 0xffffffff, 8), Word(-8));
  EXPECT_EQ(compute("shr.s32", 0x80000000, 40), 0xffffffff);
  EXPECT_EQ(compute("shr.u32", 0x80000000, 40), 0);
  EXPECT_EQ(compute("shl.b32", 1, 32), 0);
  EXPECT_EQ(compute("setp.lt.s32", 0xffffffff, 0), 1);
  EXPECT_EQ(compute("setp.lt.u32", 0xffffffff, 0), 0);
  EXPECT_EQ(compute("prmt.b32", 0x44332211, 0x88776655, 0xf740), 0xff885511);
  EXPECT_EQ(compute("brev.b32", 6), 0x60000000);
}

TEST(PtxArithmetic, RealsRoundOnceAndKnowNaNs) {
  const double a = 1 + 0x1p-30;
  EXPECT_EQ(compute("fma.rn.f64", bits(a), bits(a), bits(-1 - 0x1p-29)), bits(0x1p-60));
  EXPECT_EQ(compute("max.f64", bits(NAN), bits(2)), bits(2));
  EXPECT_EQ(compute("min.f64", bits(0.0), bits(-0.0)), bits(-0.0));
  EXPECT_EQ(compute("max.f64", bits(-0.0), bits(0.0)), bits(0.0));
  EXPECT_EQ(compute("setp.ne.f64", bits(NAN), bits(1)), 0);
  EXPECT_EQ(compute("setp.ltu.f64", bits(NAN), bits(1)), 1);
  EXPECT_EQ(compute("cvt.rzi.s32.f64", bits(-2.9)), 0xfffffffe);
  EXPECT_EQ(compute("cvt.rzi.s32.f64", bits(1e30)), 0x7fffffff);
}

TEST(PtxParser, RefusesWhatItDoesNotKnowEvenIfItNeverRuns) {
  expect_fault("ret; sin.approx.f32 %r1, %r1;", 1, "unknown instruction sin.approx.f32");
  expect_fault("add.f64 %fd0, %fd0, %fd0;", 1, "unknown instruction add.f64");
  expect_fault("ld.local.u32 %r1, [%rd0];", 1, "unknown instruction");
  expect_fault("mov.u32 %r1, %clock;", 1, "unknown name %clock");
  expect_fault(".local .b8 stack[8];", 1, "unknown directive");
}

TEST(PtxMachine, BranchesScopesAndVectors) {
  EXPECT_THAT(run("mov.u32 %r1, 0; $again: add.s32 %r1, %r1, 10; sub.s32 %r0, %r0, 1; setp.lt.s32 %p0, %r0, "
                  "0; @!%p0 bra $again;",
                  3),
              ElementsAre(10, 20, 30));
  EXPECT_THAT(run("mov.u32 %r1, 1; { .reg .b32 %r1; mov.u32 %r1, 2; }"), ElementsAre(1));
  EXPECT_THAT(
      run("mov.b64 {%r2, %r3}, 0d3FF0000000000007; mov.b64 %rd2, {%r3, %r2}; st.shared.u64 [dynamic+8], %rd2;"
          "ld.shared.v2.u32 {%r2, %r1}, [dynamic+8];"),
      ElementsAre(7));
  EXPECT_THAT(run("st.shared.u8 [row], 254; ld.shared.s8 %r1, [row];"), ElementsAre(0xfffffffe));
}

TEST(PtxMachine, ShufflesAndVotesWithinEachWarp) {
  const auto down = run("shfl.sync.down.b32 %r1|%p0, %r0, 2, 31, -1; @!%p0 add.s32 %r1, %r1, 100;", 64);
  EXPECT_THAT((std::vector{down[0], down[29], down[30], down[32]}), ElementsAre(2, 31, 130, 34));
  const auto up = run("shfl.sync.up.b32 %r1, %r0, 1, 0, -1;", 32);
  EXPECT_THAT((std::vector{up[0], up[1], up[31]}), ElementsAre(0, 0, 30));
  EXPECT_EQ(run("shfl.sync.idx.b32 %r1, %r0, 3, 0x181f, -1;", 32)[21], 19);  // Segments of eight lanes.
  EXPECT_EQ(run("shfl.sync.bfly.b32 %r1, %r0, 5, 31, -1;", 32)[6], 3);
  EXPECT_EQ(run("setp.lt.s32 %p0, %r0, 3; vote.sync.ballot.b32 %r1, %p0, -1;", 32)[9], 7);
  expect_fault("setp.eq.s32 %p0, %r0, 4; @%p0 ret; shfl.sync.up.b32 %r1, %r0, 1, 0, -1;", 32, "whole warp");
}

TEST(PtxMachine, FindsRacesInEitherOrderAndWithinAWarp) {
  const std::string write = "st.shared.u32 [%r5], %r0;";
  const std::string read_next = "ld.shared.u32 %r1, [%r5+4];";
  EXPECT_EQ(run(write + "bar.sync 0;" + read_next, 40)[31], 32);
  expect_fault(write + read_next, 2, "race");
  expect_fault(read_next + write, 2, "race");
  expect_fault("st.shared.u32 [row], %r0;", 2, "race");
  EXPECT_EQ(run("ld.shared.u32 %r1, [row];", 2)[1], 0xffffffff);  // Many may read; unwritten memory is NaN.
  expect_fault("setp.eq.s32 %p0, %r0, 0; @%p0 bar.sync 0;", 2, "do not meet");
}

TEST(PtxMachine, ChecksBoundsAndAlignment) {
  expect_fault("st.global.u32 [%rd0+4], %r0;", 1, "global-memory access out of bounds");
  expect_fault("ld.global.u32 %r1, [%rd0+-4];", 1, "global-memory access out of bounds");
  expect_fault("st.shared.u32 [dynamic+16], %r0;", 1, "shared-memory access out of bounds");
  expect_fault("ld.shared.u32 %r1, [row+2];", 1, "misaligned");
}

TEST(PtxMachine, CountsWhatItExecutes) {
  Counts counts;
  run("setp.eq.s32 %p0, %r0, 0; mov.f64 %fd0, 0d0000000000000000; abs.f64 %fd0, %fd0; @%p0 neg.f64 %fd0, "
      "%fd0;",
      32, &counts);
  EXPECT_EQ(counts.double_arithmetic, 33);
  EXPECT_EQ(counts.double_arithmetic_by_warp, 64);
  EXPECT_EQ(counts.global_accesses, 32);
}

TEST(Calls, KeepTheCallersRegistersAndLabels) {
  const std::string call = R"({ .param .b64 in; st.param.u32 [in+0], %r0; .param .b64 out;
      call.uni (out), at_least_two, (in); ld.param.u32 %r2, [out+0]; } add.s32 %r1, %r1, %r2;)";
  EXPECT_THAT(run("mov.u32 %r1, 100;" + call + call, 4), ElementsAre(104, 104, 104, 106));
}

TEST(Rounding, FollowsItsDirection) {
  const auto single = [](float value) { return Word{std::bit_cast<std::uint32_t>(value)}; };
  EXPECT_EQ(compute("fma.rm.f32", single(0.75F), single(1), single(0x1p23F)), single(0x1p23F));
  EXPECT_EQ(compute("add.rz.f32", single(-0.75F), single(-0x1p23F)), single(-0x1p23F));
  EXPECT_EQ(compute("cvt.rni.f64.f64", bits(2.5)), bits(2));
  EXPECT_EQ(compute("copysign.f64", bits(-1), bits(3)), bits(-3));
}

TEST(PtxOfLaterCards, ExtractsBitsAndJoinsAWarp) {
  EXPECT_EQ(compute("bfe.u32", 0xabcdef12, 8, 12), 0xdef);
  EXPECT_EQ(compute("bfe.u32", 0xabcdef12, 28, 40), 0xa);
  EXPECT_EQ(compute("bfe.u32", 0xabcdef12, 32, 4), 0);
  EXPECT_THAT(run("bfi.b32 %r1, 0x1ab, 0x12345678, 8, 8;"), ElementsAre(0x1234ab78));
  EXPECT_EQ(compute("abs.s32", 0xfffffff9), 7);
  EXPECT_EQ(run("bar.warp.sync -1; mov.u32 %r1, %r0;", 32).back(), 31);
  expect_fault("setp.lt.u32 %p0, %r0, 5; @%p0 bar.warp.sync -1;", 32, "whole warp");
}

}  // namespace
}  // namespace ptx
