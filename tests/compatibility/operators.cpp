// Every operator, rule of calculus and linear map, as a user spells it.
#include <minty/minty.hpp>

#include "expect.hpp"

namespace prox = minty::prox;
using Eigen::MatrixXd, Eigen::VectorXd;

namespace {

/// The resolvent at (3, −4), with step 1.
bool gives(const minty::Resolvent auto& op, double first, double second) {
  VectorXd x{{3, -4}};
  op.resolvent(x, 1.0, x);
  return near(x, VectorXd{{first, second}});
}

/// For those that are slow to compile.
template <minty::Resolvent Op>
bool is_convex(const Op& /*op*/) {
  return minty::traits_of<Op>.subdifferential;
}

void functions() {
  const VectorXd ones = VectorXd::Ones(2);
  const MatrixXd identity = MatrixXd::Identity(2, 2);
  expect(gives(prox::L1{1.0}, 2, -3) && gives(prox::L1{ones}, 2, -3) && prox::L1{2}.value(ones) == 4);
  expect(gives(prox::L2{2.5}, 1.5, -2) && gives(prox::SquaredL2{1}, 1.5, -2) && gives(prox::LInf{1}, 3, -3));
  expect(gives(prox::ElasticNet{1, 1}, 1, -1.5) && gives(prox::GroupL2{2, 2.5}, 1.5, -2));
  expect(gives(prox::SparseGroup{prox::L1{0}, prox::GroupL2{{1, 1}, 1}}, 2, -3));
  expect(gives(prox::SortedL1{VectorXd{{1, 0}}}, 3, -3) && gives(prox::TotalVariation1d{1}, 2, -3));
  expect(gives(prox::Maximum{1}, 2, -4) && gives(prox::PositivePart{1}, 2, -4));
  expect(gives(prox::Zero{}, 3, -4) && gives(prox::Linear{1}, 2, -5) &&
         gives(prox::SquaredDistance{1, 1}, 2, -1.5));
  expect(gives(prox::Huber{1}, 2, -3) && gives(prox::Hinge{1}, 3, -3) &&
         gives(prox::Quantile{0.25}, 2.75, -3.25));
  expect(is_convex(prox::PointwiseL2<2>{1}) && is_convex(prox::SquaredHinge{ones}) &&
         is_convex(prox::Logistic{ones}));
  expect(is_convex(prox::LogBarrier{1}) && is_convex(prox::NegativeEntropy{}) &&
         is_convex(prox::KullbackLeibler{ones}));
  expect(is_convex(prox::LeastSquares{identity, ones}) && gives(prox::Quadratic{identity, ones}, 1, -2.5));
  expect(is_convex(prox::Nuclear{2, 3, 1}) && is_convex(prox::NegativeLogDet{1}));
}

void sets() {
  const VectorXd first_axis{{1, 0}};
  expect(gives(prox::Point{1}, 1, 1) && gives(prox::Box{-1, minty::infinity}, 3, -1));
  expect(gives(prox::Nonnegative{}, 3, 0) && gives(prox::Nonpositive{}, 0, -4) &&
         gives(prox::Simplex{2}, 2, 0));
  expect(gives(prox::L1Ball{1}, 0, -1) && gives(prox::L2Ball{1}, 0.6, -0.8) &&
         gives(prox::LInfBall{1}, 1, -1));
  expect(gives(prox::HalfSpace{first_axis, 1}, 1, -4) && gives(prox::Slab{first_axis, 4, 5}, 4, -4));
  expect(gives(prox::AffineSet{MatrixXd{{1, 0}}, VectorXd::Ones(1)}, 1, -4));
  expect(gives(prox::SecondOrderCone{}, 3.5, -3.5) && is_convex(prox::Graph{MatrixXd{{1}}}));
  expect(is_convex(prox::RotatedCone{}) && is_convex(prox::PsdCone{}) &&
         is_convex(prox::NuclearBall{2, 3, 1}));
  expect(is_convex(prox::ExponentialCone{}) && is_convex(prox::PowerCone{0.3}));
}

void calculus() {
  const prox::L2 norm{1};
  expect(gives(minty::conjugate(norm), 0.6, -0.8) && gives(minty::inverse(norm), 0.6, -0.8));
  expect(gives(minty::scaled(norm, 2.5), 1.5, -2) && gives(minty::precomposed(norm, -2.5), 1.5, -2));
  expect(is_convex(minty::translated(norm, 1)) && is_convex(minty::tilted(norm, 1)) &&
         is_convex(minty::plus_quadratic(norm, 1, 0)));
  expect(is_convex(minty::moreau_envelope(norm, 1)) && is_convex(minty::yosida(norm, 1)));
  expect(is_convex(minty::on_singular_values(norm, 2, 3)) &&
         gives(minty::distance_to(prox::L2Ball{}, 2.5), 1.5, -2));
  expect(gives(minty::through_frame(norm, minty::Identity(2, 2.5)), 1.5, -2));
  expect(gives(minty::separable_sum(minty::Part{norm, 1}, minty::Part{prox::Nonnegative{}, 1}), 2, 0));

  using Cone = minty::OneOf<prox::Nonnegative, prox::SecondOrderCone>;
  const std::vector<minty::Part<Cone>> parts{{prox::Nonnegative{}, 1}, {prox::SecondOrderCone{}, 1}};
  expect(gives(minty::separable_sum(parts), 3, 0));
}

void monotone_operators_and_maps() {
  const MatrixXd turn{{0, 1}, {-1, 0}};
  const VectorXd ones = VectorXd::Ones(2);
  expect(minty::Affine{turn, ones}.size() == 2 && minty::Skew{turn}.size() == 2);
  expect(minty::BilinearSaddle{turn, ones, ones}.size() == 4 && minty::any_size < 0);
  static_assert(minty::InexactResolvent<decltype(minty::by_conjugate_gradients(turn, ones))>);
  static_assert(minty::InexactResolvent<decltype(minty::by_dual_gradient(turn, ones, prox::L1{}))>);
  static_assert(minty::InexactResolvent<decltype(minty::by_fista(prox::Huber{}, prox::L1{}))>);
  static_assert(minty::ForwardOperator<prox::Huber> && minty::LinearMap<minty::Gradient2d>);

  const auto twice = [](const VectorXd& x, VectorXd& out) { out = 2 * x; };
  const auto map = minty::stacked_map(minty::product_map(turn, minty::Diagonal{ones}),
                                      minty::scaled_map(minty::Gradient1d(2), 0),
                                      minty::make_linear_map(2, 2, twice, twice));
  const minty::Check check = minty::check_adjoint(map);
  expect(check && check.error <= check.tolerance &&
         std::abs(minty::norm_estimate(map) - std::sqrt(5)) < 1e-6);
  expect(minty::check_resolvent(prox::Huber{}, ones) && minty::check_gradient(prox::Huber{}, ones / 2));

  Eigen::SparseMatrix<double> sparse = (4 * turn).sparseView();
  const minty::Scaling<double> scaling = minty::equilibrate(sparse);
  expect(near(scaling.rows.cwiseProduct(scaling.columns), ones / 4) &&
         minty::SlicedMatrix{sparse}.rows() == 2);
}

}  // namespace

int main() {
  functions();
  sets();
  calculus();
  monotone_operators_and_maps();
  return failures;
}
