// A model as the solvers see it: a minimisation, equilibrated, with its fixed variables moved to zero.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/linear/equilibrate.hpp>
#include <minty/problems/detail/reductions/scaling/scaling_choice.hpp>
#include <minty/problems/model.hpp>

namespace minty::detail {

struct ScaledModel : StackedProgram {
  ScaledModel(const Model& model, bool linear, Sharing given_sharing = {}, ConeBlocks given_cones = {},
              const ScalingChoice& choice = {}, bool gradient = true)
      : StackedProgram{model.cost.size(),      model.A.rows(), model.P, model.A, model.cost, {}, {}, 0,
                       std::move(given_cones), gradient},
        scales(Eigen::VectorXd::Ones(n + m)),
        objective_scale(model.maximise ? -1 : 1),
        sharing(std::move(given_sharing)),
        sizes(n, m),
        offsets_(n + m) {
    lower.resize(n + m);
    upper.resize(n + m);
    p *= objective_scale;
    read_vectors(model);
    undo_units(model, choice);
    shear_exponential_cones(model);
    if (!linear) {
      normalise(model);
      level_curvatures();
    }
    const Scaling<double> scaling = linear ? equilibrate_shared(a, sharing) : equilibrate_with_p();
    scales.head(n).array() *= scaling.columns.array();
    scales.tail(m).array() /= scaling.rows.array();
    keep_tiny_columns(scaling.columns);
    read_vectors(model);
    normalise(model);
    is_clipped_ = choice.kind == ScalingChoice::Kind::clipped && clip_huge_data(*this, sizes);
  }

  /// A fixed variable passes its terms on to the bounds of the rows and to the other costs.
  void read_vectors(const Model& model) {
    offsets_.setZero();
    for (Index j = 0; j < n; ++j) {
      if (!is_fixed(model, j)) continue;
      offsets_[j] = model.lower[j];
      offsets_.tail(m) += model.lower[j] * model.A.col(j);
    }
    const bool has_offsets = !offsets_.head(n).isZero(0);
    if (has_offsets) sharing.join(Join::sum, offsets_.tail(m));
    for (Index j = 0; j < n; ++j) {
      const double slope = model.cost[j] + (has_offsets ? model.P.col(j).dot(offsets_.head(n)) : 0);
      cost[j] = is_fixed(model, j) ? 0 : objective_scale * scales[j] * slope;
      sizes.curvatures[j] = is_fixed(model, j) ? 0 : curvature(model, j);
    }
    for (Index i = 0; i < n + m; ++i) {
      lower[i] = scaled_bound(i < n ? model.lower[i] : model.row_lower[i - n], i);
      upper[i] = scaled_bound(i < n ? model.upper[i] : model.row_upper[i - n], i);
    }
    size_data();
    for (const ConeBlock& cone : cones) {
      cone.apply_shear(ConeSide::primal, &lower[n + cone.first]);
      cone.apply_shear(ConeSide::primal, &upper[n + cone.first]);
    }
  }

  void scale(const auto& x, const auto& row_dual, const auto& bound_dual, ScaledPoint& point) const {
    for (Index i = 0; i < n; ++i) point.x[i] = (x[i] - offsets_[i]) / scales[i];
    for (Index i = 0; i < n + m; ++i)
      point.dual[i] = (i < n ? bound_dual[i] : row_dual[i - n]) * (objective_scale * scales[i]);
    for (const ConeBlock& cone : cones) cone.apply_shear(ConeSide::dual, &point.dual[n + cone.first]);
    // The multiplier of a fixed variable is mostly its cost, which is not in this model.
    for (Index j = 0; j < n; ++j) {
      if (lower[j] != upper[j]) continue;
      point.dual[j] = -p.col(j).dot(point.x) - (m > 0 ? a.col(j).dot(point.dual.tail(m)) : 0);
    }
  }

  void unscale(const ScaledPoint& point, Eigen::VectorXd& x, Eigen::Ref<Eigen::VectorXd> row_dual,
               Eigen::Ref<Eigen::VectorXd> bound_dual, int threads = 1) const {
    const auto dual = [&](Index i) {
      return admissible(point.dual[i], lower[i], upper[i]) / (objective_scale * scales[i]);
    };
    for_each_index(n, threads,
                   [&](Index j) { x[j] = unscaled_entry(point.x[j], j), bound_dual[j] = dual(j); });
    for_each_index(m, threads, [&](Index i) { row_dual[i] = dual(n + i); });
    undo_shears(ConeSide::dual, row_dual.data());
  }

  /// An entry at a bound goes just beyond it, so that the termination check's clamp meets the user's bound
  /// exactly.
  double unscaled_entry(double x, Index j) const {
    const double outwards = x <= lower[j] ? -1 : x >= upper[j] ? 1 : 0;
    return (x + outwards * 2 * epsilon<double> * std::abs(x)) * scales[j] + offsets_[j];
  }

