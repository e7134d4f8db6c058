// The thin QR factorisation of a sliding window of columns.
#pragma once

#include <cmath>
#include <minty/core/types.hpp>

namespace minty::detail {

template <class Team>
struct InnerProduct {
  Team team;

  auto operator()(const auto& a, const auto& b) const { return team.sum(a.dot(b)); }
  auto norm(const auto& a) const { return std::sqrt((*this)(a, a)); }
};

template <class State, class Team>
class UpdatedQr {
 public:
  using Scalar = typename State::Scalar;
  using Columns = Eigen::Matrix<Scalar, State::SizeAtCompileTime, Eigen::Dynamic>;

  UpdatedQr(Index size, Index capacity, const InnerProduct<Team>& dot)
      : dot_(dot),
        q_(Columns::Zero(size, capacity)),
        r_(Eigen::MatrixX<Scalar>::Zero(capacity, capacity)),
        weights_(Vector<Scalar>::Zero(capacity)) {}

  Index count() const { return count_; }
  bool is_full() const { return count_ == r_.cols(); }
  void clear() { count_ = 0; }

  /// Adds a column, unless less than `least` of it is new. Gram-Schmidt runs twice, which keeps Q orthogonal.
  bool push(const State& column, Scalar least) {
    auto added = q_.col(count_);
    added = column;
    r_.col(count_).setZero();
    for (Index i = 0; i < 2 * count_; ++i) {
      const Scalar overlap = dot_(q_.col(i % count_), added);
      r_(i % count_, count_) += overlap;
      added -= overlap * q_.col(i % count_);
    }
    const Scalar length = dot_.norm(added);
    if (!(length > least)) return false;
    added /= length;
    r_(count_, count_) = length;
    ++count_;
    return true;
  }

  /// Drops the oldest column. Givens rotations make R triangular again.
  void pop() {
    --count_;
    for (Index j = 0; j < count_; ++j) r_.col(j) = r_.col(j + 1);
    for (Index j = 0; j < count_; ++j) {
      const Scalar length = std::hypot(r_(j, j), r_(j + 1, j));
      const auto rotate = [cosine = r_(j, j) / length, sine = r_(j + 1, j) / length](Scalar& a, Scalar& b) {
        const Scalar first = std::exchange(a, cosine * a + sine * b);
        b = cosine * b - sine * first;
      };
      for (Index k = j; k < count_; ++k) rotate(r_(j, k), r_(j + 1, k));
      for (Index i = 0; i < q_.rows(); ++i) rotate(q_(i, j), q_(i, j + 1));
    }
  }

  /// The weights of the columns whose sum is nearest to `target`, oldest first.
  const Vector<Scalar>& fit(const State& target) {
    for (Index i = count_ - 1; i >= 0; --i) {
      weights_[i] = dot_(q_.col(i), target);
      for (Index k = i + 1; k < count_; ++k) weights_[i] -= r_(i, k) * weights_[k];
      weights_[i] /= r_(i, i);
    }
    return weights_;
  }

 private:
  InnerProduct<Team> dot_;
  Columns q_;
  Eigen::MatrixX<Scalar> r_;
  Vector<Scalar> weights_;
  Index count_ = 0;
};

}  // namespace minty::detail
