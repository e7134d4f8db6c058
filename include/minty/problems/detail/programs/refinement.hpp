// Iterative refinement of a linear program's rows, for a point that passes only because rounding excuses it.
// The residuals are those of the user's own sums, so it seeks a point that needs no excuse.
#pragma once

#include <minty/linear/detail/kkt_system.hpp>
#include <minty/problems/detail/programs/referee.hpp>

namespace minty::detail {

/// Each move is the shortest that mends the rows, and spares what is at a bound. If no point is found that
/// passes with no excuse, the result stays as it was.
inline void refine_rows(Referee& referee, KktSystem<double>& kkt) {
  // Each round meets other roundings, so the residual wanders more than it falls.
  constexpr int most_rounds = 100;
  constexpr double stiff = 1e10;
  // No move is expected to be longer than this times the worst violation.
  constexpr double longest_move = 1e3;
  const Model& model = referee.statement().model();
  const ScaledModel& scaled = referee.scaled();
  const Eigen::VectorXd& x = referee.result.x;
  const Eigen::VectorXd& activity = referee.activity();
  const auto shortfalls = (activity.cwiseMax(model.row_lower).cwiseMin(model.row_upper) - activity)
                              .cwiseQuotient(scaled.scales.tail(scaled.m));
  const double reach = longest_move * shortfalls.lpNorm<Eigen::Infinity>();
  Eigen::VectorXd work(scaled.n + scaled.m);
  work << (x - model.lower).cwiseMin(model.upper - x),
      (activity - model.row_lower).cwiseMin(model.row_upper - activity);
  for (Index i = 0; i < work.size(); ++i)
    work[i] = work[i] <= reach * scaled.scales[i] ? stiff : i < scaled.n ? 1 : 1 / stiff;
  kkt.factorise(work);
  for (int round = 0; round < most_rounds; ++round) {
    work << Eigen::VectorXd::Zero(scaled.n), shortfalls;
    kkt.solve_in_place(work);
    if (referee.passes_after(work.head(scaled.n)) && !referee.excuses_rows()) return;
  }
  referee.prefer_best();
}

}  // namespace minty::detail
