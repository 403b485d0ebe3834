// The extension module shocksweep._core. python/shocksweep wraps it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "app/cli/command_line.hpp"
#include "app/cli/progress_bar.hpp"
#include "app/python/stop_requests.hpp"
#include "base/util/floating_point.hpp"
#include "base/util/resources.hpp"
#include "engine/jit/own_headers.hpp"
#include "input/config/entries.hpp"
#include "output/report/report.hpp"
#include "setup/keys/run_keys.hpp"
#include "shocksweep/shocksweep.hpp"

namespace nb = nanobind;

namespace shocksweep {
namespace {

/// Text that is not UTF-8 can come from a CSV file in a legacy code page.
nb::object text_of(const std::string& bytes) {
  return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

/// NumPy takes the vector over, with no copy.
nb::object array_of(std::vector<double>& values) {
  auto* kept = new std::vector<double>(std::move(values));
  const nb::capsule owner(kept,
                          [](void* memory) noexcept { delete static_cast<std::vector<double>*>(memory); });
  return nb::ndarray<nb::numpy, double>(kept->data(), {kept->size()}, owner).cast();
}

nb::tuple unpack(Results results) {
  nb::list columns;
  for (Column& column : results.columns) {
    nb::list labels;
    for (const std::string& label : column.labels) labels.append(text_of(label));
    columns.append(nb::make_tuple(column.name, static_cast<int>(column.kind), static_cast<int>(column.role),
                                  labels, array_of(column.values)));
  }
  nb::list arrays;
  for (std::vector<CaseArray>& of_case : results.arrays) {
    nb::dict named;
    for (CaseArray& array : of_case)
      named[text_of(array.group.empty() ? array.name : array.group + "." + array.name)] =
          array_of(array.values);
    arrays.append(named);
  }
  nb::list dimensions;
  for (const Dimension& dimension : results.dimensions)
    dimensions.append(nb::make_tuple(dimension.name, dimension.size, dimension.keys));
  return nb::make_tuple(columns, arrays, dimensions, results.snapshot_times, results.overview,
                        results.snapshot_stride, results.snapshots_in_float32);
}

using Floats = nb::ndarray<const double, nb::c_contig>;

Profiles profiles_of(const nb::dict& arrays) {
  Profiles profiles;
  for (const auto& [name, value] : arrays) {
    const auto array = nb::cast<nb::ndarray<const double, nb::ndim<2>, nb::c_contig>>(value);
    profiles.points = array.shape(1);
    profiles.variables.emplace_back(nb::cast<std::string>(name),
                                    std::vector(array.data(), array.data() + array.size()));
  }
  return profiles;
}

nb::tuple solve_config(const std::string& command, const std::string& path, const std::string& text,
                       const std::vector<std::string>& sets, const nb::dict& profiles,
                       const std::string& backend, int threads, const std::vector<std::string>& headers,
                       const nb::callable& notify, const nb::callable& show) {
  Config config = path.empty() ? Config{text} : Config::from_file(path);
  config.sets = sets;
  config.profiles = profiles_of(profiles);
  Options options{.backend = backend, .threads = threads, .headers = {headers.begin(), headers.end()}};
  options.progress = [&show](const Progress& progress) {
    check_signals();
    const nb::gil_scoped_acquire held;
    show(progress.fraction, progress.seconds, progress_text(progress));
    return true;
  };
  options.notify = [&notify](const Notice& notice) {
    const nb::gil_scoped_acquire held;
    notify(static_cast<int>(notice.kind), text_of(notice.text));
  };
  Results results;
  {
    const nb::gil_scoped_release released;
    const StopRequests signals;
    results = (command == "run" ? run : (command == "tune" ? tune : stability))(config, options);
  }
  return unpack(std::move(results));
}

/// `columns` are as `unpack` gave them.
nb::object report_of(const std::string& overview, const nb::list& columns, const std::string& folder,
                     const nb::dict& profiles, const std::vector<std::string>& headers) {
  Columns copies;
  for (const nb::handle column : columns) {
    const auto values = nb::cast<Floats>(column[4]);
    copies.push_back({.name = nb::cast<std::string>(column[0]),
                      .kind = static_cast<Column::Kind>(nb::cast<int>(column[1])),
                      .role = static_cast<Column::Role>(nb::cast<int>(column[2])),
                      .labels = nb::cast<Names>(column[3]),
                      .values = {values.data(), values.data() + values.size()}});
  }
  RerunInputs inputs{{folder}, {}, profiles_of(profiles)};
  std::string page;
  {
    const nb::gil_scoped_release released;
    const StopRequests signals;
    const DefaultFloatingPoint arithmetic;
    inputs.headers = load_own_headers({.headers = {headers.begin(), headers.end()}});
    page = report_page(results_of(Json::parse(overview), std::move(copies)), "Results", inputs);
  }
  return text_of(page);
}

KeyTable keys_with(const std::vector<std::string>& headers) {
  return run_keys(Catalog(load_own_headers({.headers = {headers.begin(), headers.end()}}).entries));
}

/// A config file as strict JSON.
nb::object config_as_json(const std::string& path, const std::vector<std::string>& headers) {
  const Config config = Config::from_file(path);
  return text_of(to_text(unflatten(read_entries(keys_with(headers), config))));
}

/// For each column of a DataFrame, whether it names no key.
std::vector<bool> find_remarks(bool analyses, const Names& headings, const std::vector<bool>& holds_numbers,
                               Names in_use, const Names& headers) {
  const KeyTable keys = analyses ? stability_keys() : keys_with(headers);
  std::erase_if(in_use, [&](std::string& name) {
    name = fold(name);
    const Key* key = keys.find(name) != nullptr ? keys.find(name) : keys.find(name + ".u");
    return key == nullptr || !key->is_physics;
  });
  std::vector<bool> remarks(headings.size());
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::string name = fold(headings[i]);
    const bool holds_keys = keys.is_group(name) && !keys.is_key_and_group(name);
    remarks[i] = is_everyday_heading(name) ||
                 (!holds_keys && keys.key_meant_by(name, holds_numbers[i], in_use).empty());
  }
  return remarks;
}

int command_line(const std::vector<std::string>& words) {
  std::vector<const char*> pointers;
  pointers.reserve(words.size());
  for (const std::string& word : words) pointers.push_back(word.c_str());
  return run_command_line(static_cast<int>(pointers.size()), pointers.data());
}

void translate(const std::exception_ptr& exception, void* /*payload*/) {
  try {
    std::rethrow_exception(exception);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  }
}

}  // namespace
}  // namespace shocksweep

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  shocksweep::package_folder() = shocksweep::program_file().parent_path();
  nb::register_exception_translator(shocksweep::translate);
  module.def("solve", shocksweep::solve_config);
  module.def("report", shocksweep::report_of);
  module.def("read_config", shocksweep::config_as_json);
  module.def("find_remarks", shocksweep::find_remarks);
  module.def("command_line", shocksweep::command_line, nb::call_guard<nb::gil_scoped_release>());
  module.def("progress_line", shocksweep::progress_line);
  module.def("version", shocksweep::version);
}
