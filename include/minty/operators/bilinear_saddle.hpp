// The operator (u, v) ↦ (Kᵀv + a, b − Ku) of the game min_u max_v ⟨a, u⟩ + ⟨Ku, v⟩ − ⟨b, v⟩. Its resolvent
// eliminates the longer of u and v.
#pragma once

#include <minty/linear/detail/line_lengths.hpp>
#include <minty/linear/detail/ridge.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty {

template <detail::Stored Matrix>
class BilinearSaddle {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;

 public:
  using DataParts = detail::PartsOf<BilinearSaddle, Matrix>;
  using Vector = detail::Vector<Scalar>;
  static constexpr Traits traits{.trusted = true};
  static constexpr bool shows_units = detail::HasLines<Matrix>;

  explicit BilinearSaddle(detail::Given<Matrix> matrix)
      : matrix_(std::move(matrix)),
        a_(Vector::Zero(k().cols())),
        b_(Vector::Zero(k().rows())),
        u_(a_),
        v_(b_) {
    detail::require_valid_map("BilinearSaddle K", matrix_);
  }

  BilinearSaddle(detail::Given<Matrix> matrix, const detail::Dense auto& a, const detail::Dense auto& b)
      : BilinearSaddle(std::move(matrix)) {
    detail::assign_checked("BilinearSaddle a", a_, a);
    detail::assign_checked("BilinearSaddle b", b_, b);
  }

  Index size() const { return a_.size() + b_.size(); }
  double lipschitz() const { return detail::norm_bound<Scalar>(matrix_); }
  double counted_work(Index size) const { return 2 * detail::work_of(matrix_, size); }
  double step_hint() const { return 1 / lipschitz(); }

  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_call(*this, x, out);
    detail::multiply_adjoint(matrix_, x.tail(v_.size()), u_);
    detail::multiply(matrix_, x.head(u_.size()), v_);
    out.head(u_.size()) = u_ + a_;
    out.tail(v_.size()) = b_ - v_;
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    if (!pencil_) pencil_.emplace(detail::smaller_gram<typename Solver::Matrix>(k()));
    u_ = x.head(u_.size()) - step * a_;
    v_ = x.tail(v_.size()) - step * b_;
    auto u = out.head(u_.size());
    auto v = out.tail(v_.size());
    const auto update_u = [&] { detail::multiply_adjoint(matrix_, v_, u), u_ -= step * u; };
    const auto update_v = [&] { detail::multiply(matrix_, u_, v), v_ += step * v; };
    const bool wide = v_.size() < u_.size();
    wide ? update_v() : update_u();
    pencil_->solve_in_place(step * step, wide ? v_ : u_);
    wide ? update_u() : update_v();
    u = u_;
    v = v_;
  }

  void even_out(auto& scales, const auto& tie) const {
    const auto for_each = [&](const auto& visit) {
      detail::for_entries(
          k(), [&](Index row, Index column, Scalar entry) { visit(k().cols() + row, column, entry); });
    };
    detail::even_out_square(scales, for_each, tie);
  }
  double lipschitz_in(const auto& scales) const {
    return detail::scaled_norm_bound(Vector(scales.tail(k().rows())), matrix_,
                                     Vector(scales.head(k().cols())));
  }

 private:
  using Solver = detail::Pencil<Scalar, Eigen::Dynamic, detail::Sparse<detail::Held<Matrix>>>;

  const detail::Held<Matrix>& k() const { return detail::held(matrix_); }

  Matrix matrix_;
  Vector a_, b_;
  mutable Vector u_, v_;
  mutable std::optional<Solver> pencil_;
};

template <class Matrix, class... Vectors>
BilinearSaddle(Matrix, Vectors...) -> BilinearSaddle<detail::Owned<Matrix>>;

}  // namespace minty
