// Prints the most doubles a second that one core can put through vector arithmetic: the better of
// multiply-adds alone, and of those beside additions, which some cores run on pipes of their own.
#include <algorithm>
#include <chrono>
#include <cstdio>

namespace {

#ifdef __AVX512F__
constexpr int lanes = 8;
#else
constexpr int lanes = 4;
#endif
using Vector = double __attribute__((vector_size(8 * lanes)));
volatile double seed = 1e-9;

template <int Products, int Sums>
[[gnu::noipa]] double rate() {
  constexpr long rounds = 100'000'000;
  const Vector small = Vector{} + seed;
  Vector chains[Products + Sums];
  for (Vector& chain : chains) chain = Vector{} + seed;
  const auto start = std::chrono::steady_clock::now();
  for (long round = 0; round < rounds; ++round) {
#pragma GCC unroll 16
    for (int i = 0; i < Products + Sums; ++i)
      chains[i] = i < Products ? chains[i] * small + small : chains[i] + small;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  for (const Vector& chain : chains) seed = chain[0] * 1e-9 + 1e-9;
  return static_cast<double>(rounds) * (Products + Sums) * lanes / seconds.count();
}

}  // namespace

int main() { std::printf("%.4g\n", std::max(rate<12, 0>(), rate<8, 7>())); }
