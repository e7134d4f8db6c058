// What the maps from an image to an image of the same size share. A signal is an image of one column.
#pragma once

#include <minty/linear/detail/workspace.hpp>

namespace minty::detail {

class SignalMap {
 public:
  static constexpr Traits traits{.trusted = true};

  Index rows() const { return grid_.rows * grid_.cols; }
  Index cols() const { return rows(); }

 protected:
  SignalMap(std::string_view name, Index size) : grid_{size, 1} {
    require(size >= 1, name, " size is ", size, ", but must be >= 1");
  }

  SignalMap(std::string_view name, Shape<> grid) : grid_(grid) {
    require(grid.rows >= 1 && grid.cols >= 1, "the image of ", name, " is ", grid.rows, " by ", grid.cols,
            ", but its sizes must be >= 1");
  }

  Shape<> grid() const { return grid_; }

  /// Calls kernel(in, out) on the entries of both.
  void pass(const Dense auto& x, Dense auto& out, const auto& kernel) const {
    check_product(x, cols(), out, rows());
    staging_.pass(x, out, kernel);
  }

 private:
  Shape<> grid_;
  Staging staging_;
};

/// One with KᴴK = KKᴴ = I.
class UnitarySignalMap : public SignalMap {
 public:
  static constexpr bool is_unitary = true;

  double norm_bound() const { return 1; }

  /// out = (I + step·KᴴK)⁻¹rhs.
  template <Dense X>
  void solve_shifted_gram(const X& rhs, RealOf<X> step, Dense auto&& out) const {
    pass(rhs, out, [&]<class Scalar>(const Scalar* in, Scalar* result) {
      Vector<Scalar>::Map(result, rows()) = Vector<Scalar>::Map(in, rows()) * (1 / (1 + step));
    });
  }

 protected:
  using SignalMap::SignalMap;
};

/// Makes the argument and the result of a `SignalMap` matrices.
template <std::derived_from<SignalMap> Map>
class OfImages : public Map {
 public:
  Index height() const { return this->grid().rows; }
  Index width() const { return this->grid().cols; }
  Shape<> domain_shape() const { return this->grid(); }
  Shape<> range_shape(auto /*domain*/) const { return this->grid(); }

 protected:
  using Map::Map;
};

}  // namespace minty::detail
