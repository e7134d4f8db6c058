// Convolutions, Fourier and wavelet transforms and masks, against the matrices of their definitions.
#include <minty/linear.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace signal_maps {
namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXcd, Eigen::VectorXcd;

template <class Scalar>
Eigen::MatrixX<Scalar> noise(Index rows, Index cols, unsigned seed) {
  const MatrixXd parts = gaussian(2, rows * cols, seed);
  Eigen::MatrixX<Scalar> values(rows, cols);
  for (Index i = 0; i < values.size(); ++i) {
    using Real = detail::RealOf<decltype(values)>;
    values(i) = static_cast<Real>(parts(0, i));
    if constexpr (!std::same_as<Real, Scalar>) values(i).imag(static_cast<Real>(parts(1, i)));
  }
  return values;
}

/// ‖got − matrix · x‖ / ‖x‖, by plain sums in double.
template <class Scalar>
double error(const Scalar* got, const MatrixXcd& matrix, const Scalar* x) {
  double misfit = 0;
  double size = std::numeric_limits<double>::min();
  for (Index i = 0; i < matrix.rows(); ++i) {
    Complex sum = got[i];
    for (Index j = 0; j < matrix.cols(); ++j) sum -= matrix(i, j) * Complex(x[j]);
    misfit += std::norm(sum);
  }
  for (Index j = 0; j < matrix.cols(); ++j) size += std::norm(Complex(x[j]));
  return std::sqrt(misfit / size);
}

/// The map is this matrix, in any units, and allocates only at its first calls. So is a copy of a used one.
template <class Scalar, class Map>
void check_is(const Map& original, const MatrixXcd& matrix) {
  using Values = Eigen::MatrixX<Scalar>;
  using Real = detail::RealOf<Values>;
  const double bound = 50 * detail::epsilon<Real> * std::max(1.0, matrix.cwiseAbs().maxCoeff() * 20);
  const MatrixXcd adjoint = matrix.adjoint();
  Values image(matrix.rows(), 1);
  Values back(matrix.cols(), 1);
  original.apply(noise<Scalar>(matrix.cols(), 1, 1), image);
  const auto map = Map(original);
  for (const double unit : {1.0, 1e-9, 1e9}) {
    Values x = noise<Scalar>(matrix.cols(), 1, 2) * static_cast<Real>(unit);
    const Values y = noise<Scalar>(matrix.rows(), 1, 3) * static_cast<Real>(unit);
    if (unit < 1) x(0) = 1;
    const std::size_t before = allocation_count();
    map.apply(x, image);
    map.apply_adjoint(y, back);
    const std::size_t made = allocation_count() - before;
    CHECK((unit == 1 || made == 0));
    CHECK(error(image.data(), matrix, x.data()) < bound);
    CHECK(error(back.data(), adjoint, y.data()) < bound);
  }
}

/// u = (I + step·KᴴK)⁻¹rhs, computed in place, has u + step·KᴴKu = rhs.
template <class Scalar>
void check_shifted_gram(const auto& map) {
  using Values = Eigen::MatrixX<Scalar>;
  const Values rhs = noise<Scalar>(map.cols(), 1, 4);
  Values image(map.rows(), 1);
  Values gram(map.cols(), 1);
  for (const double step : {1e-3, 7.0}) {
    Values u = rhs;
    map.solve_shifted_gram(u, step, u);
    map.apply(u, image);
    map.apply_adjoint(image, gram);
    CHECK((u + step * gram - rhs).norm() < 1e-11 * rhs.norm());
  }
}

/// Steps back inside, one period or one mirror at a time.
template <class Rule>
Index inside(Index i, Index n) {
  while (i < 0 || i >= n) {
    if (std::same_as<Rule, boundary::Zero>) return -1;
    if (std::same_as<Rule, boundary::Periodic>) i += i < 0 ? n : -n;
    if (std::same_as<Rule, boundary::Reflected>) i = i < 0 ? -1 - i : 2 * n - 1 - i;
  }
  return i;
}

template <class Rule>
MatrixXcd convolution_matrix(Index height, Index width, const auto& kernel) {
  MatrixXcd matrix = MatrixXcd::Zero(height * width, height * width);
  for (Index pixel = 0; pixel < matrix.rows(); ++pixel) {
    detail::for_entries(kernel, [&](Index a, Index b, auto tap) {
      const Index i = inside<Rule>(pixel % height - a + kernel.rows() / 2, height);
      const Index j = inside<Rule>(pixel / height - b + kernel.cols() / 2, width);
      if (i >= 0 && j >= 0) matrix(pixel, i + j * height) += Complex(tap);
    });
  }
  return matrix;
}

