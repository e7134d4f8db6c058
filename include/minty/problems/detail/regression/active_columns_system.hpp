// Solves (I + XCXᵀD)·move = misfit on the active columns of X, for diagonal C and D. It factorises the
// smaller Gram matrix, or takes conjugate gradients where that would cost more than the data.
#pragma once

#include <minty/linear/detail/conjugate_gradients.hpp>
#include <minty/linear/detail/dense_cholesky.hpp>
#include <minty/problems/detail/regression/design_matrix.hpp>

namespace minty::detail {

class NewtonSystem {
  using V = Eigen::VectorXd;

 public:
  /// `left` is √D, and `right` is √C.
  void solve(const DesignMatrix& x, const DesignMatrix::Columns& active, const V& left, const V& right,
             const V& misfit, V& move) {
    move = misfit;
    if (active.empty()) return;
    // out −= XCXᵀ·in
    const auto subtract_product = [&](const V& in, V& out) {
      for (const Index j : active) x.add_column(j, -right[j] * right[j] * x.dot_column(j, in), out);
    };
    const auto size = static_cast<double>(std::min(x.rows(), std::ssize(active)));
    if (size * size > 4 * static_cast<double>(x.entries()) + 1e5) {
      const auto product = [&](const V& direction, V& image) {
        subtract_product(work_ = -left.cwiseProduct(direction), image.setZero());
        image.array() *= left.array();
      };
      ConjugateGradients<V>(x.rows()).solve(product, 1, left.cwiseProduct(misfit), scaled_,
                                            1e-3 * left.cwiseProduct(misfit).norm());
      // Dividing by a small √D would magnify the error of that solve.
      subtract_product(work_ = left.cwiseProduct(scaled_), move);
      move = (left.array() > 1e-2).select(scaled_.cwiseQuotient(left), move);
      return;
    }

    x.gram(active, left, right, gram_);
    gram_.diagonal().array() += 1;
    DenseCholesky<double> factor(gram_.rows());
    factor.factorise(gram_);
    if (x.rows() < std::ssize(active)) {
      factor.solve_in_place(scaled_ = left.cwiseProduct(misfit));
      move = scaled_.cwiseQuotient(left);
      return;
    }
    // Woodbury's identity.
    work_ = left.cwiseAbs2().cwiseProduct(misfit);
    scaled_.resize(gram_.rows());
    Index i = 0;
    for (const Index j : active) scaled_[i++] = right[j] * x.dot_column(j, work_);
    factor.solve_in_place(scaled_);
    i = 0;
    for (const Index j : active) x.add_column(j, -right[j] * scaled_[i++], move);
  }

 private:
  Eigen::MatrixXd gram_;
  V work_, scaled_;
};

}  // namespace minty::detail
