// Under EIGEN_FFTW_DEFAULT, transforms are right at any length and alignment, and a copy of a map that has
// planned outlives it.
#include <minty/linear/convolution.hpp>
#include <minty/linear/fourier.hpp>

#include "compatibility/expect.hpp"

namespace {

using Eigen::MatrixXd, Eigen::VectorXcf, minty::Index;

static_assert(std::derived_from<Eigen::FFT<float>::impl_type, Eigen::internal::fftw_impl<float>>);

/// The transform of a point at place 1 is one turn of a wave.
void check_fourier(Index n) {
  VectorXcf point = VectorXcf::Zero(n);
  point[1 % n] = std::sqrt(static_cast<float>(n));
  VectorXcf wave(n + 1);
  std::optional<minty::Fourier1d> first(n);
  first->apply(point, wave.head(n));
  const minty::Fourier1d copy = *first;
  first.reset();
  copy.apply(point, wave.tail(n));
  for (Index k = 0; k < n; ++k) {
    const double angle = -2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(n);
    expect(std::abs(std::complex<double>(wave[k + 1]) - std::polar(1.0, angle)) < 1e-5);
  }
}

/// The solve is by FFTW, and the products that undo it are direct sums.
void check_shifted_gram(Index height, Index width) {
  const minty::Convolution2d blur(height, width, MatrixXd{{1, -2, 3}, {4, 5, 0}},
                                  minty::boundary::Periodic{});
  const MatrixXd rhs = MatrixXd::Random(height, width);
  MatrixXd u = rhs;
  MatrixXd gram = rhs;
  blur.solve_shifted_gram(rhs, 1, u);
  blur.apply(u, gram);
  blur.apply_adjoint(gram, gram);
  expect(near(u + gram, rhs, 1e-11));
}

}  // namespace

int main() {
  for (const Index n : {1, 2, 15, 64, 509}) {
    check_fourier(n);
    check_shifted_gram(n, 6);
    check_shifted_gram(5, n);
  }
  return failures;
}
