// The subproblem of ADMM and ALM: x = argmin f(x) + (ρ/2)‖Ax − target‖².
#pragma once

#include <minty/linear/identity.hpp>
#include <minty/linear/norm_estimate.hpp>
#include <minty/splittings/detail/iterative_subproblem.hpp>
#include <minty/splittings/detail/quadratic_subproblem.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <variant>

namespace minty {
namespace detail {

template <class Function, Traits Declared>
struct CallableSubproblem {
  static constexpr Traits traits = Declared;

  mutable Function solve_subproblem;
};

template <class F>
concept SolvesItself = requires(const Held<F>& f) { f.solve_subproblem; };

template <bool Met>
struct NeedsSubproblem {
  static_assert(
      Met,
      "minty: this argument must be an operator with resolvent(x, step, out), such as prox::L1{0.1}. Wrap a "
      "lambda in minty::make_resolvent, or a solver of the subproblem in minty::make_subproblem");
  static constexpr bool met = Met;
};

template <class... Fs>
constexpr auto check_subproblems() {
  return NeedsSubproblem<((SolvesItself<Fs> || Resolvent<Fs> || QuadraticFunction<Fs>)&&...)>::met &&
         NeedsOneScalar<(ShareScalar<Fs> && ...)>::met;
}

template <class F, class K>
struct DirectSolver {
  using type = std::monostate;
};
template <QuadraticFunction F, Stored K>
struct DirectSolver<F, K> {
  using type = QuadraticSubproblem<F, K>;
};

/// The function and the matrix, with the factorisation that a splitting keeps from solve to solve.
template <class F, LinearMap K>
class Subproblem {
  static constexpr bool may_be_square = rows_at_compile_time<K> == Eigen::Dynamic ||
                                        cols_at_compile_time<K> == Eigen::Dynamic ||
                                        rows_at_compile_time<K> == cols_at_compile_time<K>;
  static constexpr bool may_use_prox = Resolvent<F> && may_be_square;
  static constexpr bool may_factorise = QuadraticFunction<F> && Stored<K>;
  static constexpr bool may_iterate = !SolvesItself<F> && !may_factorise && !std::same_as<Held<K>, Identity>;

 public:
  static constexpr Traits traits{
      .inexact = traits_of<F>.inexact || may_iterate,
      .estimates_error = traits_of<F>.estimates_error || (may_iterate && !CurvesEverywhere<F, K>),
      .trusted = joint_traits<F, K>.trusted};

  Subproblem(std::string_view function_name, F f, std::string_view map_name, K map)
      : f_(std::move(f)), map_(std::move(map)) {
    require_valid_map(map_name, map_);
    require_size(function_name, size_of(f_), cols());
    if constexpr (may_use_prox) scale_ = identity_scale(map_);
    if constexpr (std::same_as<Held<K>, Identity> && !SolvesItself<F>) {
      require(scale_.has_value(), map_name, " is Identity with scale 0, but its scale must not be 0");
    }
  }

  Index rows() const { return held(map_).rows(); }
  Index cols() const { return held(map_).cols(); }
  const K& map() const { return map_; }
  F& function() { return f_; }

  /// It multiplies both ways, and solves at about that cost again.
  double counted_work(Index size) const { return work_of(f_, cols()) + 4 * work_of(map_, size); }

  /// The ρ at which the penalty curves as much as f does. 0 where unknown.
  template <class Scalar>
  double penalty_hint() const {
    const double step = step_hint(f_);
    if (step == 0) return 0;
    return 1 / (step * std::pow(map_norm<Scalar>(), 2));
  }

  /// ‖A‖, measured once.
  template <class Scalar>
  double map_norm() const {
    if (!norm_) norm_ = scale_ ? std::abs(*scale_) : norm_bound<Scalar>(map_);
    return *norm_;
  }

  /// The work vectors of one run. `Range` is the type of Ax.
  template <class Range>
  class Run {
   public:
    using Scalar = typename Range::Scalar;
    using Unknown = std::conditional_t<std::same_as<Held<K>, Identity>, Range, DomainOf<Scalar, K>>;

