// ALM with the penalty (ρ/2)‖Ax − b‖²_H and the update dual + ρH(Ax − b): under `ConvexSymplectic`, this is
// Yuan and Zhang's Algorithm 2. With H = LLᵀ it is ALM on LᵀAx = Lᵀb. The state is L⁻¹·dual, so that its
// Euclidean norm is the H⁻¹-norm of their Theorem 8.
#pragma once

#include <Eigen/Cholesky>
#include <minty/splittings/alm.hpp>

namespace minty {
namespace detail {

template <class Map, class Matrix>
struct WeightedAlmMap : Map {
  const Matrix* root;
  double root_gain;  ///< Bounds ‖L⁻¹‖, where the penalty is tuned.

  auto dual(const auto& image) const { return *root * image; }
  double error_gain() const { return root_gain * Map::error_gain(); }
};

template <Resolvent F, std::floating_point Scalar>
class WeightedAlm : public Alm<F, Eigen::MatrixX<Scalar>, Eigen::VectorX<Scalar>> {
  using Matrix = Eigen::MatrixX<Scalar>;
  using Vector = Eigen::VectorX<Scalar>;
  using Base = Alm<F, Matrix, Vector>;

 public:
  WeightedAlm(F f, const Matrix& a, const Vector& b, const Matrix& weight, std::optional<double> penalty)
      : WeightedAlm(checked_root(a, b, weight), std::move(f), a, b, penalty) {}

  Vector state_from(const Dense auto& x, const Dense auto& dual) const {
    return root_.template triangularView<Eigen::Lower>().solve(Base::state_from(x, dual));
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    const Matrix inverse =
        root_.template triangularView<Eigen::Lower>().solve(Matrix::Identity(root_.rows(), root_.rows()));
    const double gain = this->is_tuned() ? std::max(norm_bound<Scalar>(inverse), 1.0) : 1;
    return WeightedAlmMap<decltype(Base::bind(start, context)), Matrix>{Base::bind(start, context), &root_,
                                                                        gain};
  }

 private:
  WeightedAlm(Matrix root, F f, const Matrix& a, const Vector& b, std::optional<double> penalty)
      : Base(std::move(f), root.transpose() * a, root.transpose() * b, penalty), root_(std::move(root)) {}

  static Matrix checked_root(const Matrix& a, const Vector& b, const Matrix& weight) {
    require_finite("A", a);
    require_finite("H", weight);
    require_size("b", b.size(), a.rows());
    require(weight.rows() == a.rows() && weight.cols() == a.rows(), "H is ", weight.rows(), " by ",
            weight.cols(), ", but must be ", a.rows(), " by ", a.rows());
    const Eigen::LLT<Matrix> factor(weight);
    require(weight.isApprox(weight.transpose()) && factor.info() == Eigen::Success,
            "H must be symmetric and positive definite");
    return factor.matrixL();
  }

  Matrix root_;
};

}  // namespace detail

/// Minimises f(x) subject to Ax = b. A and the weight H are stored dense.
template <class F, detail::Stored A, detail::Dense B, detail::Stored H>
auto weighted_alm(F f, const A& a, const B& b, const H& weight,
                  std::optional<double> penalty = std::nullopt) {
  if constexpr (detail::check_resolvents<F>() && detail::check_scalars<A, B, H>()) {
    return detail::WeightedAlm<F, typename B::Scalar>(std::move(f), detail::held(a), b, detail::held(weight),
                                                      penalty);
  }
}

}  // namespace minty
