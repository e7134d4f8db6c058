// LDLᵀ of a sparse semidefinite or quasi-definite matrix, in a fixed order. Unlike Eigen's SimplicialLDLT it
// works on dense panels, it can be copied, and neither a new factorisation nor a solve allocates.
//
// A monotone matrix that is symmetric only in its pattern has an LDU in the same order, with no pivoting. Uᵀ
// has the layout of L, and lies behind it. Each is updated as L alone would be, with the other as its
// partner.
#pragma once

#include <minty/core/detail/error.hpp>
#include <minty/linear/detail/factor_layout.hpp>
#include <minty/linear/detail/minimum_degree.hpp>
#include <minty/linear/detail/panel.hpp>
#include <minty/linear/detail/row_signs.hpp>

namespace minty::detail {

template <class Scalar>
class SparseLdlt {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;
  using Indices = Eigen::VectorXi;

  /// Analyses the pattern of the upper triangle of a compressed matrix, which must store its whole diagonal.
  /// An `order` of the right size spares the search for one. The factor gets its memory at its first use.
  explicit SparseLdlt(const Matrix& pattern, const Indices& order = {}, const FactorLimits& limits = {})
      : pattern_(pattern), interrupt_(limits.interrupt) {
    const auto for_edges = [&](const auto& join) { pattern_.for_edges(interrupt_, join); };
    std::optional<Indices> chosen =
        order.size() == pattern.rows() ? order : MinimumDegree(pattern_.size, for_edges, limits).order();
    if (!chosen) return;
    tree_ = EliminationTree(pattern_, std::move(*chosen), interrupt_);
    if (const FactorCost cost = tree_.cost(); limits.allow(cost)) cost_ = cost;
  }

  /// Empty if the search for it gave up.
  const Indices& order() const { return tree_.order(); }

  /// Whether the factor is within the limits. If not, its costs are infinite, and it cannot be formed.
  bool fits() const { return cost_.has_value(); }

  /// In multiplications through an index, for the kind of factor that was formed last.
  double solve_work() const { return cost_ ? cost_->solve_work : infinity; }
  double factor_work() const { return cost_ ? (to_u_ > 0 ? 2 : 1) * cost_->factor_work : infinity; }

  /// Replaces the interrupt check of the limits. Its handler must outlive every factorisation that uses it.
  void set_interrupt(InterruptCheck interrupt) { interrupt_ = interrupt; }

  /// `values` are those of a matrix with the analysed pattern. A pivot that rounding has wiped out is
  /// dropped, with its unknown. After an `Interruption`, there is no factor until the next call.
  void factorise(const Scalar* values) {
    prepare(1);
    in_stretches(layout_.entry_targets.size(), scattered_work, [&](int first, int last) {
      for (int p = first; p < last; ++p) values_[layout_.entry_targets[p]] = values[p];
    });
    eliminate<1>();
  }

  /// The same for LDU. `mirrored` holds the entries across the diagonal from `values`.
  void factorise(const Scalar* values, const Scalar* mirrored) {
    takes_any_sign_ = true;
    if (row_signs_.find(pattern_, values, mirrored)) {
      prepare(1);
      for (Index p = 0; p < pattern_.rows.size(); ++p)
        values_[layout_.entry_targets[p]] = row_signs_.signs()[pattern_.rows[p]] * values[p];
      return eliminate<1>();
    }
    prepare(2);
    const Indices places = inverse_order(layout_.order);
    for (int column = 0; column < pattern_.size; ++column) {
      for (int p = pattern_.starts[column]; p < pattern_.starts[column + 1]; ++p) {
        const bool is_in_l = places[pattern_.rows[p]] > places[column];
        values_[layout_.entry_targets[p]] = (is_in_l ? values : mirrored)[p];
        values_[layout_.entry_targets[p] + to_u_] = (is_in_l ? mirrored : values)[p];
      }
    }
    eliminate<2>();
  }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar>& x) {
    if (row_signs_.signs().size() > 0) x.array() *= row_signs_.signs().array();
    forward(x.data()).array() *= inverse_pivots_.array();
    backward(x);
  }

