// What counts as an ordinary size for each variable, row and multiplier, in the user's units. It is the
// scale of that row or column times a low quantile of the scaled data, so it changes with the units, and no
// huge entry moves it. Parts of a model that share no row, cone or entry of P are sized apart.
#pragma once

#include <minty/problems/detail/reductions/scaling/scaled_model.hpp>
#include <numeric>
#include <span>

namespace minty::detail {

class Units {
 public:
  explicit Units(const ScaledModel& model)
      : primal(model.n + model.m), dual(primal.size()), members_(primal.size()), sample_(primal.size()) {
    find_parts(model);
    update(model);
  }

  /// After new costs or bounds.
  void update(const ScaledModel& model) {
    least_bound_ = least_cost_ = 1;
    for_parts([&](std::span<const int> members) { size_part(model, members); });
    if (!objectives.isFinite().any()) objectives.setConstant(1 / std::abs(model.objective_scale));
  }

  /// Calls `visit(members)` with the variables and then the rows of each part.
  void for_parts(const auto& visit) const {
    for (const int *first = members_.data(), *end = first + members_.size(); first < end;) {
      const int* last = std::find_if(first, end, [&](int i) { return parts[i] != parts[*first]; });
      visit(std::span(std::exchange(first, last), last));
    }
  }

  /// The share of `primal` that a point confirms. Bounds below their unit may be noise, or the only ones that
  /// are not huge. They count as noise only as far as the point is larger than they are.
  double primal_share(const Model& model, const Eigen::VectorXd& x) const {
    double share = least_bound_;
    for (Index j = 0; j < x.size() && share < 1; ++j) {
      if (!is_fixed(model, j)) share = std::max(share, std::abs(x[j]) / primal[j]);
    }
    return std::min(share, 1.0);
  }

  /// The same for `dual`, and the costs.
  double dual_share(const Eigen::VectorXd& y) const {
    return std::clamp(y.cwiseQuotient(dual.tail(y.size())).lpNorm<Eigen::Infinity>(), least_cost_, 1.0);
  }

  /// The variables, and then the rows.
  Eigen::VectorXd primal, dual;
  /// The part that each of those is in.
  Eigen::VectorXi parts;
  /// For each part, the product of the two units. It is infinite where its data do not tell both.
  Eigen::ArrayXd objectives;

 private:
  /// Each kind of data gives an estimate, and the least counts, since all of one kind may be huge.
  void size_part(const ScaledModel& model, std::span<const int> members) {
    const std::span columns(members.begin(), std::ranges::lower_bound(members, model.n));
    const std::span rows = members.subspan(columns.size());
    const auto sample = [&](std::span<const int> some, const auto& value) -> Sample& {
      return sample_.of(0, std::ssize(some), [&](Index k) { return value(some.data()[k]); });
    };
    const auto low = [&](std::span<const int> some, const auto& value) { return sample(some, value).low(); };
    const auto bound = [&](Index i) { return model.sizes.bounds[i]; };
    const auto any_bound = [&](Index i) { return telling_bound(model.lower[i], model.upper[i]); };
    const auto cost = [&](Index j) { return model.sizes.costs[j]; };
    const auto any_cost = [&](Index j) { return model.cost[j]; };
    const auto free_minimum = [&](Index j) { return model.sizes.costs[j] / model.sizes.curvatures[j]; };
    const double size = std::min({low(columns, bound), low(rows, bound), low(columns, free_minimum)});
    const double x = is_finite(size) ? size : 1;
    const double force =
        std::min(low(columns, cost), low(columns, [&](Index j) { return model.sizes.curvatures[j] * x; }));
    const double y = (is_finite(force) ? force : 1) / std::abs(model.objective_scale);
    objectives[parts[members[0]]] = is_finite(size) && is_finite(force) ? x * y : infinity;
    least_bound_ = std::min(least_bound_, sample(members, any_bound).least() / x);
    if (is_finite(force)) least_cost_ = std::min(least_cost_, sample(columns, any_cost).least() / force);
    for (const int i : members) {
      primal[i] = x * model.scales[i];
      dual[i] = y / model.scales[i];
    }
  }

  /// By union and find. Afterwards `members_` lists one part after another, each with its variables first.
  void find_parts(const ScaledModel& model) {
    std::iota(members_.begin(), members_.end(), 0);
    parts = members_;
    const auto root = [&](Index i) {
      while (parts[i] != i) i = parts[i] = parts[parts[i]];
      return static_cast<int>(i);
    };
    const auto join = [&](int i, int j) { parts[std::max(i, j)] = std::min(i, j); };
    for_entries(model.a, [&](Index i, Index j, double /*value*/) { join(root(model.n + i), root(j)); });
    for_entries(model.p, [&](Index i, Index j, double /*value*/) { join(root(i), root(j)); });
    for (const ConeBlock& cone : model.cones) {
      for (Index i = cone.first + 1; i < cone.end(); ++i) join(root(model.n + i), root(model.n + cone.first));
    }
    for (bool is_settled = false; !is_settled;) {
      for (Index i = 0; i < parts.size(); ++i) parts[i] = root(i);
      if (model.sharing.is_alone()) break;
      Eigen::VectorXd lowest = parts.cast<double>();
      model.sharing.join(Join::least, lowest);
      is_settled = model.sharing.largest(lowest == parts.cast<double>() ? 0 : 1) == 0;
      for (Index i = 0; i < parts.size(); ++i) join(root(i), root(static_cast<Index>(lowest[i])));
    }
    int count = 0;
    for (Index i = 0; i < parts.size(); ++i) parts[i] = parts[i] == i ? count++ : parts[parts[i]];
    objectives.setConstant(std::max(count, 1), infinity);
    std::stable_sort(members_.begin(), members_.end(), [&](int i, int j) { return parts[i] < parts[j]; });
  }

  Eigen::VectorXi members_;
  Sample sample_;
  double least_bound_ = 1;  // As a share of its unit, and at most 1.
  double least_cost_ = 1;
};

}  // namespace minty::detail
