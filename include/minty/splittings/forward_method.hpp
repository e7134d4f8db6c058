// 0 = Mx for a β-cocoercive M, such as a gradient: Ty = y − βMy (Kim, §7).
#pragma once

#include <minty/core/blocks.hpp>
#include <minty/core/detail/ruler.hpp>
#include <minty/operators/parts.hpp>
#include <optional>

namespace minty {
namespace detail {

/// The given step, or `share`/L for an operator that is (1/L)-cocoercive.
template <class M>
double cocoercive_step(double lipschitz, std::optional<double> given, double share = 1) {
  if (given) require_positive("step", *given);
  if (given) return *given;
  require(traits_of<M>.cocoercive && is_finite(lipschitz),
          "a step is needed, since the forward operator does not declare that it is cocoercive "
          "with a finite lipschitz()");
  return lipschitz > 0 ? share / lipschitz : 1;
}

/// A forward operator as a step in a fused pass.
template <class M, class V>
class Evaluator {
 public:
  Evaluator(M& m, std::string_view name, Index size) : m_(&held(m)), result_(zeros<V>(size)) {
    require_size(name, size, size_of(m));
  }

  /// x − step·Mx, as a source.
  auto descend(const V& x, typename V::Scalar step) {
    m_->apply(x, result_);
    require_size("the forward operator's output", result_.size(), x.size());
    return [step, from = x.data(), slope = result_.data()]<class At>(At at) -> ValuesAt<At> {
      return at(from) - step * at(slope);
    };
  }

  /// The latest Mx.
  const V& latest() const { return result_; }

 private:
  Reached<M>* m_;
  V result_;
};

template <class M, class State>
struct ForwardMap {
  Evaluator<M, State> m;
  Pass<State> pass;
  typename State::Scalar step;
  bool step_is_chosen;

  double error_gain() const { return step_is_chosen ? 1 / static_cast<double>(step) : 1; }

  void sweep(const State& query, const auto& sink) {
    pass.each(
        [sink, y = query.data(), image = m.descend(query, step)](auto at) { sink(at, at(y), image(at)); });
  }

  void apply(const State& query, State& image) {
    sweep(query, KeepImage<typename State::Scalar>{image.data()});
  }
};

template <ForwardOperator M>
class ForwardMethod {
 public:
  using is_splitting = void;

  ForwardMethod(M m, std::optional<double> step)
      : m_(std::move(m)), step_(cocoercive_step<M>(lipschitz_of(m_), step)), step_is_chosen_(!step) {}

  double step() const { return step_; }

  auto initial_state() const
    requires FixesVector<M>
  {
    return zeros<VectorOf<M>>(size_of(m_));
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    return ForwardMap<M, State>{{m_, "the start", start.size()},
                                Pass<State>(start.size(), context.threads),
                                static_cast<typename State::Scalar>(step_),
                                step_is_chosen_};
  }

 private:
  M m_;
  double step_;
  bool step_is_chosen_;
};

}  // namespace detail

/// The step must not pass β. Left out, it is 1/lipschitz() of an operator that is declared cocoercive.
template <class M>
auto forward_method(M m, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_forward<M>()) return detail::ForwardMethod<M>(std::move(m), step);
}

}  // namespace minty
