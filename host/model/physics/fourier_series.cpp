#include "model/physics/fourier_series.hpp"

#include <bit>
#include <complex>
#include <map>
#include <unsupported/Eigen/FFT>

#include "base/simd/array_loops.hpp"
#include "base/util/hash.hpp"
#include "base/util/interruption.hpp"
#include "base/util/random.hpp"

namespace shocksweep {
namespace {

/// By mode: the amplitude and phase of its sine.
using SinesByMode = std::map<int, std::complex<double>>;

SinesByMode draw_spectrum(const FourierLaw& law, std::uint64_t stream) {
  SinesByMode spectrum;
  for (std::int64_t i = 0; i < (law.terms > 0 ? law.terms : law.modes); ++i) {
    const auto mode = 1 + static_cast<int>(law.terms > 0 ? index_draw(stream, 3 * i, law.modes) : i);
    const double scale = std::pow(mode, -law.decay);
    spectrum[mode] +=
        law.terms > 0
            ? std::polar(scale * unit_draw(stream, 3 * i + 1), two_pi * unit_draw(stream, 3 * i + 2))
            : std::complex(normal_draw(stream, 2 * i, scale), normal_draw(stream, 2 * i + 1, scale));
  }
  return spectrum;
}

double norm_of(const SinesByMode& spectrum, FourierLaw::Normalization normalization) {
  if (normalization == FourierLaw::Normalization::none) return 1;
  const bool by_squares = normalization == FourierLaw::Normalization::rms;
  double sum = 0;
  for (const auto& [mode, coefficient] : spectrum)
    sum += by_squares ? std::norm(coefficient) / 2 : std::abs(coefficient);
  return by_squares ? std::sqrt(sum) : sum;
}

void sum_sines(const SinesByMode& spectrum, double size, const Grid& domain, std::span<const double> x,
               double* out) {
  std::fill_n(out, x.size(), 0.0);
  Numbers angles(x.size());
  Numbers sines(x.size());
  for (const auto& [mode, coefficient] : spectrum) {
    if (x.size() > 1 << 14) interruption_point();
    const double amplitude = std::abs(coefficient) / size;
    const double phase = std::arg(coefficient);
    const double wave_number = two_pi * mode / (domain.x_max - domain.x_min);
    const double origin = domain.x_min;
#pragma omp simd
    for (std::size_t j = 0; j < x.size(); ++j) angles[j] = wave_number * (x[j] - origin) + phase;
    sines_in_vectors(angles, sines.data());
#pragma omp simd
    for (std::size_t j = 0; j < x.size(); ++j) out[j] += amplitude * sines[j];
  }
}

/// With four nodes to the shortest wave, no point is more than pi/4 of phase from one, and (pi/4)^17/17! is
/// below rounding.
constexpr std::size_t nodes_in_wave = 4;
constexpr int taylor_terms = 17;

/// The same sum to rounding, at a cost for each point that does not grow with the modes: Taylor's series
/// about the nearest node of a uniform grid, on which FFTs give all derivatives (Anderson and Dahleh 1996).
void sum_by_taylor_series(SinesByMode terms, double size, const Grid& domain, std::span<const double> x,
                          double* out) {
  const std::size_t nodes = std::bit_ceil(nodes_in_wave * terms.rbegin()->first);
  const auto count = static_cast<double>(nodes);
  Numbers series(nodes * taylor_terms);  // [node][power], of the distance in spacings.
  Eigen::FFT<double> fft({}, Eigen::FFT<double>::Unscaled);
  std::vector<std::complex<double>> by_mode(nodes);
  std::vector<std::complex<double>> by_node;
  for (int power = 0; power < taylor_terms; ++power) {
    for (auto& [mode, term] : terms) {
      by_mode[mode] = term / size;
      term *= std::complex(0.0, two_pi * mode / count / (power + 1));
    }
    fft.inv(by_node, by_mode);
    for (std::size_t node = 0; node < nodes; ++node)
      series[node * taylor_terms + power] = by_node[node].imag();
  }
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (j % (1 << 16) == 0) interruption_point();
    const double turns = (x[j] - domain.x_min) / (domain.x_max - domain.x_min);
    const double place = count * (turns - std::floor(turns));
    const double nearest = std::floor(place + 0.5);
    const double* at_node = &series[static_cast<std::size_t>(nearest) % nodes * taylor_terms];
    double sum = 0;
    for (int power = taylor_terms; power-- > 0;) sum = sum * (place - nearest) + at_node[power];
    out[j] = sum;
  }
}

}  // namespace

void RandomField::add_to(Medium& medium, double draw, const Grid& domain) const {
  const std::uint64_t stream = split_mix(split_mix(hash_text(name), seed), static_cast<std::uint64_t>(draw));
  const SinesByMode spectrum = draw_spectrum(law, stream);
  const double size = norm_of(spectrum, law.normalization);
  const auto sampler = [spectrum, size, domain](double /*t*/, std::span<const double> x, double* out) {
    // The FFTs cost about as much as a thousand sines for each mode up to the highest.
    const std::size_t sines = spectrum.size() * x.size();
    const auto highest = static_cast<std::size_t>(spectrum.rbegin()->first);
    if (spectrum.size() > 2 * std::size_t{taylor_terms} &&
        sines > std::max<std::size_t>(2000 * highest, 1'000'000)) {
      sum_by_taylor_series(spectrum, size, domain, x, out);
    } else {
      sum_sines(spectrum, size, domain, x, out);
    }
  };
  medium.add_sampler(name, "fourier.fields", sampler, false);
}

}  // namespace shocksweep