template <class Scalar, class Rule>
void check_convolution(Index height, Index width, const auto& kernel) {
  check_is<Scalar>(Convolution2d(height, width, kernel, Rule{}),
                   convolution_matrix<Rule>(height, width, kernel));
}

MatrixXcd fourier_matrix(Index height, Index width) {
  const auto turns = [](Index product, Index n) {
    return static_cast<double>(product % n) / static_cast<double>(n);
  };
  const Index n = height * width;
  MatrixXcd matrix(n, n);
  for (Index k = 0; k < n; ++k) {
    for (Index j = 0; j < n; ++j) {
      const double phase = turns(k % height * (j % height), height) + turns(k / height * (j / height), width);
      matrix(k, j) = std::polar(1 / std::sqrt(static_cast<double>(n)), -2 * std::numbers::pi * phase);
    }
  }
  return matrix;
}

MatrixXd matrix_of(const auto& map) {
  MatrixXd matrix(map.rows(), map.cols());
  for (Index j = 0; j < map.cols(); ++j) {
    MatrixXd unit = MatrixXd::Zero(map.cols(), 1);
    MatrixXd image(map.rows(), 1);
    unit(j) = 1;
    map.apply(unit, image);
    matrix.col(j) = image;
  }
  return matrix;
}

template <class Map>
concept SolvesGram = requires(const Map& map, VectorXd& x) { map.solve_shifted_gram(x, 1.0, x); };

}  // namespace

TEST_CASE("a convolution is its defining sum, for small and large kernels, also larger than the image") {
  const auto [height, width] =
      GENERATE(table<Index, Index>({{1, 1}, {2, 1}, {1, 6}, {12, 5}, {23, 4}, {3, 29}}));
  const auto [rows, cols] = GENERATE(table<Index, Index>({{1, 1}, {3, 2}, {4, 5}, {12, 11}, {130, 1}}));
  CAPTURE(height, width, rows, cols);
  const MatrixXd kernel = noise<double>(rows, cols, 5);
  check_convolution<double, boundary::Periodic>(height, width, kernel);
  check_convolution<double, boundary::Zero>(height, width, kernel);
  check_convolution<double, boundary::Reflected>(height, width, kernel);
  check_convolution<Complex, boundary::Periodic>(height, width, kernel);
  check_convolution<Complex, boundary::Reflected>(height, width, noise<Complex>(rows, cols, 6));
  check_convolution<float, boundary::Zero>(height, width, noise<float>(rows, cols, 7));

  const Convolution2d periodic(height, width, kernel, boundary::Periodic{});
  check_shifted_gram<double>(periodic);
  check_shifted_gram<Complex>(periodic);
  // The eigenvalues of a circulant matrix are the transform of its first column.
  const MatrixXcd waves = fourier_matrix(height, width);
  const VectorXcd first = convolution_matrix<boundary::Periodic>(height, width, kernel).col(0);
  const double norm = waves.lazyProduct(first).cwiseAbs().maxCoeff() / waves(0, 0).real();
  CHECK(periodic.norm_bound() == Approx(norm).epsilon(1e-12));
  STATIC_REQUIRE(!SolvesGram<Convolution2d<double, boundary::Reflected>>);
}

TEST_CASE("a convolution of a signal takes a row as its kernel, and goes on past one run") {
  const Index n = 2100;
  const MatrixXd x = noise<double>(n, 1, 8);
  const Convolution1d ahead(n, MatrixXd{{1, 0, 0}}, boundary::Reflected{});
  MatrixXd out(n, 1);
  ahead.apply(x, out);
  CHECK((out.topRows(n - 1) == x.bottomRows(n - 1) && out(n - 1) == x(n - 1)));
  ahead.apply_adjoint(x, out);
  out(n - 1) -= x(n - 1);
  CHECK((out.bottomRows(n - 1) - x.topRows(n - 1)).norm() + std::abs(out(0)) < 1e-15);
}

