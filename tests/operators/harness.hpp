// The properties that every operator must have. The operator's type is erased, so that they compile once.
#pragma once

#include <functional>
#include <minty/operators/detail/parameters.hpp>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test {

/// An operator on float or on double, seen through vectors of double.
struct Subject {
  Index size;
  double epsilon;
  Traits traits;
  std::function<VectorXd(const VectorXd& x, double step, bool in_place)> resolvent;
  std::function<double(const VectorXd&)> value;      ///< Empty if it has none.
  std::function<VectorXd(const VectorXd&)> forward;  ///< The same.
  std::function<VectorXd(const VectorXd&)> rounded;
};

/// The first property that fails, with its input; empty if all hold.
std::string find_fault(const Subject& subject);

template <class Scalar, class Op>
Subject subject_of(const Op& op, Index size) {
  using V = Eigen::VectorX<Scalar>;
  const auto poisoned = [size] { return V(V::Constant(size, std::numeric_limits<Scalar>::quiet_NaN())); };
  Subject subject{size, detail::epsilon<Scalar>, traits_of<Op>, {}, {}, {}, {}};
  subject.rounded = [](const VectorXd& x) -> VectorXd { return V(x.cast<Scalar>()).template cast<double>(); };
  subject.resolvent = [=](const VectorXd& x, double step, bool in_place) -> VectorXd {
    const V& argument = x.cast<Scalar>();
    V out = in_place ? argument : poisoned();
    if constexpr (traits_of<Op>.inexact) {
      op.resolvent(in_place ? out : argument, static_cast<Scalar>(step), out, 0.0);
    } else {
      op.resolvent(in_place ? out : argument, static_cast<Scalar>(step), out);
    }
    return out.template cast<double>();
  };
  if constexpr (detail::HasValue<Op, V>) {
    subject.value = [=](const VectorXd& x) { return static_cast<double>(op.value(V(x.cast<Scalar>()))); };
  }
  if constexpr (ForwardOperator<Op> && requires(V x) { op.apply(x, x); }) {
    subject.forward = [=](const VectorXd& x) -> VectorXd {
      V out = poisoned();
      op.apply(V(x.cast<Scalar>()), out);
      return out.template cast<double>();
    };
  }
  return subject;
}

/// Seeded data of one scalar type, for an operator on n entries.
template <class Scalar>
struct Data {
  Index n;

  Eigen::MatrixX<Scalar> matrix(Index rows, Index cols, unsigned seed = 1) const {
    return gaussian(rows, cols, seed).cast<Scalar>();
  }
  Eigen::VectorX<Scalar> vector(Index size, unsigned seed = 2) const { return matrix(size, 1, seed); }
  Eigen::VectorX<Scalar> vector() const { return vector(n); }
  /// With a zero among them.
  Eigen::VectorX<Scalar> weights() const { return vector().cwiseMax(0); }
  Eigen::VectorX<Scalar> signs() const { return vector().cwiseSign(); }
  Eigen::SparseMatrix<Scalar> sparse(const Eigen::MatrixX<Scalar>& dense) const { return dense.sparseView(); }
};

std::vector<Index> sizes(auto... lengths) { return {lengths...}; }

/// `make(data)` gives the operator for data.n entries.
template <bool InFloatToo = true>
void check_operator(const std::string& name, const auto& make, const std::vector<Index>& lengths) {
  for (const Index n : lengths) {
    INFO(name << ", size " << n);
    CHECK(find_fault(subject_of<double>(make(Data<double>{n}), n)) == "");
    if constexpr (InFloatToo) CHECK(find_fault(subject_of<float>(make(Data<float>{n}), n)) == "");
  }
}

}  // namespace minty::test

// The expression may use `d`, a Data.
#define CHECK_OPERATOR_AT(sizes, ...) \
  minty::test::check_operator(        \
      #__VA_ARGS__, []([[maybe_unused]] auto d) { return __VA_ARGS__; }, sizes)
#define CHECK_OPERATOR(...) CHECK_OPERATOR_AT(minty::test::sizes(1, 2, 5, 21), __VA_ARGS__)
// For the sparse form of an operator whose dense form runs in both: each scalar takes long to compile.
#define CHECK_OPERATOR_IN_DOUBLE(...) \
  minty::test::check_operator<false>( \
      #__VA_ARGS__, [](auto d) { return __VA_ARGS__; }, minty::test::sizes(1, 2, 5, 21))
