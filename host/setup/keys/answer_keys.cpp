#include "setup/keys/answer_keys.hpp"

#include "model/problem/problem.hpp"
#include "setup/keys/scheme_keys.hpp"

namespace shocksweep {

std::vector<Key> fourier_keys() {
  using enum KeyType;
  std::vector<Key> keys{
      {"fourier.fields", names, "",
       "Names of random Fourier series, which expressions read like `coefficients`."},
      {"fourier.modes", integer, "4", "Their highest mode: the most waves in the domain.", {1, 4096}},
      {"fourier.terms", integer, "",
       "Sum this many sines of random mode, and not all modes with normal coefficients.", Bounds{1, 4096}},
      {"fourier.decay", number, "0", "The amplitude of mode `k` is scaled by `k^-decay`.", {-20, 20}},
      one_of("fourier.normalize", "none", {"none", "rms", "sum"},
             "Scale each series so that its root mean square, or the sum of its amplitudes, is 1."),
      {"fourier.draw", integer, "", "With `seed`, picks the series; the sample's number by default.",
       Bounds{0, 1e15}},
  };
  for (Key& key : keys) key.shapes_problem = true;
  keys.back().numbers_samples = true;
  return keys;
}

std::vector<Key> reference_keys() {
  using enum KeyType;
  std::vector<Key> keys{
      with_rivals({"reference.cells", integer, "",
                   "Errors are measured against a run with this many cells. Its scheme and step are set "
                   "beside this key, "
                   "as in `reference.scheme`.",
                   Bounds{16, max_points}},
                  {"reference.dx", "reference.file"}),
      with_rivals({"reference.dx", number, "", "The spacing of that run.", positive},
                  {"reference.cells", "reference.file"}),
      with_rivals({"reference.file", text, "",
                   "A text file with the solution at `t_end`, which errors are measured against."},
                  {"reference.cells", "reference.dx"}),
      {"reference.columns.*", column, "", "The column of that file that holds `x` or a variable."},
  };
  keys[2].shapes_problem = keys[3].shapes_problem = true;
  return keys;
}

std::vector<Key> search_keys() {
  using enum KeyType;
  return {
      {"minimize", formulas, "", "For `tune`: what is to be least."},
      {"subject_to", formulas, "",
       "For `tune`: a condition, or a list of them, that each case of a candidate must meet."},
      {"budget", count, "",
       "For `tune`: the most cases to run; by default, those of 1,000 candidates for each searched key.",
       Bounds{1, 1e10}},
  };
}

std::vector<Key> output_keys() {
  using enum KeyType;
  return {
      {"work_precision", flag, "false",
       "After the sweep, time each scheme on each grid, and list the cheapest ways to an error."},
      {"save_fields", flag, "false", "Add `x`, the final `fields` and any `exact` solution to each row."},
      {"snapshots", numbers, "", "Times at which fields are written to HDF5; they change no row.",
       not_negative},
      one_of("snapshot_precision", "float64", {"float64", "float32"},
             "Of the values in snapshots; `pdebench` has `float32`.", word),
      {"snapshot_stride", count, "1", "Snapshots hold the first point, and every n-th after it.",
       Bounds{1, max_points}},
      one_of("snapshot_layout", "shocksweep", {"shocksweep", "pdebench"},
             "The names and shapes in the HDF5 file.", word),
  };
}

}  // namespace shocksweep
