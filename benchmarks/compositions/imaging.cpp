// Pictures and signals. A picture needs few digits, so it has a tolerance.
#include <numbers>

#include "contenders.hpp"
#include "data.hpp"

namespace minty::compositions {
namespace imaging {

/// Parallel beams. Each pixel is shared between the two nearest detectors.
SparseXd projections(Index side, Index angles) {
  const Index detectors = 3 * side / 2;
  Entries entries;
  for (Index angle = 0; angle < angles; ++angle) {
    const double turn = std::numbers::pi * static_cast<double>(angle) / static_cast<double>(angles);
    for (Index column = 0; column < side; ++column) {
      for (Index row = 0; row < side; ++row) {
        const double place =
            (static_cast<double>(2 * row - side) * std::cos(turn) +
             static_cast<double>(2 * column - side) * std::sin(turn) + static_cast<double>(detectors)) /
            2;
        const double share = place - std::floor(place);
        const Index detector = angle * detectors + static_cast<Index>(place);
        entries.emplace_back(detector, column * side + row, 1 - share);
        entries.emplace_back(detector + 1, column * side + row, share);
      }
    }
  }
  return sparse(angles * detectors, side * side, entries);
}

}  // namespace imaging

void add_imaging(Compositions& all) {
  constexpr Index side = 128;
  Random random;
  const VectorXd noisy = phantom(side) + 0.1 * random.normal(side * side);
  all.push_back(under_every_policy(
      "denoising, pdhg", Group::development,
      [=] { return pdhg(prox::SquaredDistance{noisy}, Gradient2d(side, side), prox::PointwiseL2<2>{0.1}); },
      {.tolerance = 1e-4}));

  const VectorXd is_known = (random.uniform(side * side).array() < 0.3).cast<double>();
  all.push_back(under_every_policy("inpainting, pdhg", Group::held_out,
                                   [=] {
                                     return pdhg(prox::WeightedSquaredDistance{noisy, is_known},
                                                 Gradient2d(side, side), prox::PointwiseL2<2>{0.05});
                                   },
                                   {.tolerance = 1e-4}));

  constexpr Index slice = 40;
  const SparseXd beams = imaging::projections(slice, 24);
  const VectorXd counts = beams * phantom(slice) + 0.05 * random.normal(beams.rows());
  all.push_back(under_every_policy("tomography, pdhg", Group::development, [=] {
    return pdhg(plus_quadratic(prox::Nonnegative{}, 0.1, 0.0), beams, prox::SquaredDistance{counts});
  }));
  all.push_back(under_every_policy("tomography with total variation, sum_of_terms", Group::held_out,
                                   [=] {
                                     return sum_of_terms(
                                         prox::Nonnegative{}, Term{prox::SquaredDistance{counts}, beams},
                                         Term{prox::PointwiseL2<2>{0.1}, Gradient2d(slice, slice)});
                                   },
                                   {.tolerance = 1e-4}));

  const MatrixXd sensing = random.normal(120, 400);
  const VectorXd measured = sensing * random.few(400, 0.07);
  all.push_back(under_every_policy("basis pursuit, douglas_rachford", Group::held_out, [=] {
    return douglas_rachford(prox::AffineSet{sensing, measured}, prox::L1{});
  }));
}

}  // namespace minty::compositions
