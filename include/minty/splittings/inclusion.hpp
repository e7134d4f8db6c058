// 0 ∈ Ax, by the resolvent itself: Ty = J_{λA} y.
#pragma once

#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/resolver.hpp>
#include <minty/splittings/tuned_step.hpp>

namespace minty {
namespace detail {

template <class A, class State>
class InclusionMap {
 public:
  using Scalar = typename State::Scalar;

  InclusionMap(A& a, TunedStep& tuned, double hint, Index size, const Context& context)
      : tuned_(&tuned), hint_(hint), a_(a, "the start", size, context.threads), pass_(size, context.threads) {
    set_step(tuned.value());
  }

  double step_size() const { return static_cast<double>(step_); }
  void set_step(double step) { step_ = static_cast<Scalar>(step); }

  void sweep(const State& query, const auto& sink) {
    const auto y = source_of(query.data());
    pass_.each([sink, y, image = a_.resolve(y, step_)](auto at) { sink(at, y(at), image(at)); });
  }

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    a_.aim_at(tolerance);
    sweep(query, KeepImage<Scalar>{image.data()});
    return a_.certificate();
  }

  Sizes sizes(const State& image, const auto& ruler) const {
    return {.primal = ruler(image), .terms = ruler.norm(image) * tuned_->noise_growth<Scalar>(hint_)};
  }
  double error_gain() const { return tuned_->is_tuned() ? 1 / step_size() : 1; }

  /// A longer step would only shift the work to an inner solver.
  bool retune(State& /*state*/) {
    if (traits_of<A>.inexact || !tuned_->grow<Scalar>()) return false;
    set_step(tuned_->value());
    return true;
  }

 private:
  TunedStep* tuned_;
  double hint_;
  Scalar step_ = 1;
  Resolver<A, State> a_;
  Pass<State> pass_;
};

template <class A>
concept IsConvexFunction = traits_of<A>.subdifferential || Held<A>::is_given_as_function;

template <Resolvent A>
class Inclusion {
 public:
  using is_splitting = void;
  static constexpr Traits traits = with_trait(joint_traits<A>, &Traits::subdifferential, IsConvexFunction<A>);

  Inclusion(A a, std::optional<double> step)
      : a_(std::move(a)), hint_(step_hint(a_)), step_("step", step, [&] { return hint_; }) {}

  double step() const { return step_.value(); }

  auto initial_state() const
    requires FixesVector<A>
  {
    return zeros<VectorOf<A>>(size_of(a_));
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    const auto map = [&] { return InclusionMap<A, State>(a_, step_, hint_, start.size(), context); };
    if (!traits_of<A>.indicator && !context.steps_are_set) search_step(step_, start, map);
    return map();
  }

 private:
  A a_;
  double hint_;
  TunedStep step_;
};

}  // namespace detail

/// Finds a zero of A. The state is x itself.
template <class A>
auto inclusion(A a, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>()) return detail::Inclusion<A>(std::move(a), step);
}

}  // namespace minty
