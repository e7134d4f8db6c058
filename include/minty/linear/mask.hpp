// x ↦ the vector of its entries where `seen` is true, column by column. The adjoint puts zero in the others.
#pragma once

#include <minty/linear/detail/workspace.hpp>
#include <vector>

namespace minty {

/// `Dimensions` is 1 for a mask of a vector, and 2 for one of a matrix.
template <int Dimensions>
  requires(Dimensions == 1 || Dimensions == 2)
class Mask {
 public:
  static constexpr Traits traits{.trusted = true};

  template <detail::Dense Seen>
    requires std::same_as<detail::ScalarOf<Seen>, bool>
  explicit Mask(const Seen& seen) : shape_{seen.rows(), seen.cols()} {
    detail::for_entries(seen.eval(), [&](Index row, Index column, bool kept) {
      if (kept) kept_.push_back(column * shape_.rows + row);
    });
  }

  Index rows() const { return std::ssize(kept_); }
  Index cols() const { return shape_.rows * shape_.cols; }
  /// Exact.
  double norm_bound() const { return kept_.empty() ? 0 : 1; }

  detail::Shape<> domain_shape() const
    requires(Dimensions == 2)
  {
    return shape_;
  }

  void apply(const detail::Dense auto& x, detail::Dense auto&& out) const {
    detail::check_product(x, cols(), out, rows());
    forward_.pass(x, out, [&](const auto* all, auto* kept) {
      for (const Index entry : kept_) *kept++ = all[entry];
    });
  }

  void apply_adjoint(const detail::Dense auto& y, detail::Dense auto&& out) const {
    detail::check_product(y, rows(), out, cols());
    backward_.pass(y, out, [&]<class Scalar>(const Scalar* kept, Scalar* all) {
      std::fill_n(all, cols(), Scalar{});
      for (const Index entry : kept_) all[entry] = *kept++;
    });
  }

  /// out = (I + step·KᴴK)⁻¹rhs.
  template <detail::Dense X>
  void solve_shifted_gram(const X& rhs, detail::RealOf<X> step, detail::Dense auto&& out) const {
    detail::check_product(rhs, cols(), out, cols());
    square_.pass(rhs, out, [&, factor = 1 / (1 + step)](const auto* in, auto* result) {
      if (in != result) std::copy_n(in, cols(), result);
      for (const Index entry : kept_) result[entry] *= factor;
    });
  }

 private:
  detail::Shape<> shape_;
  std::vector<Index> kept_;
  // One for each pair of sizes, so that none is resized.
  detail::Staging forward_;
  detail::Staging backward_;
  detail::Staging square_;
};

template <detail::Dense Seen>
Mask(const Seen&) -> Mask<Seen::IsVectorAtCompileTime ? 1 : 2>;

}  // namespace minty