  /// On an entry for each row. r and s have one scale, so it may come before or after that is undone.
  void undo_shears(ConeSide side, double* v) const {
    for (const ConeBlock& cone : cones) cone.apply_shear(side, v + cone.first, -1);
  }

  bool is_scaled_like(const ScaledModel& other) const {
    const auto is_near_one = [](double ratio) { return ratio > 0.5 && ratio < 2; };
    return is_clipped_ == other.is_clipped_ && is_near_one(objective_scale / other.objective_scale) &&
           scales.cwiseQuotient(other.scales).unaryExpr(is_near_one).all();
  }

  Eigen::VectorXd scales;  // An entry of (x, Ax) in the user's units is this times the scaled one.
  double objective_scale;
  Sharing sharing;
  DataSizes sizes;

 private:
  /// A monotone P may have nothing on its diagonal, as in a game.
  double curvature(const Model& model, Index j) const {
    if (is_gradient) return p.coeff(j, j);
    double largest = 0;
    for_column(p, j, [&](int i, double entry) {
      largest = std::max(largest, is_fixed(model, i) ? 0 : std::abs(entry));
    });
    return largest;
  }

  double scaled_bound(double bound, Index i) const {
    const double offset = offsets_[i];
    // What is left where the fixed terms meet a bound is rounding, and tells nothing of the units.
    return std::abs(bound - offset) <= 2 * epsilon<double> * std::abs(offset) ? 0
                                                                              : (bound - offset) / scales[i];
  }

  /// Many real files hold data such as 1e-16 where zero is meant. Their ratio to the others cannot tell them
  /// from ordinary data beside huge ones, so they must also be tiny in the user's units.
  void size_data() {
    constexpr double tiny = 1e-12;
    const auto drop_noise = [&](Eigen::VectorXd& data, const auto& to_user_units) {
      const double noise = noise_share * data.lpNorm<Eigen::Infinity>();
      data = (data.array() < noise && data.array() * to_user_units < tiny).select(0, data);
    };
    const auto cost_scales = 1 / (std::abs(objective_scale) * scales.head(n).array());
    drop_noise(sizes.bounds = lower.binaryExpr(upper, &telling_bound), scales.array());
    drop_noise(sizes.costs = cost.cwiseAbs(), cost_scales);
    drop_noise(sizes.curvatures, cost_scales / scales.head(n).array());
    // In log(1 + gx) with a large g, the 1 is small beside the cone's s, and says nothing of x.
    for (const ConeBlock& cone : cones) {
      auto own = cone.of(sizes.bounds.tail(m));
      if (cone.shear != 0 && own[2] < own[1]) own[2] = 0;
    }
    const double largest = sizes.bounds.lpNorm<Eigen::Infinity>();
    least_bound = largest > 0 ? (sizes.bounds.array() > 0).select(sizes.bounds, largest).minCoeff() : 0;
  }

  /// Those of the rows, or those of the variables if the rows have none.
  Sample& telling_bounds(Sample& sample) const {
    const auto bound = [&](Index i) { return sizes.bounds[i]; };
    return is_finite(sample.of(n, n + m, bound).low()) ? sample : sample.of(0, n, bound);
  }

  /// A plain fit that asks for factors far apart has met either odd units or data that decay. A robust one
  /// tells the two apart, in a few rounds. The plain one alone gives the same model in any units, so it
  /// stands unless the robust one is far from it, and asks for less.
  void undo_units(const Model& model, const ScalingChoice& choice) {
    using enum ScalingChoice::Kind;
    const auto take = [&](const Eigen::VectorXd& factors) {
      rescale(factors, factors[n + m]);
      read_vectors(model);
    };
    const auto range = [&](const Eigen::VectorXd& factors) {
      const auto of = [](const auto& part) {
        return part.size() == 0 ? 1 : part.maxCoeff() / part.minCoeff();
      };
      return std::max(of(factors.head(n)), of(factors.segment(n, m)));
    };
    if (choice.kind == as_given) return;
    if (choice.slack.size() > 0) sizes.bounds << Eigen::VectorXd::Zero(n), choice.slack.cwiseAbs();
    const Eigen::VectorXd plain = UnitFit(*this, sizes, sharing, UnitFit::Kind::plain).factors();
    if (choice.kind == plain_fit || choice.slack.size() > 0 || range(plain) <= tuning::ordinary_factors)
      return take(plain);
    Eigen::VectorXd robust = Eigen::VectorXd::Ones(plain.size());
    for (int round = 0; round < tuning::robust_fits; ++round) {
      const Eigen::VectorXd factors = UnitFit(*this, sizes, sharing, UnitFit::Kind::robust).factors();
      take(factors);
      robust.array() *= factors.array();
    }
    const Eigen::VectorXd to_plain = plain.cwiseQuotient(robust);
    if (range(to_plain) <= tuning::ordinary_factors || range(robust) >= range(plain)) take(to_plain);
  }

