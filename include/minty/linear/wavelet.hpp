// An orthogonal wavelet transform of a signal or of an image of any size. Each level splits the averages of
// the last, which come first (in an image, top left), into averages and details.
#pragma once

#include <minty/linear/detail/filter_bank.hpp>
#include <minty/linear/detail/signal_map.hpp>

namespace minty {

struct WaveletOptions {
  /// Daubechies' wavelet with this many, from 1 to 10, and twice as many taps. 1 is Haar's.
  int vanishing_moments = 2;
  /// The most levels. Left out, they go on until one average is left.
  std::optional<int> levels = std::nullopt;
};

namespace detail {

class Wavelet : public UnitarySignalMap {
 public:
  void apply(const Dense auto& x, Dense auto&& out) const {
    pass(x, out, [&](const auto* in, auto* result) {
      auto& bank = prepare(in, result);
      for (int level = 0; level < levels_; ++level) bank.analyse(result, corner(level));
    });
  }

  void apply_adjoint(const Dense auto& y, Dense auto&& out) const {
    pass(y, out, [&](const auto* in, auto* result) {
      auto& bank = prepare(in, result);
      for (int level = levels_ - 1; level >= 0; --level) bank.synthesise(result, corner(level));
    });
  }

 protected:
  Wavelet(std::string_view name, auto size, const WaveletOptions& options)
      : UnitarySignalMap(name, size), moments_(options.vanishing_moments) {
    require(moments_ >= 1 && moments_ <= most_vanishing_moments, "vanishing_moments is ", moments_,
            ", but must be from 1 to ", most_vanishing_moments);
    const int most = options.levels.value_or(std::numeric_limits<int>::max());
    require(most >= 0, "levels is ", most, ", but must be >= 0");
    while (levels_ < most && corner(levels_).rows * corner(levels_).cols > 1) ++levels_;
  }

 private:
  /// The averages that a level splits.
  Shape<> corner(int level) const {
    return {std::max<Index>(grid().rows >> level, 1), std::max<Index>(grid().cols >> level, 1)};
  }

  template <class Scalar>
  FilterBank<Scalar>& prepare(const Scalar* in, Scalar* out) const {
    if (in != out) std::copy_n(in, rows(), out);
    return bank_.get<FilterBank<Scalar>>(grid(), moments_);
  }

  int moments_;
  int levels_ = 0;
  Workspace bank_;
};

}  // namespace detail

class Wavelet1d : public detail::Wavelet {
 public:
  explicit Wavelet1d(Index size, const WaveletOptions& options = {}) : Wavelet("Wavelet1d", size, options) {}
};

class Wavelet2d : public detail::OfImages<detail::Wavelet> {
 public:
  Wavelet2d(Index height, Index width, const WaveletOptions& options = {})
      : OfImages("Wavelet2d", detail::Shape<>{height, width}, options) {}
};

}  // namespace minty
