// Zhang, Zhuang and Zhang's Figures 1 to 3.
#include <Eigen/Eigenvalues>
#include <cstdlib>

#include "comparison.hpp"
#include "support/formats/dataset.hpp"
#include "support/formats/gzip.hpp"

namespace minty::papers {
namespace {

/// The prox of the nuclear norm of a 300 × 200 matrix. The Gram matrix is accurate enough at these sizes.
void shrink_singular_values(const VectorXd& x, double step, VectorXd& out) {
  const Eigen::Map<const MatrixXd> matrix(x.data(), 300, 200);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> eigen(matrix.transpose() * matrix);
  const VectorXd kept = 1 - step / eigen.eigenvalues().array().max(step * step).sqrt();
  const MatrixXd filter = eigen.eigenvectors() * kept.asDiagonal() * eigen.eigenvectors().transpose();
  Eigen::Map<MatrixXd>(out.data(), 300, 200) = matrix * filter;
}

void accumulate_mean(Curve& mean, Index n, double value, int runs) {
  mean.y.resize(std::max(mean.y.size(), static_cast<std::size_t>(n)));
  mean.y[static_cast<std::size_t>(n - 1)] += value / runs;
}

/// The resolvent of Σ log(1 + exp(−(Az)_i)) + λ‖z‖₁, by semismooth Newton steps on the margins t of its dual.
auto logistic_resolvent(const MatrixXd& a, double lambda) {
  return make_resolvent<Traits{.inexact = true}>(
      [&a, lambda, t = VectorXd(VectorXd::Zero(a.rows()))](const VectorXd& y, double c, VectorXd& z,
                                                           double tolerance) mutable {
        Eigen::ArrayXd p;
        const auto dual = [&](const VectorXd& margins) {
          p = 1 / (1 + margins.array().exp());
          prox::L1{lambda}.resolvent(y + c * (a.transpose() * p.matrix()), c, z);
          const Eigen::ArrayXd loss = (-margins.array().abs()).exp().log1p() - margins.array().min(0);
          return z.squaredNorm() / (2 * c) - (p * margins.array() + loss).sum();
        };
        Certificate certificate;
        for (double value = dual(t);; ++certificate.iterations) {
          const VectorXd misfit = a * z - t;
          certificate.error = std::sqrt(c / 4) * misfit.norm();
          if (certificate.error <= tolerance || certificate.iterations == 100) return certificate;
          MatrixXd newton = MatrixXd::Zero(a.rows(), a.rows());
          for (Index j = 0; j < a.cols(); ++j) {
            if (z[j] != 0) newton.noalias() += c * a.col(j) * a.col(j).transpose();
          }
          newton = newton * (p * (1 - p)).matrix().asDiagonal() + MatrixXd::Identity(a.rows(), a.rows());
          VectorXd move = newton.partialPivLu().solve(misfit);
          const double before = value;
          while (!((value = dual(t + move)) <= before + 1e-13 * std::abs(before))) move /= 2;
          t += move;
        }
      });
}

/// The samples times their labels.
MatrixXd signed_samples(const std::string& name, Index rows, Index cols, bool& real) {
  const char* folder = std::getenv("MINTY_DATA_DIR");
  const auto path = std::filesystem::path(folder != nullptr ? folder : "") / "libsvm" / (name + ".gz");
  real = folder != nullptr && exists(path);
  if (!real) return gaussian(rows, cols, 71);
  const examples::Dataset data = examples::parse_libsvm(examples::read_maybe_gzipped(path));
  return data.targets.asDiagonal() * MatrixXd(data.features);
}

}  // namespace

Experiment halpern_1_and_2() {
  constexpr int runs = 2;
  constexpr Index count = 40;
  Experiment e{"Zhang, Zhuang and Zhang, Figures 1 and 2",
               "Least squares with the nuclear norm: a 300 × 200 unknown of rank 50, 50 measurements of each "
               "column, λ = 1, c = 10, "
               "a Gaussian start, and criterion (A) with δ = 3 unless stated. The mean of 2 runs, where the "
               "paper has 20."};
  const std::vector<std::string> labels{"iPPM", "HiPPM", "HiPPM, restarted every 10",
                                        "HiPPM, restarted every 20"};
  Figure kkt{"halpern_1", "Zhang et al., Figure 1: nuclear-norm least squares (mean of 2 runs)",
             "KKT residual"};
  Figure decay{"halpern_2", "Zhang et al., Figure 2: the effect of δ (mean of 2 runs)", "residual"};
  for (const std::string& label : labels) kkt.curves.push_back({label, {}});
  decay.curves = {{"δ = 1", {}},
                  {"δ = 2", {}},
                  {"δ = 3", {}},
                  {"the paper's baseline R/n", {}, {}, true},
                  {"bound: Theorem 3.1, δ = 3", {}, {}, true}};

  for (unsigned run = 0; run < runs; ++run) {
    const MatrixXd a = gaussian(50, 300, 60 + 10 * run) / std::sqrt(300.0);
    const VectorXd b =
        (a * gaussian(300, 50, 61 + 10 * run) * gaussian(50, 200, 62 + 10 * run)).eval().reshaped();
    const auto times = [](const auto& matrix) {
      return [matrix = MatrixXd(matrix)](const VectorXd& x, VectorXd& out) {
        Eigen::Map<MatrixXd>(out.data(), matrix.rows(), 200).noalias() =
            matrix * Eigen::Map<const MatrixXd>(x.data(), matrix.cols(), 200);
      };
    };
    const auto map = make_linear_map(50 * 200, 300 * 200, times(a), times(a.transpose()));
    const auto splitting = inclusion(by_dual_gradient(map, b, make_resolvent(shrink_singular_values)), 10.0);
    const auto kkt_residual = [&](const VectorXd& z) {
      VectorXd misfit(b.size());
      VectorXd moved(z.size());
      map.apply(z, misfit);
      map.apply_adjoint(VectorXd(misfit - b), moved);
      shrink_singular_values(z - moved, 1, moved);
      return (z - moved).norm();
    };
    const VectorXd start = gaussian(300 * 200, 63 + 10 * run);
    const double distance = (solve(splitting, ProximalPoint{}, start, {.tolerance = 1e-6}).x - start).norm();

    const auto trace = [&](const auto& policy, Index every, int delta, Curve* kkt_curve, Curve* decay_curve) {
      Curve residuals{"HiPPM, δ = " + std::to_string(delta) + ", run " + std::to_string(run + 1), {}};
      Curve limit{"", {}};
      for (const auto& step : iterate(splitting, Restarted{policy, Every{every}}, start,
                                      {.inner = {Criterion::absolute, 1, static_cast<double>(delta)}})) {
        if (kkt_curve != nullptr) accumulate_mean(*kkt_curve, step.count(), kkt_residual(step.x()), runs);
        if (decay_curve != nullptr) accumulate_mean(*decay_curve, step.count(), step.residual(), runs);
        residuals.y.push_back(step.residual() + step.inner_error());
        limit.y.push_back(step.count() == 1 ? distance + 2 * step.inner_error()
                                            : inexact_halpern_bound(step.count(), distance, delta));
        if (step.count() == count) break;
      }
      if (decay_curve != nullptr) e.check(residuals, limit);
      return limit;
    };
    trace(ProximalPoint{}, count, 3, kkt.curves.data(), nullptr);
    const Curve limit = trace(Halpern{}, count, 3, &kkt.curves[1], &decay.curves[2]);
    trace(Halpern{}, 10, 3, &kkt.curves[2], nullptr);
    trace(Halpern{}, 20, 3, &kkt.curves[3], nullptr);
    trace(Halpern{}, count, 1, nullptr, decay.curves.data());
    trace(Halpern{}, count, 2, nullptr, &decay.curves[1]);
    for (Index n = 1; n <= count; ++n) {
      accumulate_mean(decay.curves[3], n, distance / static_cast<double>(n), runs);
      accumulate_mean(decay.curves[4], n, limit.y[static_cast<std::size_t>(n - 1)], runs);
    }
  }
  // The KKT residual of Ty is at most its residual over c.
  kkt.curves.push_back({"bound: HiPPM", decay.curves[4].y, {}, true});
  for (double& value : kkt.curves.back().y) value /= 10;
  e.figures = {kkt, decay};
  const double early = kkt["HiPPM"].y[4] / kkt["iPPM"].y[4];
  e.claims.push_back({"HiPPM is faster than iPPM at first",
                      "at n = 5 its KKT residual is " + brief(early) + " times iPPM's", early < 1});
  e.claim_below("Without restarts its anchor slows it down later", kkt, "iPPM", "HiPPM");
  e.claim_below("With restarts every 10 it is faster than iPPM", kkt, labels[2], "iPPM");
  for (const char* label : {"δ = 1", "δ = 2", "δ = 3"}) {
    const double slope = decay[label].slope();
    e.claims.push_back({std::string("With ") + label + " the residual falls like 1/n (slope within 0.2)",
                        "the slope is " + brief(slope), std::abs(slope + 1) < 0.2});
  }
  return e;
}

Experiment halpern_3() {
  constexpr double lambda = 1e-4;
  constexpr Index count = 30;
  Experiment e{"Zhang, Zhuang and Zhang, Figure 3",
               "Sparse logistic regression with λ = 1e-4, by semismooth Newton steps, with c_k = 1000 · "
               "1.5^k. α is ‖Ty − z*‖/‖y − z*‖, drawn "
               "while y is more than 1e-5 from z*."};
  for (const auto& [name, rows, cols] :
       {std::tuple{"colon-cancer", 62, 2000}, std::tuple{"duke", 44, 7129}}) {
    bool real = false;
    const MatrixXd a = signed_samples(name, rows, cols, real);
    const std::string data = real ? std::string(name) : "generated data of the shape of " + std::string(name);
    const auto splitting = with_steps(inclusion(logistic_resolvent(a, lambda)),
                                      [](Index k) { return 1e3 * std::pow(1.5, std::min(k, Index{count})); });
    const Options options{.tolerance = 0, .max_iterations = 2 * count, .inner = {Criterion::absolute, 1e-5}};
    const VectorXd start = VectorXd::Zero(cols);
    const VectorXd solution = solve(splitting, Restarted{Halpern{}, Every{1}}, start, options).x;
    Figure figure{"halpern_3_" + std::string(name), "Zhang et al., Figure 3: " + data, "α"};
    const Curve one{"bound: T is nonexpansive", std::vector<double>(count, 1), {}, true};
    for (const Index every : {2, 5, 10}) {
      Curve& alpha = figure.curves.emplace_back(Curve{"restarted every " + std::to_string(every), {}});
      for (const auto& step : iterate(splitting, Restarted{Halpern{}, Every{every}}, start, options)) {
        const double before = (step.query() - solution).norm();
        if (before < 1e-5 || step.count() > count) break;
        alpha.y.push_back((step.x() - solution).norm() / before);
      }
      e.check({data + ", " + alpha.label, alpha.y}, one);
    }
    const Curve& alpha = figure.curves.back();
    const double largest = std::ranges::max(alpha.y);
    e.claims.push_back({"On " + data + ", α < 1 throughout",
                        "restarted every 10, the largest is " + brief(largest), largest < 1});
    e.claims.push_back({"α falls as c grows", "from " + brief(alpha.y.front()) + " to " + brief(alpha.late()),
                        alpha.late() < alpha.y.front()});
    figure.curves.push_back(one);
    e.figures.push_back(figure);
  }
  return e;
}

}  // namespace minty::papers
