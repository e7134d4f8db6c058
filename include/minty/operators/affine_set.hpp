// The indicator of {x : Ax = b}. A may have dependent rows, as long as the set is not empty. A dense A is
// replaced by an orthonormal basis of its rows. For a sparse one, each solve with AAᵀ + δI gains half of the
// digits or so, and they are repeated while they gain any.
#pragma once

#include <Eigen/QR>
#include <minty/linear/detail/pencil.hpp>
#include <minty/operators/detail/on_real_parts.hpp>

namespace minty::prox {

template <detail::Stored Matrix>
class AffineSet {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;
  static constexpr bool is_sparse = detail::Sparse<detail::Held<Matrix>>;

 public:
  using DataParts = detail::PartsOf<AffineSet, Matrix>;
  using Vector = detail::DomainOf<Scalar, Matrix>;
  static constexpr Traits traits = detail::convex_set;

  AffineSet(const detail::Given<Matrix>& matrix, const detail::Dense auto& target)
      : a_(detail::held(matrix)), b_(a_.rows()) {
    detail::require_finite("AffineSet A", a_);
    detail::assign_checked("AffineSet b", b_, target);
    // Rows of one length make the rank, and the slack of `value`, independent of their units.
    misfit_ = a_.cwiseAbs2() * Column::Ones(size());
    misfit_ = (misfit_.array() > 0).select(misfit_.array().rsqrt(), 1);
    a_ = misfit_.asDiagonal() * a_;
    b_.array() *= misfit_.array();
    factorise();
    auto nearest = detail::zeros<Vector>(size());
    resolvent(nearest, 1, nearest);
    detail::require(measure(nearest) <= detail::membership_slack<Scalar>(0) * (nearest.norm() + b_.norm()),
                    "AffineSet is empty: the equations Ax = b contradict each other",
                    is_sparse ? ", or the columns of a sparse A differ too much in size: scale them" : "");
  }

  Index size() const { return a_.cols(); }
  double counted_work(Index size) const { return (is_sparse ? 8 : 2) * detail::work_of(a_, size); }

  Scalar value(const detail::Dense auto& x) const {
    detail::check_argument(*this, x);
    return detail::indicator_value<Scalar>(detail::at_most(measure(x), 0, x.norm()));
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    out = x;
    if constexpr (is_sparse) {
      const Scalar inverse_delta = 1 / detail::membership_slack<Scalar>(0);
      Scalar before = std::numeric_limits<Scalar>::max();
      for (Scalar now = measure(out); now > 0 && now < Scalar{0.875} * before;
           before = std::exchange(now, measure(out))) {
        pencil_->solve_in_place(inverse_delta, misfit_ *= inverse_delta);
        out.noalias() -= a_.transpose() * misfit_;
      }
    } else {
      coordinates_.noalias() = basis_.transpose() * out;
      coordinates_ -= levels_;
      out.noalias() -= basis_ * coordinates_;
    }
  }

 private:
  using Column = detail::Vector<Scalar>;
  using Rows = std::conditional_t<is_sparse, Eigen::SparseMatrix<Scalar>, Eigen::MatrixX<Scalar>>;

  Scalar measure(const auto& x) const {
    misfit_.noalias() = a_ * x;
    return (misfit_ -= b_).norm();
  }

  void factorise() {
    if constexpr (is_sparse) {
      pencil_.emplace(detail::row_gram<Rows>(a_));
    } else {
      basis_.resize(size(), 0);
      if (a_.size() == 0) return;
      Eigen::ColPivHouseholderQR<Rows> qr(a_.transpose());
      const Index rank =
          qr.setThreshold(static_cast<Scalar>(detail::epsilon<Scalar> * static_cast<double>(10 + size())))
              .rank();
      basis_ = qr.householderQ() * Rows::Identity(size(), rank);
      coordinates_ = levels_ = Column(qr.colsPermutation().transpose() * b_).head(rank);
      qr.matrixR()
          .topLeftCorner(rank, rank)
          .transpose()
          .template triangularView<Eigen::Lower>()
          .solveInPlace(levels_);
    }
  }

  Rows a_;
  Column b_;
  Eigen::MatrixX<Scalar> basis_;
  Column levels_;  // Of every member, along the basis.
  mutable Column misfit_, coordinates_;
  mutable std::optional<detail::SparsePencil<Scalar>> pencil_;
};

template <detail::Stored Matrix>
  requires detail::HoldComplex<Matrix>
class AffineSet<Matrix> : public detail::OnRealParts<AffineSet<detail::TwinOf<Matrix>>> {
 public:
  AffineSet(const detail::Given<Matrix>& matrix, const detail::Dense auto& target)
      : AffineSet::OnRealParts({detail::twin_matrix("AffineSet A", matrix),
                                detail::twin_vector("AffineSet b", target, detail::held(matrix).rows())}) {}
};

template <class Matrix, class Target>
AffineSet(Matrix, Target) -> AffineSet<detail::Owned<Matrix>>;

}  // namespace minty::prox
