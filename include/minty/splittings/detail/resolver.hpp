// An operator's resolvent as a step in a fused pass: from a source of arguments to a source of results.
#pragma once

#include <minty/core/detail/source.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entrywise.hpp>

namespace minty::detail {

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

  /// J_{step·A}(source).
  auto resolve(const auto& source, Scalar step) {
    if constexpr (ActsEntrywise<Op>) {
      return fuse(op_->template entrywise<Scalar>(), source, step);
    } else if constexpr (on_moduli) {
      return by_moduli(op_->template entrywise<Scalar>(), source, step);
    } else {
      pass_.assign(argument_.data(), source);
      if constexpr (traits_of<Op>.inexact) {
        certificate_ = op_->resolvent(std::as_const(argument_), step, result_, tolerance_);
      } else {
        op_->resolvent(std::as_const(argument_), step, result_);
      }
      require_size("the operator's output", result_.size(), pass_.size());
      return source_of(result_.data());
    }
  }

  /// J_{step·A⁻¹}(source): the prox of the conjugate. By Moreau's identity, x − step · J_{A/step}(x/step).
  auto resolve_inverse(const auto& source, Scalar step) {
    if constexpr (ActsEntrywise<Op>) {
      return fuse(conjugate_formula<Scalar>(*op_), source, step);
    } else if constexpr (on_moduli) {
      return by_moduli(conjugate_formula<Scalar>(*op_), source, step);
    } else {
      const Scalar inverse = 1 / step;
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

  Reached<Op>* op_;
  Pass<V> pass_;
  int threads_;
  V argument_;
  V result_;
  double tolerance_ = 0;
  Certificate certificate_;
};

}  // namespace minty::detail
