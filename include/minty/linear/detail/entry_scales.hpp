// A step for each entry: entry i takes s_i² times the step of its splitting. That is the same method on the
// variable x/s, whose norm is therefore the splitting's. Every s_i is at least 1, so no step gets shorter, no
// distance gets longer, and a bound in the Euclidean norm stays true.
#pragma once

#include <cmath>
#include <minty/core/detail/source.hpp>

namespace minty::detail {

/// step·s_i² for each i.
template <class Scalar>
struct EntrySteps {
  Scalar step;
  const Scalar* scales;
  const Scalar* inverse_scales;
  bool vary;

  friend EntrySteps operator/(int numerator, const EntrySteps& steps) {
    return {static_cast<Scalar>(numerator) / steps.step, steps.inverse_scales, steps.scales, steps.vary};
  }
};

template <class Scalar>
auto source_of(const EntrySteps<Scalar>& steps) {
  return as_source([step = steps.step, scales = steps.scales]<class At>(At at) -> ValuesAt<At> {
    return step * at(scales) * at(scales);
  });
}

template <class Scalar, class Closure>
auto operator*(const EntrySteps<Scalar>& steps, const Source<Closure>& source) {
  return as_source([factors = source_of(steps), source]<class At>(At at) -> ValuesAt<At> {
    return factors(at) * source(at);
  });
}

/// The step of an entry whose s is 1.
double shortest_of(Number auto step) { return static_cast<double>(step); }
template <class Scalar>
double shortest_of(const EntrySteps<Scalar>& steps) {
  return static_cast<double>(steps.step);
}

/// ‖(a − b)/s‖².
template <class State, class Scalar>
Scalar scaled_squared_distance(const Pass<State>& pass, const Scalar* inverse_scales, const Scalar* a,
                               const Scalar* b) {
  return pass.sum(
      [=]<class At>(At at) -> ValuesAt<At> { return ((at(a) - at(b)) * at(inverse_scales)).square(); });
}

/// Stands in for `EntryScales` where a splitting can have only one step.
struct OneScale {
  static constexpr bool may_vary = false;

  OneScale() = default;
  explicit OneScale(Index /*size*/) {}

  static constexpr bool vary() { return false; }
  static constexpr double largest() { return 1; }
  static constexpr double typical() { return 1; }
  static auto steps(auto step) { return step; }
  static const auto& point(const auto& x) { return x; }
  static const auto& force(const auto& g) { return g; }
  static const auto& move(const auto& g) { return g; }
  static const auto& stored_point(const auto& x) { return x; }
  static const auto& stored_force(const auto& g) { return g; }
  static void weigh(auto&& weights, auto weight) { weights.setConstant(weight); }
};

template <class Scalar>
class EntryScales {
  using V = Vector<Scalar>;

 public:
  static constexpr bool may_vary = true;

  explicit EntryScales(Index size) : values_(V::Ones(size)), inverses_(values_), point_(size), force_(size) {}

  bool vary() const { return largest_ > 1; }
  double largest() const { return static_cast<double>(largest_); }
  const V& values() const { return values_; }

  /// The geometric mean.
  double typical() const {
    double sum = 0;
    for (const Scalar scale : values_) sum += std::log(static_cast<double>(scale));
    return vary() ? std::exp(sum / static_cast<double>(values_.size())) : 1;
  }

  EntrySteps<Scalar> steps(Scalar step) const { return {step, values_.data(), inverses_.data(), vary()}; }

  /// A point, and a member of an operator, as the variable x/s sees them.
  auto point(const auto& x) const { return x.cwiseProduct(inverses_); }
  auto force(const auto& g) const { return g.cwiseProduct(values_); }
  /// How far a force moves x in a step of 1.
  auto move(const auto& g) const { return force(force(g)); }
  /// The same, valid until the next call.
  const V& stored_point(const Dense auto& x) const { return product(x.data(), inverses_, point_); }
  const V& stored_force(const Dense auto& g) const { return product(g.data(), values_, force_); }

  /// The factors that turn a point into one of x/s, times `weight`.
  void weigh(auto&& weights, Scalar weight) const {
    for (Index i = 0; i < values_.size(); ++i) weights[i] = weight * inverses_[i];
  }

  /// Multiplies each s_i by what brings its line up to the longest of these `lengths`, but not beyond `most`.
  /// A line of noise limits no step, and takes the longest. Does nothing, and says so, if the lines are
  /// alike.
  [[gnu::cold]] bool even_out(const V& lengths, Scalar most = widest()) {
    const Scalar noise = noise_among(lengths);
    Scalar shortest = std::numeric_limits<Scalar>::max();
    Scalar longest = 0;
    for (Index i = 0; i < lengths.size(); ++i) {
      if (lengths[i] > noise) shortest = std::min(shortest, lengths[i]);
      longest = std::max(longest, lengths[i]);
    }
    if (!is_finite(longest) || longest / alike <= shortest) return false;

    Scalar least = std::numeric_limits<Scalar>::max();
    Scalar greatest = 1;
    for (Index i = 0; i < lengths.size(); ++i) {
      if (!(lengths[i] > noise)) continue;
      least = std::min(least, values_[i] *= std::min(longest / lengths[i], widest()));
      greatest = std::max(greatest, values_[i]);
    }
    largest_ = std::min(greatest / least, most);
    for (Index i = 0; i < lengths.size(); ++i) {
      values_[i] = lengths[i] > noise ? std::min(values_[i] / least, most) : largest_;
      inverses_[i] = 1 / values_[i];
    }
    return true;
  }

  /// What rounding may leave of a zero, beside the median of the sizes that are positive.
  [[gnu::cold]] static Scalar noise_among(V sizes) {
    Scalar* const end =
        std::partition(sizes.data(), sizes.data() + sizes.size(), [](Scalar size) { return size > 0; });
    if (end == sizes.data()) return 0;
    Scalar* const middle = sizes.data() + (end - sizes.data() - 1) / 2;
    std::nth_element(sizes.data(), middle, end);
    return rounding * *middle;
  }

  /// A step and its inverse must stay far from overflow.
  static Scalar widest() { return std::sqrt(std::sqrt(std::numeric_limits<Scalar>::max())); }

  static constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();

 private:
  /// Random columns differ by this factor, and gain nothing from steps of their own.
  static constexpr Scalar alike = 2;

  [[gnu::noinline]] static const V& product(const Scalar* entries, const V& factors, V& out) {
    for (Index i = 0; i < out.size(); ++i) out[i] = entries[i] * factors[i];
    return out;
  }

  V values_;
  V inverses_;
  mutable V point_;
  mutable V force_;
  Scalar largest_ = 1;
};

}  // namespace minty::detail
