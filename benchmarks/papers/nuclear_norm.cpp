// Zhang, Zhuang and Zhang's Figures 1 and 2: min ½‖AZ − B‖² + ‖Z‖_*, for a 300 × 200 matrix Z of rank 50.
#include <Eigen/Eigenvalues>

#include "instances.hpp"

namespace minty::papers {
namespace nuclear_norm_trials {

constexpr Index rank = 50;

/// An orthonormal basis for the range of a matrix of full column rank.
MatrixXd basis_of(const MatrixXd& matrix) {
  return (matrix.transpose() * matrix).llt().matrixL().solve(matrix.transpose()).transpose();
}

/// The prox of the nuclear norm of a matrix with `rank` columns. The Gram matrix is accurate enough here.
void shrink_singular_values(const VectorXd& x, double step, VectorXd& out) {
  const Eigen::Map<const MatrixXd> matrix(x.data(), x.size() / rank, rank);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> eigen(matrix.transpose() * matrix);
  const VectorXd kept = 1 - step / eigen.eigenvalues().array().max(step * step).sqrt();
  const MatrixXd filter = eigen.eigenvectors() * kept.asDiagonal() * eigen.eigenvectors().transpose();
  Eigen::Map<MatrixXd>(out.data(), matrix.rows(), rank) = matrix * filter;
}

auto times(const MatrixXd& matrix) {
  return [matrix](const VectorXd& x, VectorXd& out) {
    Eigen::Map<MatrixXd>(out.data(), matrix.rows(), rank).noalias() =
        matrix * Eigen::Map<const MatrixXd>(x.data(), matrix.cols(), rank);
  };
}

/// The start's rows lie in the row space of B. Every iterate is then UWVᵀ, for bases U of the columns of Aᵀ
/// and the start, and V of the rows of B. So the run is made on the 100 × 50 matrix W, with no loss.
struct Instance {
  MatrixXd a;
  VectorXd b;
  VectorXd start;
  Index count;

  Instance(const Trial& trial, Index length) : count(length) {
    Random random(trial);
    const MatrixXd full = trial.number("scale of A") * random.normal(rank, 300);
    const MatrixXd left = random.normal(300, rank);
    const MatrixXd measured = full * left * random.normal(rank, 200);
    const MatrixXd first = random.normal(300, rank);
    MatrixXd columns(300, 2 * rank);
    columns << full.transpose(), first;
    const MatrixXd u = basis_of(columns);
    a = full * u;
    b = MatrixXd(measured * basis_of(measured.transpose())).reshaped();
    start = trial.number("scale of the start") * MatrixXd(u.transpose() * first).reshaped();
  }

  auto map() const { return make_linear_map(b.size(), start.size(), times(a), times(a.transpose())); }
  auto splitting() const {
    return inclusion(by_dual_gradient(map(), b, make_resolvent(shrink_singular_values)), 10.0);
  }

  double kkt_residual(const VectorXd& z) const {
    const MatrixXd slope = a.transpose() * (a * z.reshaped(a.cols(), rank) - b.reshaped(rank, rank));
    VectorXd moved(z.size());
    shrink_singular_values(z - slope.reshaped(), 1, moved);
    return (z - moved).norm();
  }

