// Convolutions, transforms and masks.
#include <minty/linear/convolution.hpp>
#include <minty/linear/fourier.hpp>
#include <minty/linear/mask.hpp>
#include <minty/linear/product_map.hpp>
#include <minty/linear/wavelet.hpp>

#include "expect.hpp"

using Eigen::MatrixXd, Eigen::VectorXcd, Eigen::VectorXd;

int main() {
  const MatrixXd kernel{{1, 2}, {3, 4}};
  Eigen::ArrayXX<bool> seen = Eigen::ArrayXX<bool>::Constant(4, 6, false);
  seen(0, 0) = true;
  const minty::Convolution2d blur(4, 6, kernel, minty::boundary::Periodic{});
  const minty::Wavelet2d wavelet(4, 6, {.vanishing_moments = 1, .levels = 2});
  const auto sampled = minty::product_map(minty::Mask{seen}, minty::Fourier2d(4, 6));

  MatrixXd image = MatrixXd::Ones(4, 6);
  VectorXcd mean(1);
  sampled.apply(image, mean);
  expect(std::abs(mean[0] - std::sqrt(24.0)) < 1e-12);
  blur.apply(image, image);
  expect(near(image, MatrixXd::Constant(4, 6, blur.norm_bound())));
  wavelet.apply(image, image);
  expect(std::abs(image(0, 0) - 40) < 1e-12);

  const VectorXd signal{{1, 2, 4}};
  const VectorXd taps{{1, 0, 0}};
  VectorXd out(3);
  minty::Convolution1d(3, taps, minty::boundary::Zero{}).apply(signal, out);
  expect(near(out, VectorXd{{2, 4, 0}}));
  minty::Convolution1d(3, taps, minty::boundary::Reflected{}).apply(signal, out);
  expect(near(out, VectorXd{{2, 4, 4}}));
  minty::Wavelet1d(3, minty::WaveletOptions{.vanishing_moments = 1}).apply(signal, out);
  expect(near(out, VectorXd{{3 / std::sqrt(2.0), -1 / std::sqrt(2.0), 4}}));
  VectorXcd spectrum(3);
  minty::Fourier1d(3).apply(signal, spectrum);
  expect(std::abs(spectrum.norm() - signal.norm()) < 1e-12);
  return failures;
}
