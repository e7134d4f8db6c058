// The resolvent of a program's optimality conditions, by the proximal method of multipliers with semismooth
// Newton steps. From (x, y) it finds the move d that minimises
//   ½dᵀ(P + σI)d + (Px + c)ᵀd + (ρ/2)·dist²((x + d, A(x + d)) + y/ρ, bounds),
// which is piecewise quadratic. Working on the move keeps the rounding of x from being multiplied by ρ.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/linear/detail/kkt_system.hpp>
#include <minty/problems/detail/programs/scaled_model.hpp>

namespace minty::detail {

/// A splitting on the state (x, multipliers of the bounds, multipliers of the rows). Its steps are 1/σ =
/// λ/weight and ρ = λ·weight, and λ grows, faster where few Newton steps suffice.
class ProximalNewton {
  using V = Eigen::VectorXd;

 public:
  static constexpr Traits traits{.trusted = true, .time_varying = true};

  ProximalNewton(const ScaledModel& model, KktSystem<double> kkt)
      : model_(&model),
        kkt_(std::move(kkt)),
        n_(model.n),
        m_(model.m),
        move_(n_),
        slope_(n_),
        gradient_(n_),
        curved_(n_),
        position_(n_ + m_),
        lower_(n_ + m_),
        upper_(n_ + m_),
        dual_(n_ + m_),
        diagonal_(n_ + m_),
        factorised_(V::Zero(n_ + m_)),
        direction_(n_ + m_) {}

  const SparseLdlt<double>& factor() const { return kkt_.factor(); }
  /// Multiplications, and Newton steps, since `begin`.
  double work() const { return work_; }
  Index steps() const { return steps_; }
  double step_work() const { return factor().factor_work() + 2 * factor().solve_work() + pass_work(); }
  /// False if the latest evaluation ran out of work. It has then returned its query, and goes on at the next.
  bool finished() const { return finished_; }
  bool can_lengthen() const { return lambda_ < longest_; }

  void begin(double weight) {
    weight_ = weight;
    lambda_ = 1e2;
    longest_ = 1e7;
    finished_ = true;
  }

  void reset_accounts() { work_ = 0, steps_ = 0; }
  void allow_work(double total) { allowed_ = total; }

  void apply(const V& query, V& image) {
    if (finished_) centre_on(query);
    finished_ = false;
    for (int count = 0; count < 20 && work_ < allowed_ && !finished_; ++count) finished_ = newton_step(query);
    image = query;
    if (!finished_) return;
    image.head(n_) += move_;
    image.tail(n_ + m_) = dual_;
    const double ratio = (dual_ - query.tail(n_ + m_)).norm() / move_.norm();
    if (is_finite(ratio) && ratio > 0) weight_ *= std::pow(std::clamp(ratio / weight_, 1e-2, 1e2), 0.25);
    lambda_ = std::min(longest_, lambda_ * (steps_here_ <= 5 ? 8 : 4));
  }

 private:
  double pass_work() const {
    return static_cast<double>(3 * model_->a.nonZeros() + 2 * model_->p.nonZeros() + 20 * (n_ + m_));
  }
  bool is_linear() const { return model_->p.nonZeros() == 0; }
  double sigma() const { return (is_linear() ? weight_ : std::min(weight_, 1.0)) / lambda_; }
  double rho() const { return weight_ * lambda_; }

  void centre_on(const V& query) {
    position_.head(n_) = query.head(n_);
    position_.tail(m_).noalias() = model_->a * query.head(n_);
    lower_ = model_->lower - position_;
    upper_ = model_->upper - position_;
    position_ = query.tail(n_ + m_) / rho();
    slope_.noalias() = model_->p.transpose() * query.head(n_);
    slope_ += model_->cost;
    move_.setZero();
    steps_here_ = 0;
    damping_ = 0;
    work_ += pass_work();
    measure();
  }

