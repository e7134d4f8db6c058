// An affine F is its own expansion. Where its matrix is symmetric, the inequality is a quadratic program.
#pragma once

#include <minty/linear/detail/convexity.hpp>
#include <minty/problems/detail/inequality/expansion.hpp>

namespace minty::detail {

class AffineExpansion final : public Expansion {
  using Matrix = Eigen::SparseMatrix<double>;

 public:
  AffineExpansion(std::shared_ptr<VectorField> given, const Model& model) : model_(&model) {
    field = std::move(given);
    linearised = model;
    Matrix sum = field->matrix.transpose();
    if (model.P.nonZeros() > 0) sum += model.P;
    sum.prune([](Index /*row*/, Index /*column*/, double value) { return value != 0; });
    with_symmetric_pattern(sum).swap(linearised.P);
    sum = linearised.P.transpose();
    is_gradient =
        ((sum.coeffs() - linearised.P.coeffs()).abs() <= 4 * epsilon<double> * sum.coeffs().abs()).all();
    linearised.cost += field->offset;
  }

  void attach(ScaledModel& scaled) override { scaled_ = &scaled; }

  void read_vectors() override {
    copy_vectors(*model_, linearised);
    linearised.cost += field->offset;
  }

  /// The proof may take a factorisation, so it waits until it is asked for.
  bool seems_monotone() override {
    constexpr double rounding = 1e-9;
    if (!is_monotone_) is_monotone_ = detail::seems_monotone(scaled_->p, rounding);
    return *is_monotone_;
  }

 private:
  const Model* model_;
  const ScaledModel* scaled_ = nullptr;
  std::optional<bool> is_monotone_;
};

}  // namespace minty::detail
