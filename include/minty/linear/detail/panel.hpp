// The dense arithmetic of a sparse LDLᵀ, on Eigen's vector registers. Eigen's own products would allocate,
// and could not scatter their result.
#pragma once

#include <algorithm>
#include <array>
#include <minty/core/types.hpp>

namespace minty::detail {

/// One vector register.
template <class Scalar>
struct Lanes {
  using Packet = typename Eigen::internal::packet_traits<Scalar>::type;
  static constexpr int size = Eigen::internal::packet_traits<Scalar>::size;

  static Lanes at(const Scalar* values) { return {Eigen::internal::ploadu<Packet>(values)}; }
  static Lanes all(Scalar value) { return {Eigen::internal::pset1<Packet>(value)}; }
  void store(Scalar* values) const { Eigen::internal::pstoreu(values, packet); }
  void add_product(const Lanes& a, const Lanes& b) {
    packet = Eigen::internal::pmadd(a.packet, b.packet, packet);
  }
  void subtract_from(Scalar* values) const {
    Lanes{Eigen::internal::psub(at(values).packet, packet)}.store(values);
  }
  Scalar sum() const { return Eigen::internal::predux(packet); }

  Packet packet;
};

/// A view of a dense block by columns. Three registers may be read past the end of any of them.
template <class Scalar>
struct Panel {
  Scalar* values;
  Index stride;
  int height;
  int width;

  Scalar* column(int k) const { return values + k * stride; }
};

/// Subtracts L·D·Bᵀ from a target, where L is a panel and B the first `count` rows of its `partner`, which
/// has the same layout. Row i of the product goes to the row `places[i]` of the target, and column i to the
/// column with that index.
template <class Scalar, int Widest>
class PanelProduct {
  using L = Lanes<Scalar>;

 public:
  /// With three registers of rows, the sums of this many columns stay in registers.
  static constexpr int group = sizeof(L) >= 64 ? 8 : 4;
  static constexpr int tall = 3;

  PanelProduct(Panel<Scalar> source, const Scalar* partner, const Scalar* pivots, int count,
               const int* places, Panel<Scalar> target)
      : source_(source), target_(target), places_(places), count_(count) {
    for (int first = 0; first < count; first += group) {
      for (int k = 0; k < source.width; ++k) {
        for (int t = 0; t < group; ++t)
          weights(first)[k * group + t] = partner[k * source.stride + first + t] * pivots[k];
      }
    }
  }

  void subtract() {
    int top = 0;
    for (; source_.height - top > L::size; top += tall * L::size) subtract_rows<tall>(top);
    if (top < source_.height) subtract_rows<1>(top);
  }

 private:
  Scalar* weights(int first) { return weights_.data() + first * source_.width; }

  /// What lies wholly above the diagonal is left out.
  template <int Tall>
  void subtract_rows(int top) {
    const int count = std::min(count_, top + Tall * L::size);
    int first = 0;
    for (; count - first > group / 2; first += group) subtract_tile<Tall, group>(top, first);
    if (first < count) subtract_tile<Tall, group / 2>(top, first);
  }

  template <int Tall, int Wide>
  void subtract_tile(int top, int first) {
    L sums[Tall][Wide];
#pragma GCC unroll 24
    for (int i = 0; i < Tall * Wide; ++i) sums[i / Wide][i % Wide] = L::all(0);
    const Scalar* weight = weights(first);
    const Scalar* column = source_.values + top;
    for (int k = 0; k < source_.width; ++k, weight += group, column += source_.stride) {
#pragma GCC unroll 24
      for (int i = 0; i < Tall * Wide; ++i)
        sums[i % Tall][i / Tall].add_product(L::at(column + i % Tall * L::size), L::all(weight[i / Tall]));
    }
    Scalar tile[Tall][Wide * L::size];
#pragma GCC unroll 24
    for (int i = 0; i < Tall * Wide; ++i) sums[i / Wide][i % Wide].store(tile[i / Wide] + i % Wide * L::size);
    for (int r = 0; r < Tall && top < source_.height; ++r, top += L::size)
      scatter(tile[r], top, first, std::min(first + Wide, count_));
  }

  /// One register of rows, for the columns [first, last).
  void scatter(const Scalar* sums, int top, int first, int last) const {
    const int rows = std::min(L::size, source_.height - top);
    const int* places = places_ + top;
    const Panel<Scalar> target = target_;
    if (places[rows - 1] - places[0] == L::size - 1 && rows == L::size) {
      for (int t = first; t < last; ++t, sums += L::size)
        L::at(sums).subtract_from(target.column(places_[t]) + places[0]);
      return;
    }
    for (int t = first; t < last; ++t, sums += L::size) {
      Scalar* column = target.column(places_[t]);
      for (int i = 0; i < rows; ++i) column[places[i]] -= sums[i];
    }
  }

  Panel<Scalar> source_, target_;
  const int* places_;
  int count_;
  std::array<Scalar, std::size_t{Widest} * Widest> weights_;  // D·Bᵀ, a group of columns at a time.
};

/// The same for a source of one column, and `Count` columns of the product from `first`.
template <int Count, class Scalar>
void scatter_columns(Panel<Scalar> source, const Scalar* partner, Scalar pivot, int first, const int* places,
                     Panel<Scalar> target) {
  Scalar weights[Count];
  Scalar* columns[Count];
  for (int k = 0; k < Count; ++k) {
    weights[k] = partner[first + k] * pivot;
    columns[k] = target.column(places[first + k]);
  }
  for (int i = first; i < source.height; ++i) {
    const Scalar value = source.values[i];
    for (int k = 0; k < Count; ++k) columns[k][places[i]] -= weights[k] * value;
  }
}

/// For `Count` columns from `first`, overwrites x with L⁻¹x. Their own entries go to `solved`.
template <int Count, class Scalar>
void forward_columns(Panel<const Scalar> panel, int first, Scalar* x, Scalar* solved) {
  using L = Lanes<Scalar>;
  L known[Count];
  for (int k = 0; k < Count; ++k) {
    Scalar value = x[first + k];
    for (int j = first; j < first + k; ++j) value -= panel.column(j)[first + k] * solved[j];
    known[k] = L::all(solved[first + k] = value);
  }
  for (int top = (first + Count) / L::size * L::size; top < panel.height; top += L::size) {
    L sum = L::all(0);
    for (int k = 0; k < Count; ++k) sum.add_product(L::at(panel.column(first + k) + top), known[k]);
    sum.subtract_from(x + top);
  }
}

/// The same for L⁻ᵀ. x holds the entries that are known, and zeros above them; `solved` the right-hand side.
template <int Count, class Scalar>
void backward_columns(Panel<const Scalar> panel, int first, Scalar* x, Scalar* solved) {
  using L = Lanes<Scalar>;
  L sums[Count];
  for (L& sum : sums) sum = L::all(0);
  // The entries that were solved for last are used last.
  for (Index top = panel.stride - L::size; top + L::size > first + Count; top -= L::size) {
    for (int k = 0; k < Count; ++k) sums[k].add_product(L::at(panel.column(first + k) + top), L::at(x + top));
  }
  for (int k = Count - 1; k >= 0; --k) {
    Scalar value = solved[first + k] - sums[k].sum();
    for (int j = first + Count - 1; j > first + k; --j) value -= panel.column(first + k)[j] * solved[j];
    x[first + k] = solved[first + k] = value;
  }
}

}  // namespace minty::detail
