// One level of a wavelet transform, on the top left corner of an image. Along each axis, 2m entries become
// the m averages Σ_t low_t x_{2k+t}, then the m details Σ_t high_t x_{2k+t}, with indices modulo 2m. That is
// orthogonal for every m. An odd last entry stays as it is.
#pragma once

#include <minty/core/detail/shape.hpp>
#include <minty/linear/detail/daubechies.hpp>

namespace minty::detail {

template <class Scalar>
class FilterBank {
 public:
  FilterBank(Shape<> grid, int moments)
      : low_(daubechies_filter<Real>(moments)),
        high_(low_.rbegin(), low_.rend()),
        between_(grid.rows, grid.cols),
        phases_(grid.rows / 2 + moments - 1, 2) {
    for (std::size_t t = 1; t < high_.size(); t += 2) high_[t] = -high_[t];
  }

  void analyse(Scalar* image, Shape<> corner) {
    for (Index j = 0; j < corner.cols; ++j) split_down(column(image, j), corner.rows, &between_(0, j));
    clear_columns(between_.data(), corner, image);
    for_pairs(corner.cols, [&](Index source, Index target, Real tap) {
      add(tap, &between_(0, source), corner.rows, column(image, target));
    });
  }

  void synthesise(Scalar* image, Shape<> corner) {
    clear_columns(image, corner, between_.data());
    for_pairs(corner.cols, [&](Index source, Index target, Real tap) {
      add(tap, column(image, target), corner.rows, &between_(0, source));
    });
    for (Index j = 0; j < corner.cols; ++j) merge_down(&between_(0, j), corner.rows, column(image, j));
  }

 private:
  using Real = RealOf<Vector<Scalar>>;

  static void add(Real tap, const Scalar* in, Index count, Scalar* out) {
    Vector<Scalar>::Map(out, count) += tap * Vector<Scalar>::Map(in, count);
  }

  Scalar* column(Scalar* image, Index j) const { return image + j * between_.rows(); }

  /// Readies `out` for sums over the pairs of columns, and hands on an odd last one.
  void clear_columns(Scalar* in, Shape<> corner, Scalar* out) const {
    const Index even = corner.cols / 2 * 2;
    for (Index j = 0; j < even; ++j) std::fill_n(column(out, j), corner.rows, Scalar{});
    if (even < corner.cols) std::copy_n(column(in, even), corner.rows, column(out, even));
  }

  /// Calls visit(t, low_t, high_t).
  void for_taps(const auto& visit) const {
    for (std::size_t t = 0; t < low_.size(); ++t) visit(static_cast<Index>(t), low_[t], high_[t]);
  }

  /// Calls visit(source, target, tap) for each entry of the matrix of one axis.
  void for_pairs(Index size, const auto& visit) const {
    const Index half = size / 2;
    for (Index k = 0; k < half; ++k) {
      for_taps([&](Index t, Real low, Real high) {
        const Index source = (2 * k + t) % (2 * half);
        visit(source, k, low);
        visit(source, half + k, high);
      });
    }
  }

  /// Calls visit(phase, i) on the even and the odd entries i of a column, continued periodically. Set apart
  /// like that, they make each tap a pass over entries that lie side by side.
  void for_phases(Index half, const auto& visit) {
    if (half == 0) return;
    for (Index k = 0; k < half + std::ssize(low_) / 2 - 1; ++k) {
      const Index pair = k < half ? k : k % half;
      visit(phases_(k, 0), 2 * pair);
      visit(phases_(k, 1), 2 * pair + 1);
    }
  }

  Scalar* phase(Index t) { return phases_.data() + t % 2 * phases_.rows() + t / 2; }

  void split_down(const Scalar* in, Index size, Scalar* out) {
    const Index half = size / 2;
    for_phases(half, [&](Scalar& entry, Index i) { entry = in[i]; });
    std::fill_n(out, 2 * half, Scalar{});
    for_taps([&](Index t, Real low, Real high) {
      add(low, phase(t), half, out);
      add(high, phase(t), half, out + half);
    });
    if (size % 2 == 1) out[size - 1] = in[size - 1];
  }

  void merge_down(const Scalar* in, Index size, Scalar* out) {
    const Index half = size / 2;
    phases_.topRows(half + std::ssize(low_) / 2 - 1).setZero();
    for_taps([&](Index t, Real low, Real high) {
      add(low, in, half, phase(t));
      add(high, in + half, half, phase(t));
    });
    std::fill_n(out, 2 * half, Scalar{});
    for_phases(half, [&](const Scalar& entry, Index i) { out[i] += entry; });
    if (size % 2 == 1) out[size - 1] = in[size - 1];
  }

  std::vector<Real> low_;
  std::vector<Real> high_;
  Eigen::MatrixX<Scalar> between_;
  Eigen::MatrixX<Scalar> phases_;
};

}  // namespace minty::detail
