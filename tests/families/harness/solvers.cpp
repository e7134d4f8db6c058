// The only file that sees the library.
#include "solvers.hpp"

#include <cstdio>
#include <minty/problems/cone_program.hpp>
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/variational_inequality.hpp>

namespace families {
namespace {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

constexpr Index most_evaluations = 20'000;

VectorXd to_eigen(const Vector& v) { return Eigen::Map<const VectorXd>(v.data(), std::ssize(v)); }
Vector from_eigen(const VectorXd& v) { return {v.data(), v.data() + v.size()}; }

/// One member of each item.
template <class Item, class Member>
std::vector<Member> each(const std::vector<Item>& items, Member Item::*member) {
  std::vector<Member> members;
  for (const Item& item : items) members.push_back(item.*member);
  return members;
}

MatrixXd to_eigen(const Matrix& rows, Size columns) {
  MatrixXd matrix(std::ssize(rows), static_cast<Index>(columns));
  Index i = 0;
  for (const Vector& row : rows) matrix.row(i++) = to_eigen(row);
  return matrix;
}

minty::Model model_of(const Program& program) {
  const Size n = program.cost.size();
  minty::Model model{.cost = to_eigen(program.cost),
                     .constant = program.constant,
                     .A = to_eigen(each(program.rows, &Row::slope), n),
                     .row_lower = to_eigen(each(program.rows, &Row::lower)),
                     .row_upper = to_eigen(each(program.rows, &Row::upper)),
                     .lower = to_eigen(program.lower),
                     .upper = to_eigen(program.upper),
                     .maximise = program.maximise};
  if (!program.P.empty()) model.P = to_eigen(program.P, n);
  return model;
}

minty::ConeConstraint constraint_of(const Membership& cone, Size variables) {
  using enum minty::ConeKind;
  constexpr minty::ConeKind kinds[] = {zero,         nonnegative, second_order, rotated,
                                       semidefinite, exponential, power};
  const Size rows = cone.entries.size();
  const Size size = cone.kind == Kind::semidefinite ? order_of_packed(rows) : rows;
  return {MatrixXd(-to_eigen(each(cone.entries, &Affine::slope), variables)),
          to_eigen(each(cone.entries, &Affine::constant)),
          {{kinds[static_cast<Size>(cone.kind)], static_cast<Index>(size), cone.alpha}}};
}

template <class Item, class Member>
bool differ(const std::vector<Item>& one, const std::vector<Item>& other, Member Item::*member) {
  return each(one, member) != each(other, member);
}

template <class Class>
class SolverOf final : public Solver {
 public:
  explicit SolverOf(const Program& program) : now_(program), solver_(built(program)) {}

  void update(const Program& next) override {
    const minty::Model model = model_of(next);
    if (next.cost != now_.cost) solver_.set_cost(model.cost);
    if (next.lower != now_.lower || next.upper != now_.upper) solver_.set_bounds(model.lower, model.upper);
    if (differ(next.rows, now_.rows, &Row::lower) || differ(next.rows, now_.rows, &Row::upper))
      solver_.set_row_bounds(model.row_lower, model.row_upper);
    if (differ(next.rows, now_.rows, &Row::slope)) solver_.set_constraint_matrix(model.A);
    if constexpr (takes_hessian) {
      if (next.P != now_.P) solver_.set_hessian(model.P);
    }
    if constexpr (is_inequality) {
      if (next.M != now_.M) solver_.set_operator(minty::Affine{to_eigen(next.M, next.M.size())});
    }
    if constexpr (takes_cones) {
      for (Size k = 0; k < next.cones.size(); ++k) {
        const Affines &entries = next.cones[k].entries, &before = now_.cones[k].entries;
        if (differ(entries, before, &Affine::slope) || differ(entries, before, &Affine::constant))
          solver_.set_constraint(k, constraint_of(next.cones[k], next.cost.size()));
      }
    }
    // The constant has no setter.
    constant_shift_ += next.constant - now_.constant;
    now_ = next;
  }

  Result solve(bool trace) override {
    minty::Options options{.max_iterations = most_evaluations};
    if (trace) options.check_interval = 1;
    const minty::ProgramResult& result = minty::solve(solver_, options, [trace](const auto& step) {
      if (!trace) return;
      std::printf("  %6ld  objective %+.9e  primal %.2e  dual %.2e  gap %.2e\n",
                  static_cast<long>(step.count()), step.objective(), step.primal_residual(),
                  step.dual_residual(), step.gap());
    });
    return {.status = result.status,
            .evaluations = result.iterations,
            .objective = result.objective + constant_shift_,
            .x = from_eigen(result.x),
            .row_dual = from_eigen(result.row_dual),
            .bound_dual = from_eigen(result.bound_dual),
            .row_certificate = from_eigen(result.row_certificate),
            .ray = from_eigen(result.ray)};
  }

 private:
  static constexpr bool takes_hessian = !std::same_as<Class, minty::LinearProgram>;
  static constexpr bool is_inequality = std::same_as<Class, minty::VariationalInequality>;
  static constexpr bool takes_cones = std::same_as<Class, minty::ConeProgram> || is_inequality;

  static Class built(const Program& program) {
    if constexpr (takes_cones) {
      std::vector<minty::ConeConstraint> constraints;
      for (const Membership& cone : program.cones)
        constraints.push_back(constraint_of(cone, program.cost.size()));
      if constexpr (is_inequality) {
        const MatrixXd matrix = to_eigen(program.M, program.M.size());
        if (!program.bend) return Class(minty::Affine{matrix}, model_of(program), std::move(constraints));
        const auto field = [matrix, bend = program.bend](const VectorXd& x, VectorXd& out) {
          out = matrix * x + to_eigen(bend(from_eigen(x)));
        };
        return Class(minty::make_forward(field), model_of(program), std::move(constraints));
      } else {
        return Class(model_of(program), std::move(constraints));
      }
    } else {
      return Class(model_of(program));
    }
  }

  Program now_;
  Class solver_;
  double constant_shift_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_solver(SolverClass solver_class, const Program& program) {
  if (solver_class == SolverClass::linear) return std::make_unique<SolverOf<minty::LinearProgram>>(program);
  if (solver_class == SolverClass::quadratic)
    return std::make_unique<SolverOf<minty::QuadraticProgram>>(program);
  if (solver_class == SolverClass::cone) return std::make_unique<SolverOf<minty::ConeProgram>>(program);
  return std::make_unique<SolverOf<minty::VariationalInequality>>(program);
}

}  // namespace families
