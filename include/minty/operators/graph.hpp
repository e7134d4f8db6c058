// The indicator of {(u, v) : v = Au}.
#pragma once

#include <minty/linear/detail/ridge.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

template <detail::Stored Matrix>
class Graph {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;

 public:
  using DataParts = detail::PartsOf<Graph, Matrix>;
  using Vector = detail::Vector<Scalar>;
  static constexpr Traits traits = detail::convex_cone;

  explicit Graph(detail::Given<Matrix> matrix)
      : matrix_(std::move(matrix)),
        u_(detail::zeros<decltype(u_)>(a().cols())),
        v_(detail::zeros<decltype(v_)>(a().rows())),
        ridge_(a()) {
    detail::require_valid_map("Graph A", matrix_);
  }

  Index size() const { return a().cols() + a().rows(); }

  Scalar value(const detail::Dense auto& x) const {
    detail::check_argument(*this, x);
    detail::multiply(matrix_, x.head(u_.size()), v_);
    return detail::indicator_value<Scalar>(detail::at_most((v_ - x.tail(v_.size())).norm(), 0, x.norm()));
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    u_ = x.head(u_.size());
    v_ = x.tail(v_.size());
    ridge_.set_target(a(), v_);
    ridge_.solve(a(), v_, u_, 1, u_);
    detail::multiply(matrix_, u_, v_);
    out.head(u_.size()) = u_;
    out.tail(v_.size()) = v_;
  }

 private:
  const detail::Held<Matrix>& a() const { return detail::held(matrix_); }

  Matrix matrix_;
  mutable detail::DomainOf<Scalar, Matrix> u_;
  mutable detail::RangeOf<Scalar, Matrix> v_;
  mutable detail::Ridge<detail::Held<Matrix>> ridge_;
};

template <class Matrix>
Graph(Matrix) -> Graph<detail::Owned<Matrix>>;

}  // namespace minty::prox
