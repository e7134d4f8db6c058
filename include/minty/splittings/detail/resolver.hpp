// An operator's resolvent as a step in a fused pass: from a source of arguments to a source of results.
#pragma once

#include <minty/core/detail/source.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entry_steps.hpp>

namespace minty::detail {

/// out = J_{step·A}x. Only an inexact operator reads the tolerance.
template <class Op, class V>
Certificate resolve_into(Op& op, const V& x, ScalarOf<V> step, V& out, [[maybe_unused]] double tolerance) {
  Certificate certificate;
  if constexpr (traits_of<Op>.inexact) {
    certificate = op.resolvent(x, step, out, tolerance);
  } else {
    op.resolvent(x, step, out);
  }
  require_size("the operator's output", out.size(), x.size());
  return certificate;
}

template <class Op, class V>
Certificate resolve_into(Op& op, const V& x, const EntrySteps<ScalarOf<V>>& steps, V& out, double tolerance) {
  if (!steps.vary) return resolve_into(op, x, steps.step, out, tolerance);
  if constexpr (ActsEntrywise<Op>) {
    resolve_entrywise_in(op, steps.scales, x, steps.step, out);
  } else {
    op.resolvent_in(steps.scales, x, steps.step, out);
  }
  return {};
}

/// An entrywise operator is evaluated inside the pass that reads the result. Any other is evaluated at once,
/// on work vectors of type V.
template <class Op, class V>
class Resolver {
 public:
  using Scalar = typename V::Scalar;

  /// `name` is that of the vector which the operator is to act on.
  Resolver(Op& op, std::string_view name, Index size, int threads)
      : op_(&held(op)),
        pass_(size, threads),
        threads_(threads),
        argument_(zeros<V>(ActsEntrywise<Op> || on_moduli ? 0 : size)),
        result_(zeros<V>(ActsEntrywise<Op> ? 0 : size)) {
    require_size(name, size, size_of(op));
  }

  Index size() const { return pass_.size(); }

  /// For an inexact operator: the error allowed in the next results, and what was proved of the latest.
  void aim_at(double tolerance) { tolerance_ = tolerance; }
  Certificate certificate() const { return certificate_; }

  /// J_{step·A}(source). The step is a number, or `EntrySteps`.
  template <class Step>
  auto resolve(const auto& source, const Step& step) {
    if constexpr (ActsEntrywise<Op>) {
      return fuse(op_->template entrywise<Scalar>(), source, step);
    } else if constexpr (on_moduli) {
      return by_moduli(op_->template entrywise<Scalar>(), source, step);
    } else {
      pass_.assign(argument_.data(), source);
      certificate_ = resolve_into(*op_, argument_, step, result_, tolerance_);
      return source_of(result_.data());
    }
  }

  /// J_{step·A⁻¹}(source): the prox of the conjugate. By Moreau's identity, x − step · J_{A/step}(x/step).
  auto resolve_inverse(const auto& source, const auto& step) {
    if constexpr (ActsEntrywise<Op>) {
      return fuse(conjugate_formula<Scalar>(*op_), source, step);
    } else if constexpr (on_moduli) {
      return by_moduli(conjugate_formula<Scalar>(*op_), source, step);
    } else {
      const auto inverse = 1 / step;
      const auto result = resolve(inverse * source, inverse);
      return step * (source_of(std::as_const(argument_).data()) - result);
    }
  }

 private:
  static constexpr bool on_moduli = requires { requires Held<Op>::acts_on_moduli; };

  /// The last blocks of a pass would part a complex entry, so this has a pass of its own.
  auto by_moduli(const auto& prox, const auto& source, Scalar step) {
    store_by_moduli(Pass<Vector<Scalar>>(size() / 2, threads_), result_.data(), source,
                    [prox, step](auto at, const auto& moduli) { return prox(at, moduli, at(step)); });
    return source_of(result_.data());
  }

  static auto fuse(const auto& prox, const auto& source, Scalar step) {
    return as_source(
        [prox, source, step]<class At>(At at) -> ValuesAt<At> { return prox(at, source(at), at(step)); });
  }

  static auto fuse(const auto& prox, const auto& source, const EntrySteps<Scalar>& steps) {
    return as_source([prox, source, step = source_of(steps)]<class At>(At at) -> ValuesAt<At> {
      return prox(at, source(at), step(at));
    });
  }

  Reached<Op>* op_;
  Pass<V> pass_;
  int threads_;
  V argument_;
  V result_;
  double tolerance_ = 0;
  Certificate certificate_;
};

}  // namespace minty::detail
