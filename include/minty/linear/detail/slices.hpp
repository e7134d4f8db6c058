// Sparse vectors, in slices of one SIMD block whose entries are interleaved, so that they advance together.
#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <minty/core/detail/blocks.hpp>
#include <vector>

namespace minty::detail {

/// A slice is padded with zeros to the length that a quarter of its vectors reach; what the others have
/// beyond that is kept apart. Where nothing is lost by it, a slice holds floats, and indices of 16 bits.
template <class Scalar>
class Slices {
  static constexpr Index width = block_size<Scalar>;
  using Matrix = Eigen::SparseMatrix<Scalar>;

 public:
  /// Takes the columns.
  explicit Slices(const Matrix& matrix) : count_(matrix.cols()), rest_starts_{0} {
    const auto padded = static_cast<std::size_t>(matrix.nonZeros() + matrix.nonZeros() / 8);
    slices_.reserve(static_cast<std::size_t>(count_ / width + 1));
    holds_floats(matrix) ? narrow_.reserve(padded) : wide_.reserve(padded);
    std::vector<Index> work_before{0};
    for (Index first = 0; first < count_; first += width)
      work_before.push_back(work_before.back() + add_slice(matrix, first));
    for (Index part = 0; part < max_parts; ++part) {
      const auto slice = std::ranges::lower_bound(work_before, work_before.back() * part / max_parts);
      cuts_[static_cast<std::size_t>(part)] = std::min(slice - work_before.begin(), count_ / width) * width;
    }
    cuts_.back() = count_;
  }

  Index count() const { return count_; }
  const Cuts& cuts() const { return cuts_; }

  /// The source of the inner products of x with each vector.
  auto dot_with(const Scalar* x) const {
    return [x, slices = slices_.data(), narrow = narrow_.view(), wide = wide_.view(),
            rest_starts = rest_starts_.data(), rest = rest_.data()]<class At>(At at) -> ValuesAt<At> {
      const auto place = static_cast<std::size_t>(at.offset);
      const Slice& slice = slices[place / width];
      const auto lane = static_cast<Index>(At::size == width ? 0 : place % width);
      const ValuesAt<At> sum = slice.base >= 0 ? narrow.template dot<At>(slice, lane, x + slice.base)
                                               : wide.template dot<At>(slice, lane, x);
      if (slice.rest < 0) return sum;
      const int* ends = rest_starts + slice.rest + lane;
      return sum + At::generate([&](Index k) { return dot(rest + ends[k], rest + ends[k + 1], x); });
    };
  }

 private:
  struct Slice {
    int first;  // Of its layers, which each have one entry of every vector.
    int end;
    int base;  // Of its narrow indices, or −1 if it is wide.
    int rest;  // Its place in `rest_starts_`, or −1.
  };

  template <class Value, class Offset>
  struct Layers {
    struct View {
      const Value* values;
      const Offset* offsets;

      template <class At>
      ValuesAt<At> dot(const Slice& slice, Index lane, const Scalar* x) const {
        ValuesAt<At> sum = At{}(Scalar{0});
        for (Index p = slice.first * width + lane; p < slice.end * width; p += width) {
          sum += At::generate([&](Index k) { return static_cast<Scalar>(values[p + k]); }) *
                 At::generate([&](Index k) { return x[offsets[p + k]]; });
        }
        return sum;
      }
    };

    View view() const { return {values.data(), offsets.data()}; }
    void reserve(std::size_t size) { values.reserve(size), offsets.reserve(size); }

    void add(const Matrix& matrix, Index column, Index lanes, int depth, Slice& slice) {
      slice.first = static_cast<int>(std::ssize(values) / width);
      slice.end = slice.first + depth;
      values.resize(static_cast<std::size_t>(slice.end * width));
      offsets.resize(values.size());
      for (Index lane = 0; lane < lanes; ++lane) {
        auto p = static_cast<std::size_t>(slice.first * width + lane);
        for (typename Matrix::InnerIterator entry(matrix, column + lane); entry && p < values.size();
             ++entry, p += width) {
          values[p] = static_cast<Value>(entry.value());
          offsets[p] = static_cast<Offset>(entry.index() - std::max(slice.base, 0));
        }
      }
    }

    std::vector<Value> values;
    std::vector<Offset> offsets;
  };

  struct Entry {
    Scalar value;
    int index;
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

  static bool is_float(Scalar value) {
    return std::abs(value) <= static_cast<Scalar>(std::numeric_limits<float>::max()) &&
           static_cast<Scalar>(static_cast<float>(value)) == value;
  }

  static bool holds_floats(const Matrix& matrix) {
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (typename Matrix::InnerIterator entry(matrix, j); entry; ++entry) {
        if (!is_float(entry.value())) return false;
      }
    }
    return true;
  }

  /// Returns its work in a fused pass, counted in entries of the matrix.
  Index add_slice(const Matrix& matrix, Index first) {
    constexpr Index work_on_a_result = 3;
    const Index lanes = std::min(width, count_ - first);
    std::array<int, width> lengths{};
    for (Index lane = 0; lane < lanes; ++lane)
      lengths[static_cast<std::size_t>(lane)] = static_cast<int>(matrix.col(first + lane).nonZeros());
    std::sort(lengths.begin(), lengths.end(), std::greater<>());
    const int depth = lengths[width / 4];
    const bool has_rest = lengths[0] > depth;
    Slice slice{0, 0, -1, has_rest ? static_cast<int>(rest_starts_.size()) - 1 : -1};

    const Index rest_before = std::ssize(rest_);
    int low = std::numeric_limits<int>::max();
    int high = 0;
    bool are_floats = true;
    for (Index lane = 0; lane < lanes; ++lane) {
      typename Matrix::InnerIterator entry(matrix, first + lane);
      for (int k = 0; entry && k < depth; ++entry, ++k) {
        low = std::min(low, entry.index());
        high = std::max(high, entry.index());
        are_floats = are_floats && is_float(entry.value());
      }
      for (; entry; ++entry) rest_.push_back({entry.value(), entry.index()});
      if (has_rest) rest_starts_.push_back(static_cast<int>(rest_.size()));
    }
    if (depth > 0 && are_floats && high - low <= std::numeric_limits<std::uint16_t>::max()) {
      slice.base = low;
      narrow_.add(matrix, first, lanes, depth, slice);
    } else {
      wide_.add(matrix, first, lanes, depth, slice);
    }
    slices_.push_back(slice);
    return (depth + work_on_a_result) * width + std::ssize(rest_) - rest_before;
  }

  Index count_;
  std::vector<Slice> slices_;
  Layers<float, std::uint16_t> narrow_;
  Layers<Scalar, std::uint32_t> wide_;
  std::vector<int> rest_starts_;
  std::vector<Entry> rest_;
  Cuts cuts_{};
};

}  // namespace minty::detail
