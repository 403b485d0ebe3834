#include "model/problem/lists.hpp"
#include "model/stencil/stencil.hpp"
#include "setup/keys/run_keys.hpp"

namespace shocksweep {

const KeyTable& stability_keys() {
  using enum KeyType;
  static const KeyTable table = [] {
    Names schemes = names_in(named_stencils());
    schemes.emplace_back("stencil");
    const KeyTable& of_run = run_keys();
    add_new(schemes, of_run.at("scheme").choices);
    // clang-format off
    return KeyTable({
        {"analysis", choice, "von-neumann", "Of a scheme alone, or with a moving line of perturbed rows.", {}, {"von-neumann", "internal-boundary"}},
        {"scheme", choice, "lax-wendroff", "A stencil, or a scheme of `run`; for `internal-boundary`, the basic one.", {}, schemes, {"face_flux"}},
        of_run.at("face_flux"), of_run.at("integrator"), of_run.at("limiter"), of_run.at("basic"), of_run.at("indicator"),
        {"threshold", number, "0.1", "For `hybrid`: the least value of the indicator that turns its switch on.", not_negative},
        {"stencil", object, "", "For the scheme `stencil`: its coefficients, or the name of an entry."},
        {"matrix", matrix, "", "The matrix of a system; each eigenvalue is tested.", {}, {}, {"parameters.matrix"}},
        {"parameters.*", number, "", "A number that the coefficients read, such as `r`, `beta_dt` or `ratio`."},
        {"parameters.matrix", matrix, "", "Another place for `matrix`.", {}, {}, {"matrix"}},
        {"courant", number, "", "speed dt/dx, with its sign; of a system's fastest wave; r for a heat scheme."},
        {"theta", number, "0.5", "The weight of `iterated` and `hybrid`; for `internal-boundary`, of the perturbation, with no default."},
        {"iterations", integer, "2", "For `iterated`: 1 is Lax-Wendroff.", {1, 16}},
        {"epsilon", number, "0", "For the leapfrog schemes with dissipation: its strength. For WENO and TENO: as in `run`.", not_negative},
        {"wave_number", number, "", "With `courant`: the xi at which amplitude and phase errors are given.", positive},
        {"wave_numbers", count, "", "With `courant`: add curves over this many xi in (0, pi] to each row.", {2, 100000}},
        {"amplitude", number, "1", "For a nonlinear scheme: of the sine on which those are measured.", positive},
        {"mean", number, "0", "For a nonlinear scheme: the mean of that sine."},
        {"partner", choice, "lax-friedrichs", "For `hybrid`: as in `run`. For `internal-boundary`: the perturbation, by name.", {}, of_run.at("partner").choices, {"rows"}},
        {"form", choice, "conservative", "For `partner`: on one face, or on one point.", {}, {"conservative", "pointwise"}},
        {"rows", object, "", "For `internal-boundary`: the perturbed rows at theta 1, by row and offset.", {}, {}, {"partner"}},
        {"delta", integer, "0", "For `internal-boundary`: cells that it moves to the right each step.", {-64, 64}},
    });
    // clang-format on
  }();
  return table;
}

}  // namespace shocksweep
