// What a scheme tells the host about itself. Its keys, checks and warnings all follow from this.
#pragma once

#include <string>
#include <vector>

#include "shocksweep/core/extension.hpp"
#include "shocksweep/core/step.hpp"

namespace shocksweep {

/// A key that may differ from case to case of a batch.
struct SchemeParameter {
  std::string name;
  double default_value = 0;
  std::string meaning = {};
  double least = -infinity;
  double greatest = infinity;
  std::string alias = {};  ///< Another key that may give it.
};

/// A key that picks one of some names; the first by default.
struct SchemeChoice {
  std::string name;
  std::vector<std::string> values;
  std::string meaning = {};
};

/// Work that a back end may leave out, with no change to any bit.
struct Shortcuts {
  /// Where the state is constant a step changes nothing.
  bool skips_constant_ends = false;
  /// The parameters have no effect until the switch fires.
  bool shares_steps_before_switch = false;
};

struct SchemeDescription {
  std::string name;
  std::vector<SchemeParameter> parameters = {};  ///< Formulas read them as `step.parameters[k]`.
  std::vector<SchemeChoice> choices = {};        ///< And these as `options.choices[k]`.
  SchemeParameter passes = {};                   ///< The key that counts a step's passes, if there is one.
  /// For the method of lines, its default integrator. The scheme is then one forward Euler step, of which
  /// stages are made.
  std::string integrator = {};
  double default_cfl = 0.9;
  /// Its type, with {solver} or {limiter} where a config may choose those.
  std::string type_with_parts = {};

  // The stability limit of one step as it is written; one of the two must be given.
  double max_courant = missing;
  std::string stencil = {};  ///< Its form for a linear flux: a stencil's name or JSON, in `c` and its keys.

  bool is_nonlinear = false;  ///< Even for a linear flux.
  Shortcuts shortcuts = {};
  bool is_free_of_oscillations = false;
  /// Whether it sharpens fronts so much that a non-convex flux can miss its entropy solution.
  bool (*is_compressive)(const SchemeOptions&) = nullptr;
  /// Where several types share a name: whether this one takes these choices.
  bool (*serves)(const SchemeOptions&) = nullptr;
};

/// What the host may assume of a scheme's formulas. A derived type may change those, so it inherits none.
struct SchemeTraits {
  /// Its flux is that of its `RiemannSolver` between constant or limited linear states. Over a bed it then
  /// runs by hydrostatic reconstruction (Audusse et al. 2004), which lets the bed dry.
  bool is_godunov_type = false;
  /// A basic flux, blended with a partner's where the switch is on. A config may choose both.
  bool is_hybrid = false;
};

template <class Scheme>
inline constexpr SchemeTraits scheme_traits{};

}  // namespace shocksweep
