// What programs offer between solves: new data, and a warm start.
#pragma once

#include <functional>
#include <minty/core/detail/any_policy.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/problems/cone_constraint.hpp>
#include <minty/problems/detail/compiled.hpp>
#include <minty/problems/detail/pipeline/program_budget.hpp>

namespace minty::detail {

class LinearStage;
class QuadraticStage;
class ConeStage;
class InequalityStage;
struct VectorField;

/// All that a program knows of its `Pipeline`, which may be compiled apart.
struct ProgramSolver {
  using RowName = std::function<std::string(Index)>;

  virtual ~ProgramSolver() = default;
  /// After a change to its cost or its bounds, call `read_vectors`.
  virtual Model& model() = 0;
  virtual void read_vectors() = 0;
  virtual std::string_view warning() const = 0;
  virtual std::string warning(const RowName& row_name, std::string_view option) const = 0;
  virtual void start_from(const VectorView& x, const VectorView& row_dual, const VectorView& bound_dual) = 0;
  /// A solver that goes on from this one, with other data of the same sizes.
  virtual std::unique_ptr<ProgramSolver> rebuilt(Model changed, bool has_new_hessian,
                                                 const VectorField* new_field) const = 0;
};

template <class S>
std::unique_ptr<ProgramSolver> make_solver(Model model, const std::vector<ConeConstraint>& constraints,
                                           const ProgramOptions& options, std::shared_ptr<VectorField> field);

template <class S, class P>
const ProgramResult& solve_program(ProgramSolver& solver, const P& policy, ProgramBudget& budget);

/// Each solve starts from the point at which the one before ended. A call that is refused changes nothing.
template <class S>
class Program {
  static constexpr bool is_linear = std::same_as<S, LinearStage>;

 public:
  explicit Program(Model model, const ProgramOptions& options = {})
      : Program(std::move(model), {}, options) {}

  Program(const Program& other) : solver_(other.solver_->rebuilt(other.model(), false, nullptr)) {}
  Program(Program&&) noexcept = default;
  Program& operator=(const Program& other) { return *this = Program(other); }
  Program& operator=(Program&&) noexcept = default;
  ~Program() = default;

  /// PDHG's weight is retuned only at restarts, so its epochs are shorter than usual.
  static Restarted<Kim> default_policy() {
    return {{},
            is_linear ? Adaptive{.longest = 0.2}
                      : Adaptive{.sufficient = 0.2, .necessary = 0.6, .longest = 0.25}};
  }

  /// With every member at its full size, and P whole.
  const Model& model() const { return solver_->model(); }

  /// Empty, or a line for each doubt about the data: P is convex only within the rounding of its entries, or
  /// as far as a search can tell; or rows hold only rounding noise. It is valid until the data change.
  std::string_view warning() const { return solver_->warning(); }

  /// The same, for a program that has its own names for the rows and for `drop_noise_rows`.
  friend std::string reworded_warning(const Program& program, const ProgramSolver::RowName& row_name,
                                      std::string_view option) {
    return program.solver_->warning(row_name, option);
  }

  void set_cost(const Dense auto& cost) {
    require_size("the cost", cost.size(), model().cost.size());
    require_finite("the cost", cost);
    change_vectors([&](Model& data) { data.cost = cost; });
  }

  void set_bounds(const Dense auto& lower, const Dense auto& upper) {
    require_bounds("variable", lower, upper, model().cost.size());
    change_vectors([&](Model& data) {
      data.lower = lower;
      data.upper = upper;
    });
  }

  void set_row_bounds(const Dense auto& lower, const Dense auto& upper) {
    require_bounds("row", lower, upper, model().A.rows());
    change_vectors([&](Model& data) {
      data.row_lower = lower;
      data.row_upper = upper;
    });
  }

  /// A matrix of the same size, with any pattern. The scaling is found again; the ordering of the factor is
  /// kept.
  void set_constraint_matrix(const ModelMatrix& a) {
    require(a.rows() == model().A.rows(), "A has ", a.rows(), " rows, but must have ", model().A.rows());
    Model changed = model();
    changed.A = a;
    rebuild(std::move(changed));
  }

  void set_hessian(const ModelMatrix& p, Symmetry symmetry = Symmetry::whole)
    requires(!is_linear)
  {
    Model changed = model();
    changed.P = p;
    changed.symmetry = symmetry;
    rebuild(std::move(changed), true);
  }

  /// The point that the next solve starts from. Zeros give a cold start.
  void set_start(const Dense auto& x, const Dense auto& row_dual, const Dense auto& bound_dual) {
    require_size("x", x.size(), model().cost.size());
    require_size("row_dual", row_dual.size(), model().A.rows());
    require_size("bound_dual", bound_dual.size(), x.size());
    require(all_finite(x) && all_finite(row_dual) && all_finite(bound_dual), "the start must be finite");
    solver_->start_from(x, row_dual, bound_dual);
  }

  /// The result is valid until the next solve, or until a matrix is set.
  template <Policy P>
  const ProgramResult& solve(const P& policy, const Options& options, auto& observer) {
    ProgramBudget budget(options, observer);
    if constexpr (is_compiled && !std::same_as<P, Restarted<Kim>>) {
      return solve_program<S>(*solver_, AnyPolicy(VirtualPolicyOf(policy)), budget);
    } else {
      return solve_program<S>(*solver_, policy, budget);
    }
  }

 protected:
  Program(Model model, const std::vector<ConeConstraint>& constraints, const ProgramOptions& options,
          std::shared_ptr<VectorField> field = nullptr) {
    require_same_build();
    solver_ = make_solver<S>(std::move(model), constraints, options, std::move(field));
  }

  void change_vectors(const std::invocable<Model&> auto& change) {
    change(solver_->model());
    solver_->read_vectors();
  }

  void rebuild(Model changed, bool has_new_hessian = false, const VectorField* new_field = nullptr) {
    solver_ = solver_->rebuilt(std::move(changed), has_new_hessian, new_field);
  }

 private:
  std::unique_ptr<ProgramSolver> solver_;
};

}  // namespace minty::detail
