// From the keys of a case to its scheme, with the parameters that the scheme declares.
#pragma once

#include "input/config/case_values.hpp"
#include "model/case/case.hpp"
#include "model/case/stencil_run.hpp"
#include "model/catalog/catalog.hpp"

namespace shocksweep {

/// For one thread.
class SchemeReader {
 public:
  SchemeReader(const Sweep& sweep, const Catalog& catalog) : sweep_(sweep), catalog_(catalog) {}

  /// The case must have its equation, its extent and its time settings; for a stencil, a sensor or a
  /// fallback, its problem too. Throws InputError.
  void read(CaseValues& values, Case& job);

 private:
  struct NumberSlots {
    Slot own, alias;
  };
  /// What a value of `scheme` stands for.
  struct Family {
    std::vector<const SchemeEntry*> members;  ///< None for a linear stencil.
    std::vector<NumberSlots> parameters;
    std::vector<Slot> choices;
    NumberSlots passes;
  };

  /// A value of `scheme` that is the hybrid with these defaults, and with the keys' own where it has none.
  struct HybridDefaults {
    const char *basic, *indicator;
    std::optional<double> theta = {}, threshold = {};
  };

  const Family& family_of(std::string_view name);
  static const SchemeEntry* member_for(const Family& family, const SchemeOptions& options);
  static double read_number(CaseValues& values, const SchemeDescription& scheme,
                            const SchemeParameter& number, const NumberSlots& slots);
  SchemeRecipe read_declared_keys(CaseValues& values, const Family& family, Case& job) const;
  SchemeRecipe read_hybrid(CaseValues& values, const HybridDefaults& defaults, Case& job);
  void read_partner(CaseValues& values, std::string_view basic, SchemeRecipe& recipe, Case& job);
  void read_switch(CaseValues& values, const SchemeEntry& scheme, double usual_threshold, Case& job) const;
  void read_sensor(CaseValues& values, Case& job) const;
  std::string read_solver(CaseValues& values, const Case& job) const;
  void read_integrator(CaseValues& values, SchemeRecipe& recipe, Case& job) const;
  void read_fallback(CaseValues& values, SchemeRecipe& recipe, Case& job) const;
  [[nodiscard]] bool defaults_to_muscl(const CaseValues& values, const Physics& physics) const;
  static void prepare_physics(std::string_view name, Case& job);
  void read_formula_parameters(CaseValues& values, Case& job);
  [[nodiscard]] Slot slot(std::string_view name) const { return Slot::if_known(sweep_, name); }

  const Sweep& sweep_;
  const Catalog& catalog_;
  std::map<std::string_view, Family> families_;
  std::map<const SchemeFormula*, std::vector<Slot>> formula_parameters_;

  Slot scheme_ = slot("scheme"), face_flux_ = slot("face_flux"), integrator_ = slot("integrator");
  Slot riemann_solver_ = slot("riemann_solver"), fallback_ = slot("fallback"), basic_ = slot("basic");
  Slot indicator_ = slot("indicator"), switch_ = slot("switch"), threshold_ = slot("threshold");
  Slot gradient_ = slot("gradient"), sensor_ = slot("sensor"), start_ = slot("start"), delta_ = slot("delta");
  /// A config that sets one of these means the hybrid.
  std::vector<Slot> keys_of_hybrid_{slot("theta"), slot("partner"), slot("form"), basic_,
                                    indicator_,    switch_,         threshold_,   gradient_,
                                    sensor_,       start_,          delta_,       fallback_};
};

/// Completes a case whose problem and times are set. Throws InputError.
void read_stencil_run(CaseValues& values, const Stencil& stencil, Case& job);

}  // namespace shocksweep
