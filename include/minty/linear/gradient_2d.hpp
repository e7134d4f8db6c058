// Forward differences of a column-major image, zero past the last row and the last column. The result is two
// images, one after the other: the differences down, then those across.
#pragma once

#include <cmath>
#include <minty/core/detail/blocks.hpp>
#include <minty/linear/gradient_1d.hpp>

namespace minty {
namespace detail {

/// The differences as sources over one column of the image, for passes that fuse them with other work.
struct ImageGrid {
  Index height;
  Index width;

  Index pixels() const { return height * width; }

  /// The differences down a column.
  template <class Scalar>
  auto down(const Scalar* column) const {
    return [column, last = height - 1]<class At>(At at) -> ValuesAt<At> {
      if (at.offset + At::size <= last) [[likely]] {
        return at(column + 1) - at(column);
      }
      ValuesAt<At> edge;
      for (Index lane = 0, i = at.offset; lane < At::size; ++lane, ++i)
        edge[lane] = column[std::min(i + 1, last)];
      return edge - at(column);
    };
  }

  /// From the start of column j to that of the next. The last column is its own neighbour.
  Index to_next_column(Index j) const { return j + 1 < width ? height : 0; }

  /// Column j of the adjoint, applied to the two images in `field`.
  template <class Scalar>
  auto adjoint(const Scalar* field, Index j) const {
    const Scalar* vertical = field + j * height;
    const Scalar* right = vertical + pixels();
    const Scalar* left = j > 0 ? right - height : right;
    const Scalar has_left = j > 0 ? 1 : 0;
    const Scalar has_right = j + 1 < width ? 1 : 0;
    return [=, last = height - 1]<class At>(At at) -> ValuesAt<At> {
      const ValuesAt<At> across = has_left * at(left) - has_right * at(right);
      if (at.offset > 0 && at.offset + At::size <= last) [[likely]] {
        return across + (at.shifted(-1)(vertical) - at(vertical));
      }
      ValuesAt<At> edge;
      for (Index lane = 0, i = at.offset; lane < At::size; ++lane, ++i) {
        edge[lane] = (i > 0 ? vertical[i - 1] : 0) - (i < last ? vertical[i] : 0);
      }
      return across + edge;
    };
  }

  /// Bands of whole columns, cut by the size of the image alone.
  Index bands() const { return std::clamp<Index>(std::min(pixels() / 4096, width), 1, max_parts); }

  /// The sum over all pixels of the sources `column(j)`.
  template <class Scalar>
  auto sum(int threads, const auto& column) const {
    return sum_parts(bands(), threads, [&](Index band) {
      auto total = sum_range<Scalar>(0, 0, column(0));
      for (Index j = width * band / bands(); j < width * (band + 1) / bands(); ++j) {
        total += sum_range<Scalar>(0, height, column(j));
      }
      return total;
    });
  }
};

}  // namespace detail

class Gradient2d {
 public:
  static constexpr Traits traits{.trusted = true};

  Gradient2d(Index height, Index width) : grid_{height, width} {
    detail::require(height >= 0 && width >= 0, "the image is ", height, " by ", width,
                    ", but its sizes must be >= 0");
  }

  Index height() const { return grid_.height; }
  Index width() const { return grid_.width; }
  detail::Shape<> sizes_as_matrix() const { return {height(), width()}; }
  Index rows() const { return 2 * grid_.pixels(); }
  Index cols() const { return grid_.pixels(); }

  /// Exact, and below √8.
  double norm_bound() const {
    if (cols() == 0) return 0;
    return std::hypot(Gradient1d(height()).norm_bound(), Gradient1d(width()).norm_bound());
  }

  void apply(const detail::Dense auto& image, detail::Dense auto&& out) const {
    detail::check_product(image, cols(), out, rows());
    detail::write_through(out, [&](auto* field) { differences(detail::contiguous(image).data(), field); });
  }

  void apply_adjoint(const detail::Dense auto& field, detail::Dense auto&& out) const {
    detail::check_product(field, rows(), out, cols());
    detail::write_through(out, [&](auto* image) { adjoint(detail::contiguous(field).data(), image); });
  }

 private:
  template <class Scalar>
  void differences(const Scalar* image, Scalar* field) const {
    for (Index j = 0; j < grid_.width; ++j) {
      const Scalar* column = image + j * grid_.height;
      const Scalar* next = column + grid_.to_next_column(j);
      Scalar* vertical = field + j * grid_.height;
      Scalar* across = vertical + grid_.pixels();
      detail::for_range<Scalar>(0, grid_.height, [=, down = grid_.down(column)](auto at) {
        at.store(vertical, down(at));
        at.store(across, at(next) - at(column));
      });
    }
  }

  template <class Scalar>
  void adjoint(const Scalar* field, Scalar* image) const {
    for (Index j = 0; j < grid_.width; ++j) {
      Scalar* column = image + j * grid_.height;
      detail::for_range<Scalar>(0, grid_.height, [column, source = grid_.adjoint(field, j)](auto at) {
        at.store(column, source(at));
      });
    }
  }

  // The blocks of a pass are real, so complex images go through Eigen.
  template <class Real>
  void differences(const std::complex<Real>* image, std::complex<Real>* field) const {
    if (cols() == 0) return;
    const auto u = plane(image);
    plane(field).topRows(height() - 1) = u.bottomRows(height() - 1) - u.topRows(height() - 1);
    plane(field).bottomRows(1).setZero();
    plane(field + cols()).leftCols(width() - 1) = u.rightCols(width() - 1) - u.leftCols(width() - 1);
    plane(field + cols()).rightCols(1).setZero();
  }

  template <class Real>
  void adjoint(const std::complex<Real>* field, std::complex<Real>* image) const {
    if (cols() == 0) return;
    auto u = plane(image);
    u.setZero();
    u.bottomRows(height() - 1) += plane(field).topRows(height() - 1);
    u.topRows(height() - 1) -= plane(field).topRows(height() - 1);
    u.rightCols(width() - 1) += plane(field + cols()).leftCols(width() - 1);
    u.leftCols(width() - 1) -= plane(field + cols()).leftCols(width() - 1);
  }

  template <class Scalar>
  auto plane(Scalar* data) const {
    return Eigen::MatrixX<std::remove_const_t<Scalar>>::Map(data, height(), width());
  }

  detail::ImageGrid grid_;
};

}  // namespace minty
