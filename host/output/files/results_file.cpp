#include "output/files/results_file.hpp"

#include <algorithm>
#include <fstream>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "base/util/resources.hpp"
#include "base/util/text_file.hpp"
#include "output/files/snapshot_file.hpp"
#include "sweep/execute/execute.hpp"

namespace shocksweep {
namespace {

namespace fs = std::filesystem;

constexpr int resume_format_version = 5;
constexpr std::size_t checksum_length = 16;

std::string checksum(std::string_view bytes) { return fmt::format("{:016x}", hash_text(bytes)); }

/// CBOR, which keeps every bit of a double, followed by its checksum.
std::string encode_state(const Json& state) {
  std::string bytes;
  Json::to_cbor(state, bytes);
  bytes += checksum(bytes);
  return bytes;
}

Json read_state(const Path& path) {
  const std::string bytes = read_bytes(path, std::numeric_limits<std::size_t>::max());
  const std::size_t length = bytes.size() - std::min(bytes.size(), checksum_length);
  if (bytes.substr(length) != checksum({bytes.data(), length})) {
    reject("{} is damaged; run with --force, and without --resume, to start again", path.string());
  }
  Json state = Json::from_cbor(bytes.data(), bytes.data() + length);
  if (state.at("format_version") > resume_format_version)
    reject("{} is from a later version of shocksweep", path.string());
  return state;
}

/// In the first `bytes` of a text file; -1 if it is shorter, or has the zeros that a hole leaves.
std::int64_t count_lines(const Path& path, std::int64_t bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string block(1 << 20, '\0');
  std::int64_t lines = 0;
  for (; bytes > 0; bytes -= file.gcount()) {
    if (!file.read(block.data(), std::min(bytes, std::ssize(block)))) return -1;
    const std::string_view text(block.data(), file.gcount());
    if (text.find('\0') != std::string_view::npos) return -1;
    lines += std::ranges::count(text, '\n');
  }
  return file ? lines : -1;
}

/// Snapshots that an earlier run left, which would pass for those of this one. `own` may be null.
std::vector<Path> stray_snapshots(const Path& results, const SnapshotFile* own) {
  std::vector<Path> paths{snapshots_path(results, false), snapshots_path(results, true)};
  std::erase_if(
      paths, [&](const Path& path) { return (own != nullptr && path == own->path()) || !fs::exists(path); });
  return paths;
}

/// The part of a finished result that has since been lost or spoilt; empty if there is none.
Path spoilt_part(const Study& study, const Path& results) {
  const Format format = format_of(results.string());
  const std::int64_t rows = study.sweep().options().flag("summary_only") ? 0 : study.sweep().size();
  if (count_lines(results, static_cast<std::int64_t>(fs::file_size(results))) <
      rows + (format == Format::csv ? 1 : 0))
    return results;
  const auto snapshots = make_snapshot_file(study, results);
  if (snapshots && !snapshots->is_published()) return snapshots->path();
  const std::vector<Path> strays = stray_snapshots(results, snapshots.get());
  return strays.empty() ? "" : strays.front();
}

class ResultsFile final : public TextDestination {
 public:
  ResultsFile(const Study& study, const FileOptions& options)
      : TextDestination(study, format_of(options.path.string())),
        claim_(options.claim),
        path_(options.path),
        partial_(draft_path(path_, ".partial")),
        resume_(with_suffix(path_, ".resume")) {
    if (fs::exists(resume_) && options.resume) {
      load();
    } else if (fs::exists(resume_) && !options.force) {
      reject("{} is unfinished; pass --resume to go on with it, or --force to start again", path_.string());
    }
    // A resumed run was given leave to replace its files when it began.
    const bool replace = options.force || !saved_.is_null();
    check_can_create(path_, replace);
    // A kill just before the results were renamed leaves their companions in place.
    const bool replace_companions = replace || (options.resume && fs::exists(partial_));
    check_can_create(overview_path(path_), replace_companions);
    snapshots_ = make_snapshot_file(study, path_);
    if (snapshots_) check_can_create(snapshots_->path(), replace_companions);
    for (const Path& stray : stray_snapshots(path_, snapshots_.get()))
      check_can_create(stray, replace_companions);
    const auto cases = static_cast<double>(study.sweep().size());
    const double left = cases - (saved_.is_null() ? 0 : saved_["progress"]["summary"]["cases"].get<double>());
    require_disk(bytes_for(left) + (snapshots_ ? snapshots_->bytes() * left / cases : 0), path_,
                 "use \"summary_only\", fewer cases or another disk");
  }

  ResultsFile(const ResultsFile&) = delete;
  ResultsFile& operator=(const ResultsFile&) = delete;

  ~ResultsFile() override {
    std::error_code ignored;
    if (!file_ || fs::exists(resume_, ignored) || !claim_->is_mine()) return;
    fs::remove(partial_, ignored);
    remove_unfinished_snapshots();
  }

  Json begin() override {
    claim_->confirm();
    // Earlier releases have this lock, and no claim.
    const auto open_draft = [this] {
      auto file = std::make_unique<File>(partial_);
      if (!file->try_lock()) reject("another shocksweep is writing {}", path_.string());
      file_ = std::move(file);
    };
    open_draft();
    if (saved_.is_null()) {
      fs::remove(resume_);
      // A new file, which a writer that wakes after losing its claim cannot reach.
      fs::remove(partial_);
      open_draft();
      remove_unfinished_snapshots();
      guard_draft(partial_, path_);
      append(opening());
      if (snapshots_) snapshots_->create();
      return nullptr;
    }
    size_ = saved_.at("bytes");
    file_->resize(size_);
    if (snapshots_) snapshots_->reopen(saved_.at("snapshots"));
    return saved_.at("progress");
  }

