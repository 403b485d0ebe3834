#include "app/check/self_check.hpp"

#include <cmath>
#include <fstream>

#include "app/check/trials.hpp"
#include "base/util/fail.hpp"
#include "base/util/write_claim.hpp"
#include "engine/jit/host_compiler.hpp"

namespace shocksweep {
namespace {

constexpr const char* check_format = "shocksweep-check";

bool is_earlier_check(const Path& path) {
  std::string start(40, ' ');
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored))
    std::ifstream(path).read(start.data(), std::ssize(start));
  return start.find(quote(check_format)) != std::string::npos;
}

class SelfCheck {
 public:
  explicit SelfCheck(Path output) : output_(std::move(output)), references_(trials().size()) {}

  bool run(const std::string& mpi) {
    const VisibleGpus visible = find_gpus();
    const Json machine = find_machine(visible, mpi);
    begin_section("Found");
    for (const auto& [subject, text] : machine.items()) record(subject, text);
    try_back_end("reference", {.backend = "reference"});
    try_back_end("cpu", {.backend = "cpu"});
    for (const Gpu& gpu : visible.gpus)
      try_back_end("cuda, on " + gpu.title(), {.backend = "cuda", .gpu = gpu.ordinal});
    if (visible.is_deprived) {
      begin_section("cuda");
      record_failure("all trials", visible.obstacle);
    }
    const std::string verdict = failures_ > 0  ? fmt::format("{} failed", failures_)
                                : skipped_ > 0 ? "all that can run without a compiler passed"
                                               : "all passed";
    document_["verdict"] = verdict;
    save();
    write_standard_output(
        fmt::format("\nVerdict: {}. Attach {} to a bug report.\n", verdict, output_.string()));
    return failures_ == 0;
  }

 private:
  void save() const { replace_file(output_, to_text(document_, 2) + "\n"); }

  void begin_section(const std::string& title) {
    write_standard_output((section_.empty() ? "" : "\n") + title + "\n");
    section_ = title;
  }

  void record(const std::string& subject, const std::string& text) {
    document_["sections"][section_][subject] = text;
    save();
    write_standard_output(fmt::format("  {:<20} {}\n", subject, text));
  }

  void record_failure(const std::string& subject, const std::string& text) {
    ++failures_;
    record(subject, "FAILED: " + text);
  }

  /// `action` gives a line for a success, and throws for a failure.
  void attempt(const std::string& subject, const std::function<std::string()>& action) {
    document_["sections"][section_][subject] = "did not finish";
    save();
    std::string outcome;
    try {
      outcome = action();
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      return record_failure(subject, error.what());
    }
    record(subject, outcome);
  }

  std::string try_reference(const Trial& trial, const Options& options, std::optional<Results>& kept) {
    try {
      kept = trial.run_on(options);
    } catch (const InputError&) {
      if (!find_host_compiler().empty()) throw;
      ++skipped_;
      return "skipped: it needs a compiler";
    }
    const double found = (*kept)[trial.figure].at(0);
    if (!(std::abs(found - trial.expected) <= trial.tolerance))
      fault("{} is {}, not {}", trial.figure, found, trial.expected);
    return fmt::format("ok: {} {:.4g}, known as {:.4g}", trial.figure, found, trial.expected);
  }

  static std::string try_against(const Trial& trial, Options options,
                                 const std::optional<Results>& reference) {
    if (!reference) return "skipped, as on `reference`";
    std::string warnings;
    options.warn = [&](const std::string& warning) { warnings += "; " + warning; };
    Trial::require_same(trial.run_on(options), *reference);
    return "ok: the same bits" + warnings;
  }

  void try_back_end(const std::string& title, const Options& options) {
    begin_section(title);
    for (std::size_t i = 0; i < trials().size(); ++i) {
      const Trial& trial = trials()[i];
      attempt(trial.name, [&] {
        return options.backend == "reference" ? try_reference(trial, options, references_[i])
                                              : try_against(trial, options, references_[i]);
      });
    }
    attempt("speed", [&] { return fmt::format("{:.2g} cell updates a second", measure_rate(options)); });
  }

  Path output_;
  Json document_{{"format", check_format}, {"format_version", 1}, {"verdict", "did not finish"}};
  std::string section_;
  std::vector<std::optional<Results>> references_;
  int failures_ = 0;
  int skipped_ = 0;
};

}  // namespace

bool check_install(const Path& output, bool force, const std::string& mpi) {
  const WriteClaim claim(output, WriteClaim::IfHeld::wait);
  check_can_create(output, force || is_earlier_check(output));
  return SelfCheck(output).run(mpi);
}

}  // namespace shocksweep
