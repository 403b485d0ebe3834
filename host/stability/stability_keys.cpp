#include "stability/stability_keys.hpp"

#include "stencil/stencil.hpp"

namespace shocksweep {

const KeyTable& stability_keys() {
  using enum KeyType;
  static const KeyTable table = [] {
    Names schemes = stencil_names();
    schemes.emplace_back("stencil");
    // clang-format off
    return KeyTable({
        {"analysis", choice, "von-neumann", "Of a scheme alone, or with a moving line of perturbed rows.", {}, {"von-neumann", "internal-boundary"}},
        {"scheme", choice, "lax-wendroff", "The linear scheme; for `internal-boundary`, the basic one.", {}, schemes},
        {"stencil", object, "", "For the scheme `stencil`: its coefficients, or the name of an entry."},
        {"matrix", matrix, "", "The matrix of a system; each eigenvalue is tested.", {}, {}, "parameters.matrix"},
        {"parameters.*", number, "", "A number that the coefficients read, such as `r`, `beta_dt` or `ratio`."},
        {"parameters.matrix", matrix, "", "Another place for `matrix`.", {}, {}, "matrix"},
        {"courant", number, "", "speed dt/dx, with its sign; of a system's fastest wave; r for a heat scheme."},
        {"theta", number, "0.5", "The weight of `iterated`; for `internal-boundary`, of the perturbation, with no default."},
        {"iterations", integer, "2", "For `iterated`: 1 is Lax-Wendroff.", {1, 16}},
        {"epsilon", number, "0", "For the leapfrog schemes with dissipation: its strength.", not_negative},
        {"wave_number", number, "", "With `courant`: the xi at which amplitude and phase errors are given.", positive},
        {"wave_numbers", count, "", "With `courant`: add curves over this many xi in (0, pi] to each row.", {2, 100000}},
        {"partner", choice, "lax-friedrichs", "For `internal-boundary`: the perturbation, by name.", {}, {"lax-friedrichs", "ftcs", "iterated"}, "rows"},
        {"form", choice, "conservative", "For `partner`: on one face, or on one point.", {}, {"conservative", "pointwise"}},
        {"rows", object, "", "For `internal-boundary`: the perturbed rows at theta 1, by row and offset.", {}, {}, "partner"},
        {"delta", integer, "0", "For `internal-boundary`: cells that it moves to the right each step.", {-64, 64}},
    });
    // clang-format on
  }();
  return table;
}

}  // namespace shocksweep
