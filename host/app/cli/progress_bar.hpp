#pragma once

#include "shocksweep/shocksweep.hpp"

namespace shocksweep {

/// One line on standard error, redrawn in place, and only if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void show(const Progress& progress);
  void clear();

 private:
  bool enabled_;
  bool drawn_ = false;
};

/// The share done, the time left, the rate and the count of cases.
std::string progress_text(const Progress& progress);

/// That text after a bar, for a terminal of this width. The bar shrinks, or goes, to leave the text whole.
std::string progress_line(double fraction, const std::string& text, int columns);

/// 75 as "1 min 15 s".
std::string duration_text(double seconds);

}  // namespace shocksweep