TEST_CASE("the Fourier transform is its defining sum, at smooth and at prime lengths") {
  const auto [height, width] =
      GENERATE(table<Index, Index>({{1, 1}, {2, 1}, {1, 7}, {20, 6}, {509, 1}, {46, 3}, {9, 29}}));
  CAPTURE(height, width);
  const MatrixXcd matrix = fourier_matrix(height, width);
  check_is<Complex>(Fourier2d(height, width), matrix);
  check_is<std::complex<float>>(Fourier2d(height, width), matrix);
  if (width == 1) check_is<Complex>(Fourier1d(height), matrix);
}

TEST_CASE("a real wave of a long prime length has two bins") {
  // By its definition, this transform would take 10⁹ products.
  const Index n = 30'011;
  VectorXd wave(n);
  for (Index i = 0; i < n; ++i) wave[i] = std::cos(2 * std::numbers::pi * static_cast<double>(5 * i % n) / n);
  VectorXcd spectrum(n);
  Fourier1d(n).apply(wave, spectrum);
  for (const Index bin : {Index{5}, n - 5}) spectrum[bin] -= std::sqrt(n) / 2;
  CHECK(spectrum.norm() < 1e-11);
}

TEST_CASE("a wavelet transform is orthogonal at every size") {
  const auto [height, width] =
      GENERATE(table<Index, Index>({{1, 1}, {2, 1}, {37, 1}, {1, 11}, {8, 8}, {13, 6}}));
  const int moments = GENERATE(1, 2, 5, 10);
  const Wavelet2d wavelet(height, width, {.vanishing_moments = moments});
  const MatrixXd matrix = matrix_of(wavelet);
  CHECK((matrix.transpose() * matrix).isIdentity(1e-13));
  check_is<Complex>(wavelet, matrix.cast<Complex>());
  check_is<float>(wavelet, matrix.cast<Complex>());
  check_shifted_gram<double>(wavelet);
}

TEST_CASE("a wavelet has its vanishing moments and no more, and a level acts on each axis") {
  const int moments = GENERATE(range(1, 11));
  const WaveletOptions options{.vanishing_moments = moments, .levels = 1};
  const MatrixXd matrix = matrix_of(Wavelet1d(20, options));
  const VectorXd high = matrix.row(10).head(2 * moments);
  CHECK(high.norm() == Approx(1));
  const VectorXd places = VectorXd::LinSpaced(2 * moments, -1, 1);
  VectorXd power = VectorXd::Ones(2 * moments);
  for (int degree = 0; degree < moments; ++degree, power = power.cwiseProduct(places))
    CHECK(std::abs(high.dot(power)) < 1e-14);
  CHECK(std::abs(high.dot(power)) > 1e-9);

  const MatrixXd image = gaussian(20, 7, 9);
  MatrixXd coefficients(20, 7);
  Wavelet2d(20, 7, options).apply(image, coefficients);
  const MatrixXd across = matrix_of(Wavelet1d(7, options)).transpose();
  CHECK((coefficients - matrix * image * across).norm() < 1e-13);
}

TEST_CASE("wavelets have their closed forms") {
  const double root = std::sqrt(3.0);
  const VectorXd low = VectorXd{{1 + root, 3 + root, 3 - root, 1 - root}} / std::sqrt(32.0);
  CHECK((matrix_of(Wavelet1d(4, {.levels = 1})).row(0).transpose() - low).norm() < 1e-15);
  MatrixXd flat = MatrixXd::Ones(16, 4);
  Wavelet2d(16, 4, {.vanishing_moments = 1}).apply(flat, flat);
  flat(0, 0) -= 8;
  CHECK(flat.norm() < 1e-13);
}

TEST_CASE("a mask keeps the entries that are seen, and sampled Fourier data have an exact prox") {
  const MatrixXd values = gaussian(5, 4, 10);
  const Mask mask{values.array() > 0};
  MatrixXcd matrix = MatrixXcd::Zero((values.array() > 0).count(), 20);
  for (Index entry = 0, row = 0; entry < 20; ++entry) {
    if (values(entry) > 0) matrix(row++, entry) = 1;
  }
  check_is<float>(mask, matrix);
  check_shifted_gram<double>(mask);

  const auto sampled = product_map(mask, Fourier2d(5, 4));
  check_is<Complex>(sampled, matrix.lazyProduct(fourier_matrix(5, 4)));
  check_shifted_gram<Complex>(sampled);
  CHECK(sampled.norm_bound() == 1);
  STATIC_REQUIRE(detail::HoldComplex<decltype(sampled)>);
  STATIC_REQUIRE(!SolvesGram<decltype(product_map(mask, Identity(20, 2)))>);

  const Mask none{Eigen::ArrayX<bool>::Constant(3, false)};
  VectorXd filled = VectorXd::Ones(3);
  none.apply_adjoint(VectorXd(), filled);
  CHECK((filled.isZero(0) && none.norm_bound() == 0));
}