  /// `slope_` is the gradient of the quadratic terms at the move.
  void measure() {
    dual_ = rho() * (position_ - position_.cwiseMax(lower_).cwiseMin(upper_));
    gradient_.noalias() = model_->a.transpose() * dual_.tail(m_);
    gradient_ += slope_ + dual_.head(n_);
    diagonal_ =
        (position_.array() <= lower_.array() || position_.array() >= upper_.array()).cast<double>() * rho();
    for (Index j = 0; j < n_ && damping_ > 0; ++j) {
      const double room = std::min(position_[j] - lower_[j], upper_[j] - position_[j]);
      if (room > 0) diagonal_[j] = std::min(rho(), damping_ / room);
    }
    diagonal_.head(n_).array() += sigma();
  }

  /// Returns whether the subproblem is solved.
  bool newton_step(const V& query) {
    ++steps_;
    ++steps_here_;
    if (diagonal_ != factorised_) {
      kkt_.factorise(factorised_ = diagonal_);
      work_ += factor().factor_work();
    }
    work_ += factor().solve_work() + pass_work();
    direction_.head(n_) = -gradient_;
    direction_.tail(m_).setZero();
    kkt_.solve_in_place(direction_);
    const auto d = direction_.head(n_);
    const double descent = gradient_.dot(d);
    if (!(descent < 0)) {
      // The gradient is zero, or the factorisation has lost all its digits.
      if (gradient_.norm() > 0) longest_ = lambda_ / 4;
      return true;
    }
    direction_.tail(m_).noalias() = model_->a * d;
    curved_.noalias() = model_->p.transpose() * d;
    curved_ += sigma() * d;
    const double length = line_minimum(descent, d.dot(curved_));
    const double before = gradient_.norm();
    move_ += length * d;
    slope_ += length * curved_;
    position_ += length * direction_;
    // A short step has run into bounds. The next one gives each variable a curvature of damping/distance to
    // its bound, as affine scaling does. That fades with the gain, so the last steps are Newton's own.
    damping_ = length > 0.5 ? 0 : 10 * std::sqrt(sigma() * -descent * length / static_cast<double>(n_ + m_));
    measure();

    // Criterion (B): the error ‖gradient‖/σ against the length of the whole move, in the norm of the weight.
    const double whole_move =
        std::hypot(move_.norm(), (dual_ - query.tail(n_ + m_)).norm() / std::sqrt(rho() * sigma()));
    // That bound is pessimistic where P = 0, since then σ is all the curvature that it counts on.
    if (gradient_.norm() <= (is_linear() ? 30 : 1) * sigma() * whole_move) return true;
    // On one quadratic piece, a step that gains nothing has reached the rounding.
    return diagonal_ == factorised_ ? gradient_.norm() > before / 2
                                    : length * d.norm() <= epsilon<double> * move_.norm();
  }

  /// The root of the piecewise linear derivative along the direction, by Newton steps inside a bracket.
  double line_minimum(double descent, double curvature) const {
    const auto along = direction_.array();
    double low = 0;
    double high = -descent / curvature;
    double length = std::min(1.0, high);
    for (int count = 0; count < 40; ++count) {
      double slope = descent + length * curvature;
      double bend = curvature;
      for (Index i = 0; i < along.size(); ++i) {
        const double moved = position_[i] + length * along[i];
        const double excess = moved - std::min(std::max(moved, lower_[i]), upper_[i]);
        slope += (rho() * excess - dual_[i]) * along[i];
        bend += excess != 0 ? rho() * along[i] * along[i] : 0;
      }
      if (std::abs(slope) <= 1e-4 * -descent) break;
      (slope < 0 ? low : high) = length;
      length -= slope / bend;
      if (!(length > low && length < high)) length = low > 0 ? std::sqrt(low * high) : high / 4;
    }
    return length;
  }

  const ScaledModel* model_;
  KktSystem<double> kkt_;
  Index n_;
  Index m_;
  V move_, slope_, gradient_, curved_;
  V position_, lower_, upper_, dual_, diagonal_, factorised_, direction_;
  double weight_ = 1;
  double lambda_ = 1;
  double longest_ = 1;
  double damping_ = 0;
  double work_ = 0;
  double allowed_ = 0;
  Index steps_ = 0;
  Index steps_here_ = 0;
  bool finished_ = true;
};

}  // namespace minty::detail
