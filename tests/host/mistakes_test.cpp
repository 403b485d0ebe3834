// Mistakes in a config, and the words that must name each. None gets as far as a kernel on demand.
#include "support/input_file.hpp"

namespace shocksweep::test {
namespace {

struct MistakenKeys {
  const char* keys;
  const char* message;
};

using Command = Results (*)(const Config&, const Options&);

void expect_mistakes_named(Command command, const std::string& common_keys,
                           std::initializer_list<MistakenKeys> mistakes) {
  for (const MistakenKeys& mistake : mistakes) {
    const Config config{fmt::format("{{{}, {}}}", common_keys, mistake.keys)};
    EXPECT_THAT([&] { command(config, {.backend = "cpu"}); }, refuses_with(mistake.message)) << config.text;
  }
}

TEST(Mistakes, InKeysAndTheirValues) {
  expect_mistakes_named(
      run, R"("problem": "sod")",
      {{R"("riemann": [0.3, 0.5])", R"("riemann" must be an object of keys)"},
       {R"("riemann": {"x": 0.3}, "riemann.x": 0.4)", R"("riemann.x" is repeated)"},
       {R"("riemann": {"x": 3})", R"("riemann.x" 3 is outside the domain [0, 1])"},
       {R"("parameters": {"gamma": 1})", R"("parameters.gamma" must be above 1)"},
       {R"("cases": [{"save_fields": true}])", R"(row 1: "save_fields" holds for the whole sweep)"},
       {R"("reference": {"cells": 800, "scheme": "crank-nicolson"})", R"(in the run of "reference": )"}});
}

TEST(Mistakes, InAxes) {
  expect_mistakes_named(
      run, R"("problem": "sod")",
      {{R"("cells": {"from": 10, "to": 20, "count": 4})", "this range has values between them"},
       {R"("samples": 2, "cells": {"uniform": [10, 20]})",
        R"("cells" is a whole number and cannot be drawn)"},
       {R"("samples": 2, "cfl": {"uniform": [0.5]})", R"("cfl.uniform" must be [low, high])"},
       {R"("samples": 2, "cfl": {"normal": 0.5})", R"("cfl.normal" must be [mean, deviation])"},
       {R"("samples": 2, "cfl": {"uniform": [0.9, 0.5]})", "the low end is above the high end"},
       {R"("samples": 2, "cfl": {"normal": [0.5, -0.1]})", "the deviation is negative"}});
}

TEST(Mistakes, InWhatIsToBeSaved) {
  expect_mistakes_named(
      run, R"("problem": "dam-break")",
      {{R"("snapshots": {"uniform": [0, 0.1]})", R"("snapshots" must be a list or a range)"},
       {R"("snapshot_stride": 2)", R"("snapshot_stride": there are no "snapshots")"},
       {R"("snapshots": [0.1], "snapshot_layout": "pdebench", "snapshot_precision": "float64")",
        "holds float32"},
       {R"("snapshots": [0.1], "snapshot_layout": "pdebench")", "not for h, u"}});
}

TEST(Mistakes, InFormulasAndTheirNames) {
  expect_mistakes_named(
      run, R"("t_end": 1)",
      {{R"("initial": {"u": "1e999*x"})", R"("1e999" is too large)"},
       {R"j("initial": {"u": "sin(x, 2)"})j", "sin takes 1 argument, not 2"},
       {R"("initial": {"u": 1}, "flux": {"u": "x"}, "let": {"x": "u"})",
        R"("let.x": that name has another meaning)"},
       {R"("initial": {"u": 1}, "flux": {"u": "u*u"}, "coefficients": {"u": "x"})",
        R"(has the name of "flux.u")"},
       {R"("initial": {"u": 1}, "source": {"u": "u"}, "coefficients": {"u": "x"})",
        "has the name of a variable"},
       {R"("problem": "sod", "diffusion": {"mass": 1, "rho": 1})", "are one row; keep one"},
       {R"("flux": {"h": "q", "q": "q^2/h + h^2/2"}, "speeds": {"slowest": -1, "fastest": 1}, "initial": {"h": 0, "q": 0})",
        R"("flux.q" or its slope is not a finite number)"},
       {R"j("flux": {"m": "-v", "v": "-m"}, "speeds": {"slowest": -1, "fastest": 1}, "let": {"s": "sin(v)"},
          "primitive": ["m", "s"], "initial": {"m": 0, "s": 0})j",
        "cannot solve"}});
}

TEST(Mistakes, TheLeapfrogNamesThePhysicsThatItCannotTreat) {
  expect_mistakes_named(
      run, R"("scheme": "leapfrog", "t_end": 1)",
      {{R"("problem": "dam-break", "bed": "x/100")", R"(cannot treat "bed")"},
       {R"("problem": "dam-break", "manning": 0.1)", R"(cannot treat "manning")"},
       {R"("problem": "sod", "area": "1 + x")", R"(cannot treat "area")"},
       {R"("initial": {"u": 1}, "left_values": {"u": "1 + t"})", R"(cannot treat "left_values")"},
       {R"("initial": {"u": -1}, "right_values": {"u": "-1 - t"})", R"(cannot treat "right_values")"},
       {R"("initial": {"u": 1}, "flux": {"u": "a*u"}, "coefficients": {"a": "1 + x"})",
        R"(cannot treat "coefficients")"}});
}

TEST(Mistakes, InRunningAStencil) {
  expect_mistakes_named(
      run, R"("problem": "sine-advection", "cells": 16)",
      {{R"("scheme": "stencil")", R"(needs the key "stencil")"},
       {R"("scheme": "crank-nicolson", "precision": "float32")", R"(must be "float64" for a linear stencil)"},
       {R"("scheme": "crank-nicolson", "parameters": {"speed": 0})", R"("lambda" is needed)"}});
  EXPECT_THAT([] { solve(R"({"problem": "sine-advection", "scheme": "crank-nicolson"})", {}, "cuda"); },
              refuses_with("runs on the CPU only"));
}

TEST(Mistakes, InWritingAStencil) {
  expect_mistakes_named(
      run, R"("problem": "sine-advection", "cells": 16, "scheme": "stencil")",
      {{R"("stencil": "crank-nicholson")", R"(the nearest is "crank-nicolson")"},
       {R"("stencil": {"current": [1, 2]})", R"("stencil.current" must be an object from offsets)"},
       {R"("stencil": {"current": {"1": "c", "+1": "c"}})", R"("stencil.current.+1" is repeated)"},
       {R"("stencil": {"current": {"0": [[1, 0]]}})", "or a square matrix"},
       {R"("stencil": {"current": {"0": [[1, 0], [0, 1]]}})", "has 2 variables, but the equation has 1"},
       {R"j("stencil": {"current": {"0": "1/(c - c)"}})j", "at offset 0 is not a finite number"},
       {R"("stencil": {"current": {"0": "k"}})", R"("parameters.k" must be given)"},
       {R"("stencil": {"current": {"0": "iterations"}}, "parameters": {"iterations": 2.5})",
        R"("parameters.iterations" must be a whole number)"},
       {R"("stencil": {"current": {"0": 1}, "iterate": 3})", "must be true or false"},
       {R"("stencil": {"current": {"0": 1}, "previous": {"0": 1}, "iterate": true})", "explicit two-level"},
       {R"("stencil": {"current": {"0": 1}, "stagger": [1]})", "must have [cells, steps]"},
       // Constants are in the null space of a difference.
       {R"("stencil": {"current": {"0": 1}, "next": {"0": 1, "1": -1}})",
        "singular on a grid of 16 points"}});
}

TEST(Mistakes, InAnAnalysis) {
  expect_mistakes_named(
      stability, R"("analysis": "internal-boundary", "courant": 0.5)",
      {{R"("rows": "upwind")", R"("rows" must be an object)"},
       {R"("rows": {"17": {"0": 1}})", "from -16 to 16"},
       {R"("rows": {"0": {"0": [[1, 0], [0, 1]]}})", R"("rows.0": its weights must be numbers)"},
       {R"("partner": "weno5")", "which needs a linear one"},
       {R"("scheme": "heat-explicit")", R"("rows" is missing)"},
       {R"("scheme": "weno5-z")", "needs a linear scheme of one stage"},
       {R"("scheme": "iterated", "theta": 0.5)", R"(must be "parameters.theta")"}});
  expect_mistakes_named(stability, R"("analysis": "von-neumann")",
                        {{R"("scheme": "muscl", "matrix": [[0, 1], [1, 0]])", R"("matrix" is for stencils)"},
                         {R"("face_flux": "u[0]")", "must read f or call flux()"},
                         {R"("scheme": "upwind", "wave_numbers": 8)", R"(uses "wave_numbers")"}});
}

TEST(Mistakes, InASearch) {
  expect_mistakes_named(
      tune, R"("initial": {"u": "x"}, "t_end": 0.1, "minimize": "steps")",
      {{R"("theta": {"search": [0, 1]}, "work_precision": true)", R"("work_precision" is for `run`)"},
       {R"("cells": {"search": [16, 32]}, "group_by": ["dx"])",
        R"(cannot hold "dx", which the search changes)"},
       {R"("theta": {"search": [0, 1]}, "exact": {"u": "steps"}, "parameters": {"steps": 2})",
        "has the name of a column"}});
}

}  // namespace
}  // namespace shocksweep::test