  /// `measure(step)` at each evaluation, under criterion (A) with this δ.
  Curve trace(const std::string& label, const auto& policy, Index every, double delta,
              const auto& measure) const {
    Curve curve{label};
    for (const auto& step : iterate(splitting(), Restarted{policy, Every{every}}, start,
                                    {.inner = {Criterion::absolute, 1, delta}})) {
      curve.y.push_back(measure(step));
      if (step.count() == count) break;
    }
    return curve;
  }
};

std::string restarted(Index every) { return ", restarted every " + std::to_string(every); }

void figure_1(Trial& trial) {
  const Index count = trial.integer("length");
  const Instance instance(trial, count);
  const auto kkt = [&](const auto& step) { return instance.kkt_residual(step.x()); };
  Figure& figure =
      trial.add({"halpern_1", "Zhang et al., Figure 1: A times " + trial.setting.at("scale of A"),
                 "KKT residual", Axes::semi_log});
  figure.curves = {instance.trace("iPPM", ProximalPoint{}, count, 3, kkt),
                   instance.trace("HiPPM", Halpern{}, count, 3, kkt),
                   instance.trace("HiPPM" + restarted(10), Halpern{}, 10, 3, kkt),
                   instance.trace("HiPPM" + restarted(20), Halpern{}, 20, 3, kkt)};
  const Curve& plain = figure.curves[0];
  double early = infinity;
  for (std::size_t i = 1; i < 20; ++i) early = std::min(early, figure["HiPPM"].y[i] / plain.y[i]);
  trial.claims.push_back(
      {"At first HiPPM is faster than iPPM", "least ratio up to n = 20", early, 1.1 * early < 1});
  trial.claim_faster("Later its anchor slows it down", plain, figure["HiPPM"]);
  const double best = std::min(end_ratio(figure.curves[2], plain), end_ratio(figure.curves[3], plain));
  trial.claims.push_back(
      {"Restarted, it is faster than iPPM", "smaller ratio at the end", best, 1.1 * best < 1});
}

void figure_2(Trial& trial) {
  constexpr Index count = 40;
  const Instance instance(trial, count);
  const VectorXd zero = VectorXd::Zero(instance.start.size());
  const auto exact = solve(instance.splitting(), ProximalPoint{}, zero, {.tolerance = 1e-8});
  if (exact.status != Status::converged)
    throw std::runtime_error("the nuclear norm has no reference solution");
  const double distance = (exact.x - instance.start).norm();
  const Curve baseline =
      bound_curve("the paper's baseline R/n", count, [&](double n) { return distance / n; });
  const std::string title = "Zhang et al., Figure 2: A times " + trial.setting.at("scale of A") + ", ";
  Figure& plain = trial.add({"halpern_2", title + "without restarts", "residual"});
  Figure& restarts = trial.add({"halpern_2_restarted", title + "with restarts", "residual", Axes::semi_log});

  double lag = infinity;
  double off_slope = 0;
  double least_gain = infinity;
  for (const int delta : {1, 2, 3}) {
    const std::string label = "δ = " + std::to_string(delta);
    // Theorem 3.1 is on the exact residual, from n = 2.
    Curve certified{"HiPPM, " + label};
    Curve limit{""};
    const Curve& curve =
        plain.curves.emplace_back(instance.trace(label, Halpern{}, count, delta, [&](const auto& step) {
          if (step.count() > 1) {
            certified.y.push_back(step.residual() + step.inner_error());
            limit.y.push_back(inexact_halpern_bound(step.count(), distance, delta));
          }
          return step.residual();
        }));
    trial.check(certified, limit);
    lag = std::min(lag, 5 * curve.y[4] / curve.y[0]);
    off_slope = std::max(off_slope, std::abs(curve.slope() + 1));
    for (const Index every : {10, 20}) {
      restarts.curves.push_back(instance.trace(label + restarted(every), Halpern{}, every, delta,
                                               [](const auto& step) { return step.residual(); }));
      least_gain = std::min(least_gain, end_ratio(curve, restarts.curves.back()));
    }
  }
  plain.curves.push_back(baseline);
  restarts.curves.push_back(baseline);
  trial.claims.push_back(
      {"At first the residual falls more slowly than 1/n", "least 5r₅/r₁", lag, lag > 1.1});
  trial.claims.push_back({"Then it falls like 1/n, for δ = 1, 2 and 3", "largest distance of a slope from −1",
                          off_slope, off_slope <= 0.25});
  trial.claims.push_back(
      {"Restarts make it much faster", "least gain at the end", least_gain, least_gain > 10});
}

}  // namespace nuclear_norm_trials

std::vector<Experiment> nuclear_norm_experiments() {
  using namespace nuclear_norm_trials;
  const Parameter matrix{"scale of A", "1", {"0.01", "0.1", "1"}, "0.01"};
  const Parameter start{"scale of the start", "1", {"0", "1"}};
  return {{"halpern_1",
           "Zhang et al., §5.1, Figure 1",
           figure_1,
           5,
           {matrix, start, {"length", "40", {"40", "160"}}}},
          {"halpern_2", "Zhang et al., §5.1, Figure 2", figure_2, 5, {matrix, start}}};
}

}  // namespace minty::papers
