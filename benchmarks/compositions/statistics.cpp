// Fits whose columns are in the units in which they were measured.
#include "contenders.hpp"
#include "data.hpp"

namespace minty::compositions {
namespace statistics {

struct Table {
  MatrixXd features;
  VectorXd response;
  VectorXd labels;
};

Table table(Index rows, Index cols, double digits) {
  Random random;
  const MatrixXd standard = random.features(rows, cols, 0.8);
  const VectorXd response = standard * random.few(cols, 0.3) + random.normal(rows);
  return {standard * random.units(cols, digits).asDiagonal(), response, response.cwiseSign()};
}

void add_least_squares(Compositions& all) {
  const Table tall = table(400, 150, 3);
  const prox::LeastSquares misfit{tall.features, tall.response};
  all.push_back(under_every_policy("nonnegative least squares, douglas_rachford", Group::development,
                                   [=] { return douglas_rachford(misfit, prox::Nonnegative{}); }));
  all.push_back(under_every_policy("nonnegative least squares, fista", Group::development,
                                   [=] { return fista(misfit, prox::Nonnegative{}); }));
  const Table wide = table(150, 400, 1);
  const prox::LeastSquares loose{wide.features, wide.response};
  all.push_back(under_every_policy("lasso, forward_backward", Group::development,
                                   [=] { return forward_backward(prox::L1{20.0}, loose); }));
  all.push_back(under_every_policy("group lasso, douglas_rachford", Group::held_out, [=] {
    return douglas_rachford(loose, prox::GroupL2{5, 30});
  }));
}

void add_losses(Compositions& all) {
  const Table data = table(500, 60, 2);
  all.push_back(under_every_policy("sparse logistic fit, pdhg", Group::development, [=] {
    return pdhg(prox::L1{2.0}, data.features, prox::Logistic{data.labels});
  }));
  all.push_back(under_every_policy("support vector machine, pdhg", Group::held_out, [=] {
    return pdhg(prox::SquaredL2{1.0}, data.features, prox::Hinge{data.labels});
  }));
  all.push_back(under_every_policy("Huber fit, admm", Group::held_out, [=] {
    return admm(prox::SquaredL2{0.1}, data.features, translated(prox::Huber{0.3}, data.response));
  }));
}

void add_trend_filter(Compositions& all) {
  constexpr Index size = 1000;
  const VectorXd series =
      10 * VectorXd::LinSpaced(size, 0, 12).array().sin().abs() + Random().normal(size).array();
  const SparseXd bends = differences(size, {1, -2, 1});
  all.push_back(under_every_policy("trend filter, admm", Group::development, [=] {
    return admm(prox::SquaredDistance{series}, bends, prox::L1{50.0});
  }));
}

void add_matrices(Compositions& all) {
  constexpr Index side = 30;
  Random random;
  const MatrixXd samples = random.features(100, side, 0.6) * random.units(side, 1.5).asDiagonal();
  const MatrixXd covariance = samples.transpose() * samples / 100;
  all.push_back(under_every_policy("graphical lasso, douglas_rachford", Group::development, [=] {
    return douglas_rachford(tilted(prox::NegativeLogDet{}, covariance), prox::L1{0.05});
  }));
  const MatrixXd scores = random.features(side, 10, 0.5) * random.normal(10, side) / 10;
  const MatrixXd guess = scores + scores.transpose();
  const MatrixXd lower = 2 * MatrixXd::Identity(side, side) - MatrixXd::Ones(side, side);
  all.push_back(under_every_policy("nearest correlation matrix, douglas_rachford", Group::held_out, [=] {
    return douglas_rachford(plus_quadratic(prox::Box{lower, 1.0}, 1, guess), prox::PsdCone{});
  }));
}

}  // namespace statistics

void add_statistics(Compositions& all) {
  statistics::add_least_squares(all);
  statistics::add_losses(all);
  statistics::add_trend_filter(all);
  statistics::add_matrices(all);
}

}  // namespace minty::compositions
