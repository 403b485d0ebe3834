// The schemes that have names. Each is written as a user would write it in a config.
#include "model/stencil/stencil.hpp"

namespace shocksweep {

const std::map<std::string, std::string>& named_stencils() {
  // clang-format off
  static const std::string lax_wendroff = R"j("current": {"-1": "c*(c + 1)/2", "0": "1 - c^2", "1": "c*(c - 1)/2"})j";
  static const std::map<std::string, std::string> entries{
    {"ftcs", R"j({"current": {"-1": "c/2", "0": 1, "1": "-c/2"}})j"},
    {"upwind", R"j({"current": {"-1": "max(c, 0)", "0": "1 - abs(c)", "1": "max(-c, 0)"}})j"},
    {"downwind", R"j({"current": {"-1": "min(c, 0)", "0": "1 + abs(c)", "1": "min(-c, 0)"}})j"},
    {"lax-friedrichs", R"j({"current": {"-1": "(1 + c)/2", "1": "(1 - c)/2"}})j"},
    {"lax-wendroff", "{" + lax_wendroff + "}"},
    // For a linear flux, the two-step schemes are Lax-Wendroff.
    {"maccormack", "{" + lax_wendroff + "}"},
    {"richtmyer", "{" + lax_wendroff + "}"},
    {"iterated", "{" + lax_wendroff + R"j(, "iterate": true})j"},
    {"iterated-lax-wendroff", "{" + lax_wendroff + R"j(, "iterate": true})j"},
    {"leapfrog", R"j({"current": {"-1": "c", "1": "-c"}, "previous": {"0": 1}})j"},
    {"leapfrog-damped", R"j({"current": {"-1": "c", "0": "-2*beta_dt", "1": "-c"}, "previous": {"0": 1},
                            "decay": "beta_dt"})j"},
    {"leapfrog-dissipative", R"j({"current": {"-1": "c", "1": "-c"},
                                 "previous": {"-2": "-epsilon/16", "-1": "epsilon/4", "0": "1 - 3*epsilon/8",
                                              "1": "epsilon/4", "2": "-epsilon/16"}})j"},
    {"leapfrog-dissipation-level-n", R"j({"current": {"-1": "epsilon + c", "0": "-2*epsilon", "1": "epsilon - c"},
                                         "previous": {"0": 1}})j"},
    {"implicit-upwind", R"j({"next": {"-1": "min(-c, 0)", "0": "1 + abs(c)", "1": "min(c, 0)"}, "current": {"0": 1}})j"},
    {"crank-nicolson", R"j({"next": {"-1": "-c/4", "0": 1, "1": "c/4"}, "current": {"-1": "c/4", "0": 1, "1": "-c/4"}})j"},
    {"heat-explicit", R"j({"current": {"-1": "r", "0": "1 - 2*r", "1": "r"},
                          "limit_on": "r", "decay": "r*xi^2", "phase": 0})j"},
    {"heat-implicit", R"j({"next": {"-1": "-r", "0": "1 + 2*r", "1": "-r"}, "current": {"0": 1},
                          "limit_on": "r", "decay": "r*xi^2", "phase": 0})j"},
    {"advection-diffusion", R"j({"current": {"-1": "r + c/2", "0": "1 - 2*r", "1": "r - c/2"}, "decay": "r*xi^2"})j"},
    {"wave-leapfrog", R"j({"current": {"-1": "c^2", "0": "2 - 2*c^2", "1": "c^2"}, "previous": {"0": -1},
                          "phase": "abs(c)*xi"})j"},
    // The variables are (E, H). The new E reads the new H, which is half a cell to the right.
    {"fdtd", R"j({"next": {"-1": [[0, "c"], [0, 0]], "0": [[1, "-c"], [0, 1]]},
                 "current": {"0": [[1, 0], ["-c", 1]], "1": [[0, 0], ["c", 0]]},
                 "stagger": [[0, 0], [0.5, -0.5]]})j"},
    {"lax-friedrichs-2d", R"j({"current": {"-1,-1": 0.25, "-1,1": 0.25, "1,-1": 0.25, "1,1": 0.25,
                                          "-1,0": "c/2", "1,0": "-c/2", "0,-1": "ratio*c/2", "0,1": "-ratio*c/2"}})j"},
  };
  // clang-format on
  return entries;
}

}  // namespace shocksweep
