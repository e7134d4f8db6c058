// What the variants of FRB share. Like `frb`, each keeps its own history, takes only `ProximalPoint`, and
// reports as its residual the norm of a member of the sum of its operators.
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/frb_parts.hpp>
#include <optional>

namespace minty::detail {

/// The given step, or 0.98 of `longest`, below which the method is proven to converge.
inline double frb_variant_step(std::optional<double> given, double longest) {
  if (given) require_positive("step", *given);
  if (given) return *given;
  require(longest > 0, "a step is needed, since a forward operator has no finite lipschitz()");
  return is_finite(longest) ? 0.98 * longest : 1;
}

/// The vectors of a run. At its start x_{−1} = x_0.
template <class State>
struct FrbHistory {
  State field;          ///< B x_k
  State earlier_field;  ///< B x_{k−1}
  State argument;       ///< Of the resolvent.
  State resolved;       ///< Its result: the point that is reported.
  State extra;          ///< What the variant keeps from step to step.
  State work;
  typename State::Scalar step;
  double tolerance = 0;  ///< For an inexact A.
  Certificate certificate = {};

  /// Moves on to the new iterate x.
  void shift(auto& forward, const State& x) {
    earlier_field.swap(field);
    held(forward).apply(x, field);
    require_size("the forward operator's output", field.size(), x.size());
  }

  void resolve(auto& a) { certificate = resolve_into(held(a), argument, step, resolved, tolerance); }

  /// The member of A at `resolved`.
  auto member() const { return (argument - resolved) / step; }
};

/// A `Method` has the operators a and b, a step, and begin(x, h), advance(x, h, next) and residual(h).
template <class Method>
class FrbVariant {
 public:
  using DataParts = PartsOf<void, Method, decltype(Method::a), decltype(Method::b)>;
  static constexpr Traits traits = frb_traits<decltype(Method::a)>;

  explicit FrbVariant(Method method)
      : method_(std::move(method)), size_(common_size("operator B", method_.a, method_.b, method_)) {}

  double step() const { return method_.step; }

  auto initial_state() const
    requires FixesVector<Method, decltype(Method::a), decltype(Method::b)>
  {
    return zeros<VectorOf<Method, decltype(Method::a), decltype(Method::b)>>(size_);
  }

  template <class State>
  struct Map {
    Method* method;
    FrbHistory<State> history;

    void reset(const State& start) { method->begin(start, history); }

    /// An error e of the resolvent changes the member by at most 2e/λ.
    Certificate apply(const State& query, State& image, double tolerance = 0) {
      history.tolerance = tolerance * method->step / 2;
      method->advance(query, history, image);
      return {2 * history.certificate.error / method->step, history.certificate.iterations};
    }

    auto residual() { return method->residual(history); }
    const State& solution(const State& /*image*/) const { return history.resolved; }

    /// In the units of the residual, which is a force.
    Sizes sizes(const State& /*image*/, const auto& robust_norm) const {
      const double evenness = robust_norm.evenness(history.resolved);
      return {robust_norm.plain(history.argument) / method->step * evenness,
              robust_norm.plain(history.field) * evenness};
    }
  };

  template <class State>
  Map<State> bind(const State& start, const Context& /*context*/) {
    require_size("the start", start.size(), size_);
    Map<State> map{
        &method_,
        {start, start, start, start, start, start, static_cast<typename State::Scalar>(method_.step)}};
    map.reset(start);
    return map;
  }

 private:
  Method method_;
  Index size_;
};

/// B x_{−1} = B x_0.
void begin_history(auto& forward, const auto& start, auto& history) {
  history.shift(forward, start);
  history.earlier_field = history.field;
}

}  // namespace minty::detail
