// What a program with cone constraints offers between solves, beyond the others.
#pragma once

#include <minty/problems/detail/model/stacked_constraints.hpp>
#include <minty/problems/detail/pipeline/program.hpp>

namespace minty::detail {

template <class S>
class ProgramWithCones : public Program<S> {
 public:
  const std::vector<ConeConstraint>& constraints() const { return constraints_; }

  /// The rows of a constraint, as in `result.row_dual(program.rows_of(0))`.
  auto rows_of(std::size_t constraint) const {
    require_index(constraint);
    return Eigen::seqN(firsts_[constraint], constraints_[constraint].b.size());
  }

  /// Of the model's own rows.
  void set_row_bounds(const Dense auto& lower, const Dense auto& upper) {
    require_bounds("row", lower, upper, own_rows());
    this->change_vectors([&](Model& data) {
      data.row_lower.head(own_rows()) = lower;
      data.row_upper.head(own_rows()) = upper;
    });
  }

  /// Of the model's own rows.
  void set_constraint_matrix(const ModelMatrix& a) {
    require(a.rows() == own_rows() && a.cols() == this->model().A.cols(), "A is ", a.rows(), " by ", a.cols(),
            ", but must be ", own_rows(), " by ", this->model().A.cols());
    Program<S>::set_constraint_matrix(stacked_matrix(a, own_rows(), constraints_));
  }

  /// Replaces a constraint by one with the same cones. If only b differs, the scaling is kept.
  void set_constraint(std::size_t index, ConeConstraint constraint) {
    require_index(index);
    require_constraint(constraint, index, this->model().cost.size());
    require(constraint.cones == constraints_[index].cones, "constraint ", index, " must keep its cones");
    const auto write_b = [&](Model& data) { write_bounds(constraint, firsts_[index], data); };
    if (has_entries_of(constraint, constraints_[index]) && has_entries_of(constraints_[index], constraint)) {
      this->change_vectors(write_b);
      constraints_[index].b = std::move(constraint.b);
      return;
    }
    // On copies, since the rebuild may throw.
    Model changed = this->model();
    write_b(changed);
    std::vector<ConeConstraint> all = constraints_;
    all[index] = std::move(constraint);
    changed.A = stacked_matrix(changed.A, own_rows(), all);
    this->rebuild(std::move(changed));
    constraints_ = std::move(all);
  }

 protected:
  ProgramWithCones(Model given, std::vector<ConeConstraint> constraints, const ProgramOptions& options,
                   std::shared_ptr<VectorField> field = nullptr)
      : Program<S>(std::move(given), constraints, options, std::move(field)),
        constraints_(std::move(constraints)),
        firsts_(constraints_.size() + 1, this->model().A.rows()) {
    for (std::size_t k = constraints_.size(); k > 0; --k)
      firsts_[k - 1] = firsts_[k] - constraints_[k - 1].b.size();
  }

 private:
  static bool has_entries_of(const ConeConstraint& one, const ConeConstraint& other) {
    bool has_all = true;
    for_entries(other.A,
                [&](Index i, Index j, double value) { has_all = has_all && one.A.coeff(i, j) == value; });
    return has_all;
  }

  Index own_rows() const { return firsts_.front(); }

  void require_index(std::size_t index) const {
    require(index < constraints_.size(), "there is no constraint ", index, ", since the program has ",
            constraints_.size());
  }

  std::vector<ConeConstraint> constraints_;
  std::vector<Index> firsts_;  // The first row of each constraint, and then the number of all rows.
};

}  // namespace minty::detail
