// What programs offer between solves: new data, and a warm start.
#pragma once

#include <minty/problems/detail/programs/solver.hpp>

namespace minty::detail {

/// Each solve starts from the point at which the one before ended. A call that is refused changes nothing.
template <ProgramPlan Plan>
class Program {
  using Method = typename Plan::Method;

 public:
  explicit Program(Model model, const ProgramOptions& options = {})
      : Program(checked(std::move(model)), options) {}

  Program(const Program& other)
      : solver_(other.solver_->rebuilt(other.model(), other.solver_->convexity())) {}
  Program(Program&&) noexcept = default;
  Program& operator=(const Program& other) { return *this = Program(other); }
  Program& operator=(Program&&) noexcept = default;
  ~Program() = default;

  static auto default_policy() { return Method::default_policy(); }

  /// With every member at its full size, and P whole.
  const Model& model() const { return solver_->model(); }

  /// Empty, or a line for each doubt about the data: P is convex only within the rounding of its entries, or
  /// as far as a search can tell; or rows hold only rounding noise. It is valid until the data change.
  std::string_view warning() const { return solver_->warning(); }

  /// The same, for a program that has its own names for the rows and for `drop_noise_rows`.
  friend std::string reworded_warning(const Program& program, const std::invocable<Index> auto& row_name,
                                      std::string_view option) {
    return program.solver_->warning(row_name, option);
  }

  void set_cost(const Dense auto& cost) {
    require_size("the cost", cost.size(), model().cost.size());
    require_finite("the cost", cost);
    solver_->change_vectors([&](Model& data) { data.cost = cost; });
  }

  void set_bounds(const Dense auto& lower, const Dense auto& upper) {
    require_bounds("variable", lower, upper, model().cost.size());
    solver_->change_vectors([&](Model& data) {
      data.lower = lower;
      data.upper = upper;
    });
  }

  void set_row_bounds(const Dense auto& lower, const Dense auto& upper) {
    require_bounds("row", lower, upper, model().A.rows());
    solver_->change_vectors([&](Model& data) {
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
    solver_ = solver_->rebuilt(completed(std::move(changed)), solver_->convexity());
  }

  void set_hessian(const ModelMatrix& p, Symmetry symmetry = Symmetry::whole)
    requires(!Method::linear)
  {
    Model changed = model();
    changed.P = p;
    changed.symmetry = symmetry;
    ConvexModel convex = checked(std::move(changed));
    solver_ = solver_->rebuilt(std::move(convex.model), std::move(convex.convexity));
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
    return solver_->solve(policy, options, observer);
  }

 protected:
  using Solver = ProgramSolver<Plan>;

  Program(ConvexModel given, const ProgramOptions& options)
      : solver_(std::make_unique<Solver>(std::move(given), options, nullptr)) {}

  static ConvexModel checked(Model given) {
    Model model = completed(std::move(given));
    require(!Method::linear || model.P.nonZeros() == 0,
            "the model has a P, so it needs QuadraticProgram, not LinearProgram");
    Convexity convexity = make_convex(model);
    return {std::move(model), std::move(convexity)};
  }

  std::unique_ptr<Solver> solver_;
};

}  // namespace minty::detail
