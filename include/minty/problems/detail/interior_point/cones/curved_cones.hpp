// The curved cones of a program, as an interior-point iteration sees them. Their rows are equations A·x + s =
// b, in which the slack gives way by ds = target − H·dz.
#pragma once

#include <minty/problems/detail/interior_point/cones/cone_kkt.hpp>
#include <minty/problems/detail/interior_point/cones/lorentz_cone.hpp>
#include <minty/problems/detail/interior_point/cones/semidefinite_cone.hpp>
#include <minty/problems/detail/interior_point/cones/triple_cone.hpp>

namespace minty::detail {

static_assert(ExplicitCone<LorentzCone<3>> && ExplicitCone<TripleCone> && EliminatedCone<SemidefiniteCone>);

/// A `ConeProduct`, which says what the members do.
class CurvedCones {
  using V = Eigen::VectorXd;

 public:
  CurvedCones(const StackedProgram& program, std::vector<MatrixTerms> blocks, const FactorLimits& limits)
      : program_(&program), kkt_(program, blocks, limits), n_(program.n), m_(program.m) {
    for (MatrixTerms& block : blocks) matrices_.emplace_back(std::move(block), limits.interrupt);
    for (const ConeBlock& cone : program.cones) {
      if (cone.kind == ConeKind::exponential || cone.kind == ConeKind::power) {
        triples_.emplace_back(cone);
      } else if (cone.kind != ConeKind::semidefinite) {
        cone.size == 3 ? void(small_.emplace_back(cone)) : void(large_.emplace_back(cone));
      }
      if (cone.kind == ConeKind::semidefinite) continue;
      if (runs_.empty() || runs_.back().second != cone.first) runs_.emplace_back(cone.first, 0);
      runs_.back().second = cone.end();
    }
    for_all([&](const auto& cone) { degree_ += cone.degree(); });
  }

  const SparseLdlt<double>& factor() const { return kkt_.factor(); }
  double degree() const { return degree_; }
  const V& slack() const { return s_; }

  double step_work() const {
    double work = 0;
    for (const SemidefiniteCone& cone : matrices_) work += cone.step_work();
    return work;
  }

  void reset() {
    for (V* vector : {&s_, &target_, &images_}) vector->setZero(m_);
    add_axis(1, s_);
    z_ = s_;
    accepts(point(), 0);
    linearise();
  }

  void loosen(double* offset) const {
    for (const ConeBlock& cone : program_->cones) {
      for_axis(cone, [&](Index k, double e) {
        if (e * bound(cone.first + k) > 0) offset[cone.first + k] = 0;
      });
    }
  }

  PrimalDual least_shifts(const double* w, const double* y, PrimalDual units) {
    next_s_.setZero(m_);
    next_z_.setZero(m_);
    for_rows([&](Index i) { next_s_[i] = (bound(i) - w[i]) / units.primal, next_z_[i] = y[i] / units.dual; });
    const StepLengths depth = largest_step({next_s_.data(), next_z_.data()}, {1, 1});
    const double multiplier = std::max(next_z_.lpNorm<Eigen::Infinity>(), 1 / depth.dual);
    return {tuning::cone_start_margin * units.primal / depth.primal,
            tuning::cone_start_margin * units.dual * multiplier};
  }

  void enter(const double* w, PrimalDual shifts, double* y) {
    constexpr int most_doublings = 200;
    bool is_inside = false;
    for (int count = 0; count < most_doublings && !is_inside; ++count, shifts.primal *= 2) {
      for_rows([&](Index i) { s_[i] = bound(i) - w[i]; });
      add_axis(shifts.primal, s_);
      is_inside = true;
      for_all([&](auto& cone) {
        is_inside = is_inside && cone.centre(&s_[cone.first], shifts.primal * shifts.dual, &z_[cone.first]);
      });
    }
    accepts(point(), 0);
    for_rows([&](Index i) { y[i] = z_[i]; });
  }

  void add_slack(double* w) const {
    // What is left is rounding. Without it, the products of a semidefinite block with its residual are free.
    constexpr double rounding = 1e-14;
    for_rows([&](Index i) {
      const double sum = w[i] + s_[i];
      w[i] = std::abs(sum - bound(i)) <= rounding * (std::abs(w[i]) + std::abs(s_[i])) ? bound(i) : sum;
    });
  }

  double products() const { return s_.dot(z_); }
  double products(RowPair direction, StepLengths step) const {
    return (s_ + step.primal * V::Map(direction.s, m_)).dot(z_ + step.dual * V::Map(direction.z, m_));
  }

  void linearise() {
    for_explicit([&](auto& cone) { cone.linearise(point().from(cone.first), kkt_.scaling(cone.first)); });
    for (SemidefiniteCone& cone : matrices_) cone.linearise(point().from(cone.first));
  }

  void factorise(const V& diagonal) {
    if (!runs_.empty()) delta_ = 1 / diagonal[n_ + runs_.front().first];
    kkt_.factorise(diagonal, [&](const auto& add) {
      for (SemidefiniteCone& cone : matrices_) cone.add_schur(add);
    });
  }

  void drop_target() {
    target_.setZero();
    for (SemidefiniteCone& cone : matrices_) cone.drop_target();
  }

  void target_zero() {
    for_explicit_rows([&](Index i) { target_[i] = -s_[i]; });
    for (SemidefiniteCone& cone : matrices_) cone.target_zero();
  }

  void target_path(double mu, RowPair direction) {
    for_explicit([&](const auto& cone) {
      cone.target_path(point().from(cone.first), mu, direction.from(cone.first), &target_[cone.first]);
    });
    for (SemidefiniteCone& cone : matrices_) cone.target_path(mu, direction.from(cone.first));
  }

