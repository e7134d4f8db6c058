// f₁(x₁) + f₂(x₂) + ..., or the same of operators, over consecutive blocks of x.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/conjugate_values.hpp>
#include <minty/operators/detail/entry_steps.hpp>
#include <tuple>
#include <vector>

namespace minty {

/// An operator and the length of its block. That can be left out where the operator's data fix it.
template <Resolvent Op>
struct Part {
  Op op;
  Index size = any_size;
};

template <class Op, class... Size>
Part(Op, Size...) -> Part<Op>;

namespace detail {

/// A part, with a plain vector for its block: a user's operator may take nothing else.
template <class Op>
struct BoundPart {
  explicit BoundPart(Part<Op> part)
      : op(std::move(part.op)), size(part.size == any_size ? size_of(op) : part.size) {
    require(size != any_size, "a part of a separable sum needs its size, as in Part{op, 10}");
    require(size >= 0, "a part has size ", size, ", but must have size >= 0");
    require_size("a part", size, size_of(op));
  }

  template <class X>
  auto& block_of(const X& x, Index first) const {
    return scratch.of_size<typename X::Scalar>(size) = x.segment(first, size);
  }

  mutable Op op;
  Index size;
  Scratch scratch;
  Scratch second;
};

template <class... Ops>
inline constexpr Traits common_traits{.subdifferential = (traits_of<Ops>.subdifferential && ...),
                                      .separable = (traits_of<Ops>.separable && ...),
                                      .indicator = (traits_of<Ops>.indicator && ...),
                                      .homogeneous = (traits_of<Ops>.homogeneous && ...),
                                      .cocoercive = (traits_of<Ops>.cocoercive && ...),
                                      .trusted = (traits_of<Ops>.trusted && ...)};

/// `Parts` is a tuple or a std::vector of `BoundPart`s of these operators.
template <class Parts, class... Ops>
class SeparableSum {
  static_assert(!(traits_of<Ops>.inexact || ...), "minty: a separable sum needs exact resolvents");

 public:
  using DataParts = PartsOf<SeparableSum, Ops...>;
  using Vector = detail::Vector<CommonScalar<void*, Ops...>>;
  static constexpr bool leaves_scalar_open = !(FixesScalar<Ops> || ...);
  static constexpr OnComplex on_complex = handed_on<Ops...>;
  static constexpr Traits traits = common_traits<Ops...>;
  /// A part that takes no step for each entry is one group.
  using Groupwise = SeparableSum;
  static constexpr double lipschitz_margin = std::max({1.0, lipschitz_margin_of<Ops>...});

  explicit SeparableSum(Parts parts) : parts_(std::move(parts)) {
    for_parts([&](const auto& part, Index /*first*/) { size_ += part.size; });
  }

  Index size() const { return size_; }
  Parts& parts() { return parts_; }
  const Parts& parts() const { return parts_; }

  double lipschitz() const {
    double largest = 0;
    for_parts([&](const auto& part, Index /*first*/) { largest = std::max(largest, lipschitz_of(part.op)); });
    return largest;
  }

  /// The mean of the hints that there are.
  double step_hint() const {
    double sum = 0;
    double count = 0;
    for_parts([&](const auto& part, Index /*first*/) {
      const double hint = detail::step_hint(part.op);
      sum += hint;
      count += hint > 0 ? 1 : 0;
    });
    return count > 0 ? sum / count : 0;
  }

  template <Dense X, class Scalar = RealOf<X>>
  Scalar value(const X& x) const
    requires(HasValue<Ops, detail::Vector<ScalarOf<X>>> && ...)
  {
    check_argument(*this, x);
    Scalar sum = 0;
    for_parts([&](const auto& part, Index first) { sum += held(part.op).value(part.block_of(x, first)); });
    return sum;
  }

  template <Dense Y>
  RealOf<Y> conjugate_value(const Y& y) const
    requires(KnowsConjugate<Ops, detail::Vector<ScalarOf<Y>>> && ...)
  {
    check_argument(*this, y);
    RealOf<Y> sum = 0;
    for_parts([&](const auto& part, Index first) {
      sum += conjugate_value_of(part.op, part.block_of(y, first), part.second);
    });
    return sum;
  }

  template <Dense Y>
  RealOf<Y> conjugate_share(const Y& y) const {
    RealOf<Y> share = 1;
    for_parts([&](const auto& part, Index first) {
      share = std::min(share, conjugate_share_of(part.op, part.block_of(y, first), part.second));
    });
    return share;
  }

  template <Dense X>
  void apply(const X& x, auto&& out) const
    requires(ForwardOperator<Ops> && ...)
  {
    check_call(*this, x, out);
    for_parts([&](const auto& part, Index first) {
      auto& slope = part.second.template of_size<typename X::Scalar>(part.size);
      held(part.op).apply(std::as_const(part.block_of(x, first)), slope);
      out.segment(first, part.size) = slope;
    });
  }

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    for_parts([&](const auto& part, Index first) {
      auto& block = part.block_of(x, first);
      held(part.op).resolvent(std::as_const(block), step, block);
      out.segment(first, part.size) = block;
    });
  }

  template <class Scalar>
  void resolvent_in(const Scalar* scales, const Dense auto& x, Scalar step, auto&& out) const {
    for_parts([&]<class Op>(const BoundPart<Op>& part, Index first) {
      auto& block = part.block_of(x, first);
      if constexpr (ActsEntrywise<Op>) {
        resolve_entrywise_in(part.op, scales + first, block, step, block);
      } else if constexpr (ActsGroupwise<Op>) {
        held(part.op).resolvent_in(scales + first, block, step, block);
      } else if (part.size > 0) {
        held(part.op).resolvent(std::as_const(block), step * scales[first] * scales[first], block);
      }
      out.segment(first, part.size) = block;
    });
  }

  void tie_groups(auto&& values) const {
    for_parts([&]<class Op>(const BoundPart<Op>& part, Index first) {
      if constexpr (ActsGroupwise<Op>) {
        held(part.op).tie_groups(values.segment(first, part.size));
      } else if constexpr (!ActsEntrywise<Op>) {
        tie_together(values.segment(first, part.size));
      }
    });
  }

 private:
  void for_parts(const auto& visit) const {
    Index first = 0;
    const auto next = [&](const auto& part) { visit(part, std::exchange(first, first + part.size)); };
    if constexpr (requires { parts_.begin(); }) {
      for (const auto& part : parts_) next(part);
    } else {
      std::apply([&](const auto&... part) { (next(part), ...); }, parts_);
    }
  }

  Parts parts_;
  Index size_ = 0;
};

}  // namespace detail

template <class... Ops>
auto separable_sum(Part<Ops>... parts) {
  using Parts = std::tuple<detail::BoundPart<Ops>...>;
  return detail::SeparableSum<Parts, Ops...>(Parts(std::move(parts)...));
}

/// A list that is made at run time. `OneOf` lets it hold operators of several types.
template <class Op>
auto separable_sum(std::vector<Part<Op>> parts) {
  using Parts = std::vector<detail::BoundPart<Op>>;
  return detail::SeparableSum<Parts, Op>(
      Parts(std::make_move_iterator(parts.begin()), std::make_move_iterator(parts.end())));
}

}  // namespace minty
