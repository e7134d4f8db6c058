// A program's bounds on w = (x, Ax), as equations w_i = b and as sides ±(w_i − b) + s = 0 with s in a cone.
#pragma once

#include <minty/problems/detail/programs/stacked_program.hpp>
#include <vector>

namespace minty::detail {

class Constraints {
 public:
  struct Bound {
    int line;
    float sign;  // 1 for an upper bound, −1 for a lower one.
    double value;
  };

  explicit Constraints(Index lines) {
    sides_.reserve(static_cast<std::size_t>(2 * lines));
    equations_.reserve(static_cast<std::size_t>(lines));
  }

  void read(const StackedProgram& program) {
    sides_.clear();
    equations_.clear();
    for (int i = 0; i < program.lower.size(); ++i) {
      if (program.lower[i] == program.upper[i]) {
        equations_.push_back({i, 1, program.lower[i]});
        continue;
      }
      if (is_finite(program.lower[i])) sides_.push_back({i, -1, program.lower[i]});
      if (is_finite(program.upper[i])) sides_.push_back({i, 1, program.upper[i]});
    }
  }

  Index side_count() const { return std::ssize(sides_); }

  /// Calls `visit(k, line, sign, value)`.
  void for_sides(const auto& visit) const {
    Index k = 0;
    for (const Bound& side : sides_) visit(k++, side.line, double{side.sign}, side.value);
  }

  /// Calls `visit(line, value)`.
  void for_equations(const auto& visit) const {
    for (const Bound& equation : equations_) visit(equation.line, equation.value);
  }

 private:
  std::vector<Bound> sides_, equations_;
};

}  // namespace minty::detail
