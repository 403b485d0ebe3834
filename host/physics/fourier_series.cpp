#include "physics/fourier_series.hpp"

#include <complex>
#include <map>

#include "util/hash.hpp"
#include "util/random.hpp"
#include "vectors/array_loops.hpp"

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

double size_of(const SinesByMode& spectrum, FourierLaw::Normalization normalization) {
  if (normalization == FourierLaw::Normalization::none) return 1;
  const bool by_squares = normalization == FourierLaw::Normalization::rms;
  double sum = 0;
  for (const auto& [mode, coefficient] : spectrum)
    sum += by_squares ? std::norm(coefficient) / 2 : std::abs(coefficient);
  return by_squares ? std::sqrt(sum) : sum;
}

Sampler fourier_series(const FourierLaw& law, std::uint64_t stream, const Grid& domain) {
  const SinesByMode spectrum = draw_spectrum(law, stream);
  const double size = size_of(spectrum, law.normalization);
  return [spectrum, size, domain](double /*t*/, std::span<const double> x, double* out) {
    std::fill_n(out, x.size(), 0.0);
    Numbers angles(x.size());
    Numbers sines(x.size());
    for (const auto& [mode, coefficient] : spectrum) {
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
  };
}

}  // namespace

void RandomField::add_to(Medium& medium, double draw, const Grid& domain) const {
  const std::uint64_t stream = split_mix(split_mix(hash_text(name), seed), static_cast<std::uint64_t>(draw));
  medium.add_function(name, "fourier.fields", fourier_series(law, stream, domain));
}

}  // namespace shocksweep
