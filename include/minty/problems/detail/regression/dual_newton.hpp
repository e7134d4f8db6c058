// The prox of h(Xw) + Σ l1_j |w_j| + (l2_j/2) w_j², by semismooth Newton steps on its dual (Zhang, Zhuang and
// Zhang, §5.2). A dual point ξ = ∇h(t) gives w = prox(centre − step·Xᵀξ), and the optimum has t = Xw. Only
// the columns where w is not zero enter the Newton system. The duality gap is at most (L/2)‖Xw − t‖², so
// √(step·L)‖Xw − t‖ is a certificate. Stepping in t keeps ξ inside the domain of h*. The steps see only a
// working set, and the certificate counts the columns outside it too.
#pragma once

#include <minty/problems/detail/regression/active_columns_system.hpp>
#include <minty/problems/detail/regression/fit_at.hpp>
#include <minty/problems/detail/regression/newton_limits.hpp>
#include <minty/problems/detail/regression/working_set.hpp>

namespace minty::detail {

template <class Loss>
class DualNewton {
  using V = Eigen::VectorXd;

 public:
  /// It borrows all four. The Newton steps begin at the predictions of `start`.
  DualNewton(const DesignMatrix& x, const Loss& loss, const V& l1, const V& l2, const V& start)
      : x_(&x), loss_(&loss), whole_l1_(&l1), whole_l2_(&l2), set_(l1, start) {
    x.apply(start, fitted_);
    now_.t = loss.coordinates(fitted_);
    loss.evaluate(now_.t, now_.loss);
    x.apply_adjoint(now_.loss.slope, whole_pull_);
  }

  FitView view() const { return {fitted_, now_.loss.slope, whole_pull_}; }

  Certificate resolvent(const V& centre, double step, V& out, double tolerance) {
    Certificate certificate;
    set_.prune(centre, whole_pull_);
    double outside = set_.survey(centre, step, whole_pull_, *whole_l2_);
    // The columns inside get 0.8 of the tolerance and those outside 0.6, since their squares add up.
    const auto lacks_columns = [&] { return outside > 0.6 * tolerance; };
    for (bool rough = true; rough || lacks_columns();) {
      // While columns are missing, a close solve would be wasted.
      rough = (lacks_columns() || set_.columns().empty()) && set_.grow();
      const double aim = std::max(0.8 * tolerance, rough ? outside : 0);
      const Certificate inside = solve_inside(centre, step, aim);
      if (inside.iterations > 0) x_->apply_adjoint(now_.loss.slope, whole_pull_);
      outside = set_.survey(centre, step, whole_pull_, *whole_l2_);
      certificate = {std::hypot(inside.error, outside), certificate.iterations + inside.iterations};
      if (certificate.error <= tolerance || !is_finite(certificate.error)) break;
    }
    set_.scatter(now_.w, out.setZero(centre.size()));
    return certificate;
  }

 private:
  /// The relative rounding of a term of second order.
  static constexpr double squared_rounding = 1e-30;

  struct Point {
    V t;  // In the coordinates of the loss.
    V pull, w;
    V subgradient;  // Of the l1 term at w.
    LossPoint loss;
  };

  Certificate solve_inside(const V& centre, double step, double tolerance) {
    l1_ = set_.gather(*whole_l1_);
    stiffness_ = set_.gather(*whole_l2_).array() + 1 / step;
    right_ = stiffness_.cwiseInverse().cwiseSqrt();
    centre_force_ = set_.gather(centre) / step;
    now_.pull = set_.gather(whole_pull_);
    evaluate_prox(now_);
    NewtonProgress progress;
    for (bool fell = true;; fell = newton_step(step)) {
      fitted_.setZero();
      for (Index k = 0; const Index j : set_.columns()) {
        if (const double weight = now_.w[k++]; weight != 0) x_->add_column(j, weight, fitted_);
      }
      misfit_ = loss_->coordinates(fitted_) - now_.t;
      if (progress.ends(std::sqrt(step * Loss::lipschitz) * misfit_.norm(), tolerance, fell))
        return progress.certificate();
    }
  }

  void evaluate_prox(Point& point) const {
    const auto force = centre_force_.array() - point.pull.array();
    point.subgradient = force.max(-l1_.array()).min(l1_.array());
    point.w = right_.array().square() * (force - point.subgradient.array());
  }

  /// From `now_` to `next_`, of the dual h*(ξ) + Σ (1/step + l2_j) w_j²/2, which is to be minimised.
  Rise dual_change(double step) const {
    const auto stiffness = stiffness_.array();
    const auto w = now_.w.array();
    if constexpr (Loss::quadratic) {
      // The slope and the remainder, since a close fit would drown in the rounding of the two values.
      const auto move = (next_.t - now_.t).array();
      const double rise =
          (move * (move / 2 - misfit_.array())).sum() + (stiffness * (next_.w.array() - w).square() / 2 -
                                                         w * (next_.subgradient - now_.subgradient).array())
                                                            .sum();
      const double noise =
          (stiffness * w.square()).sum() + step * static_cast<double>(active_.size()) * now_.t.squaredNorm();
      return {rise,
              NewtonSearch::value_rounding * (move * fitted_.array()).abs().sum() + squared_rounding * noise};
    } else {
      const double before = (stiffness * w.square()).sum() / 2;
      const double after = (stiffness * next_.w.array().square()).sum() / 2;
      return {(next_.loss.conjugate + after) - (now_.loss.conjugate + before),
              NewtonSearch::value_rounding * (std::abs(now_.loss.conjugate) + before)};
    }
  }

  /// Returns whether the dual fell by more than its rounding.
  bool newton_step(double step) {
    find_active_columns();
    system_.solve(*x_, active_, now_.loss.root_curvature, active_right_, misfit_, move_);
    const double descent =
        (misfit_.array() * now_.loss.root_curvature.array().square() * move_.array()).sum();
    const std::optional<Rise> rise = NewtonSearch::along(descent, [&](double length) {
      evaluate_trial(length);
      return dual_change(step);
    });
    if (rise) std::swap(now_, next_);
    return rise && rise->is_fall();
  }

  void find_active_columns() {
    active_.clear();
    active_right_.resize((now_.w.array() != 0 || l1_.array() == 0).count());
    for (Index k = 0; const Index j : set_.columns()) {
      if (now_.w[k] != 0 || l1_[k] == 0) {
        active_right_[std::ssize(active_)] = right_[k];
        active_.push_back(j);
      }
      ++k;
    }
  }

  /// With a quadratic loss Xᵀξ is linear in the length, so only the first trial takes a product.
  void evaluate_trial(double length) {
    next_.t = now_.t + length * move_;
    loss_->evaluate(next_.t, next_.loss);
    if (Loss::quadratic && length < 1) {
      next_.pull = now_.pull + length * pull_change_;
    } else {
      next_.pull.resize(l1_.size());
      for (Index k = 0; const Index j : set_.columns()) next_.pull[k++] = x_->dot_column(j, next_.loss.slope);
      pull_change_ = next_.pull - now_.pull;
    }
    evaluate_prox(next_);
  }

  const DesignMatrix* x_;
  const Loss* loss_;
  const V* whole_l1_;
  const V* whole_l2_;
  V whole_pull_;
  WorkingSet set_;
  // From here on, a vector over the columns has only those of the working set.
  Point now_, next_;
  V l1_, stiffness_, right_, centre_force_, pull_change_;
  V fitted_, misfit_, move_;
  DesignMatrix::Columns active_;
  V active_right_;
  NewtonSystem system_;
};

}  // namespace minty::detail
