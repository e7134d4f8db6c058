// A sparse matrix laid out for products inside fused passes. It is stored by rows and by columns, so that
// both products are gathers, and the rows of one SIMD block are interleaved, so that they advance together.
#pragma once

#include <algorithm>
#include <minty/core/detail/blocks.hpp>
#include <minty/linear/detail/products.hpp>
#include <vector>

namespace minty {
namespace detail {

/// Sparse vectors, in slices of one block. A slice is padded with zeros to the length that a quarter of its
/// vectors reach; what the others have beyond that is kept apart.
template <class Scalar>
class Slices {
  static constexpr Index width = block_size<Scalar>;

 public:
  /// Takes the columns.
  explicit Slices(const Eigen::SparseMatrix<Scalar>& matrix)
      : count_(matrix.cols()), rest_starts_{0}, slice_starts_{0} {
    values_.reserve(static_cast<std::size_t>(matrix.nonZeros() + matrix.nonZeros() / 8));
    indices_.reserve(values_.capacity());
    for (Index first = 0; first < count_; first += width) add_slice(matrix, first);
  }

  Index count() const { return count_; }

  /// The source of the inner products of x with each vector.
  auto dot_with(const Scalar* x) const {
    return [x, starts = slice_starts_.data(), values = values_.data(), indices = indices_.data(),
            rest_starts = rest_starts_.data(), rest = rest_.data()]<class At>(At at) -> ValuesAt<At> {
      ValuesAt<At> sum = at(Scalar{0});
      const Index slice = at.offset / width;
      for (Index p = starts[slice] + (At::size == width ? 0 : at.offset % width); p < starts[slice + 1];
           p += width) {
        sum += At{p}(values)*At::generate([&](Index lane) { return x[indices[p + lane]]; });
      }
      const Index* ends = rest_starts + at.offset;
      if (ends[0] == ends[At::size]) return sum;
      return sum + At::generate([&](Index lane) { return dot(rest + ends[lane], rest + ends[lane + 1], x); });
    };
  }

 private:
  struct Entry {
    Scalar value;
    std::uint32_t index;
  };

  /// Four sums, so that the additions overlap.
  static Scalar dot(const Entry* entry, const Entry* end, const Scalar* x) {
    std::array<Scalar, 4> sums{};
    for (; end - entry >= 4; entry += 4) {
      for (std::size_t i = 0; i < 4; ++i) sums[i] += entry[i].value * x[entry[i].index];
    }
    for (; entry < end; ++entry) sums[0] += entry->value * x[entry->index];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  void add_slice(const Eigen::SparseMatrix<Scalar>& matrix, Index first) {
    const Index lanes = std::min(width, count_ - first);
    std::array<Index, width> lengths{};
    for (Index lane = 0; lane < lanes; ++lane)
      lengths[static_cast<std::size_t>(lane)] = matrix.col(first + lane).nonZeros();
    std::sort(lengths.begin(), lengths.end(), std::greater<>());
    const Index depth = lengths[width / 4];
    const Index start = slice_starts_.back();
    slice_starts_.push_back(start + depth * width);
    values_.resize(static_cast<std::size_t>(slice_starts_.back()));
    indices_.resize(values_.size());
    for (Index lane = 0; lane < lanes; ++lane) {
      auto p = static_cast<std::size_t>(start + lane);
      for (typename Eigen::SparseMatrix<Scalar>::InnerIterator entry(matrix, first + lane); entry;
           ++entry, p += width) {
        const auto index = static_cast<std::uint32_t>(entry.row());
        if (p >= values_.size()) {
          rest_.push_back({entry.value(), index});
        } else {
          values_[p] = entry.value();
          indices_[p] = index;
        }
      }
      rest_starts_.push_back(std::ssize(rest_));
    }
  }

  Index count_;
  std::vector<Index> rest_starts_, slice_starts_;
  std::vector<Scalar> values_;
  std::vector<std::uint32_t> indices_;
  std::vector<Entry> rest_;
};

}  // namespace detail

/// A linear map for `pdhg`. It is fastest where neighbouring rows, and columns, have about the same length.
template <std::floating_point S = double>
class SlicedMatrix {
 public:
  using DataParts = detail::PartsOf<SlicedMatrix, detail::Vector<S>>;
  using Scalar = S;
  static constexpr Traits traits{.trusted = true};

  explicit SlicedMatrix(const Eigen::SparseMatrix<Scalar>& matrix)
      : by_rows_(Eigen::SparseMatrix<Scalar>(matrix.transpose())),
        by_columns_(matrix),
        entries_(matrix.nonZeros()) {
    detail::require_finite("SlicedMatrix", matrix);
  }

  Index rows() const { return by_rows_.count(); }
  Index cols() const { return by_columns_.count(); }
  Index nonZeros() const { return entries_; }

  void apply(const detail::Dense auto& x, detail::Dense auto&& out) const {
    detail::check_product(x, cols(), out, rows());
    assign(out, product(detail::contiguous(x).data()));
  }

  void apply_adjoint(const detail::Dense auto& y, detail::Dense auto&& out) const {
    detail::check_product(y, rows(), out, cols());
    assign(out, adjoint_product(detail::contiguous(y).data()));
  }

  auto product(const Scalar* x) const { return by_rows_.dot_with(x); }
  auto adjoint_product(const Scalar* y) const { return by_columns_.dot_with(y); }

 private:
  static void assign(auto& out, const auto& source) {
    detail::write_through(
        out, [&](Scalar* data) { detail::Pass<detail::Vector<Scalar>>(out.size()).assign(data, source); });
  }

  detail::Slices<Scalar> by_rows_;
  detail::Slices<Scalar> by_columns_;
  Index entries_;
};

template <detail::Sparse Matrix>
SlicedMatrix(Matrix) -> SlicedMatrix<typename Matrix::Scalar>;

}  // namespace minty
