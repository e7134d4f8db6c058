// f of the eigenvalues of a symmetric or Hermitian matrix, given as its n² entries. It is infinite on other
// matrices.
#pragma once

#include <Eigen/Eigenvalues>
#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

/// F must not depend on the order of its argument's entries.
template <Resolvent F>
class OnEigenvalues {
 public:
  static constexpr bool takes_matrices = true;
  static constexpr OnComplex on_complex = OnComplex::own;
  static constexpr Traits traits =
      with_trait(with_trait(traits_of<F>, &Traits::separable, false), &Traits::cocoercive, false);

  explicit OnEigenvalues(F f = F()) : f_(std::move(f)) {}

  static double counted_work(Index size) { return decomposition_work(size); }

  template <Dense X, class Scalar = RealOf<X>>
  Scalar value(const X& x) const {
    auto& work = decompose(x, Eigen::EigenvaluesOnly);
    if (!at_most((work.matrix - work.matrix.adjoint()).norm(), 0, x.norm()))
      return indicator_value<Scalar>(false);
    // The error of an eigenvalue is relative to the largest, which is a scale that a cone ignores.
    if constexpr (traits.indicator && traits.homogeneous) work.values /= 1 + x.norm();
    return f_.value(work.values);
  }

  /// Only the symmetric part of y counts, as f is infinite on other matrices.
  template <Dense Y>
  RealOf<Y> conjugate_value(const Y& y) const
    requires(!traits.homogeneous && HasConjugateValue<F, Vector<RealOf<Y>>>)
  {
    return f_.conjugate_value(decompose(y, Eigen::EigenvaluesOnly).values);
  }

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    auto& work = decompose(x, Eigen::ComputeEigenvectors);
    f_.resolvent(work.values, step, work.values);
    work.compose(out);
  }

 protected:
  template <class Scalar>
  struct Work {
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixX<Scalar>> solver;
    Eigen::MatrixX<Scalar> matrix, scaled;
    Vector<RealOf<Vector<Scalar>>> values;

    void compose(auto& out) {
      if (values.size() == 0) return;
      scaled.noalias() = solver.eigenvectors() * values.asDiagonal();
      matrix.noalias() = scaled * solver.eigenvectors().adjoint();
      scaled = (matrix + matrix.adjoint()) / RealOf<Vector<Scalar>>{2};
      assign_entries(out, Eigen::Map<Vector<Scalar>>(scaled.data(), scaled.size()));
    }
  };

  /// Of the symmetric part, which is all that a prox depends on.
  template <class X, class Scalar = typename X::Scalar>
  Work<Scalar>& decompose(const X& x, int options) const {
    const auto n = static_cast<Index>(std::round(std::sqrt(static_cast<double>(x.size()))));
    require(n * n == x.size(), "the argument has size ", x.size(), ", but must hold a square matrix");
    auto& work = cache_.get<Work<Scalar>>();
    work.matrix.resize(n, n);
    Eigen::Map<Vector<Scalar>>(work.matrix.data(), x.size()) = entries_of(x);
    work.scaled = (work.matrix + work.matrix.adjoint()) / RealOf<Vector<Scalar>>{2};
    work.values.setConstant(n, std::numeric_limits<RealOf<X>>::quiet_NaN());
    if (n > 0 && work.solver.compute(work.scaled, options).info() == Eigen::Success)
      work.values = work.solver.eigenvalues();
    return work;
  }

 private:
  F f_;
  Cache cache_;
};

}  // namespace minty::detail
