// Five firms choose their outputs in the market of Murphy, Sherali and Soyster (1982). Then they must share a
// cap on the total, whose multiplier is the price of a permit.
#include <cstdio>
#include <minty/problems/variational_inequality.hpp>

int main() {
  using Eigen::ArrayXd, Eigen::VectorXd;
  const ArrayXd base{{10, 8, 6, 4, 2}};
  const ArrayXd beta{{1.2, 1.1, 1, 0.9, 0.8}};
  const auto price = [](double total) { return std::pow(5000 / total, 1 / 1.1); };

  // Entry i is firm i's marginal cost less its marginal revenue.
  const auto marginal_loss = minty::make_forward([=](const VectorXd& output, VectorXd& out) {
    const ArrayXd q = output;
    out = base + (q / 5).pow(1 / beta) - price(q.sum()) * (1 - q / (1.1 * q.sum()));
  });
  minty::VariationalInequality market(marginal_loss,
                                      {.A = Eigen::MatrixXd::Ones(1, 5), .lower = VectorXd::Zero(5)});

  std::puts("  cap   price  permit   outputs");
  for (const double cap : {250, 200, 150, 100}) {
    market.set_row_bounds(VectorXd{{-minty::infinity}}, VectorXd{{cap}});
    const minty::ProgramResult& result = minty::solve(market);
    if (result.status != minty::Status::converged) return 1;
    std::printf("%5.0f %7.3f %7.3f ", cap, price(result.x.sum()), result.row_dual[0]);
    for (const double output : result.x) std::printf(" %7.3f", output);
    std::puts("");
  }
}
