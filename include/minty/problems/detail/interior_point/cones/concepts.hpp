// What a cone must supply to the interior-point method. Newton's equation of a cone is ds + H·dz = target,
// where the scaling H is positive definite and Hz = s. The central path is s = −μF′(z), for the barrier F of
// the dual cone.
#pragma once

#include <minty/linear/detail/sparse_ldlt.hpp>
#include <minty/problems/detail/interior_point/cones/orthant.hpp>
#include <minty/problems/detail/interior_point/regularisation.hpp>
#include <minty/problems/detail/model/cone_blocks.hpp>

namespace minty::detail {

/// Slacks and multipliers, or their directions, with an entry for each row of the program.
struct RowPair {
  const double* s;
  const double* z;

  RowPair from(Index first) const { return {s + first, z + first}; }
};

/// The scaling of a small cone is its upper triangle, by columns. That of a large one is d·I + uuᵀ − vvᵀ,
/// as d, u and v.
constexpr bool has_dense_scaling(Index size) { return size <= 5; }

constexpr Index scaling_size(Index size) {
  return has_dense_scaling(size) ? packed_size(size) : 1 + 2 * size;
}

// clang-format off
/// One cone, of the rows from `first` on. Pointers are to its own entries.
template <class T>
concept CurvedCone = requires(T& cone, RowPair at, RowPair direction, double mu, double* z, StepLengths& steps) {
  { cone.first } -> std::convertible_to<Index>;
  { cone.size() } -> std::same_as<Index>;
  { cone.degree() } -> std::same_as<double>;           // On the central path, s·z is this times μ.
  { cone.centre(at.s, mu, z) } -> std::same_as<bool>;  // Writes the z on that path. False if s is outside.
  { cone.accepts(at, mu) } -> std::same_as<bool>;      // Whether the pair may be the next iterate.
  cone.limit(at, direction, steps);                    // Shortens the steps to the boundary.
};

/// Its H stands in the sparse system.
template <class T>
concept ExplicitCone = CurvedCone<T> && requires(T& cone, RowPair at, RowPair affine, double mu, double* out) {
  cone.linearise(at, out);                // Writes H, at the pair that was accepted last.
  cone.target_path(at, mu, affine, out);  // Writes the corrector's target. The predictor's is −s.
};

/// Its H is too large for that, so it eliminates dz, and keeps its own target.
template <class T>
concept EliminatedCone = CurvedCone<T> && requires(T& cone, RowPair pair, double mu, double* v, void add(double)) {
  cone.linearise(pair);
  cone.add_schur(add);  // The entries of AᵀH⁻¹A.
  cone.drop_target();
  cone.target_zero();
  cone.target_path(mu, pair);
  cone.eliminate(v, true, v);  // Moves its rows' right-hand side, with or without the target, to that of x.
  cone.recover(v, true, v);    // Finds dz from A·dx.
};

/// All curved cones of a program, with their pair (s, z) and the factor. A pointer has an entry for each row.
template <class T>
concept ConeProduct = requires(T& cones, Eigen::VectorXd& v, double* w, RowPair direction, StepLengths steps,
                               PrimalDual shifts, double mu, double after(StepLengths)) {
  { cones.factor() } -> std::same_as<const SparseLdlt<double>&>;
  { cones.step_work() } -> std::same_as<double>;  // Beside that of the factor.
  { cones.degree() } -> std::same_as<double>;
  { cones.slack() } -> std::convertible_to<Eigen::VectorXd>;

  // The start.
  cones.reset();                                                     // To the cones' axes, where H is about I.
  cones.loosen(w);                                                   // Clears w where b only widens the cone.
  { cones.least_shifts(w, w, shifts) } -> std::same_as<PrimalDual>;  // That bring b − Ax and y well inside.
  cones.enter(w, shifts, w);                                         // Shifts s so, and centres z.

  // The residuals.
  cones.add_slack(w);                                            // To Ax.
  { cones.products() } -> std::same_as<double>;                  // s·z,
  { cones.products(direction, steps) } -> std::same_as<double>;  // and the same after a step.

  // The direction. The targets are as for an `Orthant`, and the system as for a `KktSystem`, with H.
  cones.linearise();
  cones.drop_target();
  cones.target_zero();
  cones.target_path(mu, direction);
  cones.factorise(v);
  cones.solve(v);                          // With the target.
  cones.correct(v, w);                     // Without it, to refine a direction whose A·dx is w.
  cones.put_images(w);                     // Writes the A·dx that the latest of those two implies.
  cones.find_slack_direction(w, w, w, v);  // From the residual, A·dx and dz.

  // The step. `advance` may shorten it, and divides the pair by τ; it is told τ and μ `after` any step.
  { cones.largest_step(direction, steps) } -> std::same_as<StepLengths>;
  { cones.largest_fraction(steps) } -> std::same_as<double>;
  { cones.advance(direction, steps, after, after) } -> std::same_as<StepLengths>;
};
// clang-format on

}  // namespace minty::detail
