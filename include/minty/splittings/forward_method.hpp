// 0 = Mx for a β-cocoercive M, such as a gradient: Ty = y − βMy (Kim, §7).
#pragma once

#include <minty/splittings/detail/evaluator.hpp>
#include <minty/splittings/detail/formed.hpp>

namespace minty {
namespace detail {

template <class M, class State>
struct ForwardMap {
  Evaluator<M, State> m;

  typename State::Scalar step;
  bool step_is_chosen;

  double error_gain() const { return step_is_chosen ? 1 / static_cast<double>(step) : 1; }

  void sweep(const State& query, const auto& emit) { emit(m.descend(query, step)); }
};

template <ForwardOperator M>
class ForwardMethod {
 public:
  using DataParts = PartsOf<void, M>;

  ForwardMethod(M m, std::optional<double> step)
      : m_(std::move(m)), step_(cocoercive_step<M>(lipschitz_of(m_), step)), step_is_chosen_(!step) {}

  double step() const { return step_; }

  auto initial_state() const
    requires FixesVector<M>
  {
    return zeros<VectorOf<M>>(size_of(m_));
  }

  template <class State>
  auto bind(const State& start, const Context& /*context*/) {
    return ForwardMap<M, State>{{m_, "the start", start.size()},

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
  if constexpr (detail::check_forward<M>()) {
    return detail::on_one_variable(
        [&]<class Op>(Op&& op) { return detail::ForwardMethod<Op>(std::forward<Op>(op), step); },
        std::move(m));
  }
}

}  // namespace minty
