// A convolution under any boundary: extend the image by the reach of the kernel, convolve, and crop.
#pragma once

#include <minty/linear/detail/circulant.hpp>
#include <optional>

namespace minty::detail {

/// Up to about this many taps that are not zero, direct sums beat the FFT.
bool is_small_kernel(const Dense auto& kernel) {
  Index taps = 0;
  for_entries(kernel, [&](Index, Index, auto tap) { taps += tap != decltype(tap){} ? 1 : 0; });
  return taps <= 128;
}

/// Each output may be its argument.
template <class Scalar, class Tap, Boundary Rule>
class PaddedConvolution {
 public:
  PaddedConvolution(Shape<> grid, const Eigen::MatrixX<Tap>& kernel)
      : grid_(grid),
        kernel_(kernel),
        extent_{grid.rows + kernel.rows() - 1, grid.cols + kernel.cols() - 1},
        top_((kernel.rows() - 1) / 2),
        left_((kernel.cols() - 1) / 2) {
    Shape<> size = extent_;
    if (!is_small_kernel(kernel)) {
      size = {fast_fft_size(size.rows), fast_fft_size(size.cols)};
      circulant_.emplace(size, kernel);
    }
    padded_.resize(size.rows, size.cols);
  }

  void apply(const Scalar* x, Scalar* out) {
    if (circulant_ || std::same_as<Rule, boundary::Zero>) padded_.setZero();
    for_sources([&](Scalar* copy, Index source, Index count) { std::copy_n(x + source, count, copy); });
    if (circulant_) {
      circulant_->apply(padded_.data(), false, padded_.data());
      image(out) = padded_.block(top_, left_, grid_.rows, grid_.cols);
    } else {
      image(out).setZero();
      for_taps([&](Tap tap, Scalar* shifted, Index pixel, Index count) {
        run(out + pixel, count) += tap * run(shifted, count);
      });
    }
  }

  void apply_adjoint(const Scalar* y, Scalar* out) {
    padded_.setZero();
    if (circulant_) {
      padded_.block(top_, left_, grid_.rows, grid_.cols) = image(y);
      circulant_->apply(padded_.data(), true, padded_.data());
    } else {
      for_taps([&](Tap tap, Scalar* shifted, Index pixel, Index count) {
        run(shifted, count) += Eigen::numext::conj(tap) * run(y + pixel, count);
      });
    }
    image(out).setZero();
    for_sources(
        [&](Scalar* copy, Index source, Index count) { run(out + source, count) += run(copy, count); });
  }

 private:
  static auto run(auto* data, Index count) { return Vector<Scalar>::Map(data, count); }
  auto image(auto* data) const { return Eigen::MatrixX<Scalar>::Map(data, grid_.rows, grid_.cols); }

  /// Calls visit(copy, source, count) for each run of the extension that repeats the pixels from `source` on.
  void for_sources(const auto& visit) {
    for (Index j = 0; j < extent_.cols; ++j) {
      const Index column = entry_at(Rule{}, j - left_, grid_.cols);
      for (Index i = 0; column >= 0 && i < extent_.rows;) {
        const Index row = entry_at(Rule{}, i - top_, grid_.rows);
        const Index count = i == top_ ? grid_.rows : 1;
        if (row >= 0) visit(&padded_(i, j), column * grid_.rows + row, count);
        i += count;
      }
    }
  }

  /// Calls visit(tap, shifted, pixel, count) for each tap, on runs of the image that stay in the cache.
  void for_taps(const auto& visit) {
    constexpr Index longest = 1024;
    for (Index j = 0; j < grid_.cols; ++j) {
      for (Index i = 0; i < grid_.rows; i += longest) {
        for_entries(kernel_, [&](Index a, Index b, Tap tap) {
          if (tap == Tap{}) return;
          visit(tap, &padded_(i + kernel_.rows() - 1 - a, j + kernel_.cols() - 1 - b), j * grid_.rows + i,
                std::min(longest, grid_.rows - i));
        });
      }
    }
  }

  Shape<> grid_;
  Eigen::MatrixX<Tap> kernel_;
  Shape<> extent_;
  Index top_;
  Index left_;
  Eigen::MatrixX<Scalar> padded_;
  std::optional<Circulant<Scalar>> circulant_;
};

}  // namespace minty::detail
