#include "output/files/snapshot_file.hpp"

#include <bit>
#include <fstream>
#include <numeric>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "output/files/hdf5_layout.hpp"
#include "setup/readers/output_request.hpp"
#include "study/run/run_study.hpp"
#include "sweep/execute/execute.hpp"

namespace shocksweep {
namespace {

namespace fs = std::filesystem;

std::string group_key(std::size_t points, double first_x, double last_x, const Names& variables) {
  return fmt::format("{} {} {} {}", points, first_x, last_x, join(variables));
}

/// Whether a key's value, and not only its presence, can change the grid or the variables.
bool shapes_grid(const Setting& setting) {
  const bool holds_data = setting.key->name.ends_with('*') || setting.name == "riemann.x" ||
                          setting.name == "profile" || setting.name.starts_with("fourier.");
  return setting.key->shapes_problem && !holds_data;
}

template <class Value>
void append_bytes(std::string& bytes, Value value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void append_values(std::string& bytes, const Numbers& values, bool float32) {
  bytes += float32 ? bytes_in(std::vector<float>(values.begin(), values.end())) : bytes_in(values);
}

void append_cell(std::string& bytes, const Column& column, double value) {
  if (column.kind == Column::Kind::label) {
    const std::string& label = std::isnan(value) ? "" : column.labels[static_cast<std::size_t>(value)];
    bytes.append(label).append(cell_bytes(column) - label.size(), '\0');
  } else if (stored_as_integer(column)) {
    append_bytes(bytes, static_cast<std::int64_t>(value));
  } else {
    append_bytes(bytes, value);
  }
}

/// A sum of the rows' hashes, so that it does not depend on how they were split into blocks.
std::uint64_t checksum_of_rows(std::string_view bytes, std::int64_t row_size, std::int64_t offset) {
  std::uint64_t sum = 0;
  for (std::int64_t at = 0; at < std::ssize(bytes); at += row_size)
    sum += split_mix(hash_words(bytes.substr(at, row_size)), offset + at);
  return sum;
}

class Hdf5Snapshots final : public SnapshotFile {
 public:
  Hdf5Snapshots(const RunStudy& study, const Path& results)
      : study_(study),
        format_{study.request().rounds_snapshots, has_pdebench_layout(study.sweep())},
        path_(snapshots_path(results, format_.pdebench)),
        partial_(draft_path(path_, ".partial")) {}

  [[nodiscard]] const Path& path() const override { return path_; }
  [[nodiscard]] bool is_published() const override { return is_whole_hdf5_of(path_, origin()); }
  [[nodiscard]] double bytes() const override {
    return (format_.float32 ? sizeof(float) : sizeof(double)) * study_.estimate().snapshot_values;
  }

  void create() override {
    const std::vector<SnapshotGroup> groups = count_groups();
    if (format_.pdebench && groups.size() > 1)
      reject("the \"snapshot_layout\" \"pdebench\" holds one grid and one equation, but the sweep has {}",
             groups.size());
    offsets_ =
        lay_out_hdf5(partial_, groups, study_.request().snapshot_times, study_.columns(), origin(), format_);
    filled_.resize(groups.size());
    row_bytes_.resize(groups.size());
    file_ = std::make_unique<File>(partial_);
    guard_draft(partial_, path_);
  }

  void reopen(const Json& saved) override {
    saved.at("numbers").get_to(numbers_);
    saved.at("offsets").get_to(offsets_);
    saved.at("filled").get_to(filled_);
    // The first format of resume files has no checksum, so the rows that it counted go unchecked.
    is_checked_ = saved.contains("checksum") && !saved["checksum"].is_null();
    row_bytes_.resize(filled_.size());
    if (is_checked_) {
      saved.at("row_bytes").get_to(row_bytes_);
      checksum_ = saved.at("checksum");
    }
    // The earlier run may have been killed between publishing this file and the results.
    const bool published =
        !fs::exists(partial_) && std::reduce(filled_.begin(), filled_.end()) == study_.sweep().size();
    const Path& file = published ? path_ : partial_;
    if (!is_whole_hdf5_of(file, origin()) || (is_checked_ && checksum_on_disk(file) != checksum_)) {
      reject("cannot resume: {} is missing, cut short or changed; run with --force, and without --resume",
             file.string());
    }
    if (!published) file_ = std::make_unique<File>(partial_);
  }

  void write(const RowBlock& block) override {
    const Columns& columns = study_.columns();
    std::map<std::size_t, std::pair<std::int64_t, Names>> pending;  // By group: rows, and bytes by dataset.
    for (std::size_t i = 0; i < block.size(); ++i) {
      const std::size_t group = group_of(block.arrays[i]);
      auto& [rows, datasets] = pending[group];
      ++rows;
      datasets.resize(offsets_[group].size());
      std::size_t dataset = 0;
      for (; dataset < columns.size() && !format_.pdebench; ++dataset)
        append_cell(datasets[dataset], columns[dataset], block.row(i)[dataset]);
      for (const CaseArray& array : block.arrays[i]) {
        // PDEBench has no place for the fields that follow the variables.
        if (array.group == "snapshots" && dataset < datasets.size())
          append_values(datasets[dataset++], array.values, format_.float32);
      }
    }
    std::uint64_t checksum = checksum_;
    for (const auto& [group, added] : pending) {
      row_bytes_[group].resize(added.second.size());
      for (std::size_t dataset = 0; dataset < added.second.size(); ++dataset) {
        const std::string& bytes = added.second[dataset];
        const std::int64_t size = row_bytes_[group][dataset] = std::ssize(bytes) / added.first;
        const std::int64_t offset = offsets_[group][dataset] + filled_[group] * size;
        file_->write_at(offset, bytes);
        checksum += checksum_of_rows(bytes, size, offset);
      }
    }
    for (const auto& [group, added] : pending) filled_[group] += added.first;
    checksum_ = checksum;
  }

  [[nodiscard]] Json save() const override {
    return {{"numbers", numbers_},
            {"offsets", offsets_},
            {"filled", filled_},
            {"row_bytes", row_bytes_},
            {"checksum", is_checked_ ? Json(checksum_) : Json()}};
  }

  void sync() const override {
    if (file_) file_->sync();
  }

  void publish() override {
    if (file_) publish_draft(partial_, path_);
  }

 private:
  [[nodiscard]] SnapshotOrigin origin() const { return {study_.sweep().echo(), fingerprint_text(study_)}; }

  [[nodiscard]] std::uint64_t checksum_on_disk(const Path& path) const {
    std::ifstream file(path, std::ios::binary);
    std::uint64_t checksum = 0;
    for (std::size_t group = 0; group < row_bytes_.size(); ++group) {
      for (std::size_t dataset = 0; dataset < row_bytes_[group].size(); ++dataset) {
        const std::int64_t size = row_bytes_[group][dataset];
        const std::int64_t offset = offsets_[group][dataset];
        std::string row(size, '\0');
        file.seekg(offset);
        for (std::int64_t i = 0; i < filled_[group] && file.read(row.data(), size); ++i)
          checksum += checksum_of_rows(row, size, offset + i * size);
      }
    }
    return checksum;
  }

  /// Datasets cannot grow, so the cases of each grid are counted first.
  std::vector<SnapshotGroup> count_groups() {
    const Sweep& sweep = study_.sweep();
    std::vector<SnapshotGroup> groups;
    std::map<std::vector<std::uint64_t>, std::size_t> known;
    std::vector<std::uint64_t> shape(sweep.settings().size());
    CaseValues values(sweep);
    for (std::int64_t index = 0; index < sweep.size(); ++index) {
      values.select(index);
      for (std::size_t slot = 0; slot < shape.size(); ++slot) {
        const double value = values.all()[slot];
        shape[slot] = std::bit_cast<std::uint64_t>(
            shapes_grid(sweep.settings()[slot]) || std::isnan(value) ? value : 0);
      }
      const auto [entry, added] = known.try_emplace(shape);
      if (added) entry->second = find_or_add_group(*study_.outline(values), groups);
      ++groups[entry->second].cases;
    }
    return groups;
  }

  std::size_t find_or_add_group(const Problem& problem, std::vector<SnapshotGroup>& groups) {
    const int points = problem.extent.points;
    const auto [entry, added] = numbers_.try_emplace(
        group_key(points, problem.grid.x(0), problem.grid.x(points - 1), problem.fields), groups.size());
    if (!added) return entry->second;
    SnapshotGroup& group =
        groups.emplace_back(Numbers(), format_.pdebench ? pdebench_names(problem) : problem.fields);
    for (std::size_t j = 0; j < problem.x.size(); j += study_.request().snapshot_stride)
      group.x.push_back(problem.x[j]);
    return entry->second;
  }

  [[nodiscard]] std::size_t group_of(const std::vector<CaseArray>& arrays) const {
    Names variables;
    for (const CaseArray& array : arrays) {
      if (array.group == "snapshots") variables.push_back(array.name);
    }
    const Numbers& x = arrays.front().values;
    return numbers_.at(group_key(x.size(), x.front(), x.back(), variables));
  }

  const RunStudy& study_;
  SnapshotFormat format_;
  Path path_, partial_;
  std::unique_ptr<File> file_;
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::vector<std::int64_t>> offsets_;
  std::vector<std::vector<std::int64_t>> row_bytes_;  ///< Like the offsets, once a group has been written to.
  std::vector<std::int64_t> filled_;
  std::uint64_t checksum_ = 0;  ///< Of all rows written.
  bool is_checked_ = true;
};

}  // namespace

std::unique_ptr<SnapshotFile> make_snapshot_file(const Study& study, const Path& results) {
  if (study.estimate().snapshot_values == 0) return nullptr;
  return std::make_unique<Hdf5Snapshots>(dynamic_cast<const RunStudy&>(study), results);
}

}  // namespace shocksweep
