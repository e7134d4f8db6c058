// An operator on matrices or on complex entries, as one on the flat real vectors of a splitting.
#pragma once

#include <minty/core/detail/form.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/conjugate_values.hpp>
#include <minty/operators/detail/entrywise.hpp>

namespace minty::detail {

/// Neither built in, nor a built-in rule around a user's part.
template <class Op>
concept IsUsersOwn = !traits_of<Op>.trusted && !requires { typename Held<Op>::DataParts; };

template <class Op, class V>
concept ActsOn = ResolvesOn<Reached<Op>, V> || AppliesTo<Reached<Op>, V>;

/// An Eigen::Ref to a vector takes any matrix, even one that lies by rows, until it is compiled.
template <class Op, class Matrix>
concept WrittenFor =
    ActsOn<Op, Matrix> &&
    !((
          requires { &Held<Op>::resolvent; } || requires { &Held<Op>::apply; }) &&
      ActsOn<Op, Eigen::Matrix<ScalarOf<Matrix>, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>);

template <class V, bool IsComplex>
struct FlatVectorOf {
  using type = Vector<RealOf<V>, IsComplex ? doubled(V::SizeAtCompileTime) : V::SizeAtCompileTime>;
};
template <bool IsComplex>
struct FlatVectorOf<void, IsComplex> {
  using type = void;
};

template <class Op, class OwnForm>
class Flattened {
 public:
  using DataParts = PartsOf<void, RealPartsOf<Op>>;
  using Vector = typename FlatVectorOf<VectorOf<Op>, OwnForm::is_complex>::type;
  static constexpr bool leaves_scalar_open = !FixesScalar<Op>;
  static constexpr bool acts_entrywise = ActsEntrywise<Op> && on_complex_of<Op> == OnComplex::parts;
  /// Then `entrywise` is the formula for the moduli.
  static constexpr bool acts_on_moduli = OwnForm::is_complex && on_complex_of<Op> == OnComplex::moduli;
  static constexpr bool is_nonnegative = IsNonnegative<Op>;
  static constexpr double lipschitz_margin = lipschitz_margin_of<Op>;
  static constexpr Traits traits = with_trait(traits_of<Op>, &Traits::separable, acts_entrywise);

  Flattened(Op op, OwnForm form) : op_(std::move(op)), form_(form), size_(form.flat_size(size_of(op_))) {
    if constexpr (OwnForm::is_complex) require_fit_for_complex(op_);
  }

  Index size() const { return size_; }
  double lipschitz() const { return lipschitz_of(op_); }
  double counted_work(Index size) const { return work_of(op_, size); }
  double step_hint() const { return detail::step_hint(op_); }

  double hessian() const
    requires requires(const Held<Op>& op) {
      { op.hessian() } -> Number;
    }
  {
    return held(op_).hessian();
  }

  template <Dense X>
  ResolventResult<Op> resolvent(const X& x, ScalarOf<X> step, auto&& out,
                                std::same_as<double> auto... tolerance) const
    requires Resolvent<Op>
  {
    [[maybe_unused]] Certificate certificate;
    write(x, out, [&](const auto& in, auto& result) {
      if constexpr (traits.inexact) {
        certificate = held(op_).resolvent(in, step, result, tolerance...);
      } else {
        held(op_).resolvent(in, step, result);
      }
    });
    if constexpr (traits.inexact) return certificate;
  }

  void apply(const Dense auto& x, auto&& out) const
    requires ForwardOperator<Op>
  {
    write(x, out, [&](const auto& in, auto& result) { held(op_).apply(in, result); });
  }

  template <Dense X>
  ScalarOf<X> value(const X& x) const
    requires HasValue<Op, typename OwnForm::template Plain<X>>
  {
    return static_cast<ScalarOf<X>>(held(op_).value(argument(contiguous(x))));
  }

  template <Dense Y>
  ScalarOf<Y> conjugate_value(const Y& y) const
    requires HasConjugateValue<Op, typename OwnForm::template Plain<Y>>
  {
    return static_cast<ScalarOf<Y>>(held(op_).conjugate_value(argument(contiguous(y))));
  }

  template <Dense Y>
  ScalarOf<Y> conjugate_share(const Y& y) const
    requires HasConjugateShare<Op, typename OwnForm::template Plain<Y>>
  {
    return held(op_).conjugate_share(argument(contiguous(y)));
  }

  template <class Scalar>
  auto entrywise() const {
    return held(op_).template entrywise<Scalar>();
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return conjugate_formula<Scalar>(held(op_));
  }

 private:
  /// A matrix only for an operator that wants one.
  template <class X>
  auto form_for() const {
    if constexpr (!OwnForm::is_matrix || ReadsShape<Op>) {
      return form_;
    } else if constexpr (requires {
                           requires IsUsersOwn<Op> && WrittenFor<Op, typename OwnForm::template Plain<X>>;
                         }) {
      return form_;
    } else {
      return Form<OwnForm::is_complex>{};
    }
  }

  /// A view for a built-in operator. A user's may take plain types only, and gets a copy.
  template <class X>
  decltype(auto) argument(const X& x) const {
    if constexpr (IsUsersOwn<Op>) {
      const auto view = form_for<X>().view(x);
      return std::as_const(argument_.get<typename decltype(view)::PlainObject>() = view);
    } else {
      return form_for<X>().view(x);
    }
  }

  template <class X>
  void write(const X& x, auto& out, const auto& call) const {
    auto view = form_for<X>().view(out);
    if constexpr (IsUsersOwn<Op>) {
      auto& result = result_.get<typename decltype(view)::PlainObject>();
      result.resize(view.rows(), view.cols());
      call(argument(contiguous(x)), result);
      require(result.rows() == view.rows() && result.cols() == view.cols(), "the operator's output is ",
              result.rows(), " by ", result.cols(), ", but must be ", view.rows(), " by ", view.cols());
      view = result;
    } else {
      call(argument(contiguous(x)), view);
    }
  }

  mutable Op op_;
  OwnForm form_;
  Index size_;
  Cache argument_;
  Cache result_;
};

/// The operator itself wherever that will do, so that it fuses as on a flat variable.
template <class Op, class OwnForm>
auto flattened(Op op, const OwnForm& form) {
  if constexpr (OwnForm::is_matrix) {
    common_shape("an operator's matrix", form.shape, op);
    form.flat_size(size_of(op));
    require_fits(op, form.shape);
  }
  if constexpr (requires { held(op).solve_subproblem; }) {
    static_assert(!OwnForm::is_complex, "minty: make_subproblem works on real vectors only");
    return op;
  } else if constexpr (requires { held(op).real_twin(); }) {
    if constexpr (std::same_as<Op, Held<Op>>) {
      return std::move(op.real_twin());
    } else {
      return std::ref(held(op).real_twin());
    }
  } else if constexpr (OwnForm::is_complex) {
    if constexpr (NeedsComplexMeaning<on_complex_of<Op> != OnComplex::undefined>::met)
      return Flattened<Op, OwnForm>(std::move(op), form);
  } else if constexpr (OwnForm::is_matrix && (ReadsShape<Op> || IsUsersOwn<Op>)) {
    return Flattened<Op, OwnForm>(std::move(op), form);
  } else {
    return op;
  }
}

}  // namespace minty::detail
