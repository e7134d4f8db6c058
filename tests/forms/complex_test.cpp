// Complex variables: the operators against their optimality conditions, and the splittings against planted
// solutions.
#include <minty/minty.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/planted_forms.hpp"

namespace {

using namespace minty;
using namespace minty::test;

/// u is the prox only if no other point has a lower f + ‖· − x‖²/(2·step). The rivals are points of the
/// domain near u.
template <class V>
void check_prox(const char* name, const auto& f, const V& x) {
  INFO(name);
  constexpr double step = 0.7;
  V u = x;
  f.resolvent(u, step, u);
  REQUIRE(std::isfinite(f.value(u)));
  CHECK((u - x).norm() > 0.01);
  for (unsigned seed = 0; seed < 20; ++seed) {
    V rival = x + complex_gaussian(x.rows(), x.cols(), seed) * std::pow(0.6, seed);
    f.resolvent(rival, seed % 2 == 0 ? step : 0.01, rival);
    const double slope = ((x - u).conjugate().cwiseProduct(rival - u)).sum().real() / step;
    CHECK(f.value(rival) >= f.value(u) + slope - 1e-10);
  }
}

template <class S>
void check_finds(const char* name, S splitting, const VectorXcd& solution) {
  INFO(name);
  const auto result = solve(splitting);
  static_assert(std::same_as<decltype(result.x), VectorXcd>);
  CHECK(result.status == Status::converged);
  CHECK((result.x - solution).norm() < 1e-6);
}

}  // namespace

TEST_CASE("norms, balls and groups act on moduli") {
  const VectorXcd x = complex_gaussian(22, 1, 1);
  const VectorXd moduli = x.cwiseAbs();
  const VectorXd weights = VectorXd::LinSpaced(22, 2, 0);
  const auto check = [&](const char* name, const auto& f) {
    check_prox(name, f, x);
    VectorXcd u = x;
    f.resolvent(x, 0.7, u);
    CHECK(f.value(u) == Approx(f.value(VectorXd(u.cwiseAbs()))).margin(1e-12));
    VectorXd shrunk = moduli;
    f.resolvent(moduli, 0.7, shrunk);
    for (Index i = 0; i < x.size(); ++i) CHECK(std::abs(u[i] - shrunk[i] * x[i] / moduli[i]) < 1e-12);
  };
  check("L1", prox::L1{weights});
  check("ElasticNet", prox::ElasticNet{1, 2});
  check("Huber", prox::Huber{0.5});
  check("L2", prox::L2{2});
  check("LInf", prox::LInf{2});
  check("SparseGroup", prox::SparseGroup{prox::L1{0.5}, prox::GroupL2{2}});
  check("PointwiseL2", prox::PointwiseL2<2>{2});
  check("SortedL1", prox::SortedL1{weights});
  check("L1Ball", prox::L1Ball{3});
  check("L2Ball", prox::L2Ball{3});
  check("LInfBall", prox::LInfBall{1});
  check("conjugate", conjugate(scaled(prox::L1{}, 0.5)));
}

TEST_CASE("operators with complex data have real inner products") {
  const VectorXcd x = complex_gaussian(6, 1, 2);
  const VectorXcd c = complex_gaussian(6, 1, 3);
  const MatrixXcd a = complex_gaussian(4, 6, 4);
  const VectorXcd b = complex_gaussian(4, 1, 5);
  CHECK(prox::Linear{c}.value(x) == Approx(c.dot(x).real()));
  CHECK(prox::LeastSquares{a, b}.value(x) == Approx((a * x - b).squaredNorm() / 2));
  CHECK(translated(prox::L1{}, c).value(x) == Approx((x - c).cwiseAbs().sum()));
  CHECK(prox::Quadratic{MatrixXcd(a.adjoint() * a), c}.value(x) ==
        Approx((a * x).squaredNorm() / 2 + c.dot(x).real()));
  check_prox("LeastSquares", prox::LeastSquares{a, b}, x);
  check_prox("AffineSet", prox::AffineSet{a, b}, x);
  check_prox("translated", translated(prox::L1{}, c), x);
  check_prox("plus_quadratic", plus_quadratic(prox::Linear{c}, 2, x.conjugate()), x);
  check_prox("through_frame", through_frame(prox::L1{}, Fourier1d(6)), x);
  CHECK(check_adjoint(a));
  CHECK(norm_estimate(Diagonal{c}) == Approx(c.cwiseAbs().maxCoeff()));
}

