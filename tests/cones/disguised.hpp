// A planted cone program in other units, and with huge entries that change nothing.
#pragma once

#include "cones/planted.hpp"

namespace minty::test {

struct UnitChange {
  double of_x = 1;
  double of_objective = 1;
  double of_one_cone = 1;
  double of_one_column = 1;
  double spread =
      0;  // Every column, and every row that its cone lets, gets a factor 10^(spread · a normal number).
};

inline constexpr std::array<UnitChange, 12> unit_changes{{{},
                                                          {.of_x = 1e-9},
                                                          {.of_x = 1e9},
                                                          {.of_objective = 1e-9},
                                                          {.of_objective = 1e9},
                                                          {1e-9, 1e9},
                                                          {1e9, 1e-9},
                                                          {.of_one_cone = 1e-9},
                                                          {.of_one_cone = 1e9},
                                                          {.of_one_column = 1e-9},
                                                          {.of_one_column = 1e9},
                                                          {.spread = 2}}};

enum class HugeEntry { none, loose_bound, loose_norm, penalty, constant };

class DisguisedCones {
 public:
  DisguisedCones(const PlantedCones& plain, const UnitChange& change, unsigned seed)
      : plain_(&plain),
        of_columns_(change.of_x * factors(PlantedCones::columns, change.spread, seed + 4)),
        of_objective_(seed % 30 == 0 ? -change.of_objective : change.of_objective) {
    of_columns_[seed / 10 % PlantedCones::columns] *= change.of_one_column;
    for (unsigned k = 0; k < plain.cones.size(); ++k) {
      const double own = k == seed / 10 % plain.cones.size() ? change.of_one_cone : 1;
      of_rows_ = PlantedCones::joined(of_rows_,
                                      change.of_x * own * symmetry(plain.cones[k], change.spread, seed + k));
    }
  }

  /// It has one variable more, which is at least zero and costs something. A loose limit holds only that one
  /// where the program is unbounded.
  ConeProgram program(HugeEntry entry, double huge, Status status) const {
    const Index n = PlantedCones::columns;
    const MatrixXd back = MatrixXd::Identity(n, n + 1).array().colwise() / of_columns_.array();
    const double unit = of_columns_[0];
    Model model{.P = of_objective_ * back.transpose() * plain_->p * back,
                .cost = of_objective_ * back.transpose() * plain_->cost,
                .constant = entry == HugeEntry::constant ? of_objective_ * huge : 0,
                .lower = VectorXd::Constant(n + 1, -infinity),
                .upper = VectorXd::Constant(n + 1, infinity),
                .maximise = of_objective_ < 0};
    model.lower[n] = 0;
    model.cost[n] = of_objective_ * (entry == HugeEntry::penalty ? huge : 1) / unit;
    MatrixXd a = plain_->a * back;
    if (entry == HugeEntry::penalty && status != Status::infeasible) a.col(n) = plain_->a.col(0) / unit;
    std::vector<ConeConstraint> constraints{
        {MatrixXd(of_rows_.asDiagonal() * a), of_rows_.cwiseProduct(plain_->b), plain_->cones}};
    const bool has_ray = status == Status::unbounded;
    if (entry == HugeEntry::loose_bound) model.upper[has_ray ? n : 0] = huge * unit;
    if (entry == HugeEntry::loose_norm) {
      const MatrixXd f = has_ray ? MatrixXd(VectorXd::Unit(n + 1, n).transpose() / unit) : back;
      constraints.push_back(norm_at_most(f, VectorXd::Zero(f.rows()), huge));
    }
    return ConeProgram(std::move(model), std::move(constraints));
  }

  /// The result for the plain program.
  ProgramResult undone(ProgramResult r) const {
    const Index n = of_columns_.size();
    const Index m = of_rows_.size();
    for (VectorXd* primal : {&r.x, &r.ray}) *primal = VectorXd(primal->head(n).cwiseQuotient(of_columns_));
    r.row_dual = VectorXd(r.row_dual.head(m).cwiseProduct(of_rows_) / of_objective_);
    r.row_certificate = VectorXd(r.row_certificate.head(m).cwiseProduct(of_rows_));
    return r;
  }

 private:
  static VectorXd factors(Index size, double spread, unsigned seed) {
    return Eigen::pow(10.0, spread * gaussian(size, seed).array());
  }

  /// Factors on the rows that map the cone to itself.
  static VectorXd symmetry(const Cone& cone, double spread, unsigned seed) {
    VectorXd f = factors(cone.size, spread, seed);
    if (cone.kind == ConeKind::semidefinite)
      return packed(f * f.transpose())
          .cwiseQuotient(packed(MatrixXd::Ones(cone.size, cone.size)))
          .cwiseSqrt();
    if (cone.kind == ConeKind::second_order || cone.kind == ConeKind::exponential)
      f.setConstant(double{f[0]});
    if (cone.kind == ConeKind::rotated || cone.kind == ConeKind::power)
      f.tail(cone.size - 2).setConstant(std::pow(f[0], cone.alpha) * std::pow(f[1], 1 - cone.alpha));
    return f;
  }

  const PlantedCones* plain_;
  VectorXd of_rows_, of_columns_;
  double of_objective_;
};

}  // namespace minty::test