  /// The first half of a solve: L⁻¹x, by the columns of L. The caller may change it before the second.
  Vector<Scalar>& forward(const Scalar* x) {
    for (Index j = 0; j < work_.size(); ++j) work_[j] = x[unknown(j)];
    for (const Node& node : layout_.nodes) node.width == 1 ? forward_column(node) : forward_panel(node);
    return work_;
  }

  /// Sets x to L⁻ᵀ, or U⁻¹, times that vector.
  void backward(Vector<Scalar>& x) {
    for (int s = layout_.count() - 1; s >= 0; --s) {
      const Node& node = layout_.node(s);
      node.width == 1 ? backward_column(node) : backward_panel(node);
    }
    for (Index j = 0; j < work_.size(); ++j) x[unknown(j)] = work_[j];
  }

  /// For a column of L: its index in the matrix, and its entry of D, which is 0 if it was dropped.
  int unknown(Index column) const { return layout_.order[column]; }
  Scalar pivot(Index column) const { return inverse_pivots_[column] == 0 ? 0 : pivots_[column]; }

  bool is_definite() const { return (inverse_pivots_.array() > 0).all(); }

 private:
  using Node = FactorLayout::Node;
  using L = Lanes<Scalar>;
  using Product = PanelProduct<Scalar, FactorLayout::widest>;

  /// A solve takes this many columns of a panel in one pass.
  static constexpr int together = 4;

  const int* rows_of(const Node& node) const { return layout_.rows.data() + node.rows; }
  Scalar* values_of(const Node& node) { return values_.data() + node.values; }

  /// Of L, or with `to_u_` of Uᵀ.
  template <class Entry = Scalar>
  Panel<Entry> panel_of(const Node& node, Index offset = 0) {
    return {values_of(node) + offset, node.stride, node.height, node.width};
  }

  /// Calls `visit(own, partner)` with the offsets of each factor.
  template <int Factors>
  void for_factors(const auto& visit) const {
    for (Index k = 0; k < Factors; ++k) visit(k * to_u_, (Factors - 1 - k) * to_u_);
  }

  /// For a product of `rows` by `depth` and `depth` by `columns`.
  void poll(double rows, double columns, double depth) const {
    interrupt_.poll(rows * (scattered_work + columns * (2 + depth / 8)));
  }

  /// Calls `run(first, last)` on parts of [0, count), which keeps the interrupt check out of the tightest
  /// loops.
  void in_stretches(Index count, double work_of_each, const auto& run) const {
    constexpr int stretch = 4096;
    for (int first = 0; first < count; first += stretch) {
      const auto last = static_cast<int>(std::min<Index>(first + stretch, count));
      interrupt_.poll(work_of_each * (last - first));
      run(first, last);
    }
  }

  /// An interruption leaves `dense_` empty, so the next factorisation starts here again.
  void lay_out() {
    require(fits(), "the sparse factor is too large to be formed");
    layout_ = FactorLayout(pattern_, tree_, L::size, interrupt_);
    const int size = pattern_.size;
    for (Vector<Scalar>* vector : {&pivots_, &inverse_pivots_, &work_}) vector->resize(size);
    dense_.setZero(size + L::size);
    offsets_.resize(size);
    places_.resize(size);
  }

  /// Clears the memory of one factor, or of two.
  void prepare(int factors) {
    if (dense_.size() == 0) lay_out();
    const Index padded =
        (layout_.value_count + Product::group) / L::size * L::size + (Product::tall + 1) * L::size;
    to_u_ = (factors - 1) * padded;
    values_.resize(factors * padded);
    in_stretches(values_.size(), scattered_work, [&](int first, int last) {
      std::fill(values_.data() + first, values_.data() + last, Scalar{0});
    });
  }

  /// Each pivot starts as its diagonal entry.
  template <int Factors>
  void eliminate() {
    for (const Node& node : layout_.nodes) {
      for (int k = 0; k < node.width; ++k) pivots_[node.first + k] = values_of(node)[k * (node.stride + 1)];
    }
    const int* targets = layout_.pair_targets.data();
    in_stretches(layout_.thin, 4 * scattered_work, [&](int first, int last) {
      targets = eliminate_thin_columns<Factors>(first, last, targets);
    });
    for (int s = layout_.thin; s < layout_.count(); ++s) {
      const Node& node = layout_.node(s);
      for (int i = 0; i < node.height; ++i) offsets_[rows_of(node)[i]] = i;
      const auto updates = layout_.updates[s];
      for (std::size_t k = 0; k < updates.size(); ++k) {
        if (k + 1 < updates.size()) prefetch(updates[k + 1]);
        update<Factors>(layout_.node(updates[k].source), updates[k].offset, node);
      }
      poll(node.height, node.width, node.width);
      node.width == 1 ? eliminate_column<Factors>(node) : eliminate_panel<Factors>(node);
    }
  }

