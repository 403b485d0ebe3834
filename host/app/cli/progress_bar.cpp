#include "app/cli/progress_bar.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <iostream>
#include <utility>

#include "base/util/text.hpp"

namespace shocksweep {

ProgressBar::ProgressBar(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressBar::show(const Progress& progress) {
  if (!enabled_ || progress.seconds < 0.2) return;
  if (progress.cases_done == progress.cases) return clear();
  winsize window{};
  const bool has_width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1;
  std::cerr << '\r' +
                   progress_line(progress.fraction, progress_text(progress),
                                 has_width ? window.ws_col : 200) +
                   "\x1b[K";
  drawn_ = true;
}

void ProgressBar::clear() {
  if (std::exchange(drawn_, false)) std::cerr << "\r\x1b[K";
}

std::string progress_line(double fraction, const std::string& text, int columns) {
  const int room = columns - 1;  // A character in the last column can wrap the line.
  const int width = std::min(room - static_cast<int>(text.size()) - 3, 20);
  if (width < 5) return text.substr(0, room);
  return fmt::format("[{:.<{}}] {}", std::string(static_cast<std::size_t>(fraction * width), '#'), width,
                     text);
}

std::string progress_text(const Progress& progress) {
  std::string line = fmt::format("{:3.0f}%", 100 * progress.fraction);
  if (progress.fraction > 0)
    line += fmt::format("  {} left", duration_text(progress.seconds * (1 / progress.fraction - 1)));
  if (progress.cell_updates > 0)
    line += fmt::format("  {:.2g} updates/s", progress.cell_updates / progress.seconds);
  return line + fmt::format("  {} of {} cases", with_commas(static_cast<double>(progress.cases_done)),
                            with_commas(static_cast<double>(progress.cases)));
}

std::string duration_text(double seconds) {
  if (seconds < 10) return fmt::format("{:.2g} s", seconds);
  const double whole = std::round(seconds);
  if (whole < 60) return fmt::format("{:.0f} s", whole);
  if (whole < 3600) return fmt::format("{:.0f} min {:.0f} s", std::floor(whole / 60), std::fmod(whole, 60));
  return fmt::format("{:.0f} h {:.0f} min", std::floor(whole / 3600),
                     std::floor(std::fmod(whole, 3600) / 60));
}

}  // namespace shocksweep
