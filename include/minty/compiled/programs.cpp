// The solvers of programs and of variational inequalities, for minty::compiled: fused with the default
// policy, and behind virtual calls for any other.
#include <minty/problems/detail/pipeline/inequality_stage.hpp>
#include <minty/problems/detail/pipeline/linear_stage.hpp>
#include <minty/problems/detail/pipeline/quadratic_stage.hpp>

namespace minty::detail {

using ConeConstraints = const std::vector<ConeConstraint>&;
using Field = std::shared_ptr<VectorField>;
using Solver = std::unique_ptr<ProgramSolver>;

template Solver make_solver<LinearStage>(Model, ConeConstraints, const ProgramOptions&, Field);
template Solver make_solver<QuadraticStage>(Model, ConeConstraints, const ProgramOptions&, Field);
template Solver make_solver<ConeStage>(Model, ConeConstraints, const ProgramOptions&, Field);
template Solver make_solver<InequalityStage>(Model, ConeConstraints, const ProgramOptions&, Field);

template const ProgramResult& solve_program<LinearStage>(ProgramSolver&, const Restarted<Kim>&,
                                                         ProgramBudget&);
template const ProgramResult& solve_program<QuadraticStage>(ProgramSolver&, const Restarted<Kim>&,
                                                            ProgramBudget&);
template const ProgramResult& solve_program<ConeStage>(ProgramSolver&, const Restarted<Kim>&, ProgramBudget&);
template const ProgramResult& solve_program<InequalityStage>(ProgramSolver&, const Restarted<Kim>&,
                                                             ProgramBudget&);

template const ProgramResult& solve_program<LinearStage>(ProgramSolver&, const AnyPolicy&, ProgramBudget&);
template const ProgramResult& solve_program<QuadraticStage>(ProgramSolver&, const AnyPolicy&, ProgramBudget&);
template const ProgramResult& solve_program<ConeStage>(ProgramSolver&, const AnyPolicy&, ProgramBudget&);
template const ProgramResult& solve_program<InequalityStage>(ProgramSolver&, const AnyPolicy&,
                                                             ProgramBudget&);

}  // namespace minty::detail
