// An operator whose type is chosen at run time, from a fixed list.
#pragma once

#include <minty/operators/separable_sum.hpp>
#include <variant>

namespace minty {

template <Resolvent... Ops>
class OneOf {
 public:
  using DataParts = detail::PartsOf<OneOf, Ops...>;
  using Vector = detail::VectorOf<Ops...>;
  static constexpr bool leaves_scalar_open = !(detail::FixesScalar<Ops> || ...);
  static constexpr detail::OnComplex on_complex = detail::handed_on<Ops...>;
  static constexpr Traits traits = detail::common_traits<Ops...>;

  template <class Op>
    requires(std::same_as<Op, Ops> || ...)
  OneOf(Op op) : op_(std::move(op)) {}  // NOLINT: implicit, as std::variant's is.

  Index size() const {
    return std::visit([](const auto& op) { return detail::size_of(op); }, op_);
  }
  double step_hint() const {
    return std::visit([](const auto& op) { return detail::step_hint(op); }, op_);
  }

  template <detail::Dense X>
  auto value(const X& x) const
    requires(detail::HasValue<Ops, X> && ...)
  {
    return std::visit([&](const auto& op) -> detail::RealOf<X> { return detail::held(op).value(x); }, op_);
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    std::visit([&](auto& op) { detail::held(op).resolvent(x, step, out); }, op_);
  }

 private:
  mutable std::variant<Ops...> op_;
};

}  // namespace minty
