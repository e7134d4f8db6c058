// Zhang, Zhuang and Zhang's Figure 3: sparse logistic regression, with steps that grow.
#include <Eigen/LU>
#include <cstdlib>

#include "instances.hpp"
#include "support/formats/dataset.hpp"
#include "support/formats/gzip.hpp"

namespace minty::papers {
namespace logistic_trials {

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

struct Samples {
  std::string label;
  MatrixXd signed_features;  ///< Each row is a sample times its class.
};

/// From MINTY_DATA_DIR if it has them, and otherwise generated in the same shape.
Samples load(const Trial& trial, const std::string& name, Index rows, Index cols) {
  const char* folder = std::getenv("MINTY_DATA_DIR");
  const auto path = std::filesystem::path(folder != nullptr ? folder : "") / "libsvm" / (name + ".gz");
  if (folder == nullptr || !exists(path))
    return {"generated data of the shape of " + name, Random(trial).normal(rows, cols)};
  const examples::Dataset data = examples::parse_libsvm(examples::read_maybe_gzipped(path));
  return {name, data.targets.asDiagonal() * MatrixXd(data.features)};
}

void figure_3(Trial& trial, const std::string& name, Index rows, Index cols) {
  constexpr Index count = 60;
  const Samples samples = load(trial, name, rows, cols);
  const auto splitting = [&](double growth) {
    return with_steps(inclusion(logistic_resolvent(samples.signed_features, 1e-4)),
                      [=](Index k) { return std::min(1e3 * std::pow(growth, k), 2e8); });
  };
  const VectorXd start = VectorXd::Zero(cols);
  const VectorXd solution =
      solve(splitting(1.5), Restarted{Halpern{}, Every{1}}, start,
            {.tolerance = 0, .max_iterations = count, .inner = {Criterion::absolute, 1e-5}})
          .x;
  const bool relative = trial.has("criterion", "B");
  const double delta = relative ? 0.1 : 3;
  const Options options{.inner = {relative ? Criterion::relative : Criterion::absolute, 1, delta}};

  Figure& figure = trial.add({"halpern_3_" + name, "Zhang et al., Figure 3: " + samples.label,
                              "α = ‖Ty − z*‖/‖y − z*‖", Axes::semi_log});
  double largest = 0;
  double fall = 0;
  for (const Index every : {2, 5, 10}) {
    Curve& alpha = figure.curves.emplace_back(Curve{"restarted every " + std::to_string(every)});
    Curve errors{"the inner error under (B)"};
    Curve allowed{""};
    for (const auto& step :
         iterate(splitting(trial.number("growth")), Restarted{Halpern{}, Every{every}}, start, options)) {
      // Nearer than this, the error of the reference solution would show.
      const double before = (step.query() - solution).norm();
      if (before < 1e-4 || step.count() > count) break;
      alpha.y.push_back((step.x() - solution).norm() / before);
      errors.y.push_back(step.inner_error());
      allowed.y.push_back(step.residual() * std::pow(step.count() + 1, -1 - delta));
    }
    if (relative) trial.check(errors, allowed);
    largest = std::max(largest, std::ranges::max(alpha.y));
    fall = std::max(fall, alpha.late() / alpha.y.front());
  }
  trial.claims.push_back({"On " + samples.label + ", α < 1 throughout", "largest α", largest, largest < 1});
  trial.claims.push_back({"There α falls as c grows", "largest end over start", fall, 1.1 * fall < 1});
}

}  // namespace logistic_trials

std::vector<Experiment> logistic_experiments() {
  using namespace logistic_trials;
  const std::string source = "Zhang et al., §5.2, Figure 3";
  const std::vector<Parameter> parameters{{"criterion", "B", {"A", "B"}},
                                          {"growth", "1.5", {"1.2", "1.5", "3"}}};
  return {{"halpern_3_colon-cancer", source, [](Trial& trial) { figure_3(trial, "colon-cancer", 62, 2000); },
           1, parameters},
          {"halpern_3_duke", source, [](Trial& trial) { figure_3(trial, "duke", 44, 7129); }, 1, parameters}};
}

}  // namespace minty::papers
