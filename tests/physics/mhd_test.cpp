#include "shocksweep/equations/mhd.hpp"

#include "support/profiles.hpp"

namespace shocksweep::test {
namespace {

using Plasma = Mhd<double>;

Plasma plasma_with(double bx) { return Plasma(Plasma::constants({5.0 / 3, bx}).data()); }

TEST(Mhd, BrioAndWusPlateausAreThoseOfTheJumpConditions) {
  const Table table =
      solve(R"({"problem": "brio-wu", "scheme": "muscl", "cells": 1600, "save_fields": true})");
  for (const auto& [speed, rho] :
       {std::pair(-0.55, 0.67639), {0.25, 0.69686}, {1.0, 0.23536}, {2.4, 0.11699}})
    EXPECT_NEAR(field_at(table, "rho", 0.5 + 0.1 * speed), rho, 1e-3);
  EXPECT_NEAR(field_at(table, "u", 0.56), 0.59867, 5e-4);
  EXPECT_NEAR(field_at(table, "p", 0.56), 0.51577, 5e-4);
}

TEST(Mhd, ItsJacobiansAreTheDerivativesOfItsFlux) {
  const Plasma plasma = plasma_with(-0.7);
  const Plasma::State w{{1.3, 0.4, -0.2, 0.6, 0.9, 0.5, -0.8}};
  const Plasma::State u = plasma.conserved(w);
  const Plasma::State d{{0.3, -0.7, 0.2, 0.9, -0.4, 0.6, 0.1}};
  const auto change_of = [](const auto& function, const Plasma::State& at, const Plasma::State& along) {
    return 0.5e5 * (function(at + 1e-5 * along) - function(at - 1e-5 * along));
  };
  const auto flux = [&](const Plasma::State& a) { return plasma.flux(a); };
  const auto conserved = [&](const Plasma::State& a) { return plasma.conserved(a); };
  EXPECT_LT(sum_of_magnitudes(plasma.jacobian_times(u, d) - change_of(flux, u, d)), 1e-8);
  EXPECT_LT(sum_of_magnitudes(change_of(conserved, w, plasma.primitive_jacobian_times(w, d)) -
                              plasma.jacobian_times(u, change_of(conserved, w, d))),
            1e-8);
}

// Miyoshi and Kusano 2005, section 5.2.
TEST(Mhd, HlldIsExactForAContactARotationAndATangentialJump) {
  const auto expect_upwind = [](double bx, const Plasma::State& l, const Plasma::State& r) {
    const Plasma plasma = plasma_with(bx);
    EXPECT_LT(sum_of_magnitudes(plasma.upwind_flux(l, r) - plasma.flux(plasma.conserved(l))), 1e-14) << bx;
  };
  expect_upwind(0.7, {{1, 0.1, 0.2, 0.3, 1, 0.5, 0.4}}, {{0.2, 0.1, 0.2, 0.3, 1, 0.5, 0.4}});
  expect_upwind(0, {{1, 0.1, 0.2, 0.3, 1, 1, 0}}, {{0.2, 0.1, -0.5, 0, 1.5, 0, 0}});
  for (const double bx : {0.5, -0.5}) {
    const double sign = bx > 0 ? 1 : -1;
    expect_upwind(bx, {{1, 0.6, sign, 0, 1, 1, 0}}, {{1, 0.6, 0, sign, 1, 0, 1}});
    expect_upwind(bx, {{1, -0.4, -sign, 0, 1, 1, 0}}, {{1, -0.4, 0, -sign, 1, 0, 1}});
  }
}

}  // namespace
}  // namespace shocksweep::test
