// Nonlinear variational inequalities from the literature, with their published solutions.
#pragma once

#include <complex>
#include <functional>
#include <minty/problems/variational_inequality.hpp>

namespace minty::test {

/// F is stated on complex numbers, so that a complex step gives its Jacobian to all digits.
struct Published {
  using Complex = std::complex<double>;
  using Point = std::vector<Complex>;

  std::string name;
  std::function<Point(const Point&)> f;
  Model model;
  std::vector<Eigen::VectorXd> solutions;
  double digits = 1e-7;  // The error of those, as they were printed.
  double far = 1e4;      // Each entry of the far start.
  bool is_monotone = true;
  std::vector<ConeConstraint> cones = {};

  Index size() const { return solutions.front().size(); }

  void apply(const Eigen::VectorXd& x, Eigen::VectorXd& out) const {
    const Point value = f(Point(x.begin(), x.end()));
    for (Index i = 0; i < size(); ++i) out[i] = value.data()[i].real();
  }

  Eigen::MatrixXd jacobian(const Eigen::VectorXd& x) const {
    constexpr double step = 1e-100;
    Eigen::MatrixXd matrix(size(), size());
    for (Index j = 0; j < size(); ++j) {
      Point moved(x.begin(), x.end());
      moved.data()[j].imag(step);
      const Point value = f(moved);
      for (Index i = 0; i < size(); ++i) matrix(i, j) = value.data()[i].imag() / step;
    }
    return matrix;
  }