  void prepare(RowBlock& block) const override {
    if (!snapshots_) return TextDestination::prepare(block);
    RowBlock rows{block.width, block.values, {}, {}, {}};
    for (std::size_t i = 0; i < block.arrays.size() && study_.estimate().array_values > 0; ++i) {
      std::ranges::copy_if(block.arrays[i], std::back_inserter(rows.arrays.emplace_back()),
                           [](const CaseArray& array) { return array.group != "snapshots"; });
    }
    TextDestination::prepare(rows);
    block.text = std::move(rows.text);
  }

  /// Counts nothing as written unless all of it is, so a checkpoint after a failure is sound.
  void commit(RowBlock& block) override {
    claim_->confirm();
    file_->write_at(size_, block.text);
    if (snapshots_) snapshots_->write(block);
    size_ += std::ssize(block.text);
  }

  [[nodiscard]] bool resumable() const override { return true; }

  std::function<void()> checkpoint(Json&& progress) override {
    const Json state{{"format", "shocksweep-resume"},
                     {"format_version", resume_format_version},
                     {"fingerprint", fingerprint_text(study_)},
                     {"columns", column_names()},
                     {"bytes", size_},
                     {"snapshots", snapshots_ ? snapshots_->save() : Json()},
                     {"progress", std::move(progress)}};
    return [this, bytes = encode_state(state)] {
      sync();
      claim_->confirm();
      replace_file(resume_, bytes);
    };
  }

  void finish(const Json& overview) override {
    claim_->confirm();
    append(closing(overview));
    file_->resize(size_);
    sync();
    // The results come last: once they exist, so does all that goes with them.
    if (format_ != Format::json) replace_file(overview_path(path_), overview_text(overview));
    if (snapshots_) snapshots_->publish();
    for (const Path& stray : stray_snapshots(path_, snapshots_.get())) fs::remove(stray);
    publish_draft(partial_, path_);
    fs::remove(resume_);
    fs::remove(with_suffix(resume_, ".new"));
    file_.reset();
  }

 private:
  [[nodiscard]] Names column_names() const {
    Names names;
    for (const Column& column : study_.columns()) names.push_back(column.name);
    return names;
  }

  void remove_unfinished_snapshots() const {
    std::error_code ignored;
    for (const bool pdebench : {false, true})
      fs::remove(draft_path(snapshots_path(path_, pdebench), ".partial"), ignored);
  }

  void load() {
    saved_ = read_state(resume_);
    if (saved_.at("fingerprint") != fingerprint_text(study_) || saved_.at("columns") != column_names()) {
      reject("cannot resume {}: the config or one of its input files has changed since it began",
             path_.string());
    }
    if (count_lines(partial_, saved_.at("bytes")) < 0) {
      reject("cannot resume: {} is missing, cut short or damaged; run with --force, and without --resume",
             partial_.string());
    }
  }

  void append(const std::string& text) {
    file_->write_at(size_, text);
    size_ += std::ssize(text);
  }

  void sync() const {
    file_->sync();
    if (snapshots_) snapshots_->sync();
  }

  const WriteClaim* claim_;
  Path path_, partial_, resume_;
  Json saved_;
  std::unique_ptr<File> file_;
  std::unique_ptr<SnapshotFile> snapshots_;
  std::int64_t size_ = 0;
};

}  // namespace

Path overview_path(const Path& results) {
  return format_of(results.string()) == Format::json ? results : with_suffix(results, ".summary.json");
}

bool is_finished(const Study& study, const FileOptions& options) {
  const Path& results = options.path;
  if (!fs::exists(results) || fs::exists(draft_path(results, ".partial"))) return false;
  // The fingerprint is the last value of the overview.
  std::string tail(64, ' ');
  std::ifstream file(overview_path(results), std::ios::binary);
  file.seekg(-std::ssize(tail), std::ios::end).read(tail.data(), std::ssize(tail));
  if (tail.find(fingerprint_text(study)) == std::string::npos) return false;
  const Path spoilt = spoilt_part(study, options.path);
  if (!spoilt.empty() && !options.force) {
    reject(
        "{} was finished, but {} is now missing, cut short or from another run; pass --force to compute it "
        "again",
        results.string(), spoilt.string());
  }
  return spoilt.empty();
}

std::vector<Path> paths_written_for(const Path& results) {
  std::vector<Path> paths{WriteClaim::path_for(results)};
  for (const Path& path : {results, overview_path(results), snapshots_path(results, false),
                           snapshots_path(results, true), with_suffix(results, ".resume")})
    paths.insert(paths.end(), {path, draft_path(path, ".partial"), draft_path(path, ".new")});
  return paths;
}

EarlierRows earlier_rows_of(const Path& results) {
  const Path resume = with_suffix(results, ".resume");
  if (!fs::exists(resume)) return {};
  const Json state = read_state(resume);
  const int version = state.at("format_version");
  // Each checkpoint writes the latest version, but keeps the columns.
  return {index_of(state.at("columns").get<Names>(), "failure_x") < 0, version < 4,
          version < 5 && !state.at("snapshots").is_null()};
}

std::unique_ptr<Destination> make_results_file(const Study& study, const FileOptions& options) {
  return std::make_unique<ResultsFile>(study, options);
}

}  // namespace shocksweep
