// An operator with complex data, made of the real operator that acts on their parts.
#pragma once

#include <minty/linear/detail/real_twin.hpp>
#include <minty/operators/detail/conjugate_values.hpp>

namespace minty::detail {

template <class Twin, class ShapeType = NoShape>
class OnRealParts {
 public:
  using Vector = Form<true>::Plain<typename Twin::Vector>;
  using DataParts = PartsOf<void, Vector>;
  static constexpr bool takes_matrices = true;
  static constexpr bool is_nonnegative = IsNonnegative<Twin>;
  static constexpr OnComplex on_complex = OnComplex::own;
  static constexpr Traits traits = traits_of<Twin>;

  Index size() const { return twin_.size() / 2; }
  ShapeType shape() const { return shape_; }
  double lipschitz() const { return lipschitz_of(twin_); }
  double step_hint() const { return detail::step_hint(twin_); }

  /// What a splitting works with.
  Twin& real_twin() const { return twin_; }

  template <Dense X>
  RealOf<X> value(const X& x) const {
    check_argument(*this, x);
    return twin_.value(real_entries(contiguous(x)));
  }

  void apply(const Dense auto& x, Dense auto&& out) const
    requires ForwardOperator<Twin>
  {
    check_call(*this, x, out);
    write_through(out, [&](auto* data) { twin_.apply(real_entries(contiguous(x)), parts_at(data)); });
  }

  template <Dense X>
  ResolventResult<Twin> resolvent(const X& x, RealOf<X> step, Dense auto&& out,
                                  std::same_as<double> auto... tolerance) const {
    check_call(*this, x, step, out);
    [[maybe_unused]] Certificate certificate;
    write_through(out, [&](auto* data) {
      if constexpr (traits.inexact) {
        certificate = twin_.resolvent(real_entries(contiguous(x)), step, parts_at(data), tolerance...);
      } else {
        twin_.resolvent(real_entries(contiguous(x)), step, parts_at(data));
      }
    });
    if constexpr (traits.inexact) return certificate;
  }

 protected:
  explicit OnRealParts(Twin twin, ShapeType shape = {}) : twin_(std::move(twin)), shape_(shape) {}

 private:
  auto parts_at(auto* data) const { return Twin::Vector::Map(real_parts(data), twin_.size()); }

  mutable Twin twin_;
  ShapeType shape_;
};

template <Dense Given>
using TwinVector = Vector<RealOf<Given>, doubled(Given::SizeAtCompileTime)>;

/// The parts of a vector or matrix that may be real, once it is checked.
template <Dense Given>
TwinVector<Given> twin_vector(std::string_view name, const Given& given, Index size) {
  require_size(name, given.size(), size);
  require_finite(name, given);
  const Vector<std::complex<RealOf<Given>>, Given::SizeAtCompileTime> entries = as_vector(given);
  return real_entries(entries);
}

}  // namespace minty::detail