  double distance(const Eigen::VectorXd& x) const {
    double least = infinity;
    for (const Eigen::VectorXd& solution : solutions)
      least = std::min(least, (x - solution).lpNorm<Eigen::Infinity>());
    return least;
  }
};

inline std::vector<Published> published_inequalities() {
  using Complex = Published::Complex;
  using Point = Published::Point;
  using Eigen::VectorXd;
  using std::exp, std::pow;
  const auto nonnegative = [](Index size) { return Model{.lower = VectorXd::Zero(size)}; };
  const auto total = [](const Point& x) { return std::accumulate(x.begin(), x.end(), Complex()); };
  const auto cube = [](Complex x) { return x * x * x; };
  const double root = std::sqrt(6.0) / 2;

  // Firm i has the marginal cost c_i + (k·q_i)^(1/β_i), and the price is (5000/Q)^(1/γ).
  const auto cournot = [=](std::vector<double> c, double k, std::vector<double> beta, double gamma) {
    return [=](const Point& q) {
      const Complex price = pow(5000.0 / total(q), 1 / gamma);
      Point f(q.size());
      for (std::size_t i = 0; i < q.size(); ++i)
        f[i] = c[i] + pow(k * q[i], 1 / beta[i]) - price * (1.0 - q[i] / (gamma * total(q)));
      return f;
    };
  };
  const auto kojima = [](double b, double c, double d) {
    return [=](const Point& x) {
      const Complex xx = x[0] * x[0], xy = x[0] * x[1], yy = x[1] * x[1];
      return Point{3.0 * xx + 2.0 * xy + 2.0 * yy + x[2] + 3.0 * x[3] - 6.0,
                   2.0 * xx + x[0] + yy + b * x[2] + 2.0 * x[3] - 2.0,
                   3.0 * xx + xy + 2.0 * yy + 2.0 * x[2] + c * x[3] - d,
                   xx + 3.0 * yy + 2.0 * x[2] + 3.0 * x[3] - 3.0};
    };
  };
  // The optimality conditions of: minimise a·x + b·z with exp(x) ≤ y, exp(y) ≤ z, x and y ≤ 100, and z ≤ 10.
  const auto exponentials = [](double a, double b) {
    return [=](const Point& x) {
      return Point{a + x[3] * exp(x[0]) + x[5],
                   -x[3] + x[4] * exp(x[1]) + x[6],
                   b - x[4] + x[7],
                   x[1] - exp(x[0]),
                   x[2] - exp(x[1]),
                   100.0 - x[0],
                   100.0 - x[1],
                   10.0 - x[2]};
    };
  };
  const double ln10 = std::numbers::ln10;

  return {
      {"Murphy, Sherali and Soyster (1982), five firms",
       cournot({10, 8, 6, 4, 2}, 0.2, {1.2, 1.1, 1, 0.9, 0.8}, 1.1),
       nonnegative(5),
       {VectorXd{{36.933, 41.818, 43.707, 42.659, 39.179}}},
       1e-3},
      {"Harker (1988), five firms",
       cournot({10, 8, 6, 4, 2}, 5, {1.2, 1.1, 1, 0.9, 0.8}, 1.1),
       nonnegative(5),
       {VectorXd{{15.429, 12.498, 9.663, 7.165, 5.132}}},
       1e-3},
      {"Harker (1988), ten firms",
       cournot({5, 3, 8, 5, 1, 3, 7, 4, 6, 3}, 10, {1.2, 1, 0.9, 0.6, 1.5, 1, 0.7, 1.1, 0.95, 0.75}, 1.2),
       nonnegative(10),
       {VectorXd{{7.4415, 4.0978, 2.5906, 0.9354, 17.949, 4.0978, 1.3047, 5.5901, 3.2222, 1.6771}}},
       1e-3},
      {"Josephy (1979)", kojima(3, 3, 1), nonnegative(4), {VectorXd{{root, 0, 0, 0.5}}}, 1e-7, 1e4, false},
      {"Kojima and Shindo (1986)",
       kojima(10, 9, 9),
       nonnegative(4),
       {VectorXd{{root, 0, 0, 0.5}}, VectorXd{{1, 0, 3, 0}}},
       1e-7,
       1e4,
       false},
      {"Watson (1979)",
       [](Point x) {
         Complex squares = 0;
         for (std::size_t i = 0; i < x.size(); ++i)
           x[i] -= static_cast<double>(i) - 1, squares += x[i] * x[i];
         for (Complex& entry : x) entry *= 2.0 * exp(squares);
         return x;
       },
       nonnegative(5),
       {VectorXd{{0, 0, 1, 2, 3}}},
       1e-7,
       10},
      {"Hock and Schittkowski (1981), 34",
       exponentials(-1, 0),
       nonnegative(8),
       {VectorXd{{std::log(ln10), ln10, 10, 1 / ln10, 0.1 / ln10, 0, 0, 0.1 / ln10}}},
       1e-6,
       50},
      {"Hock and Schittkowski (1981), 66",
       exponentials(-0.8, 0.2),
       nonnegative(8),
       {VectorXd{{0.18413, 1.20217, 3.32732, 0.66546, 0.2, 0, 0, 0}}},
       1e-5,
       50},
      {"Taji, Fukushima and Ibaraki (1993)",
       [](const Point& x) {
         const double rows[5][6]{{0.726, -0.949, 0.266, -1.193, -0.504, 5.308},
                                 {1.645, 0.678, 0.333, -0.217, -1.443, 0.008},
                                 {-1.016, -0.225, 0.769, 0.934, 1.007, -0.938},
                                 {1.063, 0.567, -1.144, 0.550, -0.548, 1.024},
                                 {-0.259, 1.453, -1.073, 0.509, 1.026, -1.312}};
         Point f(5);
         for (std::size_t i = 0; i < 5; ++i)
           f[i] = std::inner_product(x.begin(), x.end(), rows[i], rows[i][5] + 10.0 * std::atan(x[i] - 2.0));
         return f;
       },
       {.A = Eigen::MatrixXd::Ones(1, 5), .row_lower = VectorXd{{10}}, .lower = VectorXd::Zero(5)},
       {VectorXd::Constant(5, 2)}},
      {"Yamashita and Fukushima (1997)",
       [=](const Point& x) { return Point{cube(x[0] - 1.0) - 1.0}; },
       nonnegative(1),
       {VectorXd{{2}}}},
      {"Jiang and Qi (1997), degenerate",
       [=](const Point& x) {
         return Point{cube(x[0]) - 8.0, x[1] - x[2] + cube(x[1]) + 3.0, x[1] + x[2] + 2.0 * cube(x[2]) - 3.0,
                      x[3] + 2.0 * cube(x[3])};
       },
       nonnegative(4),
       {VectorXd{{2, 0, 1, 0}}}},
      {"Kesselman, Leonardi and Bonifaci (2005), ten users of a switch",
       [=](Point x) {
         const Complex sum = total(x);
         for (Complex& own : x) own = 1.0 - (sum - own) / (sum * sum);
         return x;
       },
       {.A = Eigen::MatrixXd::Ones(1, 10), .row_upper = VectorXd{{1}}, .lower = VectorXd::Constant(10, 0.01)},
       {VectorXd::Constant(10, 0.09)},
       1e-7,
       1e4,
       false},
      {"Hayashi, Yamashita and Fukushima (2005), second-order cones",
       [=](const Point& x) {
         const Complex a = cube(2.0 * x[0] - x[1]), b = exp(x[0] - x[2]), c = 3.0 * x[1] + 5.0 * x[2];
         const Complex d = c / std::sqrt(1.0 + c * c);
         return Point{24.0 * a + b - 4.0 * x[3] + x[4], -12.0 * a + 3.0 * d - 6.0 * x[3] - 7.0 * x[4],
                      -b + 5.0 * d - 3.0 * x[3] + 5.0 * x[4], 4.0 * x[0] + 6.0 * x[1] + 3.0 * x[2] - 1.0,
                      -x[0] + 7.0 * x[1] - 5.0 * x[2] + 2.0};
       },
       {},
       {VectorXd{{0.2324, -0.0731, 0.2206, 0.5339, -0.5339}}},
       1e-4,
       1e4,
       true,
       {{-Eigen::MatrixXd::Identity(5, 5),
         VectorXd::Zero(5),
         {{ConeKind::second_order, 3}, {ConeKind::second_order, 2}}}}},
  };
}

}  // namespace minty::test
