// The discrete Fourier transform of one length, in O(n log n) whatever its factors.
#pragma once

#include <map>
#include <minty/core/detail/error.hpp>
#include <numbers>
#include <vector>

// GCC packs the complex numbers of Eigen's butterflies into vectors in a way that halves their speed.
// What Eigen's header includes is above, so that only its own functions are affected.
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#pragma GCC push_options
#pragma GCC optimize("no-tree-slp-vectorize")
#include <unsupported/Eigen/FFT>
#pragma GCC pop_options
#else
#include <unsupported/Eigen/FFT>
#endif

namespace minty::detail {

/// Whether n ≥ 1 has no prime factor above `largest`.
inline bool is_smooth(Index n, Index largest) {
  for (Index factor = 2; factor <= largest; ++factor) {
    while (n % factor == 0) n /= factor;
  }
  return n == 1;
}

/// The least length ≥ n at which real and complex transforms are fast.
inline Index fast_fft_size(Index n) {
  if (n <= 2) return n;
  Index quarter = (n + 3) / 4;
  while (!is_smooth(quarter, 5)) ++quarter;
  return 4 * quarter;
}

/// Between `signal` and `spectrum`, with no scaling either way. A real signal has only the first n/2 + 1
/// bins. The arrays are its own, because a plan of FFTW holds for one alignment.
template <class Scalar>
class Fft {
 public:
  using Real = typename Eigen::NumTraits<Scalar>::Real;
  using Bin = std::complex<Real>;

  explicit Fft(Index n)
      : signal(Vector<Scalar>::Zero(n)), spectrum(Vector<Bin>::Zero(is_real ? n / 2 + 1 : n)) {
    require(n < longest, "a Fourier transform has length ", n, ", but must be shorter than ", longest);
    engine_.SetFlag(Engine::Unscaled);
    engine_.SetFlag(Engine::HalfSpectrum);
    if (!is_smooth(n, largest_radix)) plan_chirp();
    // Eigen plans at the first call.
    forward();
    inverse();
  }

  Fft(const Fft&) = delete;
  Fft& operator=(const Fft&) = delete;

  void forward() {
    const Index n = signal.size();
    if (n == 1) {
      spectrum[0] = signal[0];
    } else if (chirp_.size() == 0) {
      engine_.fwd(spectrum.data(), signal.data(), n);
    } else {
      for (Index k = 0; k < n; ++k) line_[k] = signal[k];
      by_chirp();
      std::copy_n(line_.data(), spectrum.size(), spectrum.data());
    }
  }

  void inverse() {
    const Index n = signal.size();
    if (n == 1) {
      signal[0] = as_scalar(spectrum[0]);
    } else if (chirp_.size() == 0) {
      engine_.inv(signal.data(), spectrum.data(), n);
    } else {
      for (Index k = 0; k < n; ++k) line_[k] = k < spectrum.size() ? std::conj(spectrum[k]) : spectrum[n - k];
      by_chirp();
      for (Index k = 0; k < n; ++k) signal[k] = as_scalar(std::conj(line_[k]));
    }
  }

  Vector<Scalar> signal;
  Vector<Bin> spectrum;

 private:
  using Engine = Eigen::FFT<Real>;
  static constexpr bool is_real = std::same_as<Scalar, Real>;
  /// Eigen spends O(p) an entry on a prime factor p.
  static constexpr Index largest_radix = 19;
  /// Eigen keeps 8 times the length, which a chirp doubles, in an int.
  static constexpr Index longest = Index{1} << 26;

  static Scalar as_scalar(Bin value) {
    if constexpr (is_real) {
      return value.real();
    } else {
      return value;
    }
  }

  /// Bluestein: as 2jk = j² + k² − (k − j)², the transform is c ∘ (c̄ ∗ (c ∘ x)), for c_k = exp(−iπk²/n).
  void plan_chirp() {
    const Index n = signal.size();
    const Index padded = fast_fft_size(2 * n - 1);
    chirp_.resize(n);
    line_.setZero(padded);
    bins_.resize(padded);
    for (Index k = 0; k < n; ++k) {
      using Wide = AtLeastDouble<Real>;
      const Wide angle = std::numbers::pi_v<Wide> * static_cast<Wide>(k * k % (2 * n)) / static_cast<Wide>(n);
      chirp_[k] = Bin(std::polar(Wide{1}, -angle));
      line_[k] = line_[(padded - k) % padded] = std::conj(chirp_[k]) / static_cast<Real>(padded);
    }
    engine_.fwd(bins_.data(), line_.data(), padded);
    chirp_spectrum_ = bins_;
  }

  /// Transforms the first n entries of `line_` in place.
  void by_chirp() {
    const Index n = signal.size();
    line_.head(n).array() *= chirp_.array();
    std::fill(line_.data() + n, line_.data() + line_.size(), Bin{});
    engine_.fwd(bins_.data(), line_.data(), line_.size());
    bins_.head(bins_.size()).array() *= chirp_spectrum_.array();
    engine_.inv(line_.data(), bins_.data(), line_.size());
    line_.head(n).array() *= chirp_.array();
  }

  Engine engine_;
  Vector<Bin> chirp_;
  Vector<Bin> chirp_spectrum_;
  Vector<Bin> line_;
  Vector<Bin> bins_;
};

}  // namespace minty::detail
