// The way from a start to the flat state of a run, and from that back to what the user sees.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/detail/form.hpp>
#include <tuple>

namespace minty::detail {

/// Where the multiplier of one term lies in the dual.
template <class TermForm>
struct TermPlace {
  TermForm form;
  Index first;
  Index size;
};

/// Those of x, of the dual, of the second block of ADMM, and of each term's multiplier.
template <class X = Form<>, class Dual = Form<>, class Second = Form<>, class Terms = std::tuple<>>
struct Forms {
  static constexpr bool has_terms = std::tuple_size_v<Terms> > 0;

  X x{};
  Dual dual{};
  Second z{};
  [[no_unique_address]] Terms terms{};
};

/// A splitting whose parts have been flattened.
template <class S>
concept IsFormed = requires(const S& splitting) { splitting.variable_forms; };

template <class Start>
concept IsFlat = bool{Start::IsVectorAtCompileTime} && !Complex<Start>;

/// The state is a point of the space of x. Otherwise it holds multipliers, and `state_from` makes it.
template <class S>
concept StateIsPoint = S::state_is_point || !NamesStateFrom<S>;

/// `remade(form)` is the same splitting for a variable of that form. It borrows the parts, and needs a copy
/// of `tuning()`. A class that is derived from it may add to the map, so this does not hold for it.
template <class S>
concept CanRemake = std::same_as<typename S::Remakes, S>;

template <class S, class Start>
concept StartGivesForm = !IsFlat<Start> && CanRemake<S>;

template <Dense Start>
auto form_of_start(const Start& start) {
  return form_with<Complex<Start>>(shape_of(start));
}

/// A remade splitting. When it ends, it gives its retuned steps back. `Source` points to the original.
template <class Remade, class Source>
class Lent : public Remade {
 public:
  Lent(Source source, const auto& form) : Remade(held(*source).remade(form)), source_(std::move(source)) {
    this->tuning() = held(*source_).tuning();
  }
  Lent(Lent&& other) noexcept : Remade(std::move(other)), source_(std::exchange(other.source_, nullptr)) {}
  Lent(const Lent&) = delete;
  Lent& operator=(const Lent&) = delete;
  Lent& operator=(Lent&&) = delete;
  ~Lent() {
    if (source_) held(*source_).tuning() = this->tuning();
  }

 private:
  Source source_;
};

template <class Source>
auto lent_for(Source source, const Dense auto& start) {
  const auto form = form_of_start(start);
  return Lent<decltype(held(*source).remade(form)), Source>(std::move(source), form);
}

template <class S>
auto own_forms([[maybe_unused]] const S& splitting) {
  if constexpr (IsFormed<S>) {
    return splitting.variable_forms;
  } else {
    return Forms<>{};
  }
}

/// The splitting's own, with the shape of the start if they have none.
template <class S, Dense Start>
auto forms_for(const S& splitting, const Start& start) {
  auto forms = own_forms(splitting);
  const auto x = form_with<decltype(forms.x)::is_complex>(common_shape("the start", forms.x.shape, start));
  using X = std::remove_const_t<decltype(x)>;
  if constexpr (StateIsPoint<S>) {
    return Forms<X, X>{x, x};
  } else {
    return Forms<X, decltype(forms.dual), decltype(forms.z), decltype(forms.terms)>{x, forms.dual, forms.z,
                                                                                    forms.terms};
  }
}

/// Where the state holds multipliers, a start in the form of x stands for that x, with multipliers of zero.
template <class S, Dense Start>
auto first_state([[maybe_unused]] const S& splitting, const Start& start) {
  if constexpr (IsFlat<Start>) {
    return VectorLike<Start>(start);
  } else {
    require_finite("the start", typename Start::PlainObject(start));
    const RealEntries<Start> entries = real_entries(contiguous(start));
    if constexpr (StateIsPoint<S>) {
      return entries;
    } else {
      return splitting.state_at(entries);
    }
  }
}

/// The type that keeps a view of x or of the multipliers.
template <class View, class Given = std::remove_cvref_t<View>>
using Kept =
    std::conditional_t<Given::IsVectorAtCompileTime, VectorLike<View>,
                       Eigen::Matrix<ScalarOf<View>, Given::RowsAtCompileTime, Given::ColsAtCompileTime>>;

}  // namespace minty::detail
