// A nonlinear F is expanded anew at each iterate: by its own Jacobian, by differences where those are cheap,
// and otherwise by a diagonal that serves only the scaling and the floors of the stopping test.
#pragma once

#include <minty/linear/detail/convexity.hpp>
#include <minty/operators/detail/finite_differences.hpp>
#include <minty/problems/detail/inequality/expansion.hpp>
#include <minty/problems/detail/inequality/inner_point.hpp>

namespace minty::detail {

class NonlinearExpansion final : public Expansion, public Linearisation {
  using Matrix = Eigen::SparseMatrix<double>;
  using V = Eigen::VectorXd;

 public:
  NonlinearExpansion(std::shared_ptr<VectorField> given, const Model& model, const V& x)
      : model_(&model),
        f_(*given, model, linearised.P),
        differences_(model.cost.size(), given->pattern,
                     given->jacobian != nullptr ? 0 : tuning::most_colours) {
    field = std::move(given);
    linearised = sampled = model;
    terms.sizes = terms.linear_part.setZero(model.cost.size());
    const bool is_defined = (x.size() > 0 && f_.visit(x)) || visit_inner_point(f_, model);
    first_point_ = expanded_at_ = f_.x();
    if (is_defined) expand({});
  }

  bool has_jacobian() const { return field->jacobian != nullptr || differences_.colours() > 0; }

  void attach(ScaledModel& scaled) override {
    scaled_ = &scaled;
    scaled.nonlinear = this;
    ScaledPoint point = scaled.origin();
    scaled.scale(first_point_, V::Zero(scaled.m), V::Zero(scaled.n), point);
    cold_start = point.x;
  }

  void read_vectors() override {
    copy_vectors(*model_, linearised);  // Each use of the scaled cost begins with a call of F.
    copy_vectors(*model_, sampled);
  }

  void forget() override {
    f_.forget();
    expanded_at_.resize(0), sampled_at_.resize(0);
    field->seems_monotone = true;
  }

  void sample(V& x) override {
    const bool is_defined = f_.visit(x);
    x = f_.x();
    if (is_defined && !is_latest(sampled_at_)) terms = f_.terms(), sampled_at_ = x;
    sampled.cost = model_->cost + f_.value() - terms.linear_part;
    if (is_defined) scaled_->read_vectors(sampled);
  }

  bool catch_up() override {
    const auto length = [&](const V& v) {
      return v.cwiseQuotient(scaled_->scales.head(v.size())).lpNorm<Eigen::Infinity>();
    };
    if (expanded_at_.size() > 0 &&
        length(f_.x() - expanded_at_) <= tuning::reach_of_expansion * length(f_.x()))
      return false;
    expand({});
    scale_jacobian();
    scaled_->read_vectors(sampled);
    return true;
  }

  bool seems_monotone() override { return field->seems_monotone; }

  bool apply(const VectorView& x, Eigen::Ref<V> value) override {
    poll(interrupt);
    const bool is_defined = visit_scaled(x);
    value = f_.value() + model_->cost;
    if (model_->P.nonZeros() > 0) value += model_->P * f_.x();
    for (Index j = 0; j < x.size(); ++j)
      value[j] = is_fixed(*model_, j) ? 0 : value[j] * (scaled_->objective_scale * scaled_->scales[j]);
    return is_defined;
  }

  bool evaluate(const VectorView& x) override {
    V value(x.size());
    if (!apply(x, value)) return false;
    scaled_->cost = value - scaled_->p.transpose() * x;
    return true;
  }

  bool linearise(const VectorView& x) override {
    if (!visit_scaled(x)) return false;
    if (!is_latest(expanded_at_)) expand(interrupt), scale_jacobian();
    return evaluate(x);
  }

 private:
  bool is_latest(const V& x) const { return x.size() == f_.x().size() && x == f_.x(); }

  static void poll(InterruptCheck check) { check.poll_limit(), check.poll(tuning::work_of_call); }

  bool visit_scaled(const VectorView& x) {
    return f_.visit(V::NullaryExpr(x.size(), [&](Index j) { return scaled_->unscaled_entry(x[j], j); }));
  }

  Matrix find_jacobian(InterruptCheck check) {
    const Index n = f_.x().size();
    if (field->jacobian != nullptr) {
      ++field->jacobian_calls;
      const ModelMatrix given = field->jacobian(field->op, f_.x());
      require_order("the Jacobian of F", given, n);
      return given;
    }
    const auto call = [&](const V& x, V& out) { return poll(check), f_.apply(x, out); };
    if (has_jacobian()) return differences_.jacobian(call, f_.x(), f_.value(), model_->lower, model_->upper);
    return plus_diagonal(Matrix(n, n), row_sizes());
  }

  /// About the 2-norms of the Jacobian's rows, from moves of all variables at once.
  V row_sizes() const {
    constexpr int directions = 8;
    constexpr double share = 1e-5;
    const V& x = f_.x();
    const V lengths = share * x.cwiseAbs().cwiseMax(x.isZero(0) ? 1 : x.cwiseAbs().mean());
    V squares = V::Zero(x.size());
    V move(x.size());
    V moved;
    Scrambler scrambler;
    for (int k = 0; k < directions; ++k) {
      if (f_.apply(f_.within_bounds(x + scrambler.fill(move).cwiseSign().cwiseProduct(lengths)), moved))
        squares += (moved - f_.value()).cwiseQuotient(lengths).cwiseAbs2();
    }
    return (squares / directions).cwiseSqrt();
  }

  /// At the latest iterate. An entry that is not finite, as at a bound where F is singular, is left out.
  void expand(InterruptCheck check) {
    Matrix by_rows = find_jacobian(check).transpose();
    by_rows.coeffs() = by_rows.coeffs().unaryExpr([](double entry) { return is_finite(entry) ? entry : 0; });
    expanded_at_ = f_.x();
    linearised.cost = model_->cost + f_.value() - by_rows.transpose() * expanded_at_;
    // The pattern only grows, so that the factor is seldom analysed again.
    Matrix& p = linearised.P;
    const Index entries = p.nonZeros();
    p.coeffs().setZero();
    p = Matrix(p + by_rows) + model_->P;
    if (p.nonZeros() > entries) p = with_symmetric_pattern(p);
  }

  void scale_jacobian() {
    const V& scales = scaled_->scales;
    change_entries(scaled_->p = linearised.P, [&](Index i, Index j, double entry) {
      return entry * (scales[i] * scales[j] * scaled_->objective_scale);
    });
  }

  const Model* model_;
  ScaledModel* scaled_ = nullptr;
  CountedOperator f_;
  FiniteDifferences differences_;
  V first_point_, expanded_at_, sampled_at_;
};

}  // namespace minty::detail
