// f of the singular values of a matrix, given as its entries, column by column.
#pragma once

#include <Eigen/SVD>
#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty {
namespace detail {

/// float is decomposed in double too, which is more accurate, and spares a second SVD in the program.
template <class Scalar>
struct SingularValueWork {
  using Matrix = Eigen::MatrixX<Scalar>;
  static constexpr int thin = Eigen::ComputeThinU | Eigen::ComputeThinV;

#if EIGEN_VERSION_AT_LEAST(3, 4, 90)
  Eigen::BDCSVD<Matrix, thin> svd;
  void compute() { svd.compute(matrix); }
#else
  Eigen::BDCSVD<Matrix> svd;
  void compute() { svd.compute(matrix, thin); }
#endif
  Matrix matrix;
};

template <Resolvent F>
class OnSingularValues {
 public:
  static constexpr bool takes_matrices = true;
  static constexpr Traits traits =
      with_trait(with_trait(traits_of<F>, &Traits::separable, false), &Traits::cocoercive, false);

  OnSingularValues(F f, Index rows, Index cols) : f_(std::move(f)), rows_(rows), cols_(cols) {
    require(rows >= 1 && cols >= 1, "the matrix is ", rows, " by ", cols, ", but its sizes must be >= 1");
    require_size("the function of the singular values", size_of(f_), std::min(rows, cols));
  }

  Index size() const { return rows_ * cols_; }

  template <Dense X>
  auto value(const X& x) const
    requires HasValue<F, Vector<ScalarOf<X>>>
  {
    return held(f_).value(singular_values(x));
  }

  template <Dense X>
  auto conjugate_value(const X& y) const
    requires HasConjugateValue<F, Vector<ScalarOf<X>>>
  {
    return held(f_).conjugate_value(singular_values(y));
  }

  template <Dense X>
  void resolvent(const X& x, ScalarOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    using Real = AtLeastDouble<ScalarOf<X>>;
    auto& values = singular_values(x);
    if (!all_finite(values)) {
      out.setConstant(std::numeric_limits<ScalarOf<X>>::quiet_NaN());
      return;
    }
    held(f_).resolvent(std::as_const(values), step, values);
    auto& work = cache_.get<SingularValueWork<Real>>();
    work.matrix.setZero();
    for (Index i = 0; i < values.size(); ++i) {
      if (values[i] == 0) continue;
      for (Index j = 0; j < cols_; ++j)
        work.matrix.col(j) += (values[i] * work.svd.matrixV()(j, i)) * work.svd.matrixU().col(i);
    }
    assign_entries(out, Eigen::Map<Vector<Real>>(work.matrix.data(), size()).template cast<ScalarOf<X>>());
  }

 private:
  template <class X, class Scalar = typename X::Scalar>
  Vector<Scalar>& singular_values(const X& x) const {
    using Real = AtLeastDouble<Scalar>;
    check_argument(*this, x);
    auto& values =
        values_.of_size<Scalar>(std::min(rows_, cols_)).setConstant(std::numeric_limits<Scalar>::quiet_NaN());
    if (!all_finite(x)) return values;
    auto& work = cache_.get<SingularValueWork<Real>>();
    work.matrix.resize(rows_, cols_);
    Eigen::Map<Vector<Real>>(work.matrix.data(), size()) = as_vector(x).template cast<Real>();
    work.compute();
    if (work.svd.info() == Eigen::Success) values = work.svd.singularValues().template cast<Scalar>();
    return values;
  }

  mutable F f_;
  Index rows_;
  Index cols_;
  Cache cache_;
  Scratch values_;
};

}  // namespace detail

/// f must depend on neither the order nor the signs of its argument's entries.
template <class F>
auto on_singular_values(F f, Index rows, Index cols) {
  if constexpr (detail::check_resolvents<F>()) return detail::OnSingularValues<F>(std::move(f), rows, cols);
}

}  // namespace minty