TEST_CASE("a Hermitian matrix is projected on the semidefinite cone") {
  const MatrixXcd x = complex_gaussian(3, 3, 6);
  check_prox("PsdCone", prox::PsdCone{}, x);
  MatrixXcd u = x;
  prox::PsdCone{}.resolvent(x, 1, u);
  CHECK(u.isApprox(u.adjoint()));
  CHECK(u.imag().norm() > 0.1);
}

TEST_CASE("the splittings solve a complex lasso") {
  const ComplexLasso p(1);
  const prox::LeastSquares loss{p.a, p.b};
  const prox::L1 norm{p.weight};
  check_finds("pdhg", pdhg(norm, p.a, prox::SquaredDistance{p.b}), p.x);
  check_finds("admm", admm(loss, Identity(p.cols), norm), p.x);
  check_finds("fista", fista(loss, norm), p.x);
  check_finds("consensus", consensus(std::tuple{loss, norm}), p.x);
}

TEST_CASE("every policy solves a complex lasso, with its multipliers") {
  const ComplexLasso p(2);
  const auto lasso = douglas_rachford(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight});
  for_each_policy([&](const auto& policy) {
    const auto result = solve(lasso, policy);
    CHECK(result.status == Status::converged);
    CHECK((result.x - p.x).norm() < 1e-6);
    CHECK((result.dual + p.subgradient).norm() < 1e-6);
  });
}

TEST_CASE("a complex run allocates nothing in its loop, and its state is a warm start") {
  const ComplexLasso p(3);
  auto lasso = douglas_rachford(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight});
  std::size_t first = 0;
  std::size_t last = 0;
  const auto cold = solve(lasso, {}, [&](const auto& step) {
    if (step.x().size() == p.cols) (step.count() == 1 ? first : last) = allocation_count();
  });
  CHECK(last == first);
  CHECK(solve(lasso, cold.state).iterations <= cold.iterations / 4);
  CHECK((lasso.state_from(cold.x, cold.dual) - cold.state).norm() < 1e-6);
}

TEST_CASE("a complex start makes a user's operator complex, in float too") {
  using Eigen::VectorXcf;
  const VectorXcf centre = complex_gaussian(9, 1, 7).cast<std::complex<float>>();
  const auto near = make_resolvent(
      [&](const VectorXcf& x, float step, VectorXcf& out) { out = (x + step * centre) / (1 + step); });
  const auto result = solve(douglas_rachford(prox::L1{1}, near), VectorXcf::Zero(9));
  CHECK(result.status == Status::converged);
  for (Index i = 0; i < 9; ++i)
    CHECK(std::abs(result.x[i] - std::max(1 - 1 / std::abs(centre[i]), 0.0F) * centre[i]) < 2e-3);
}

TEST_CASE("the checks find a complex part that is wrong") {
  const MatrixXcd a = complex_gaussian(3, 4, 8);
  const auto with_adjoint = [&](const MatrixXcd& adjoint) {
    return check_adjoint(make_linear_map(
                             3, 4, [&](const VectorXcd& x, VectorXcd& out) { out = a * x; },
                             [&](const VectorXcd& y, VectorXcd& out) { out = adjoint * y; }),
                         VectorXcd());
  };
  CHECK(with_adjoint(a.adjoint()));
  CHECK(!with_adjoint(a.transpose()));
  const VectorXcd zero = VectorXcd::Zero(4);
  CHECK(check_resolvent(prox::L1{}, zero));
  CHECK(!check_resolvent(
      make_resolvent([](const VectorXcd& x, double /*step*/, VectorXcd& out) { out = x.conjugate(); }),
      zero));
  CHECK(check_gradient(prox::Huber{}, VectorXcd(complex_gaussian(4, 1, 9))));
}

TEST_CASE("bad complex data are refused with their cause") {
  ComplexLasso p(4);
  CHECK_THROWS_WITH(douglas_rachford(prox::LeastSquares{p.a, p.b}, prox::SquaredDistance{1.0}),
                    contains("cannot stand for a complex vector"));
  CHECK_THROWS_WITH((prox::LeastSquares{p.a, p.x}), contains("b has size 6, but must have size 11"));
  p.a(2, 1) = {1, std::numeric_limits<double>::quiet_NaN()};
  CHECK_THROWS_WITH((prox::LeastSquares{p.a, p.b}), contains("(1, nan) at row 2, column 1"));
}