  /// The fit has scaled the t of each exponential cone by itself. A shear adds entries to A, so where t is
  /// near the scale of r and s, it takes theirs instead.
  void shear_exponential_cones(const Model& model) {
    if (!has(ConeKind::exponential)) return;
    std::vector<Eigen::Triplet<double, Index>> entries;
    Eigen::VectorXd factors = Eigen::VectorXd::Ones(n + m);
    for (ConeBlock& cone : cones) {
      if (cone.kind != ConeKind::exponential) continue;
      const double ratio = scales[n + cone.first] / scales[n + cone.first + 2];
      if (std::abs(std::log(ratio)) < tuning::least_shear) {
        factors[n + cone.first + 2] = 1 / ratio;
      } else {
        entries.emplace_back(cone.first, cone.first + 1, cone.shear = std::log(ratio));
      }
    }
    rescale(factors, 1);
    if (!entries.empty()) {
      Matrix shears(m, m);
      shears.setFromTriplets(entries.begin(), entries.end());
      a += Matrix(shears * a);
    }
    read_vectors(model);
  }

  /// A row of P and its column get one factor, which keeps it monotone. So the larger of the two decides.
  Scaling<double> equilibrate_with_p() {
    const auto tie = [&](Eigen::ArrayXd& of_rows) { tie_sizes(cones, of_rows); };
    Matrix larger;
    if (!is_gradient) {
      larger = p.transpose();
      larger.coeffs() = larger.coeffs().abs().max(p.coeffs().abs());
    }
    Scaling<double> scaling = equilibrate_tied(is_gradient ? p : larger, a, tie);
    if (!is_gradient) scale_entries(p, scaling.columns.data(), scaling.columns.data());
    return scaling;
  }

  /// A column that is still tiny after the fit is not in other units, so equilibration must not blow it up.
  void keep_tiny_columns(const Eigen::VectorXd& equilibrating) {
    constexpr double most = 1e4;
    if ((equilibrating.array() <= most).all()) return;
    Eigen::VectorXd factors = Eigen::VectorXd::Ones(n + m);
    factors.head(n) = (most / equilibrating.array()).min(1);
    rescale(factors, 1);
  }

  /// By a factor for each column, then one for each row, and one for the objective.
  void rescale(const Eigen::VectorXd& factors, double of_objective) {
    scale_entries(a, factors.data() + n, factors.data());
    change_entries(
        p, [&](Index i, Index j, double value) { return value * (factors[i] * factors[j] * of_objective); });
    scales.head(n).array() *= factors.head(n).array();
    scales.tail(m).array() /= factors.segment(n, m).array();
    objective_scale *= of_objective;
  }

  /// Many scalings equilibrate a matrix, and ADMM is fastest in one where P has a diagonal of ones. So that
  /// is where equilibration starts, but for curvatures too slight to matter, and with no entry of A above 1.
  void level_curvatures() {
    Eigen::VectorXd factors = Eigen::VectorXd::Zero(n + m);
    for (Index j = 0; j < n; ++j) {
      const double curvature = sizes.curvatures[j];
      factors[j] = curvature > 0 ? std::clamp(1 / std::sqrt(curvature), 1 / tuning::most_levelling,
                                              tuning::most_levelling)
                                 : 1;
    }
    for_entries(a, [&](Index i, Index j, double entry) {
      factors[n + i] = std::max(factors[n + i], std::abs(entry) * factors[j]);
    });
    tie_sizes(cones, factors.tail(m));
    for (double& factor : factors.tail(m)) factor = factor > 0 ? 1 / factor : 1;
    rescale(factors, 1);
  }

  /// Brings x and the objective to a size of about 1, where the penalties of ADMM begin.
  void normalise(const Model& model) {
    Sample sample(n + m);
    const auto or_one = [](double size) { return size > 0 && is_finite(size) ? size : 1; };
    const double x = or_one(telling_bounds(sample).usual_largest());
    const double slope = sample.of(0, n, [&](Index j) { return sizes.costs[j]; }).usual_largest();
    const double bend = sample.of(0, n, [&](Index j) { return sizes.curvatures[j]; }).usual_largest();
    const double objective = or_one(std::max(slope * x, bend * x * x));
    scales *= x;
    objective_scale /= objective;
    p *= x * x / objective;
    read_vectors(model);
  }

  Eigen::VectorXd offsets_;  // (x, Ax) of the fixed variables alone, in the user's units.
  bool is_clipped_ = false;
};

}  // namespace minty::detail
