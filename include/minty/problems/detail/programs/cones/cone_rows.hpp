// The set that Ax lies in: a box, but for the rows of each curved cone K, which lie in b − K.
#pragma once

#include <minty/problems/detail/programs/cones/geometry.hpp>
#include <minty/problems/detail/programs/program_admm.hpp>

namespace minty::detail {

/// In multiplications through an index.
inline double projection_work(const Cone& cone) {
  const auto size = static_cast<double>(cone.size);
  if (cone.kind == ConeKind::semidefinite) return size * size * (60 + 4 * dense_work * size);
  return cone.kind == ConeKind::exponential || cone.kind == ConeKind::power ? 500 : 20 + 2 * size;
}

class ConeRows : public BorrowedBox {
 public:
  ConeRows(const StackedProgram& program, Pulse pulse)
      : BorrowedBox(borrowed_bounds(program, program.n, program.m)),
        program_(&program),
        pulse_(pulse),
        slack_(program.origin().slack) {}

  /// Of the latest projection.
  const Eigen::VectorXd& slack() const { return slack_; }

  /// z = b − s, where s is the projection of b − v on K.
  void project_blocks(const double* v, double* z, int /*threads*/) {
    const double* b = program_->lower.data() + program_->n;
    for (const ConeBlock& cone : program_->cones) {
      for (Index i = cone.first, end = cone.end(); i < end; ++i) slack_[i] = b[i] - v[i];
      project_on_cone(cone, ConeSide::primal, slack_.data() + cone.first);
      for (Index i = cone.first, end = cone.end(); i < end; ++i) z[i] = b[i] - slack_[i];
      pulse_.beat(projection_work(cone));
    }
  }

 private:
  const StackedProgram* program_;
  Pulse pulse_;
  Eigen::VectorXd slack_;
};

}  // namespace minty::detail
