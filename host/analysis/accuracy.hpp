// The order, dissipation and dispersion of a linear scheme.
#pragma once

#include "model/stencil/stencil.hpp"

namespace shocksweep {

/// The order in dx at a fixed Courant number (or r); `missing` if the scheme is exact.
double order_of_accuracy(const Stencil& stencil, const NamedNumbers& values);

/// The p in 1 - |G| ~ xi^p for long waves; `missing` if they are not damped.
double order_of_dissipation(const Stencil& stencil, const NamedNumbers& values);

struct WaveErrors {
  double xi;
  double spectral_radius;
  double amplitude_error;  ///< Of the physical root, in one step: its modulus less the exact one.
  double phase_error;      ///< Its phase speed over the exact one, less 1; `missing` if that is 0.
  // The modified wave number: in a step the wave is multiplied by exp(-|c| damping - i c real).
  double modified_wave_number;
  double damping;
};

/// For a wave whose amplitude a step multiplies by `modulus`, and whose phase it turns back by `phase`.
WaveErrors errors_of_wave(double xi, double courant, double radius, double modulus, double phase,
                          std::pair<double, double> exact_decay_and_phase);

/// At `count` evenly spaced wave numbers, the last of which is `last_xi`.
std::vector<WaveErrors> wave_errors(const Stencil& stencil, const NamedNumbers& values, double last_xi,
                                    int count);

}  // namespace shocksweep
