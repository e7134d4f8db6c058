// f of the singular values of a matrix. Given its sizes, it also takes its entries, column by column.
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
  static constexpr bool reads_shape = true;
  static constexpr OnComplex on_complex = OnComplex::own;
  static constexpr Traits traits =
      with_trait(with_trait(traits_of<F>, &Traits::separable, false), &Traits::cocoercive, false);

  /// The sizes are those of each argument.
  explicit OnSingularValues(F f) : f_(std::move(f)) {}

  OnSingularValues(F f, Index rows, Index cols) : f_(std::move(f)), rows_(rows), cols_(cols) {
    require(rows >= 1 && cols >= 1, "the matrix is ", rows, " by ", cols, ", but its sizes must be >= 1");
    require_size("the function of the singular values", size_of(f_), std::min(rows, cols));
  }

  Index size() const { return rows_ == any_size ? any_size : rows_ * cols_; }
  static double counted_work(Index size) { return decomposition_work(size); }
  Shape<> sizes_as_matrix() const { return {rows_, cols_}; }

  template <Dense X>
  auto value(const X& x) const
    requires HasValue<F, Vector<RealOf<X>>>
  {
    return held(f_).value(singular_values(x));
  }

  template <Dense X>
  auto conjugate_value(const X& y) const
    requires HasConjugateValue<F, Vector<RealOf<X>>>
  {
    return held(f_).conjugate_value(singular_values(y));
  }

  template <Dense X>
  RealOf<X> conjugate_share(const X& y) const
    requires HasConjugateShare<F, Vector<RealOf<X>>>
  {
    return held(f_).conjugate_share(singular_values(y));
  }

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    auto& values = singular_values(x);
    if (!all_finite(values)) {
      out.setConstant(std::numeric_limits<RealOf<X>>::quiet_NaN());
      return;
    }
    held(f_).resolvent(std::as_const(values), step, values);
    auto& work = cache_.get<SingularValueWork<Entry<X>>>();
    work.matrix.setZero();
    for (Index i = 0; i < values.size(); ++i) {
      if (values[i] == 0) continue;
      for (Index j = 0; j < work.matrix.cols(); ++j)
        work.matrix.col(j) += (static_cast<AtLeastDouble<RealOf<X>>>(values[i]) *
                               Eigen::numext::conj(work.svd.matrixV()(j, i))) *
                              work.svd.matrixU().col(i);
    }
    assign_entries(out, Vector<Entry<X>>::Map(work.matrix.data(), x.size()).template cast<ScalarOf<X>>());
  }

 private:
  template <class X, class Real = AtLeastDouble<RealOf<X>>>
  using Entry = std::conditional_t<Complex<X>, std::complex<Real>, Real>;

  template <class X, class Scalar = RealOf<X>>
  Vector<Scalar>& singular_values(const X& x) const {
    check_argument(*this, x);
    require(
        rows_ != any_size || !X::IsVectorAtCompileTime,
        "a function of singular values has no sizes, and its argument is a vector: give it rows and cols, or "
        "state the problem with a matrix");
    const Index rows = rows_ == any_size ? x.rows() : rows_;
    const Index cols = rows_ == any_size ? x.cols() : cols_;
    require(x.size() >= 1, "the matrix is ", rows, " by ", cols, ", but its sizes must be >= 1");
    auto& values =
        values_.of_size<Scalar>(std::min(rows, cols)).setConstant(std::numeric_limits<Scalar>::quiet_NaN());
    if (!all_finite(x)) return values;
    auto& work = cache_.get<SingularValueWork<Entry<X>>>();
    work.matrix.resize(rows, cols);
    Vector<Entry<X>>::Map(work.matrix.data(), x.size()) = entries_of(x).template cast<Entry<X>>();
    work.compute();
    if (work.svd.info() == Eigen::Success) values = work.svd.singularValues().template cast<Scalar>();
    return values;
  }

  mutable F f_;
  Index rows_ = any_size;
  Index cols_ = any_size;
  Cache cache_;
  Scratch values_;
};

}  // namespace detail

/// f must depend on neither the order nor the signs of its argument's entries.
template <class F>
auto on_singular_values(F f, Index rows, Index cols) {
  if constexpr (detail::check_resolvents<F>()) return detail::OnSingularValues<F>(std::move(f), rows, cols);
}

/// The same, of a variable that is a matrix.
template <class F>
auto on_singular_values(F f) {
  if constexpr (detail::check_resolvents<F>()) return detail::OnSingularValues<F>(std::move(f));
}

}  // namespace minty
