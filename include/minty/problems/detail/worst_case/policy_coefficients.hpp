// A policy that is linear in its past makes each query a fixed combination of the start y_0 and the moves
// g_i = y_{i−1} − T y_{i−1}. Its coefficients are the queries of a run in which those are the unit vectors.
#pragma once

#include <functional>
#include <minty/core/iterate.hpp>
#include <numbers>
#include <random>

namespace minty::detail {

/// A map that makes the moves of a script, whatever its queries are.
struct ScriptedMap {
  static constexpr Traits traits{.subdifferential = true, .trusted = true, .time_varying = true};

  const Eigen::MatrixXd* script;  // The columns y_0, g_1, ..., g_n.
  double step;
  Index count = 0;

  void begin_evaluation(Index k) { count = k; }
  void set_step(double given) { step = given; }
  double step_size() const { return step; }
  void apply(const Eigen::VectorXd& y, Eigen::VectorXd& out) const { out = y - script->col(count + 1); }
};

struct ScriptedRun {
  Eigen::MatrixXd queries;  // y_0, ..., y_{n−1}.
  Eigen::VectorXd steps;
};

/// The step counts unless the policy sets its own.
ScriptedRun run_script(const Policy auto& policy, const Eigen::MatrixXd& script, double step) {
  const Index n = script.cols() - 1;
  ScriptedRun run{Eigen::MatrixXd(script.rows(), n), Eigen::VectorXd(n)};
  for (const auto& at : iterate(ScriptedMap{&script, step}, policy, Eigen::VectorXd(script.col(0)))) {
    run.queries.col(at.count() - 1) = at.query();
    run.steps[at.count() - 1] = at.step_size();
    if (at.count() == n) break;
  }
  return run;
}

class PolicyCoefficients {
 public:
  using Runner = std::function<ScriptedRun(const Eigen::MatrixXd& script)>;

  /// Refuses a policy that departs from its coefficients on moves of many directions and sizes.
  PolicyCoefficients(Runner runner, Index n)
      : runner_(std::move(runner)), unit_run_(runner_(Eigen::MatrixXd::Identity(n + 1, n + 1))) {
    for (Index k = 0; k < n; ++k)
      require(is_finite(queries().col(k).sum()), "the policy's query y_", k, " is not finite");
    probe_at_random(n);
    probe_with_operators(n);
  }

  /// Column k is y_k, in the basis y_0, g_1, ..., g_n.
  const Eigen::MatrixXd& queries() const { return unit_run_.queries; }
  const Eigen::VectorXd& steps() const { return unit_run_.steps; }

  void require_linear_on(const Eigen::MatrixXd& script) const {
    constexpr double rounding = 1e-10;
    const ScriptedRun run = runner_(script);
    const Eigen::VectorXd sizes = script.colwise().norm();
    for (Index k = 0; k < queries().cols(); ++k) {
      const double error = (run.queries.col(k) - script * queries().col(k)).norm();
      // A move is known only to the rounding of its query, and then meets a coefficient too.
      const double largest = queries().leftCols(k + 1).lpNorm<Eigen::Infinity>();
      const double share = rounding + 64 * epsilon<double> * largest;
      require(error <= share * largest * sizes.head(k + 1).sum() && run.steps[k] == steps()[k],
              "worst_case needs a policy that is linear in its past, but the query y_", k,
              " is no fixed combination of the start and the moves. That rules out Anderson, Automatic, and "
              "restarts "
              "that look at the residual; Restarted{policy, Every{n}} is linear");
    }
  }

 private:
  void probe_at_random(Index n) const {
    std::minstd_rand generator;
    std::normal_distribution<double> normal;
    for (const double size : {1.0, 1e-12, 1e12}) {
      for (const double trend : {0.0, -20.0, 8.0}) {
        for (const double scatter : {0.0, 2.0}) {
          Eigen::MatrixXd script(n + 2, n + 1);
          for (double& entry : script.reshaped()) entry = normal(generator);
          for (Index i = 0; i <= n; ++i) {
            const double progress = static_cast<double>(i) / static_cast<double>(n);
            script.col(i) *= size * std::exp(trend * progress + scatter * normal(generator));
          }
          require_linear_on(script);
        }
      }
    }
  }

  /// The moves of real runs, which are often aligned: 2T − I turns the plane by an angle, and shrinks it.
  void probe_with_operators(Index n) const {
    for (const double angle : {0.0, 0.03, 0.3, 1.5, std::numbers::pi}) {
      for (const double shrink : {0.9999, 0.9, 0.3}) {
        const double along = (1 - shrink * std::cos(angle)) / 2;
        const double across = shrink * std::sin(angle) / 2;
        Eigen::MatrixXd script = Eigen::MatrixXd::Identity(2, n + 1);
        for (Index k = 0; k < n; ++k) {
          const Eigen::VectorXd y = script * queries().col(k);
          script.col(k + 1) << along * y[0] + across * y[1], along * y[1] - across * y[0];
        }
        if (is_finite(script.squaredNorm())) require_linear_on(script);
      }
    }
  }

  Runner runner_;
  ScriptedRun unit_run_;
};

}  // namespace minty::detail
