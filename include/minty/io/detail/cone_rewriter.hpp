// States the curved domains of a file by the cones that a `ConeConstraint` has.
#pragma once

#include <minty/io/detail/conic_form.hpp>
#include <minty/problems/cone_constraint.hpp>
#include <span>

namespace minty::detail {

/// A multiple of a variable, or of a row of Gx + g.
struct FormTerm {
  bool is_variable;
  Index index;
  double weight = 1;

  /// The one that comes `steps` later.
  FormTerm operator[](Index steps) const { return {is_variable, index + steps, weight}; }
  FormTerm times(double factor) const { return {is_variable, index, weight * factor}; }
};

/// The merged coefficients of one row.
inline std::span<const Coefficient> row_of(const ConicForm& form, Index row) {
  const auto first = std::partition_point(form.coefficients.begin(), form.coefficients.end(),
                                          [&](const Coefficient& entry) { return entry.row < row; });
  auto end = first;
  while (end != form.coefficients.end() && end->row == row) ++end;
  return {first, end};
}

class ConeRewriter {
 public:
  /// The variables that it adds come after the form's `columns`.
  ConeRewriter(const ConicForm& form, Index columns) : form_(form), columns_(columns) {}

  Index columns() const { return columns_; }
  bool empty() const { return cones_.empty(); }

  /// For a block that is not linear, whose entries are x[0], x[1], ...
  void add(const DomainBlock& block, FormTerm x) {
    switch (block.domain) {
      case Domain::second_order:
        return add_norm_bound(x, x[1], block.size - 1);
      case Domain::rotated:
        return add_cone({block.size > 2 ? ConeKind::rotated : ConeKind::nonnegative, block.size}, x);
      case Domain::semidefinite:
        return add_cone({ConeKind::semidefinite, packed_order(block.size)}, x);
      case Domain::exponential:
        return add_triple({ConeKind::exponential}, x[2], x[1], x);
      case Domain::dual_exponential:
        return add_dual_exponential(x);
      case Domain::one_norm:
        return add_one_norm(x, block.size - 1);
      case Domain::infinity_norm:
        return add_infinity_norm(x, block.size - 1);
      default:
        return add_power(block, x);
    }
  }

  void finish(ConeConstraint& constraint) {
    constraint.A.resize(rows_, columns_);
    constraint.A.setFromTriplets(entries_.begin(), entries_.end());
    constraint.b.setZero(rows_);
    for (const auto& [row, value] : constants_) constraint.b[row] += value;
    constraint.cones = std::move(cones_);
  }

 private:
  FormTerm new_variable() { return {true, columns_++}; }

  void add_to_last_row(FormTerm term) {
    if (term.is_variable) {
      entries_.emplace_back(rows_ - 1, term.index, -term.weight);
      return;
    }
    for (const Coefficient& entry : row_of(form_, term.index)) {
      if (entry.column == Coefficient::constant) {
        constants_.emplace_back(rows_ - 1, term.weight * entry.value);
      } else if (entry.value != 0) {
        entries_.emplace_back(rows_ - 1, entry.column, -term.weight * entry.value);
      }
    }
  }

  void add_row(std::initializer_list<FormTerm> sum) {
    ++rows_;
    for (const FormTerm& term : sum) add_to_last_row(term);
  }

  void add_cone(Cone cone, FormTerm x) {
    cones_.push_back(cone);
    for (Index i = 0; i < cone.rows(); ++i) add_row({x[i]});
  }

  void add_triple(Cone cone, FormTerm first, FormTerm second, FormTerm third) {
    cones_.push_back(cone);
    for (const FormTerm& term : {first, second, third}) add_row({term});
  }

  void add_nonnegative(std::initializer_list<FormTerm> sum) {
    if (cones_.empty() || cones_.back().kind != ConeKind::nonnegative)
      cones_.push_back({ConeKind::nonnegative, 0});
    ++cones_.back().size;
    add_row(sum);
  }

  /// ‖v‖ ≤ bound.
  void add_norm_bound(FormTerm bound, FormTerm v, Index size) {
    if (size == 0) return add_nonnegative({bound});
    cones_.push_back({ConeKind::second_order, 1 + size});
    add_row({bound});
    for (Index i = 0; i < size; ++i) add_row({v[i]});
  }