  /// Returns its inverse. Without rounding a pivot has the sign of its diagonal entry.
  Scalar take_pivot(int column, Scalar pivot) {
    const Scalar diagonal = std::exchange(pivots_[column], pivot);
    const Scalar size = takes_any_sign_ ? std::abs(pivot) : diagonal < 0 ? -pivot : pivot;
    return inverse_pivots_[column] = size <= 4 * epsilon<Scalar> * std::abs(diagonal) ? 0 : 1 / pivot;
  }

  /// Returns the end of the targets that it has used.
  template <int Factors>
  const int* eliminate_thin_columns(int first, int last, const int* target) {
    Scalar* values = values_.data();
    const Index to_u = Factors == 2 ? to_u_ : 0;
    for (int j = first; j < last; ++j) {
      Scalar* column = values_of(layout_.node(j));
      Scalar* row = column + to_u;
      const int height = layout_.node(j).height;
      const Scalar inverse = take_pivot(j, column[0]);
      for (int a = 1; a < height; ++a) {
        const Scalar of_l = column[a] * inverse;
        const Scalar of_u = row[a] * inverse;
        for (int b = a; b < height; ++b, ++target) {
          values[*target] -= of_u * column[b];
          if constexpr (Factors == 2) values[*target + to_u] -= of_l * row[b];
        }
        column[a] = of_l;
        if constexpr (Factors == 2) row[a] = of_u;
      }
    }
    return target;
  }

  void prefetch(const FactorLayout::Update& next) {
    Eigen::internal::prefetch(rows_of(layout_.node(next.source)) + next.offset);
    Eigen::internal::prefetch(values_of(layout_.node(next.source)) + next.offset);
  }

  /// Subtracts the rows of a finished node from `offset` on.
  template <int Factors>
  void update(const Node& source, int offset, const Node& target) {
    const int height = source.height - offset;
    int count = 0;
    for (int i = 0; i < height; ++i) places_[i] = offsets_[rows_of(source)[offset + i]];
    while (count < height && places_[count] < target.width) ++count;
    poll(height, count, source.width);
    for_factors<Factors>([&](Index own, Index other) {
      const Panel<Scalar> rows{values_of(source) + offset + own, source.stride, height, source.width};
      const Scalar* partner = values_of(source) + offset + other;
      const Scalar* pivots = &pivots_[source.first];
      const Panel<Scalar> panel = panel_of(target, own);
      if (source.width > 1) return Product(rows, partner, pivots, count, places_.data(), panel).subtract();
      int a = 0;
      for (; a + 4 <= count; a += 4) scatter_columns<4>(rows, partner, *pivots, a, places_.data(), panel);
      for (; a + 2 <= count; a += 2) scatter_columns<2>(rows, partner, *pivots, a, places_.data(), panel);
      if (a < count) scatter_columns<1>(rows, partner, *pivots, a, places_.data(), panel);
    });
  }

  template <int Factors>
  void eliminate_column(const Node& node) {
    const Scalar inverse = take_pivot(node.first, values_of(node)[0]);
    for_factors<Factors>([&](Index own, Index /*other*/) {
      values_.segment(node.values + own + 1, node.height - 1) *= inverse;
    });
  }

  /// A group of columns gets one product from all before it, and then they are finished one by one.
  template <int Factors>
  void eliminate_panel(const Node& node) {
    if (node.width > Product::group) std::iota(places_.data(), places_.data() + node.height, 0);
    for (int first = 0; first < node.width; first += Product::group) {
      const int count = std::min(Product::group, node.width - first);
      for_factors<Factors>([&](Index own, Index other) {
        if (first == 0) return;
        const Panel<Scalar> finished{values_of(node) + own + first, node.stride, node.height - first, first};
        Product(finished, values_of(node) + other + first, &pivots_[node.first], count, &places_[first],
                panel_of(node, own))
            .subtract();
      });
      for (int j = first; j < first + count; ++j) finish_column<Factors>(node, first, j);
    }
  }

