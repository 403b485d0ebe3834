// From the keys of a case to its scheme, with the parameters that the scheme declares.
#pragma once

#include "backend/backend.hpp"
#include "config/case_values.hpp"
#include "problem/catalog.hpp"

namespace shocksweep {

/// For one thread.
class SchemeReader {
 public:
  SchemeReader(const Sweep& sweep, const Catalog& catalog) : sweep_(sweep), catalog_(catalog) {}

  /// The case must have its problem and its time settings. Throws InputError.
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

  const Family& family_of(std::string_view name);
  void read_declared_keys(CaseValues& values, const Family& family, Case& job) const;
  void read_switch(CaseValues& values, Case& job) const;

  const Sweep& sweep_;
  const Catalog& catalog_;
  std::map<std::string_view, Family> families_;

  Slot scheme_{sweep_, "scheme"}, switch_{sweep_, "switch"}, threshold_{sweep_, "threshold"};
  Slot gradient_{sweep_, "gradient"}, sensor_{sweep_, "sensor"}, start_{sweep_, "start"},
      delta_{sweep_, "delta"};
};

}  // namespace shocksweep