    Run(Subproblem& owner, int threads)
        : owner_(&owner),
          pass_(owner.rows(), threads),
          x_(zeros<Unknown>(owner.cols())),
          image_(zeros<Range>(owner.rows())),
          norm_(owner.template map_norm<Scalar>()) {
      if constexpr (may_use_prox) {
        if (owner.scale_) prox_.emplace(owner.f_, "x", owner.cols(), threads);
      }
      if constexpr (may_iterate) {
        if (!owner.scale_) iterative_.emplace(owner.f_, owner.map_);
      }
      if constexpr (may_factorise) {
        if (!owner.scale_ && !owner.direct_) owner.direct_.emplace(held(owner.f_), held(owner.map_));
      }
    }

    const Unknown& x() const { return x_; }
    const Range& image() const { return image_; }
    double map_norm() const { return norm_; }
    /// Whether the latest solve ran long and still fell short.
    bool is_overtaxed() const { return overtaxed_; }
    /// The size of the terms in Ax.
    double terms(const auto& robust_norm) const { return norm_ * robust_norm.plain(x_); }

    /// A run from zero has its inner solver begin there too, as an x from far away may never come back.
    void reset(const auto& start) {
      if (start.isZero(0)) x_.setZero();
    }

    /// Sets x and its image Ax. The tolerance and the certificate are on ρ·Ax.
    Certificate solve(const auto& target, Scalar rho, double tolerance) {
      if constexpr (may_use_prox) {
        if (prox_) return solve_by_prox(target, rho, tolerance);
      }
      Certificate certificate;
      if constexpr (!std::same_as<Held<K>, Identity> || SolvesItself<F>) {
        pass_.assign(image_.data(), target);
        certificate = minimise(rho, tolerance);
        require_size("the subproblem's solution", x_.size(), owner_->cols());
        multiply(owner_->map_, std::as_const(x_), image_);
      }
      return certificate;
    }

   private:
    /// Sets x for the target in `image_`: by the user's solver, a factorisation, or inner iterations.
    Certificate minimise(Scalar rho, [[maybe_unused]] double tolerance) {
      Certificate certificate;
      if constexpr (SolvesItself<F> && traits.inexact) {
        certificate = held(owner_->f_).solve_subproblem(std::as_const(image_), rho, x_, tolerance);
      } else if constexpr (SolvesItself<F>) {
        held(owner_->f_).solve_subproblem(std::as_const(image_), rho, x_);
      } else if constexpr (may_factorise) {
        owner_->direct_->solve(held(owner_->map_), image_, rho, x_);
      } else {
        certificate = iterative_->solve(image_, rho, x_, tolerance);
        overtaxed_ = certificate.error > tolerance && certificate.iterations > long_solve;
      }
      return certificate;
    }

    /// With A = s·I, x = prox_{f/(ρs²)}(target/s).
    Certificate solve_by_prox(const auto& target, Scalar rho, double tolerance) {
      const auto scale = static_cast<Scalar>(*owner_->scale_);
      const auto gain = static_cast<double>(rho * std::abs(scale));
      prox_->aim_at(tolerance / gain);
      pass_.each([solution = prox_->resolve((1 / scale) * target, 1 / (rho * scale * scale)), scale,
                  x = x_.data(), image = image_.data()](auto at) {
        const auto values = solution(at);
        at.store(x, values);
        at.store(image, scale * values);
      });
      return {.error = gain * prox_->certificate().error, .iterations = prox_->certificate().iterations};
    }

    /// A solve that falls short after this many iterations is blamed on the penalty.
    static constexpr Index long_solve = 1000;

    Subproblem* owner_;
    Pass<Range> pass_;
    Unknown x_;
    Range image_;
    double norm_;
    bool overtaxed_ = false;
    std::optional<Resolver<F, Unknown>> prox_;
    std::optional<IterativeSubproblem<F, K, Unknown, Range>> iterative_;
  };

 private:
  F f_;
  K map_;
  std::optional<double> scale_;
  mutable std::optional<double> norm_;
  std::optional<typename DirectSolver<F, K>::type> direct_;
};

}  // namespace detail

/// Stands in for f in `admm` and `alm`: `function(target, rho, x)` sets x = argmin f(x) + (rho/2)‖Ax −
/// target‖². x arrives holding the previous solution, or zero. With `Traits{.inexact = true}` it also takes a
/// tolerance, and returns a `Certificate`; both are on rho·Ax, for which √(2·rho·gap) is a valid error.
template <Traits Declared = Traits{}, std::move_constructible Function>
auto make_subproblem(Function function) {
  return detail::CallableSubproblem<detail::Writing<Function, 2>, Declared>{{std::move(function)}};
}

}  // namespace minty
