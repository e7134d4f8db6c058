// Sums of terms, and the steps of their blocks.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/planted_forms.hpp"

namespace {

using namespace minty;
using namespace minty::test;

/// min ½‖x − b‖² + 0.1‖x‖₁ + 0.8‖Dx‖₁. Its solution is the prox of the second norm, and then that of the
/// first.
struct FusedLasso {
  static constexpr Index size = 40;
  VectorXd b = gaussian(size, 1) + VectorXd::LinSpaced(size, -3, 3).cwiseSign();
  VectorXd x = b;
  MatrixXd differences = MatrixXd::Zero(size - 1, size);

  FusedLasso() {
    prox::TotalVariation1d{0.8}.resolvent(b, 1, x);
    x = soft_threshold(x, 0.1);
    for (Index i = 0; i + 1 < size; ++i) differences(i, i) = -1, differences(i, i + 1) = 1;
  }
};

}  // namespace

TEST_CASE("a sum of terms returns each multiplier, and the unit of a block does not matter") {
  const FusedLasso p;
  Index plain_count = 0;
  for (const double unit : {1.0, 1e3, 1e9, 1e-9}) {
    INFO(unit);
    const MatrixXd k = unit * p.differences;
    const auto result =
        solve(sum_of_terms(prox::SquaredDistance{p.b}, Term{prox::L1{0.1}}, Term{prox::L1{0.8 / unit}, k}));
    REQUIRE(result.status == Status::converged);
    CHECK((result.x - p.x).norm() < 1e-6);
    const auto& [of_entries, of_jumps] = result.multipliers;
    CHECK((result.x - p.b + of_entries + k.transpose() * of_jumps).norm() < 1e-6);
    CHECK(of_entries.cwiseAbs().maxCoeff() == Approx(0.1));
    CHECK(unit * of_jumps.cwiseAbs().maxCoeff() == Approx(0.8));
    if (unit == 1) plain_count = result.iterations;
    CHECK(result.iterations <= plain_count * 5 / 4);
  }
}

TEST_CASE("blocks that are stacked by hand get steps of their own") {
  const FusedLasso p;
  const auto stacked = [&](double unit, Index cut, const PdhgOptions& steps) {
    return pdhg(prox::SquaredDistance{p.b}, stacked_map(Identity(p.size), MatrixXd(unit * p.differences)),
                separable_sum(Part{prox::L1{0.1}, cut}, Part{prox::L1{0.8 / unit}, 2 * p.size - 1 - cut}),
                steps);
  };
  auto odd = stacked(1000, p.size, {});
  const auto result = solve(odd, {.max_iterations = 2000});
  CHECK(result.status == Status::converged);
  CHECK((result.x - p.x).norm() < 1e-6);

  SECTION("steps that are given are kept for every block") {
    auto given = stacked(1, p.size, {.primal_step = 0.2, .dual_step = 0.5});
    VectorXd v(2 * p.size - 1);
    v << VectorXd(p.b / 6).cwiseMax(-0.1).cwiseMin(0.1),
        VectorXd(p.differences * p.b / 6).cwiseMax(-0.8).cwiseMin(0.8);
    CHECK((solve(given, {.max_iterations = 1}).dual - v).norm() < 1e-14);
  }

  SECTION("the parts need not end where the maps do") {
    const auto shifted = solve(stacked(3, p.size + 7, {}));
    const auto one_step = solve(stacked(3, p.size + 7, {.primal_step = 0.1}));
    CHECK(shifted.status == Status::converged);
    CHECK((shifted.x - one_step.x).norm() < 1e-6);
  }

  SECTION("a tolerance holds in the units of each block") {
    const auto tight = solve(stacked(1000, p.size, {}), {.tolerance = 1e-7});
    REQUIRE(tight.status == Status::converged);
    const VectorXd jumps = 1000 * p.differences * tight.x;
    for (Index i = 0; i < jumps.size(); ++i)
      CHECK((std::abs(tight.dual[p.size + i]) == 0.8 / 1000 || std::abs(jumps[i]) <= 1e-7));
  }
}

TEST_CASE("a complex image is recovered from a part of its spectrum") {
  MatrixXcd truth = MatrixXcd::Zero(8, 6);
  truth(1, 2) = {1, 2};
  truth(6, 4) = {-2, 0.5};
  const auto sample = product_map(Mask{gaussian(8, 6, 2).array() > 0}, Fourier2d(8, 6));
  VectorXcd data(sample.rows());
  sample.apply(truth, data);
  const auto result = solve(sum_of_terms(prox::Zero{}, Term{prox::L1{}}, Term{prox::Point{data}, sample}));
  CHECK(result.status == Status::converged);
  CHECK((result.x - truth).norm() < 1e-6);
  const MatrixXcd& phases = std::get<0>(result.multipliers);
  CHECK(std::abs(phases(1, 2) - truth(1, 2) / std::abs(truth(1, 2))) < 1e-6);
}

TEST_CASE("terms that do not fit are refused with their cause") {
  const FusedLasso p;
  const auto with = [&](const MatrixXd& k) {
    return sum_of_terms(prox::SquaredDistance{p.b}, Term{prox::L1{0.1}}, Term{prox::L1{0.8}, k});
  };
  CHECK_THROWS_WITH(with(MatrixXd::Ones(3, 4)),
                    contains("the domain of a term has size 4, but must have size 40"));
  CHECK((solve(with(MatrixXd::Zero(3, p.size))).x - soft_threshold(p.b, 0.1)).norm() < 1e-6);
}
