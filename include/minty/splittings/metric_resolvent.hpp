// Solves (M + step·A)x ∋ rhs, for a symmetric positive definite metric M.
#pragma once

#include <Eigen/LU>
#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entrywise.hpp>
#include <optional>

namespace minty {
namespace detail {

template <class Function>
struct CallableInMetric {
  mutable Function solve_in_metric;
};

template <class M>
concept DiagonalMetric = Dense<Held<M>> && Held<M>::ColsAtCompileTime == 1;

template <class A>
concept SolvesInMetric = requires(const Held<A>& a) { a.solve_in_metric; };

template <bool Met>
struct NeedsMetricSolver {
  static_assert(Met,
                "minty: in a metric, the operator must be Affine, or entrywise with a vector for a diagonal "
                "metric, or your own solver wrapped in minty::make_metric_resolvent");
  static constexpr bool met = Met;
};

template <class A, class M>
constexpr auto check_metric() {
  constexpr bool affine = requires(const Held<A>& a) { a.matrix(), a.offset(); };
  constexpr bool valid =
      LinearMap<M> && (SolvesInMetric<A> || (affine && Stored<M>) || (ActsEntrywise<A> && DiagonalMetric<M>));
  return NeedsMetricSolver<valid>::met;
}

template <class A, LinearMap M>
class MetricResolvent {
  using Scalar = CommonScalar<M, A>;

 public:
  using DataParts = PartsOf<MetricResolvent, A, M>;
  using Vector = RangeOf<Scalar, M>;

  MetricResolvent(A a, M metric) : a_(std::move(a)), metric_(std::move(metric)) {
    require_valid_map("the metric", metric_);
    require_size("the operator", size_of(a_), size());
    if constexpr (DiagonalMetric<M>) {
      require_positive("the metric", held(metric_));
    } else {
      require(held(metric_).cols() == size(), "the metric is ", size(), " by ", held(metric_).cols(),
              ", but must be square");
    }
  }

  Index size() const { return held(metric_).rows(); }

  template <class Real>
  double metric_norm() const {
    if constexpr (DiagonalMetric<M>) {
      return static_cast<double>(held(metric_).template lpNorm<Eigen::Infinity>());
    } else {
      return norm_bound<Real>(metric_);
    }
  }

  /// out = Mx.
  void weigh(const auto& x, auto& out) const {
    if constexpr (DiagonalMetric<M>) {
      out = held(metric_).cwiseProduct(x);
    } else {
      multiply(metric_, x, out);
    }
  }

  /// It may overwrite `rhs`.
  template <class V>
  void solve(V& rhs, typename V::Scalar step, V& out) {
    if constexpr (SolvesInMetric<A>) {
      held(a_).solve_in_metric(std::as_const(rhs), step, out);
      require_size("the operator's output", out.size(), size());
    } else if constexpr (ActsEntrywise<A>) {
      transform(rhs, out,
                [step, m = lanes<Scalar>(metric_), prox = held(a_).template entrywise<Scalar>()]<class B>(
                    auto at, const B& values) { return prox(at, B(values / at(m)), B(step / at(m))); });
    } else {
      if (std::exchange(factor_step_, step) != step)
        factor_.emplace(Square(metric_matrix() + step * held(a_).matrix()));
      rhs -= step * held(a_).offset();
      out = factor_->solve(rhs);
    }
  }

 private:
  using Square = Eigen::Matrix<Scalar, Vector::SizeAtCompileTime, Vector::SizeAtCompileTime>;

  Square metric_matrix() const {
    if constexpr (DiagonalMetric<M>) {
      return held(metric_).asDiagonal();
    } else {
      return held(metric_);
    }
  }

  A a_;
  M metric_;
  std::optional<Eigen::PartialPivLU<Square>> factor_;
  Scalar factor_step_ = 0;
};

}  // namespace detail

/// Stands in for A in `preconditioned` and `metric_frb`: `function(rhs, step, out)` solves (M + step·A)out ∋
/// rhs.
template <std::move_constructible Function>
auto make_metric_resolvent(Function function) {
  return detail::CallableInMetric<detail::Writing<Function, 2>>{{std::move(function)}};
}

}  // namespace minty
