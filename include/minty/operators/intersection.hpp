// The projection on an intersection of sets, by the accelerated gradient method on its dual. Normals y_i of
// the m later sets give u = P₀(x − Σ y_i) and u_i = P_i(u + m·y_i). Then u is the exact projection if each
// set is moved by u − u_i. How far that moves it depends on the angles at which the sets meet, which no
// projection reveals.
#pragma once

#include <array>
#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <tuple>

namespace minty {
namespace detail {

template <Resolvent First, Resolvent... Rest>
class Intersection {
 public:
  using DataParts = PartsOf<Intersection, First, Rest...>;
  using Vector = VectorOf<First, Rest...>;
  static constexpr bool leaves_scalar_open = !(FixesScalar<First> || ... || FixesScalar<Rest>);
  static constexpr bool takes_matrices = (TakesMatrices<Held<First>> && ... && TakesMatrices<Held<Rest>>);
  static constexpr bool reads_shape = (ReadsShape<First> || ... || ReadsShape<Rest>);
  static constexpr OnComplex on_complex = handed_on<First, Rest...>;
  static constexpr Traits traits{.subdifferential = true,
                                 .indicator = true,
                                 .inexact = true,
                                 .estimates_error = true,
                                 .trusted = joint_traits<First, Rest...>.trusted};

  explicit Intersection(First first, Rest... rest)
      : size_(common_size("a set of the intersection", first, rest...)),
        first_(std::move(first)),
        rest_(std::move(rest)...) {}

  Index size() const { return size_; }
  auto shape() const {
    return std::apply(
        [&](const auto&... set) { return detail::common_shape("a set of the intersection", first_, set...); },
        rest_);
  }

  template <Dense X>
  RealOf<X> value(const X& x) const
    requires(HasValue<First, X> && ... && HasValue<Rest, X>)
  {
    return std::apply([&](const auto&... set) { return (held(first_).value(x) + ... + held(set).value(x)); },
                      rest_);
  }

  template <Dense X>
  Certificate resolvent(const X& x, RealOf<X> step, auto&& out, double tolerance) const {
    using Real = RealOf<X>;
    check_call(*this, x, step, out);
    auto& work = cache_.get<Work<typename X::PlainObject>>();
    work.start(x);
    Certificate certificate;
    // Between restarts there are about as many steps as the distance is a multiple of the residual.
    for (Index streak = 0, longest = 1, stagnant = 0;;) {
      const auto [residual, inner_error, rounding] = evaluate(work);
      if (residual <= 4 * rounding + inner_error) {
        ++stagnant;
      } else {
        longest = std::max(longest, streak);
      }
      // On an empty set that factor has no limit, and a huge error would make later ones look like progress.
      const double error = std::min(static_cast<double>(longest) * (residual + inner_error + rounding),
                                    residual + inner_error + static_cast<double>(x.norm() + work.u.norm()));
      certificate = {error, certificate.iterations + 1};
      if (!is_finite(certificate.error) || certificate.error <= tolerance) break;
      if (stagnant >= 20 + longest || certificate.iterations == most_inner_steps) break;

      Real ascent = 0;
      for (auto& [normal, ahead, slope] : work.duals) {
        ahead += slope / Real{later};
        ascent += std::real(slope.conjugate().cwiseProduct(ahead - normal).sum());
        normal.swap(ahead);
      }
      streak = ascent > 0 ? streak + 1 : 0;
      const Real momentum = static_cast<Real>(streak) / static_cast<Real>(streak + 3);
      for (auto& [normal, ahead, slope] : work.duals) ahead = normal + momentum * (normal - ahead);
    }
    out = work.u;
    return certificate;
  }

 private:
  static constexpr int later = sizeof...(Rest);

  template <class V>
  struct Work {
    struct Dual {
      V normal, ahead, slope;
    };

    V x, u, argument;
    std::array<Dual, later> duals;

    /// The last normals are kept unless the new point is nearer to the last result than to the last point.
    void start(const auto& point) {
      const bool warm = x.rows() == point.rows() && x.cols() == point.cols() && all_finite(u) &&
                        all_finite(x) && (point - x).norm() <= (point - u).norm();
      u = x = point;
      for (Dual& dual : duals) {
        if (!warm || !all_finite(dual.ahead)) dual.ahead.setZero(x.rows(), x.cols());
        dual.normal = dual.slope = dual.ahead;
      }
    }
  };

  template <class Set, class V>
  static double project(Set& set, const V& x, V& out) {
    if constexpr (traits_of<Set>.inexact) {
      return held(set).resolvent(x, RealOf<V>{1}, out, 0.0).error;
    } else {
      held(set).resolvent(x, RealOf<V>{1}, out);
      return 0;
    }
  }

  /// Sets u and the slopes u − u_i. Returns their norm, the errors of the projections, and the rounding.
  template <class V>
  std::array<double, 3> evaluate(Work<V>& work) const {
    work.argument = work.x;
    for (const auto& dual : work.duals) work.argument -= dual.ahead;
    double inner_error = project(first_, work.argument, work.u);
    double squares = 0;
    auto magnitude = work.argument.norm();
    auto dual = work.duals.begin();
    const auto visit = [&](auto& set) {
      work.argument = work.u + RealOf<V>{later} * dual->ahead;
      magnitude += work.argument.norm();
      inner_error += project(set, work.argument, dual->slope);
      dual->slope = work.u - dual->slope;
      squares += static_cast<double>((dual++)->slope.squaredNorm());
    };
    std::apply([&](auto&... set) { (visit(set), ...); }, rest_);
    return {std::sqrt(squares), inner_error, epsilon<RealOf<V>> * static_cast<double>(magnitude)};
  }

  Index size_;
  mutable First first_;
  mutable std::tuple<Rest...> rest_;
  Cache cache_;
};

}  // namespace detail

/// An inexact projection on the points that lie in all of the sets, whose error is an estimate. The result
/// lies in the first set. Each call starts from the normals of the one before.
template <class... Sets>
  requires(sizeof...(Sets) >= 2)
auto intersection(Sets... sets) {
  static_assert((traits_of<Sets>.indicator && ...),
                "minty: intersection needs sets. Declare your own projection with "
                "make_resolvent<minty::Traits{.indicator = true}>");
  if constexpr (detail::check_resolvents<Sets...>()) return detail::Intersection<Sets...>(std::move(sets)...);
}

}  // namespace minty
