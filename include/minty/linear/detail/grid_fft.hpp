// Fourier transforms of a column-major image: down each column, then along a few rows at a time.
#pragma once

#include <minty/core/detail/shape.hpp>
#include <minty/linear/detail/fft.hpp>

namespace minty::detail {

/// Nothing is scaled. Of a real image, only the first height/2 + 1 rows of the spectrum are kept.
template <class Scalar>
class GridFft {
 public:
  using Bin = typename Fft<Scalar>::Bin;

  explicit GridFft(Shape<> grid)
      : down_(grid.rows),
        across_(grid.cols),
        bins_(down_.spectrum.size(), grid.cols),
        tile_(grid.cols, std::min(tile_rows, bins_.rows())) {}

  /// The spectrum of `image`. It lasts until the next call.
  const Eigen::MatrixX<Bin>& forward(const Scalar* image) {
    columns_forward(image);
    if (bins_.cols() == 1) return bins_;
    for_rows([&](Index /*row*/) {
      across_.forward();
      return across_.spectrum.data();
    });
    return bins_;
  }

  /// Transforms `image`, lets weigh(bins, first, count) change each run of the spectrum, where `first` counts
  /// row by row, and transforms back. Each row makes the round trip while it is in the cache.
  void filter(const Scalar* image, const auto& weigh, Scalar* out) {
    const Index width = bins_.cols();
    columns_forward(image);
    if (width == 1) {
      weigh(bins_.data(), Index{0}, bins_.rows());
    } else {
      for_rows([&](Index row) {
        across_.forward();
        weigh(across_.spectrum.data(), row * width, width);
        across_.inverse();
        return across_.signal.data();
      });
    }
    for (Index j = 0; j < width; ++j) {
      std::copy_n(&bins_(0, j), bins_.rows(), down_.spectrum.data());
      down_.inverse();
      out = std::copy_n(down_.signal.data(), down_.signal.size(), out);
    }
  }

 private:
  /// Two cache lines of each column.
  static constexpr Index tile_rows = 128 / sizeof(Bin);

  void columns_forward(const Scalar* image) {
    const Index height = down_.signal.size();
    for (Index j = 0; j < bins_.cols(); ++j) {
      std::copy_n(image + j * height, height, down_.signal.data());
      down_.forward();
      std::copy_n(down_.spectrum.data(), bins_.rows(), &bins_(0, j));
    }
  }

  /// Puts each row in `across_.signal`, and replaces it with the array that change(row) returns.
  void for_rows(const auto& change) {
    const Index width = bins_.cols();
    for (Index first = 0; first < bins_.rows(); first += tile_rows) {
      const Index count = std::min(tile_rows, bins_.rows() - first);
      for (Index j = 0; j < width; ++j) {
        for (Index i = 0; i < count; ++i) tile_(j, i) = bins_(first + i, j);
      }
      for (Index i = 0; i < count; ++i) {
        std::copy_n(&tile_(0, i), width, across_.signal.data());
        std::copy_n(change(first + i), width, &tile_(0, i));
      }
      for (Index j = 0; j < width; ++j) {
        for (Index i = 0; i < count; ++i) bins_(first + i, j) = tile_(j, i);
      }
    }
  }

  Fft<Scalar> down_;
  Fft<Bin> across_;
  Eigen::MatrixX<Bin> bins_;
  Eigen::MatrixX<Bin> tile_;
};

}  // namespace minty::detail