  void solve(V& x) {
    for_explicit_rows([&](Index i) { images_[i] = x[n_ + i] -= target_[i]; });
    solve_for_images(x, true);
  }

  void correct(V& x, const double* images) {
    for_explicit_rows([&](Index i) { images_[i] = images[i]; });
    for (const SemidefiniteCone& cone : matrices_)
      next_s_.segment(cone.first, cone.size()) =
          V::Map(images + cone.first, cone.size()) - x.segment(n_ + cone.first, cone.size());
    solve_for_images(x, false);
    for (const SemidefiniteCone& cone : matrices_)
      images_.segment(cone.first, cone.size()) += next_s_.segment(cone.first, cone.size());
  }

  void put_images(double* dw) const {
    for_rows([&](Index i) { dw[i] = images_[i]; });
  }

  void find_slack_direction(const double* violation, const double* dw, const double* dz, V& ds) const {
    if (ds.size() != m_) ds.setZero(m_);
    for_rows([&](Index i) { ds[i] = -violation[i] - dw[i]; });
    for_explicit_rows([&](Index i) { ds[i] += delta_ * dz[i]; });
  }

  StepLengths largest_step(RowPair direction, StepLengths most) {
    constexpr double enough = 1.2;
    if (degree_ == 0) return most;
    StepLengths largest_step{std::min(most.primal, enough), std::min(most.dual, enough)};
    for_all(
        [&](auto& cone) { cone.limit(point().from(cone.first), direction.from(cone.first), largest_step); });
    return largest_step;
  }

  double largest_fraction(StepLengths largest_step) const {
    const double reach = std::min({largest_step.primal, largest_step.dual, 1.0});
    const double low = matrices_.empty() && triples_.empty() ? 0.95 : 0.9;
    return degree_ == 0 ? 1 : low + (0.99 - low) * reach;
  }

  StepLengths advance(RowPair direction, StepLengths step, const auto& tau_after, const auto& mu_after) {
    constexpr int most_tries = 30;
    for (int count = 0; count <= most_tries; ++count) {
      const double shrink = count == 0 ? 1 : count < most_tries ? 0.9 - 0.02 * count : 0;
      step = {shrink * step.primal, shrink * step.dual};
      next_s_ = s_;
      next_z_ = z_;
      for_rows([&](Index i) {
        next_s_[i] += step.primal * direction.s[i], next_z_[i] += step.dual * direction.z[i];
      });
      const double tau = tau_after(step);
      if (tau != 1) next_s_ /= tau, next_z_ /= tau;
      if (accepts({next_s_.data(), next_z_.data()}, triples_.empty() ? 0 : mu_after(step) / (tau * tau)))
        break;
    }
    s_.swap(next_s_);
    z_.swap(next_z_);
    return step;
  }

 private:
  RowPair point() const { return {s_.data(), z_.data()}; }
  double bound(Index row) const { return program_->upper[n_ + row]; }

  /// The cones whose scaling is in the sparse system.
  void for_explicit(const auto& visit) {
    for (auto& cone : small_) visit(cone);
    for (auto& cone : large_) visit(cone);
    for (auto& cone : triples_) visit(cone);
  }

  void for_all(const auto& visit) {
    for_explicit(visit);
    for (auto& cone : matrices_) visit(cone);
  }

  void for_explicit_rows(const auto& visit) const {
    for (const auto& [first, end] : runs_) {
      for (Index i = first, last = end; i < last; ++i) visit(i);
    }
  }

  void for_rows(const auto& visit) const {
    for_explicit_rows(visit);
    for (const SemidefiniteCone& cone : matrices_) {
      for (Index i = cone.first, last = i + cone.size(); i < last; ++i) visit(i);
    }
  }

  void add_axis(double amount, V& v) const {
    for (const ConeBlock& cone : program_->cones)
      for_axis(cone, [&](Index k, double e) { v[cone.first + k] += amount * e; });
  }

  bool accepts(RowPair at, double mu) {
    bool holds = true;
    for_all([&](auto& cone) { holds = holds && cone.accepts(at.from(cone.first), mu); });
    return holds;
  }

  /// Adds (H + δ)·dz to the images of the explicit cones. Those of the others become A·dx.
  void solve_for_images(V& x, bool with_target) {
    double* rows = x.data() + n_;
    for (SemidefiniteCone& cone : matrices_) cone.eliminate(rows + cone.first, with_target, x.data());
    kkt_.solve_in_place(x);
    for_explicit_rows([&](Index i) { images_[i] += delta_ * rows[i]; });
    kkt_.add_scaled(rows, images_.data());
    for (SemidefiniteCone& cone : matrices_) {
      images_.segment(cone.first, cone.size()).setZero();
      cone.terms.add_image(x.data(), &images_[cone.first]);
      cone.recover(&images_[cone.first], with_target, rows + cone.first);
    }
  }

  const StackedProgram* program_;
  ConeKkt kkt_;
  Index n_;
  Index m_;
  std::vector<LorentzCone<3>> small_;
  std::vector<LorentzCone<any_size>> large_;
  std::vector<TripleCone> triples_;
  std::vector<SemidefiniteCone> matrices_;
  std::vector<std::pair<Index, Index>> runs_;  // Of the rows of the explicit cones.
  double degree_ = 0;
  double delta_ = 0;
  V s_, z_, target_, images_, next_s_, next_z_;  // By rows, and zero outside the cones.
};

}  // namespace minty::detail
