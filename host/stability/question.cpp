// From the keys of a case to its Question.
#include <algorithm>

#include "config/json.hpp"
#include "exact/linear_waves.hpp"
#include "stability/analysis.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

Slot slot(const CaseValues& values, const char* name) { return {values.sweep(), name}; }

std::string read_choice(CaseValues& values, const char* name) {
  return values.sweep().table().at(name).choices[values.choice(slot(values, name))];
}

void read_speeds(CaseValues& values, Question& question) {
  const std::string text =
      values.text(slot(values, values.has(slot(values, "matrix")) ? "matrix" : "parameters.matrix"));
  if (text.empty()) return;
  if (question.stencil->limit_on() != "c") reject("\"matrix\" has no meaning for a diffusion scheme");
  question.speeds.clear();
  for (const LinearWave& wave : linear_waves(matrix_entries(text))) question.speeds.push_back(wave.speed);
  const double fastest = std::max(-question.speeds.front(), question.speeds.back());
  if (fastest == 0) reject("\"matrix\" has no wave that moves");
  for (double& speed : question.speeds) speed = std::abs(speed) < 1e-12 * fastest ? 0 : speed / fastest;
}

void read_parameters(CaseValues& values, const Stencil& stencil, Question& question) {
  for (const std::string& name : stencil.names()) {
    if (name == question.stencil->limit_on()) continue;
    const bool taken = question.internal_boundary && name == "theta";
    if (taken && !values.has(slot(values, "parameters.theta"))) {
      reject("\"theta\" weighs the perturbation here, so the stencil's own must be \"parameters.theta\"");
    }
    question.parameters[name] =
        taken ? values.number(slot(values, "parameters.theta")) : require_stencil_parameter(values, name);
  }
}

void read_rows(CaseValues& values, const std::string& text, Question& question) {
  const Json rows = text.starts_with('{') ? parse_config_text(text, "\"rows\"") : Json();
  if (rows.empty())
    reject("\"rows\" must be an object such as {{\"0\": {{\"-1\": \"c\", \"0\": \"1 - c\"}}}}");
  for (const auto& [name, weights] : rows.items()) {
    const double row = parse_number(name).value_or(missing);
    if (!(std::abs(row) <= 16 && row == std::round(row)) || question.rows.contains(static_cast<int>(row))) {
      reject("\"rows\": {} must be a row's index, from -16 to 16, given once", quote(name));
    }
    try {
      const Stencil& stencil =
          Stencil::find(to_text({{"current", weights}, {"limit_on", question.stencil->limit_on()}}));
      if (stencil.variables() > 1 || stencil.two_dimensional())
        reject("its weights must be numbers, in one dimension");
      question.rows[static_cast<int>(row)] = &stencil;
      read_parameters(values, stencil, question);
    } catch (const InputError& error) {
      reject("\"rows.{}\": {}", name, error.what());
    }
  }
}

void read_boundary(CaseValues& values, Question& question) {
  if (std::isnan(question.courant)) reject("\"courant\" is missing: \"internal-boundary\" needs it");
  if (!question.stencil->at(question.values_at(question.courant)).is_plain()) {
    reject(
        "\"scheme\" must be explicit, scalar and of two levels for \"internal-boundary\"; give a system as "
        "\"matrix\"");
  }
  question.delta = static_cast<int>(values.number(slot(values, "delta")));
  question.theta = values.number_or(slot(values, "theta"), missing);
  if (const std::string rows = values.text(slot(values, "rows")); !rows.empty())
    return read_rows(values, rows, question);
  if (question.stencil->limit_on() != "c")
    reject("\"rows\" is missing: the named partners are for advection schemes");
  question.partner = read_choice(values, "partner");
  question.pointwise = read_choice(values, "form") == "pointwise";
}

}  // namespace

NamedNumbers Question::values_at(double c) const {
  NamedNumbers values = parameters;
  values[stencil->limit_on()] = c;
  return values;
}

Question read_question(CaseValues& values) {
  Question question;
  question.internal_boundary = read_choice(values, "analysis") == "internal-boundary";
  question.stencil = &read_stencil(values, read_choice(values, "scheme"));
  question.courant = values.number(slot(values, "courant"));
  if (std::isnan(question.courant) && question.stencil->limit_on() == "r")
    question.courant = read_stencil_parameter(values, "r");
  read_speeds(values, question);
  read_parameters(values, *question.stencil, question);
  if (question.internal_boundary) {
    read_boundary(values, question);
  } else if (!std::isnan(question.courant)) {
    question.wave_number = values.number(slot(values, "wave_number"));
    const std::vector<double> count = values.sweep().options().numbers_of("wave_numbers");
    question.wave_numbers = count.empty() ? 0 : static_cast<int>(count[0]);
  }
  return question;
}

}  // namespace shocksweep
