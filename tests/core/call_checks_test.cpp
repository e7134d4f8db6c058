// The checks of a call refuse nothing that can run. What they do refuse is in compile_fail/.
#include <minty/operators/conjugate.hpp>
#include <minty/operators/l1.hpp>
#include <minty/operators/slab.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/inclusion.hpp>

#include "support/catch.hpp"

namespace call_checks {

/// Its `Vector` is only the default: it takes any scalar.
struct Shrinks {
  using Vector = Eigen::VectorXd;

  static Eigen::Index size() { return 2; }

  template <class X>
  static void resolvent(const X& x, typename X::Scalar step, X& out) {
    out = x / (1 + step);
  }
};

/// A built-in operator in double, made to act on float.
struct ConvertingSlab : minty::prox::Slab<Eigen::VectorXd> {
  using Slab::Slab;

  void resolvent(const Eigen::VectorXf& x, float /*step*/, Eigen::VectorXf& out) const {
    Eigen::VectorXd wide = x.cast<double>();
    Slab::resolvent(wide, 1, wide);
    out = wide.cast<float>();
  }
};

/// Its member `start` makes it look like a policy.
struct Counter {
  int start = 0;

  void operator()(const auto& /*step*/) { ++start; }
};

template <class... Arguments>
concept Solvable = requires(Arguments... arguments) { minty::solve(arguments...); };

using Inclusion = decltype(minty::inclusion(Shrinks{}));

static_assert(!Solvable<minty::prox::L1<>, minty::Kim, Eigen::VectorXd>);
static_assert(!Solvable<minty::Kim, Inclusion>);
static_assert(!Solvable<Inclusion, Eigen::VectorXd, minty::Kim>);

int solve(const auto& /*anything*/, const minty::Options& /*options*/) { return 7; }

TEST_CASE("a user's operator may take another scalar than it stores") {
  const Eigen::VectorXf start = Eigen::VectorXf::Ones(2);
  const minty::Options options{.tolerance = 1e-4};
  CHECK(minty::solve(minty::inclusion(minty::inverse(Shrinks{})), start, options).x.norm() < 1e-3F);
  const ConvertingSlab slab(Eigen::VectorXd::Ones(2), 0, 1);
  CHECK(minty::solve(minty::inclusion(slab), start, options).x.sum() < 1.001F);
}

TEST_CASE("an observer that looks like a policy is an observer") {
  Counter counter;
  minty::solve(minty::inclusion(Shrinks{}), minty::Options{}, counter);
  CHECK(counter.start > 0);
}

TEST_CASE("the overloads for mistakes take no call from a user's own solve") {
  CHECK(solve(minty::prox::L1{1.0}, minty::Options{}) == 7);
}

}  // namespace call_checks
