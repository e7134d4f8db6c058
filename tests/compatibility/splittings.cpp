// Every splitting, policy, option and observer, as a user spells it. Each splitting is given the same
// problem: the point with x ≥ 0 that is nearest to (2, −1).
#include <minty/minty.hpp>
#include <random>
#include <sstream>

#include "expect.hpp"

namespace prox = minty::prox;
using Eigen::MatrixXd, Eigen::VectorXd;

namespace {

const VectorXd centre{{2, -1}};
const VectorXd answer{{2, 0}};
const prox::SquaredDistance f{centre};
const prox::Nonnegative set;
const minty::Identity identity(2);

bool solves(minty::Splitting auto splitting) {
  const auto result = minty::solve(splitting, minty::ProximalPoint{}, {.tolerance = 1e-8});
  return result.status == minty::Status::converged && near(result.x, answer);
}

void splittings() {
  auto split = minty::douglas_rachford(f, set, 0.5);
  expect(solves(split) && split.step() == 0.5 && near(split.state_from(answer, centre), answer + centre / 2));
  auto primal_dual = minty::pdhg(f, identity, set,
                                 minty::PdhgOptions{.primal_step = 0.5, .dual_step = 1, .initial_weight = 1});
  expect(solves(primal_dual) && primal_dual.primal_step() * primal_dual.dual_step() == 0.5);
  expect(solves(minty::admm(f, identity, set, minty::Identity(2, -1), VectorXd::Zero(2))) &&
         minty::admm(f, identity, set, 2).penalty() == 2);
  expect(solves(minty::forward_backward(set, f)) && solves(minty::davis_yin(set, prox::Zero{}, f, 1)));
  expect(solves(minty::condat_vu(prox::Zero{}, identity, set, f)));
  expect(solves(minty::consensus(std::tuple{f, set}, minty::ConsensusOptions{.size = 2, .step = 1})));

  const MatrixXd unit = MatrixXd::Identity(2, 2);
  const Eigen::SparseMatrix<double> sparse = unit.sparseView();
  expect(solves(minty::diagonal_pdhg(f, unit, set)) &&
         solves(minty::diagonal_admm(f, prox::Zero{}, sparse, set)));
  expect(solves(minty::alm(f, identity, answer)) &&
         solves(minty::proximal_multipliers(f, identity, answer, 1)));
  expect(minty::weighted_alm(f, unit, answer, unit, 1).initial_state().size() == 2);
  const auto exactly = minty::make_subproblem(
      [](const VectorXd& target, double rho, VectorXd& x) { x = (centre + rho * target) / (1 + rho); });
  expect(solves(minty::admm(exactly, identity, set)));

  const auto negated = [](const VectorXd& x, VectorXd& out) { out = -x; };
  const minty::Inequalities constraints{
      2, negated, [](const VectorXd& /*x*/, const VectorXd& weights, VectorXd& out) { out = -weights; }};
  expect(solves(minty::inequality_alm(
      f, constraints, prox::Zero{}, centre,
      minty::InequalityAlmOptions{.penalty = 1, .strong_convexity = 1, .diameter = minty::infinity})));

  const prox::SquaredDistance to_answer{answer};
  const VectorXd metric = VectorXd::Ones(2);
  expect(solves(minty::forward_method(to_answer)) && solves(minty::preconditioned(to_answer, metric, 1)));
  const auto saddle = [](const VectorXd& u0, const VectorXd& v0, double step, VectorXd& u, VectorXd& v) {
    u = (u0 + step * answer) / (1 + step);
    v = v0;
  };
  expect(solves(minty::saddle_point(saddle, 2, 1, 1)));
}

void forward_reflected_backward() {
  expect(solves(minty::frb(set, f, minty::LineSearch{.initial_step = 1, .shrink = 0.5, .delta = 0.9})));
  expect(solves(minty::frb(set, f, 0.4)) && solves(minty::frb_resolvent(set, f)) &&
         solves(minty::tseng(set, f)));
  expect(solves(minty::inertial_frb(
      set, f, minty::InertialFrbOptions{.inertia = 0.1, .relaxation = 0.9, .step = 0.2})));
  expect(solves(minty::three_operator_frb(set, prox::Zero{}, f)));
  expect(solves(minty::stochastic_frb(set, std::vector{f, f}, std::mt19937(1))));
  const auto project = minty::make_metric_resolvent(
      [](const VectorXd& rhs, double /*step*/, VectorXd& out) { out = rhs.cwiseMax(0); });
  expect(solves(minty::metric_frb(project, f, identity, 0.4)));
}

void policies() {
  const auto reaches = [](const minty::Policy auto& policy) {
    return near(minty::solve(minty::inclusion(prox::SquaredDistance{answer}, 1), policy).x, answer, 1e-3);
  };
  expect(reaches(minty::Restarted{minty::Halpern{.reflection = 1.5},
                                  minty::Adaptive{.sufficient = 0.2, .necessary = 0.5, .longest = 0.36}}));
  expect(reaches(
      minty::Restarted{minty::Symplectic{.r = 2, .c = 1, .allow_unproven = false}, minty::OnIncrease{}}));
  expect(reaches(minty::Restarted{minty::Kim{}, minty::StronglyMonotone{.modulus = 1, .step = 1}}));
  expect(reaches(minty::Anderson{.memory = 3}) && reaches(minty::GulerFirst{}) &&
         minty::GulerSecond::objective_bound(1, 1) == 0.25);
  expect(reaches(minty::GeneralProximalPoint{minty::kim_coefficients, 10}));
  expect(reaches(minty::ConvexSymplectic{minty::OrderP{.p = 3, .scale = 1}}));
  static_assert(minty::SymplecticSchedule<minty::ConstantStep> && minty::RestartRule<minty::Every>);
  const minty::SymplecticWeights weights =
      minty::ConvexSymplectic{minty::Exponential{.rate = 2, .scale = 1}}.weights_at(0);
  expect(weights.a == 1 && weights.b == 0 && weights.c == 1);
  expect(minty::iterations_for(minty::Kim{}, 0.125, 1) == 8 && minty::inexact_halpern_bound(10, 1, 3) > 0.2);
  expect(minty::Every{.interval = 2}.due(
      minty::Epoch{.count = 2, .total = 5, .residual = 1, .first_residual = 2, .previous_residual = 1}));
  constexpr minty::PolicyTraits traits = minty::policy_traits_of<minty::GulerFirst>;
  static_assert(traits.needs_convex_function);
}

void options_and_observers() {
  const auto rough = minty::make_resolvent<minty::Traits{.inexact = true}>(
      [](const VectorXd& x, double step, VectorXd& out, double /*tolerance*/) {
        out = (x + step * answer) / (1 + step);
        return minty::Certificate{.error = 0, .iterations = 1};
      });
  auto splitting =
      minty::assume_convex(minty::with_steps(minty::inclusion(rough), [](minty::Index k) { return k + 1; }));
  const minty::Options options{
      .tolerance = 1e-9,
      .relative_tolerance = 0,
      .max_iterations = 100,
      .time_limit = 60,
      .check_interval = 1,
      .threads = 1,
      .inner = minty::InnerOptions{.criterion = minty::Criterion::absolute, .initial = 1, .delta = 2}};
  std::ostringstream text;
  minty::Trace trace(text);
  minty::Progress progress(text, 0);
  minty::AveragedPoint<double> mean;
  const minty::Result<VectorXd> result =
      minty::solve(splitting, minty::ProximalPoint{.relaxation = 1}, centre, options,
                   [&](const auto& step) -> minty::Verdict {
                     trace(step), progress(step), mean(step);
                     expect(step.epoch_count() == step.count() && step.inner_iterations() == step.count() &&
                            step.inner_error() == 0);
                     expect(step.state() == step.x() && step.query().size() == 2 &&
                            step.dual().size() + step.z().size() == 0);
                     return step.residual() < 1e-9 ? minty::Verdict(minty::Status::converged) : std::nullopt;
                   });
  const minty::Summary& summary = result;
  expect(minty::to_string(summary.status) == "converged" && near(result.state, answer) &&
         near(mean.point(), answer, 0.1));
  expect(summary.restarts + summary.inner_misses == 0 && summary.distance_lower_bound <= 1 &&
         summary.seconds >= 0);
}

}  // namespace

int main() {
  splittings();
  forward_reflected_backward();
  policies();
  options_and_observers();
  return failures;
}
