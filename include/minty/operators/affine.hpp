// A(x) = Mx + q, which is monotone when M + Mᵀ is positive semidefinite. M need not be symmetric.
#pragma once

#include <minty/linear/detail/line_lengths.hpp>
#include <minty/linear/detail/shifted_lu.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty {

template <detail::Stored Matrix>
class Affine {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;

 public:
  using DataParts = detail::PartsOf<Affine, Matrix>;
  using Vector = detail::DomainOf<Scalar, Matrix>;
  static constexpr bool is_affine = true;
  static constexpr double lipschitz_margin = detail::norm_margin<Matrix>;
  static constexpr bool shows_units = detail::HasLines<Matrix>;

  explicit Affine(detail::Given<Matrix> matrix)
      : matrix_(std::move(matrix)), offset_(detail::zeros<Vector>(size())), work_(offset_) {
    detail::require_square("Affine M", matrix_);
  }

  Affine(detail::Given<Matrix> matrix, const detail::Dense auto& offset) : Affine(std::move(matrix)) {
    detail::assign_checked("Affine q", offset_, offset);
  }

  const detail::Held<Matrix>& matrix() const { return m(); }
  const Vector& offset() const { return offset_; }
  const detail::Held<Matrix>& jacobian(const detail::Dense auto& /*x*/) const { return m(); }
  Index size() const { return m().cols(); }
  double lipschitz() const { return detail::norm_bound<Scalar>(matrix_); }
  double counted_work(Index size) const { return detail::work_of(matrix_, size); }
  double step_hint() const {
    return std::sqrt(static_cast<double>(size())) / static_cast<double>(m().norm());
  }

  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_call(*this, x, out);
    detail::multiply(matrix_, x, work_);
    out = work_ + offset_;
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    work_ = x - step * offset_;
    factor_.solve(m(), step, work_, out);
  }

  void even_out(auto& scales, const auto& tie) const {
    detail::even_out_square(
        scales, [&](const auto& visit) { detail::for_entries(m(), visit); }, tie);
  }
  double lipschitz_in(const auto& scales) const { return detail::scaled_norm_bound(scales, matrix_, scales); }

 private:
  const detail::Held<Matrix>& m() const { return detail::held(matrix_); }

  Matrix matrix_;
  Vector offset_;
  mutable Vector work_;
  mutable detail::ShiftedLu<Vector, detail::Sparse<detail::Held<Matrix>>> factor_;
};

template <class Matrix, class... Offset>
Affine(Matrix, Offset...) -> Affine<detail::Owned<Matrix>>;

}  // namespace minty
