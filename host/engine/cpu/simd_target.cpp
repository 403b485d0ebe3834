#include "engine/cpu/simd_target.hpp"

#include <hwy/targets.h>

#include "engine/cpu/lane_clocks.hpp"

namespace shocksweep {
namespace {

std::int64_t best_target() {
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  return targets & -targets;
}

static_assert((HWY_TARGETS & ~(HWY_SCALAR | HWY_NEON | HWY_AVX2 | HWY_AVX3)) == 0,
              "target_flags must know every target that cmake/simd.cmake allows");

/// Named features, not -march=native, so that the machines of a cluster can share a cache.
std::string target_flags(std::int64_t target) {
  if (target == HWY_SCALAR) return "-DHWY_COMPILE_ONLY_SCALAR";
  std::string flags = "-DHWY_COMPILE_ONLY_STATIC -DHWY_BASELINE_TARGETS=" + std::to_string(target);
  if (target == HWY_AVX2 || target == HWY_AVX3) flags += " -mavx2 -mfma -mbmi -mbmi2 -mf16c -maes -mpclmul";
  if (target == HWY_AVX3) flags += " -mavx512f -mavx512vl -mavx512dq -mavx512bw";
  return flags;
}

/// A third of a compilation goes into intrinsics that no kernel uses, so their include guards are set.
/// Other compilers' headers may depend on one another differently, and are left whole.
std::string skip_unused_intrinsics(std::int64_t target) {
  std::string groups =
      "_AMXBF16 _AMXINT8 _AMXTILE _AVX5124FMAPS _AVX5124VNNIW _AVX512BF16 "
      "_AVX512BF16VL _AVX512BITALG _AVX512ER __AVX512FP16 __AVX512FP16VL _AVX512IFMA "
      "_AVX512IFMAVL _AVX512PF __AVX512VBMI2 _AVX512VBMI2VL _AVX512VBMI _AVX512VBMIVL "
      "__AVX512VNNI _AVX512VNNIVL _AVX512VP2INTERSECT _AVX512VP2INTERSECTVL _AVX512VPOPCNTDQ "
      "_AVX512VPOPCNTDQVL "
      "_AVXVNNI _GFNI _KEYLOCKER __VAES _VPCLMULQDQ";
  if (target != HWY_AVX3)
    groups += " _AVX512BW _AVX512CD _AVX512DQ _AVX512F _AVX512VL _AVX512VLBW _AVX512VLDQ";
  return "#if __GNUC__ == 12 && !defined(__clang__)\n#define " +
         join(split(groups, ' '), "INTRIN_H_INCLUDED\n#define ") + "INTRIN_H_INCLUDED\n#endif\n";
}

HostModule lane_module_for(const KernelKey& kernel, std::int64_t target) {
  return {kernel_title(kernel),
          skip_unused_intrinsics(target) + kernel_includes("engine/cpu/lane_pass-inl.hpp"),
          host_kernel_source(kernel, "HWY_NAMESPACE::Pack<Lane>", "HWY_NAMESPACE::lane_kernels",
                             "balance_kernel"),
          // The last only spares the compiler its garbage collection.
          split(target_flags(target) + " " SHOCKSWEEP_LANE_FLAGS " --param=ggc-min-heapsize=400000", ' ')};
}

}  // namespace

std::string simd_target_name() {
  return best_target() == HWY_AVX3 ? "AVX-512" : hwy::TargetName(best_target());
}

int simd_lanes(Precision precision) {
  const int doubles = clock_kernel<double>().lanes_in_pack;
  return precision == Precision::float64 || doubles == 1 ? doubles : 2 * doubles;
}

HostModule lane_module(const KernelKey& kernel) { return lane_module_for(kernel, best_target()); }

std::vector<HostModule> lane_modules_of_all_targets(const KernelKey& kernel) {
  std::vector<HostModule> modules;
  for (std::int64_t left = HWY_TARGETS & ~HWY_SCALAR; left != 0; left &= left - 1)
    modules.push_back(lane_module_for(kernel, left & -left));
  return modules;
}

}  // namespace shocksweep
