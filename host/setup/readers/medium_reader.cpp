#include "setup/readers/medium_reader.hpp"

#include "base/util/fail.hpp"

namespace shocksweep {

MediumReader::MediumReader(ProblemKeys& keys, const InputFiles& files, NamedNumbers& parameters,
                           Problem& problem)
    : keys_(keys),
      files_(files),
      parameters_(parameters),
      problem_(problem),
      series_(keys.list("fourier.fields")) {
  for (const std::string& name : keys.given_under("coefficients.")) {
    if (name != "file" && !name.starts_with("columns.")) coefficients_.push_back(name);
  }
  if (keys.given("bed") || keys.given("bed.file") || keys.given("manning")) names_.emplace_back("bed");
  for (const char* name : {"manning", "area"}) {
    if (keys.given(name)) names_.emplace_back(name);
  }
  Names taken{"x", "t", "pi"};
  extend(taken, names_);
  if (keys.given("coefficients.file")) {
    table_ = read_file("coefficients", {});
    for (const std::string& name : table_->names) {
      if (index_of(coefficients_, name) >= 0)
        reject("\"coefficients.{}\" is also a column of {}; keep one", name, table_->source);
      if (index_of(taken, name) < 0) coefficients_.push_back(name);
    }
    set_aside(keys.given_under("flux."));
  }
  for (const std::string& name : series_) {
    if (!is_identifier(name) || index_of(coefficients_, name) >= 0)
      reject("\"fourier.fields\" cannot hold {}, which is no name or that of a coefficient", quote(name));
    coefficients_.push_back(name);
  }
  for (const std::string& name : coefficients_) {
    if (index_of(taken, name) >= 0)
      reject("the coefficient \"{}\" has a name with another meaning; choose another", name);
    names_.push_back(name);
  }
  for (const std::string& name : names_) {
    if (keys.has("parameters." + name))
      reject("\"parameters.{}\" has the name of a field of x; choose another", name);
  }
}

/// A name that the config chose for a column stays, and is refused later.
void MediumReader::set_aside(const Names& taken) {
  for (const std::string& name : table_ ? table_->names : Names{}) {
    if (index_of(taken, name) < 0 || keys_.given("coefficients.columns." + name)) continue;
    if (std::erase(coefficients_, name) > 0) std::erase(names_, name);
  }
}

void MediumReader::set_aside_variables() {
  if (problem_.entry().is_from_config) return;  // Its own were known at the start.
  set_aside(problem_.fields);
  set_aside(problem_.entry().description.conserved);
}

std::shared_ptr<const Tabulated> MediumReader::read_file(const std::string& group, const Names& columns) {
  auto table = files_.file(keys_.text(group + ".file"), columns, keys_.columns(group));
  refuse_gap(*table);
  pass_on_notes(*table, problem_);
  return table;
}

void MediumReader::require(const Names& wanted) {
  for (const std::string& name : wanted) {
    if (index_of(names_, name) < 0 || medium_.has(name)) continue;
    if (index_of(being_read_, name) >= 0)
      reject("\"{}\" is defined by itself: {} reads {}", name, join(being_read_, " reads "), name);
    being_read_.push_back(name);
    read(name);
    being_read_.pop_back();
  }
}

void MediumReader::read_fourier_series(const std::string& name) {
  const FourierLaw law{static_cast<int>(keys_.number("fourier.modes")),
                       keys_.given("fourier.terms") ? static_cast<int>(keys_.number("fourier.terms")) : 0,
                       keys_.number("fourier.decay"),
                       static_cast<FourierLaw::Normalization>(keys_.choice("fourier.normalize"))};
  const double draw = keys_.number("fourier.draw");
  if (std::isnan(draw)) reject("\"fourier.draw\" is missing: some rows of \"cases\" set it, so all must");
  random_fields_.emplace_back(RandomField{name, law, keys_.seed()}).add_to(medium_, draw, problem_.grid);
  if (2 * law.modes < problem_.grid.cells) return;
  problem_.warn(
      "aliased",
      fmt::format(
          "\"fourier.modes\" {} needs more than {} cells; on {}, the highest modes pass for lower ones",
          law.modes, 2 * law.modes, problem_.grid.cells));
}

void MediumReader::read(const std::string& name) {
  if (index_of(series_, name) >= 0) return read_fourier_series(name);
  const bool is_coefficient = index_of(coefficients_, name) >= 0;
  const std::string key = is_coefficient ? "coefficients." + name : name;
  if (keys_.given(key)) {
    Names bound = names_;
    bound.emplace_back("x");
    const Expression expression = keys_.expression(key, bound, parameters_);
    // In its own formula, "area" is the file's column of that name.
    if (table_ && index_of(table_->names, name) >= 0 && index_of(expression.variables(), name) >= 0)
      add_column(table_, name, key);
    require(expression.variables());
    return medium_.add(name, key, expression, parameters_);
  }
  if (!is_coefficient && !keys_.given("bed.file")) return medium_.add(name, key, Expression(key, "0"), {});
  add_column(is_coefficient ? table_ : read_file("bed", {"bed"}), name, key);
}

void MediumReader::add_column(const std::shared_ptr<const Tabulated>& table, const std::string& name,
                              const std::string& key) {
  if (table == table_) columns_read_.push_back(name);
  medium_.add_sampler(name, key, column_sampler(table, {name}, problem_), true);
  check_domain(*table, table->source, problem_);
}

void MediumReader::check_file_is_used() const {
  if (!table_) return;
  if (columns_read_.empty())
    reject("no formula reads a coefficient of {}, which has {}", table_->source, join(table_->names));
  for (const auto& [name, fault] : table_->fault_if_unused) {
    if (index_of(columns_read_, name) < 0) reject("{}", fault);
  }
}

}  // namespace shocksweep
