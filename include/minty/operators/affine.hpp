// A(x) = Mx + q, which is monotone when M + Mᵀ is positive semidefinite. M need
// not be symmetric.
#pragma once

#include <Eigen/LU>
#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/parameters.hpp>

namespace minty {

template <class Matrix>
  requires detail::Dense<detail::Held<Matrix>>
class Affine {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;

 public:
  using Vector = detail::DomainOf<Scalar, Matrix>;

  explicit Affine(detail::Given<Matrix> matrix)
      : matrix_(std::move(matrix)), offset_(detail::zeros<Vector>(size())), work_(offset_) {
    detail::require(m().rows() == m().cols(), "Affine M is ", m().rows(), " by ", m().cols(),
                    ", but must be square");
    detail::require_finite("Affine M", m());
  }

  Affine(detail::Given<Matrix> matrix, const detail::Dense auto& offset) : Affine(std::move(matrix)) {
    detail::require_size("Affine q", offset.size(), size());
    offset_ = offset;
    detail::require_finite("Affine q", offset_);
  }

  const detail::Held<Matrix>& matrix() const { return m(); }
  const Vector& offset() const { return offset_; }
  Index size() const { return m().cols(); }
  double lipschitz() const { return detail::norm_bound<Scalar>(matrix_); }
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
    if (size() == 0) return;
    if (step != step_) {
      if (!factor_) factor_.emplace(size());
      factor_->compute(Square::Identity(size(), size()) + step * m());
      step_ = step;
    }
    work_ = x - step * offset_;
    out = factor_->solve(work_);
  }

 private:
  using Square = Eigen::Matrix<Scalar, Vector::SizeAtCompileTime, Vector::SizeAtCompileTime>;

  const detail::Held<Matrix>& m() const { return detail::held(matrix_); }

  Matrix matrix_;
  Vector offset_;
  mutable Vector work_;
  mutable std::optional<Eigen::PartialPivLU<Square>> factor_;
  mutable Scalar step_ = 0;
};

template <class Matrix, class... Offset>
Affine(Matrix, Offset...) -> Affine<detail::Owned<Matrix>>;

}  // namespace minty
