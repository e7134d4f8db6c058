// The calls of a nonlinear F. They are counted, checked, and watched for two values that no monotone operator
// has.
#pragma once

#include <minty/linear/detail/sparse_entries.hpp>
#include <minty/problems/detail/inequality/expansion.hpp>

namespace minty::detail {

class CountedOperator {
  using V = Eigen::VectorXd;

 public:
  /// `jacobian` is the latest, by rows.
  CountedOperator(VectorField& field, const Model& model, const ModelMatrix& jacobian)
      : field_(&field), model_(&model), jacobian_(&jacobian) {}

  void forget() { x_.resize(0); }

  V within_bounds(const VectorView& x) const { return x.cwiseMax(model_->lower).cwiseMin(model_->upper); }

  /// For an x within the bounds. Returns whether F is finite there.
  bool apply(const V& x, V& out) const {
    if (!all_finite(x)) return out.setConstant(x.size(), std::numeric_limits<double>::quiet_NaN()), false;
    ++field_->calls;
    field_->apply(field_->op, x, out.setZero(x.size()));
    require_size("the output of F", out.size(), x.size());
    return all_finite(out);
  }

  /// The same for an iterate, which is first moved into the bounds. F is not called again at the latest one.
  bool visit(const VectorView& point) {
    V x = within_bounds(point);
    if (!all_finite(point)) x.setConstant(std::numeric_limits<double>::quiet_NaN());
    if (x.size() == x_.size() && all_finite(x) && x == x_) return all_finite(value_);
    V value;
    const bool is_defined = apply(x, value);
    if (is_defined && x_.size() > 0 && all_finite(value_)) compare_with_latest(x, value);
    x_.swap(x), value_.swap(value);
    return is_defined;
  }

  const V& x() const { return x_; }
  const V& value() const { return value_; }

  /// At the latest iterate, from small moves in fixed directions.
  OperatorTerms terms() const {
    constexpr int directions = 2;
    OperatorTerms terms{slope_along(x_), {}};
    terms.sizes = terms.linear_part.cwiseAbs();
    V shares(x_.size());
    Scrambler scrambler;
    for (int k = 0; k < directions; ++k) {
      scrambler.fill(shares);
      terms.sizes =
          terms.sizes.cwiseMax(slope_along(x_.cwiseProduct(shares + shares.cwiseSign() / 2)).cwiseAbs());
    }
    return terms;
  }

 private:
  /// Of two opposite moves the lesser change counts, so a pole or a jump nearby makes no slope large.
  V slope_along(const V& direction) const {
    constexpr double share = 1e-3;
    V ahead, behind;
    const bool has_ahead = apply(within_bounds(x_ + share * direction), ahead);
    const bool has_behind = apply(within_bounds(x_ - share * direction), behind);
    if (!has_ahead && !has_behind) return V::Zero(x_.size());
    ahead -= value_;
    behind = value_ - behind;
    if (!has_ahead || !has_behind) return (has_ahead ? ahead : behind) / share;
    return (ahead.array().abs() < behind.array().abs()).select(ahead, behind) / share;
  }

  /// ⟨F(x) − F(y), x − y⟩ must not be negative. F's own rounding is unknown, so the margin is wide, and a
  /// short move proves nothing.
  void compare_with_latest(const V& x, const V& value) const {
    constexpr double margin = 1e-6;
    const V move = x - x_;
    const V change = value - value_ + model_->P * move;
    if (move.lpNorm<Eigen::Infinity>() < margin * x.lpNorm<Eigen::Infinity>()) return;
    double terms = move.cwiseAbs().dot(value.cwiseAbs() + value_.cwiseAbs() + change.cwiseAbs());
    if (move.dot(change) >= -margin * terms) return;
    // Far out, large terms of F may cancel.
    const V sizes = x.cwiseAbs() + x_.cwiseAbs();
    for (Index i = 0; i < x.size(); ++i)
      terms += margin * std::abs(move[i]) * column_product(*jacobian_, i, sizes).size;
    if (move.dot(change) < -margin * terms) field_->seems_monotone = false;
  }

  VectorField* field_;
  const Model* model_;
  const ModelMatrix* jacobian_;
  V x_, value_;
};

}  // namespace minty::detail