  /// |value| ≤ bound.
  void add_absolute_bound(FormTerm bound, FormTerm value) {
    add_nonnegative({bound, value.times(-1)});
    add_nonnegative({bound, value});
  }

  /// (t, s, r) is in the dual cone exactly if (r − s, −r, t) is in `ConeKind::exponential`.
  void add_dual_exponential(FormTerm x) {
    cones_.push_back({ConeKind::exponential});
    add_row({x[2], x[1].times(-1)});
    add_row({x[2].times(-1)});
    add_row({x});
  }

  /// |v_i| ≤ u_i and Σ u_i ≤ t.
  void add_one_norm(FormTerm x, Index size) {
    const FormTerm u{true, columns_};
    for (Index i = 0; i < size; ++i) add_absolute_bound(new_variable(), x[1 + i]);
    add_nonnegative({x});
    for (Index i = 0; i < size; ++i) add_to_last_row(u[i].times(-1));
  }

  /// |v_i| ≤ u ≤ t, so that a long row t is not repeated.
  void add_infinity_norm(FormTerm x, Index size) {
    if (size == 0) return add_nonnegative({x});
    const FormTerm u = new_variable();
    for (Index i = 0; i < size; ++i) add_absolute_bound(u, x[1 + i]);
    add_nonnegative({x, u.times(-1)});
  }

  void add_power(const DomainBlock& block, FormTerm p) {
    const std::vector<double> weights =
        block.weights.empty() ? std::vector(static_cast<std::size_t>(block.size - 1), 1.0) : block.weights;
    const Index count = std::ssize(weights);
    const Index rest = block.size - count;
    if (rest == 0) return add_cone({ConeKind::nonnegative, count}, p);
    FormTerm z = p[count];
    if (block.domain == Domain::sided_power) {
      z = new_variable();
      add_nonnegative({z, p[count].times(-1)});
    } else if (block.domain == Domain::dual_sided_power) {
      add_nonnegative({z.times(-1)});
    } else if (rest > 1) {
      if (count == 1) return add_norm_bound(p, p[1], rest);
      z = new_variable();
      add_norm_bound(z, p[count], rest);
    }
    const bool dual = block.domain == Domain::dual_power || block.domain == Domain::dual_sided_power;
    add_mean_bound(weights, p, dual ? z.times(mean_of_weights(weights)) : z);
  }

  /// Π α_i^α_i.
  static double mean_of_weights(const std::vector<double>& weights) {
    double sum = 0;
    for (const double weight : weights) sum += weight;
    double mean = 1;
    for (const double weight : weights) mean *= std::pow(weight / sum, weight / sum);
    return mean;
  }

  /// |z| ≤ m(p), as a balanced tree: a new variable lies below the mean of each half that has several
  /// entries.
  void add_mean_bound(std::span<const double> weights, FormTerm p, FormTerm z) {
    if (weights.size() == 1) return add_norm_bound(p, z, 1);
    const std::size_t half = weights.size() / 2;
    const auto mean_of = [&](std::span<const double> part, FormTerm entries) {
      const FormTerm mean = part.size() == 1 ? entries : new_variable();
      if (part.size() > 1) add_mean_bound(part, entries, mean);
      double sum = 0;
      for (const double weight : part) sum += weight;
      return std::pair(mean, sum);
    };
    const auto [left, left_weight] = mean_of(weights.first(half), p);
    const auto [right, right_weight] = mean_of(weights.subspan(half), p[static_cast<Index>(half)]);
    constexpr double margin = std::numeric_limits<double>::epsilon();
    const double alpha = std::clamp(left_weight / (left_weight + right_weight), margin, 1 - margin);
    add_triple({ConeKind::power, 3, alpha}, left, right, z);
  }

  const ConicForm& form_;
  Index columns_;
  Index rows_ = 0;
  std::vector<Eigen::Triplet<double, Index>> entries_;
  std::vector<std::pair<Index, double>> constants_;
  std::vector<Cone> cones_;
};

}  // namespace minty::detail