TEST_CASE("any view stands for its entries, column by column, and is copied into room that is kept") {
  const Wavelet2d map(4, 3);
  const MatrixXd large = gaussian(6, 5, 11);
  MatrixXd expected(4, 3);
  map.apply(MatrixXd(large.topLeftCorner(4, 3)), expected);

  Eigen::Matrix<double, 4, 3, Eigen::RowMajor> by_rows;
  MatrixXd frame = MatrixXd::Zero(2, 12);
  std::size_t before = 0;
  for (int round = 0; round < 2; ++round) {
    before = allocation_count();
    map.apply(large.topLeftCorner(4, 3), by_rows);
    map.apply(large.topLeftCorner(4, 3).array() + 0, frame.row(1));
  }
  const std::size_t made = allocation_count() - before;
  CHECK(made == 0);
  CHECK(by_rows == expected);
  CHECK(frame.row(1).transpose() == VectorXd::Map(expected.data(), 12));
  CHECK(frame.row(0).isZero(0));
}

TEST_CASE("the plain maps take complex arguments") {
  const auto [height, width] = GENERATE(table<Index, Index>({{1, 1}, {1, 4}, {5, 3}}));
  const Gradient2d gradient(height, width);
  const MatrixXcd matrix = matrix_of(gradient).cast<Complex>();
  check_is<Complex>(gradient, matrix);
  const VectorXcd entries = noise<Complex>(gradient.cols(), 1, 12);
  check_is<Complex>(scaled_map(product_map(gradient, Diagonal{entries}), -3),
                    -3 * matrix * entries.asDiagonal());

  VectorXcd differences(2);
  Gradient1d(3).apply(VectorXcd{{{1, 1}, {2, 0}, {0, 5}}}, differences);
  CHECK(differences == VectorXcd{{{1, -1}, {-2, 5}}});
}

TEST_CASE("shapes pass through products, and what is flat stays flat") {
  using detail::domain_shape_of, detail::range_shape_of, detail::NoShape;
  const auto scaled = scaled_map(product_map(Fourier2d(3, 2), Identity(6)), 2);
  CHECK(domain_shape_of(scaled).rows == 3);
  CHECK(range_shape_of(scaled, NoShape{}).cols == 2);
  const auto of_signal = product_map(Fourier2d(3, 2), Wavelet1d(6));
  STATIC_REQUIRE(std::same_as<decltype(domain_shape_of(of_signal)), NoShape>);
  const auto edges = product_map(Gradient2d(3, 2), Wavelet2d(3, 2));
  CHECK(domain_shape_of(edges).cols == 2);
  STATIC_REQUIRE(std::same_as<decltype(range_shape_of(edges, domain_shape_of(edges))), NoShape>);
}

TEST_CASE("signal maps refuse bad input") {
  const boundary::Zero zero;
  CHECK_THROWS_WITH(Fourier1d(0), contains("Fourier1d size is 0"));
  CHECK_THROWS_WITH(Wavelet2d(3, -1), contains("Wavelet2d is 3 by -1"));
  CHECK_THROWS_WITH(Wavelet1d(4, {.vanishing_moments = 11}), contains("vanishing_moments is 11"));
  CHECK_THROWS_WITH(Wavelet1d(4, {.levels = -1}), contains("levels is -1"));
  CHECK_THROWS_WITH(Convolution2d(2, 2, MatrixXd(), zero), contains("is empty"));
  CHECK_THROWS_WITH(Convolution2d(2, 2, MatrixXd{{1, infinity}}, zero), contains("inf at row 0, column 1"));
  CHECK_THROWS_WITH(Convolution1d(2, gaussian(2, 2, 1), zero), contains("must be a vector"));
  MatrixXd x(3, 1);
  CHECK_THROWS_WITH(Wavelet1d(4).apply(x, x), contains("has size 3"));
}

}  // namespace signal_maps
