// A forward operator in a splitting: its step, and its values as a source.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/source.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <optional>

namespace minty::detail {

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

  /// x − step·Mx, as a source. The step is a number, or `EntrySteps`.
  auto descend(const V& x, const auto& step) {
    m_->apply(x, result_);
    require_size("the forward operator's output", result_.size(), x.size());
    return source_of(x.data()) - step * source_of(result_.data());
  }

  /// The latest Mx.
  const V& latest() const { return result_; }

 private:
  Reached<M>* m_;
  V result_;
};

}  // namespace minty::detail
