// Steering and mechanics, in metres, seconds and newtons.
#include "contenders.hpp"
#include "data.hpp"

namespace minty::compositions {
namespace control {

/// The positions, and then the speeds, of a car of 1,200 kg after each tenth of a second, from its forces.
MatrixXd car_response(Index steps) {
  MatrixXd response = MatrixXd::Zero(2 * steps, steps);
  for (Index push = 0; push < steps; ++push) {
    for (Index step = push; step < steps; ++step) {
      response(step, push) = 0.01 * (static_cast<double>(step - push) + 0.5) / 1200;
      response(steps + step, push) = 0.1 / 1200;
    }
  }
  return response;
}

void add_car(Compositions& all) {
  constexpr Index steps = 80;
  const MatrixXd response = car_response(steps);
  const MatrixXd positions = response.topRows(steps);
  const MatrixXd cost = positions.transpose() * positions + 1e-6 * MatrixXd::Identity(steps, steps);
  const prox::Quadratic tracking{cost, VectorXd(-positions.transpose() * VectorXd::Constant(steps, 20))};
  MatrixXd limited(2 * steps, steps);
  limited << MatrixXd::Identity(steps, steps) / 4000, response.bottomRows(steps) / 6;
  all.push_back(under_every_policy("predictive control, admm", Group::development, [=] {
    return admm(tracking, limited, prox::Box{-1.0, 1.0});
  }));
  all.push_back(under_every_policy("predictive control, forward_backward", Group::held_out, [=] {
    return forward_backward(prox::Box{-4000.0, 4000.0}, tracking);
  }));
}

}  // namespace control

void add_control(Compositions& all) {
  control::add_car(all);
  constexpr Index side = 40;
  const prox::Quadratic membrane{laplacian(side), VectorXd::Constant(side * side, 0.004)};
  const VectorXd ground = 0.2 * phantom(side).array() - 0.3;
  all.push_back(under_every_policy("membrane on an obstacle, forward_backward", Group::development, [=] {
    return forward_backward(prox::Box{ground, infinity}, membrane);
  }));
}

}  // namespace minty::compositions
