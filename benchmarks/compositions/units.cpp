// Each problem twice: with columns of one size, and for a variable whose units are spread over four digits.
#include "composition.hpp"
#include "data.hpp"

namespace minty::compositions {

void add_units(Compositions& all) {
  constexpr Index size = 100;
  Random random;
  const MatrixXd standard = random.features(300, size, 0.8);
  const VectorXd response = standard * random.few(size, 0.3) + random.normal(300);
  const MatrixXd turn = random.normal(size, size);
  const MatrixXd coupling = standard.transpose() * standard / 300 + turn - turn.transpose();
  const VectorXd offset = random.normal(size);
  const VectorXd spread = random.units(size, 4);

  const auto add = [&](const std::string& name, const auto& make) {
    Composition& composition = all.emplace_back(Composition{name, Group::units, {}});
    for (const VectorXd& units : {VectorXd(VectorXd::Ones(size)), spread}) {
      composition.contenders.push_back({units == spread ? "default, four digits" : "default, one size",
                                        [=]() -> Summary { return solve(make(units)); }});
    }
  };
  const auto columns = [=](const VectorXd& units) -> MatrixXd { return standard * units.asDiagonal(); };
  const auto misfit = [=](const VectorXd& units) { return prox::LeastSquares{columns(units), response}; };
  const auto penalty = [](const VectorXd& units) { return prox::L1{VectorXd(10 * units)}; };
  const auto field = [=](const VectorXd& units) {
    return Affine{MatrixXd(units.asDiagonal() * coupling * units.asDiagonal()), units.cwiseProduct(offset)};
  };
  add("lasso, fista", [=](const VectorXd& units) { return fista(misfit(units), penalty(units)); });
  add("lasso, forward_backward",
      [=](const VectorXd& units) { return forward_backward(penalty(units), misfit(units)); });
  add("lasso, douglas_rachford",
      [=](const VectorXd& units) { return douglas_rachford(misfit(units), penalty(units)); });
  add("lasso, pdhg", [=](const VectorXd& units) {
    return pdhg(penalty(units), columns(units), prox::SquaredDistance{response});
  });
  add("complementarity, frb", [=](const VectorXd& units) { return frb(prox::Nonnegative{}, field(units)); });
  add("complementarity, extragradient",
      [=](const VectorXd& units) { return extragradient(prox::Nonnegative{}, field(units)); });
}

}  // namespace minty::compositions