  /// Subtracts the columns [first, j) from column j, and divides it by its pivot.
  template <int Factors>
  void finish_column(const Node& node, int first, int j) {
    L inverse = L::all(0);
    for_factors<Factors>([&](Index own, Index other) {
      const Panel<Scalar> panel = panel_of(node, own);
      Scalar* column = panel.column(j);
      Scalar pivot = column[j];
      L weights[Product::group];
      for (int k = first; k < j; ++k) {
        const Scalar weight = panel_of(node, other).column(k)[j] * pivots_[node.first + k];
        pivot -= weight * panel.column(k)[j];
        weights[k - first] = L::all(-weight);
      }
      if (own == 0) inverse = L::all(take_pivot(node.first + j, pivot));
      for (int top = j / L::size * L::size; top < panel.height; top += L::size) {
        L sum = L::at(column + top);
        for (int k = first; k < j; ++k) sum.add_product(L::at(panel.column(k) + top), weights[k - first]);
        L quotient = L::all(0);
        quotient.add_product(sum, inverse);
        quotient.store(column + top);
      }
      std::fill(column + j / L::size * L::size, column + j + 1, Scalar{0});
    });
  }

  // Most columns are short. Taking their entries in pairs spares them the set-up of a vectorised loop.
  void forward_column(const Node& node) {
    const int* rows = rows_of(node);
    const Scalar* values = values_of(node);
    const Scalar known = work_[node.first];
    int i = 1;
    for (; i + 1 < node.height; i += 2) {
      const Scalar second = work_[rows[i + 1]] - known * values[i + 1];
      work_[rows[i]] -= known * values[i];
      work_[rows[i + 1]] = second;
    }
    if (i < node.height) work_[rows[i]] -= known * values[i];
  }

  /// The first row was solved for last, so it is used last.
  void backward_column(const Node& node) {
    const auto term = [&](int i) { return values_of(node)[to_u_ + i] * work_[rows_of(node)[i]]; };
    Scalar sum = work_[node.first];
    int i = node.height - 1;
    for (; i > 2; i -= 2) sum -= term(i) + term(i - 1);
    if (i > 1) sum -= term(i);
    work_[node.first] = i > 0 ? sum - term(1) : sum;
  }

  [[gnu::noinline]] void forward_panel(const Node& node) {
    const auto panel = panel_of<const Scalar>(node);
    for (int i = 0; i < node.height; ++i) dense_[i] = work_[rows_of(node)[i]];
    int k = 0;
    for (; k + together <= node.width; k += together)
      forward_columns<together>(panel, k, dense_.data(), &work_[node.first]);
    for (; k < node.width; ++k) forward_columns<1>(panel, k, dense_.data(), &work_[node.first]);
    for (int i = node.width; i < node.height; ++i) work_[rows_of(node)[i]] = dense_[i];
  }

  [[gnu::noinline]] void backward_panel(const Node& node) {
    const auto panel = panel_of<const Scalar>(node, to_u_);
    // Whole registers are read, so the unknown entries and the padding must be zero.
    for (int top = 0; top < node.width; top += L::size) L::all(0).store(&dense_[top]);
    L::all(0).store(&dense_[node.stride - L::size]);
    for (int i = node.width; i < node.height; ++i) dense_[i] = work_[rows_of(node)[i]];
    int k = node.width;
    while (k % together != 0) backward_columns<1>(panel, --k, dense_.data(), &work_[node.first]);
    while (k > 0) backward_columns<together>(panel, k -= together, dense_.data(), &work_[node.first]);
  }

  UpperPattern pattern_;
  InterruptCheck interrupt_;
  EliminationTree tree_;
  std::optional<FactorCost> cost_;
  FactorLayout layout_;
  Vector<Scalar> values_, pivots_, inverse_pivots_, work_, dense_;
  RowSigns<Scalar> row_signs_;
  bool takes_any_sign_ = false;  // Of a pivot, since an unsymmetric matrix may be not quite monotone.
  Index to_u_ = 0;               // From a value of L to that of Uᵀ.
  Indices offsets_;              // Of each row in the panel at hand,
  Indices places_;               // and of the rows that update it.
};

}  // namespace minty::detail
