// A periodic convolution, as a product with the spectrum of its kernel.
#pragma once

#include <minty/linear/boundary.hpp>
#include <minty/linear/detail/grid_fft.hpp>

namespace minty::detail {

/// Each output may be its argument.
template <class Scalar>
class Circulant {
 public:
  using Real = typename Fft<Scalar>::Real;

  Circulant(Shape<> grid, const auto& kernel)
      : fft_(grid), pixels_(static_cast<Real>(grid.rows * grid.cols)) {
    Eigen::MatrixX<Scalar> wrapped = Eigen::MatrixX<Scalar>::Zero(grid.rows, grid.cols);
    for_entries(kernel, [&](Index i, Index j, auto tap) {
      wrapped(entry_at(boundary::Periodic{}, i - kernel.rows() / 2, grid.rows),
              entry_at(boundary::Periodic{}, j - kernel.cols() / 2, grid.cols)) += tap;
    });
    gains_ = fft_.forward(wrapped.data()).transpose();
  }

  double norm() const {
    Real largest = 0;
    for_entries(gains_, [&](Index, Index, Bin gain) { largest = std::max(largest, std::abs(gain)); });
    return static_cast<double>(largest);
  }

  void apply(const Scalar* x, bool adjoint, Scalar* out) {
    const Real real_scale = 1 / pixels_;
    const Real imag_scale = adjoint ? -real_scale : real_scale;
    // The product is spelled out, because that of std::complex tests for NaN and is not vectorised.
    filter(x, out, [=](Bin bin, Bin gain) {
      const Real real = real_scale * gain.real();
      const Real imag = imag_scale * gain.imag();
      return Bin(real * bin.real() - imag * bin.imag(), real * bin.imag() + imag * bin.real());
    });
  }

  void solve_shifted_gram(const Scalar* rhs, Real step, Scalar* out) {
    filter(rhs, out, [step, scale = 1 / pixels_](Bin bin, Bin gain) {
      return bin * (scale / (1 + step * gain.real() * gain.real() + step * gain.imag() * gain.imag()));
    });
  }

 private:
  using Bin = std::complex<Real>;

  void filter(const Scalar* x, Scalar* out, const auto& weighed) {
    const auto weigh = [weighed, gains = gains_.data()](Bin* bins, Index first, Index count) {
      for (Index k = 0; k < count; ++k) bins[k] = weighed(bins[k], gains[first + k]);
    };
    fft_.filter(x, weigh, out);
  }

  GridFft<Scalar> fft_;
  Real pixels_;
  Eigen::MatrixX<Bin> gains_;  // Transposed, so that each row of the spectrum is a run.
};

}  // namespace minty::detail
