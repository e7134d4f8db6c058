// Complex and matrix problems with default options, in units from 1e-9 to 1e9.
#include "planted.hpp"
#include "support/planted_forms.hpp"

namespace {

/// `run(units, has_huge_entry)` solves a problem, and returns its summary and its largest error in units of
/// x.
void check_in_all_units(
    const char* name,
    const std::function<std::pair<minty::Summary, double>(const minty::test::Units&, bool)>& run) {
  for (const bool has_huge_entry : {false, true}) {
    minty::Index fewest = std::numeric_limits<minty::Index>::max();
    minty::Index most = 0;
    for (const double of_x : {1.0, 1e-9, 1e9}) {
      for (const double of_objective : {1.0, 1e-9, 1e9}) {
        const auto [summary, error] = run({of_x, of_objective}, has_huge_entry);
        CAPTURE(name, has_huge_entry, of_x, of_objective);
        CHECK(summary.status == minty::Status::converged);
        CHECK(error < 1e-5);
        fewest = std::min(fewest, summary.iterations);
        most = std::max(most, summary.iterations);
      }
    }
    if (!has_huge_entry) CHECK(most / 3 <= fewest);
  }
}

}  // namespace

TEST_CASE("units do not matter to a complex variable") {
  using namespace minty;
  using namespace minty::test;
  const auto lasso = [](const auto& make) {
    return [make](const Units& units, bool has_huge_entry) {
      const ComplexLasso p(1);
      VectorXd weights = VectorXd::Constant(p.cols, p.weight * units.force());
      if (has_huge_entry) weights[1] *= huge;
      const double root = std::sqrt(units.objective);
      const auto result =
          solve(make(MatrixXcd(root / units.x * p.a), VectorXcd(root * p.b), prox::L1{weights}));
      return std::pair<Summary, double>(result, (result.x / units.x - p.x).norm());
    };
  };
  check_in_all_units("douglas_rachford", lasso([](const auto& a, const auto& b, const auto& norm) {
                       return douglas_rachford(prox::LeastSquares{a, b}, norm);
                     }));
  check_in_all_units("pdhg", lasso([](const auto& a, const auto& b, const auto& norm) {
                       return pdhg(norm, a, prox::SquaredDistance{b});
                     }));
}

TEST_CASE("units do not matter to a matrix in a sum of terms") {
  using namespace minty;
  using namespace minty::test;
  // The two penalties add up to ‖X‖₁, and the second is stated in a unit of its own.
  check_in_all_units("sum_of_terms", [](const Units& units, bool has_huge_entry) {
    MatrixXd centre = 2 * gaussian(4, 3, 1);
    if (has_huge_entry) centre(2, 1) = huge;
    const auto result = solve(sum_of_terms(prox::SquaredDistance{units.x * centre, units.force() / units.x},
                                           Term{prox::L1{0.25 * units.force()}},
                                           Term{prox::L1{0.75}, Identity(12, units.force())}));
    const VectorXd right = soft_threshold(centre.reshaped(), 1);
    return std::pair<Summary, double>(result, error_of(result.x.reshaped() / units.x, right, 1));
  });
}
