#include "support/training/cross_validation.hpp"

#include <algorithm>
#include <stdexcept>

namespace minty::examples {
namespace {

/// The fold of each sample of the share. It does not depend on how the samples are shared.
std::vector<Index> deal_folds(const Trainer& trainer, const Dataset& data, bool logistic, Index folds) {
  if (folds > data.samples)
    throw std::invalid_argument("--folds is " + std::to_string(folds) + ", but there are only " +
                                std::to_string(data.samples) + " samples");
  const Share share = trainer.share;
  Eigen::VectorXd is_positive = Eigen::VectorXd::Zero(data.samples);
  if (logistic) {
    for (Index row = 0; row < data.targets.size(); ++row)
      is_positive[share.first + row * share.count] = data.targets[row] > 0 ? 1 : 0;
    trainer.add_up(is_positive);
  }
  Index next_negative = 0;
  Index next_positive = data.samples - static_cast<Index>(is_positive.sum());
  if (logistic && std::min(next_positive, data.samples - next_positive) < 2)
    throw std::invalid_argument("--folds needs two samples of each class");
  std::vector<Index> fold_of;
  for (Index sample = 0; sample < data.samples; ++sample) {
    const Index turn = is_positive[sample] > 0 ? next_positive++ : next_negative++;
    if (share.has(sample)) fold_of.push_back(turn % folds);
  }
  return fold_of;
}

Dataset rows_where(const Dataset& data, const std::predicate<std::size_t> auto& keeps) {
  const int* starts = data.features.outerIndexPtr();
  std::vector<Index> rows;
  Index entries = 0;
  for (Index row = 0; row < data.targets.size(); ++row) {
    if (!keeps(static_cast<std::size_t>(row))) continue;
    rows.push_back(row);
    entries += starts[row + 1] - starts[row];
  }
  Dataset part;
  part.targets.resize(std::ssize(rows));
  part.features.resize(std::ssize(rows), data.features.cols());
  part.features.resizeNonZeros(entries);
  int* start = part.features.outerIndexPtr();
  for (Index i = 0; const Index row : rows) {
    const int count = starts[row + 1] - starts[row];
    std::copy_n(data.features.innerIndexPtr() + starts[row], count, part.features.innerIndexPtr() + start[i]);
    std::copy_n(data.features.valuePtr() + starts[row], count, part.features.valuePtr() + start[i]);
    start[i + 1] = start[i] + count;
    part.targets[i++] = data.targets[row];
  }
  return part;
}

double summed_loss(const Dataset& data, const RegressionResult& fit, bool logistic) {
  double sum = 0;
  for (Index row = 0; row < data.targets.size(); ++row) {
    double fitted = fit.intercept;
    for (Features::InnerIterator entry(data.features, row); entry; ++entry)
      fitted += entry.value() * fit.x[entry.index()];
    const double margin = data.targets[row] * fitted;
    sum += logistic ? std::max(-margin, 0.0) + std::log1p(std::exp(-std::abs(margin)))
                    : std::pow(fitted - data.targets[row], 2) / 2;
  }
  return sum;
}

}  // namespace

Validation cross_validate(const Trainer& trainer, const Dataset& data, const RegressionTerms& terms,
                          bool logistic, Index folds) {
  const std::vector<Index> fold_of = deal_folds(trainer, data, logistic, folds);
  Validation result;
  trainer.solve(data.features, data.targets, terms, [&](double largest) {
    const double depth = data.samples > data.features.cols() ? 1e-4 : 1e-2;
    // If no lambda gives a weight, any will do.
    result.lambdas = falling_lambdas(largest, terms.l1 > 0 ? terms.l1 : largest > 0 ? depth * largest : 1);
    return std::vector<double>{};
  });

  const auto samples = static_cast<double>(data.samples);
  Eigen::VectorXd losses = Eigen::VectorXd::Zero(std::ssize(result.lambdas));
  for (Index fold = 0; fold < folds; ++fold) {
    const Dataset training = rows_where(data, [&](std::size_t row) { return fold_of[row] != fold; });
    const Dataset held_out = rows_where(data, [&](std::size_t row) { return fold_of[row] == fold; });
    // The loss is a sum, so the penalty shrinks with the number of samples.
    const Index held = (data.samples - fold + folds - 1) / folds;
    const double part = 1 - static_cast<double>(held) / samples;
    std::vector<double> lambdas = result.lambdas;
    for (double& lambda : lambdas) lambda *= part;
    Path path = trainer.solve(training.features, training.targets, {0, part * terms.l2, terms.intercept},
                              [&](double /*largest*/) { return lambdas; });
    if (path.back().fit.status != Status::converged) {
      result.status = path.back().fit.status;
      path.pop_back();
      result.lambdas.resize(path.size());
    }
    if (path.empty())
      throw std::runtime_error("no lambda can be picked, since the first fit of fold " +
                               std::to_string(fold + 1) + " ended as " +
                               std::string(to_string(result.status)));
    for (Index i = 0; const PathPoint& point : path)
      losses[i++] += summed_loss(held_out, point.fit, logistic) / samples;
  }
  trainer.add_up(losses);
  result.losses.assign(losses.data(), losses.data() + result.lambdas.size());
  result.best = static_cast<std::size_t>(std::ranges::min_element(result.losses) - result.losses.begin());
  return result;
}

}  // namespace minty::examples
