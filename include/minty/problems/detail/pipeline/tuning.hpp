// The constants that tune the methods of programs. None of them decides what counts as a solution: those are
// in termination/. Work is counted in multiplications; a pass is one product with A and P. Try a change on
// the families and on all the benchmark sets.
#pragma once

#include <minty/core/types.hpp>

namespace minty::detail {
namespace tuning {

// The opening, in evaluations of the first-order method.
inline constexpr Index cold_opening = 10;  // Finds a solution at the origin, and allocates for later solves.
inline constexpr double most_work_to_open =
    1e5;  // Beyond it, PDHG's copy of a whole LP is not worth its memory.
inline constexpr Index warm_pdhg_opening = 1000;  // Most re-solves of a control loop end within these.
inline constexpr Index warm_admm_opening = 200;

// Its share beside an expensive factor. A run of a few evaluations would seldom end a solve.
inline constexpr double first_order_share =
    0.25;  // Of the interior-point method's work, which a failure wastes.
inline constexpr double fewest_before_ordering = 100;
inline constexpr double fewest_after_ordering =
    2000;                                       // The ordering is paid for by then, so it must promise more.
inline constexpr Index long_pdhg_run = 10'000;  // Usually enough for four digits.

// Estimates of work.
inline constexpr double usual_iterations = 25;  // Of the interior-point method, whatever the conditioning.
inline constexpr double solves_per_iteration = 4;
inline constexpr double passes_per_iteration = 12;
inline constexpr double passes_per_admm_step = 6;
inline constexpr double work_per_thread =
    5e4;  // Less stays in one core's cache, and costs more to hand over.

// Runs of the first-order method.
inline constexpr double near_tolerance =
    30;                               // An error within this multiple of the tolerance is nearly there,
inline constexpr Index overtime = 3;  // and earns this multiple of the run's evaluations.
inline constexpr double far_check_spacing = 3;  // Further off, a late check loses nothing.
inline constexpr Index least_stall = 10'000;    // Shorter plateaus are common.
inline constexpr Index admm_check_interval =
    10;  // Its restarts need checks, which are cheap beside its solves.

// Reductions.
inline constexpr double least_quadratic_saving = 0.2;  // Of a pass. A presolved QP needs a second ordering.
inline constexpr Index few_block_variables = 20;       // So small a Schur complement is not worth the dual.

// Runs of the interior-point method.
inline constexpr Index most_iterations = 300;       // It only ends a run that has gone wrong.
inline constexpr double clear_pass = 0.03;          // Of the tolerance. A larger residual is a close call,
inline constexpr Index iterations_to_confirm = 20;  // after which these give a clear pass or a certificate.
inline constexpr double growth_along_a_ray = 30;    // In one step. It calls for a check of the certificates.

// Its steps.
inline constexpr double short_step = 0.1;            // Three in a row show an iterate at the boundary.
inline constexpr double long_step = 0.9;             // It needs no more correctors,
inline constexpr double least_corrector_gain = 1.1;  // and nor does one that the last has lengthened by less.
inline constexpr int most_refinements = 3;           // Of a direction. Each costs a solve,
inline constexpr double least_refinement_gain = 3;   // and a slow fall shows that the factor is too poor.

// Its regularisation, in shares of the ratio of a usual multiplier to a usual x. The excess of a direction is
// its error over what would do no harm.
inline constexpr double first_regularisation = 1e-10;
inline constexpr double least_regularisation = 1e-20;  // Solutions that lie far off need that little.
inline constexpr double most_regularisation = 1e-2;    // More would hold every step back.
inline constexpr double regularisation_rise = 100;  // Fast, since a spoilt step costs more than a short one.
inline constexpr double regularisation_fall = 0.1;
inline constexpr double raising_excess = 10;
inline constexpr double spoiling_excess = 1e3;   // The step is then found again,
inline constexpr int most_refactorisations = 2;  // up to this many times.

// Its start, in scaled units.
inline constexpr double start_weight_of_equation = 1e6;  // So that the start all but meets them.
inline constexpr double start_regularisation = 1e-4;     // It holds free variables near zero.
inline constexpr double loose_slack = 1e3;               // A bound further off has no say in the start.
inline constexpr double least_start = 1e-2;              // No slack or multiplier starts nearer to zero.
inline constexpr double cone_start_margin = 3;           // Times the shift that would just reach the cone.

// Its cones.
inline constexpr double central_spread = 10;         // Gondzio's correctors mend products further from μ.
inline constexpr double least_centrality = 1e-3;     // Nonsymmetric cones stall nearer to the boundary.
inline constexpr double eigenvalue_accuracy = 0.05;  // A step stops short by about as much.

// Its progress. A check costs a fifth of an iteration, and a polish a whole one.
inline constexpr Index most_unchecked_iterations = 4;   // Certificates show only in checks.
inline constexpr double error_to_polish = 1e-5;         // The active bounds seldom show before it,
inline constexpr double affine_ratio_to_polish = 0.05;  // or while the predictor leaves more of μ.
inline constexpr double fall_between_polishes = 1e-3;   // Of the gap, before they can have changed.
inline constexpr double least_progress = 0.7;           // An error must fall to this share to count.
inline constexpr Index patience = 60;  // Far from the path, steps can be short for long and recover.
inline constexpr Index patience_with_no_gap = 8;  // With only rounding left, they cannot.

// Polishing. With no barrier, the product of ρ and δ must stay above rounding.
inline constexpr double least_polish_rho = 1e-6;
inline constexpr double least_polish_delta = 1e-9;
inline constexpr int polish_steps = 3;  // Each removes most of what the regularisation left.

// The polish of an inequality. A bound whose slack and multiplier both vanish is left free: the next
// active-set step takes up all that are then violated, but would release only the neighbours of free ones.
inline constexpr double margin_of_active_bound = 1;
inline constexpr double margin_after_stall = -10;   // Then it is held, as an F such as x³ needs.
inline constexpr double error_of_good_guess = 0.1;  // After a worse polish, active-set steps seldom settle.
inline constexpr int most_polishes = 4;             // More, while each halves the error.
inline constexpr Index most_active_set_steps = 8;   // From a warm start. A third of a cold solve's work.
inline constexpr double work_to_reorder =
    200;  // Of a factor, for each entry. A second ordering is then cheap.

// A nonlinear F.
inline constexpr Index most_colours =
    1000;  // Twenty Jacobians then take the calls of a short first-order run.
inline constexpr double work_of_call = 1e5;  // Its cost is unknown, so the observer is asked every 100 calls.
inline constexpr double reach_of_expansion = 0.1;  // Of x. Further off, its sizes are no floors.
inline constexpr int most_backtracks = 60;
inline constexpr double deepest_cut = 0.1;    // Of one backtrack.
inline constexpr double unseen_move = 1e-11;  // Of x. Rounding in F asks for as much.
inline constexpr double start_margin = 1e-2;  // From the bounds, in scaled units.

// The refinement of an LP's rows.
inline constexpr int most_row_refinements = 200;    // Bounds cut moves off, so the last digit is slow.
inline constexpr int row_refinements_with_all = 3;  // Then huge variables are held.
inline constexpr double holding_weight = 1e10;      // Of what is at a bound, beside 1 for the rest.
inline constexpr double longest_refinement = 1e3;   // Times the worst violation.

// Scaling.
inline constexpr double ordinary_factors = 1e5;  // Factors further apart may come of data that decay.
inline constexpr int robust_fits = 3;            // Each reweights the entries by the one before.
inline constexpr double least_shear = 2;       // Of an exponential cone. A smaller one is not worth its fill.
inline constexpr double most_levelling = 10;   // Of the factors that bring P's diagonal to ones.
inline constexpr int most_fit_passes = 30;     // Each costs an iteration, and what they leave is smooth.
inline constexpr double vector_weight = 0.1;   // Of a cost or a bound, which may be huge, beside 1 for A.
inline constexpr double outlier_distance = 3;  // As a logarithm: there a datum has half its weight.
inline constexpr double huge_datum = 1e5;      // Times the first decile. A retry clips larger ones.

// Presolve, and chordal decomposition.
inline constexpr double most_presolve_passes =
    60;                                      // Long chains of reductions could cost more than they save.
inline constexpr int parallel_searches = 2;  // Each hashes the whole matrix.
inline constexpr double most_covered_share = 0.75;       // Cliques that cover more cannot halve the work.
inline constexpr double least_chordal_gain = 1.5;        // Overlaps cost a few more iterations,
inline constexpr double least_chordal_gain_of_admm = 2;  // and ADMM many more.

// ADMM on cones.
inline constexpr double error_to_refine = 1e-7;   // Below it, plain solves would hide the last digits.
inline constexpr double penalty_to_refine = 1e3;  // Above it, their errors make the map expand.
inline constexpr double projection_error = 0.1;   // Of the state's move, so that the errors are summable.
inline constexpr double projections_per_thread = 1e4;  // In work. Less costs more to hand over.

}  // namespace tuning
}  // namespace minty::detail
