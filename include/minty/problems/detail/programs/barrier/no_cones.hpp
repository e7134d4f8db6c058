// What a barrier step asks of the curved cones of a program, and the answers where there are none. Pointers
// are to an entry for each row.
#pragma once

#include <minty/linear/detail/kkt_system.hpp>
#include <minty/problems/detail/programs/barrier/curved/row_pair.hpp>
#include <minty/problems/detail/programs/barrier/proximal_weights.hpp>

namespace minty::detail {

template <class T>
concept BarrierCones = requires(T& cones, Eigen::VectorXd& vector) {
  cones.degree();
  cones.factorise(vector);
  cones.solve(vector);
};

class NoCones {
  using V = Eigen::VectorXd;

 public:
  explicit NoCones(KktSystem<double>& kkt) : kkt_(&kkt) {}

  const SparseLdlt<double>& factor() const { return kkt_->factor(); }
  /// Of a step, beside that of the sparse system.
  static double step_work() { return 0; }
  /// On the central path, s·z is this times μ.
  static double degree() { return 0; }
  static V slack() { return {}; }

  // The start. `reset` goes to the axes of the cones, where H is about I, with no aim.
  static void reset() {}
  /// Clears the offsets of the rows whose b only widens the cone.
  static void loosen(double* /*offset*/) {}
  /// The shifts along the axes that bring the estimates b − w and y well inside.
  static PrimalDual least_shifts(const double* /*w*/, const double* /*y*/, PrimalDual /*units*/) {
    return {0, 0};
  }
  /// Shifts the slacks, and centres their multipliers.
  static void enter(const double* /*w*/, PrimalDual /*shifts*/, double* /*y*/) {}

  static void add_slack(double* /*w*/) {}
  /// s·z, now or after a step.
  static double products() { return 0; }
  static double products(RowPair /*move*/, StepLengths /*step*/) { return 0; }

  // As for the `Orthant`.
  static void linearise() {}
  static void drop_aim() {}
  static void aim_at_zero() {}
  static void aim_at_path(double /*mu*/, RowPair /*move*/) {}

  // As for a `KktSystem`, with H. `solve` includes the aim; `correct` adds to a move with the images dw.
  void factorise(const V& diagonal) { kkt_->factorise(diagonal); }
  void solve(V& x) { kkt_->solve_in_place(x); }
  void correct(V& x, const double* /*dw*/) { kkt_->solve_in_place(x); }
  /// Writes the A·dx that the latest of those implies for the rows of the cones.
  static void put_images(double* /*dw*/) {}
  static void find_slack_move(const double* /*violation*/, const double* /*dw*/, const double* /*dz*/,
                              V& /*ds*/) {}

  /// The steps, no longer than `most`, at which a move leaves the cones,
  static StepLengths room(RowPair /*move*/, StepLengths most) { return most; }
  /// and the share of them that may be taken.
  static double largest_share(StepLengths /*room*/) { return 1; }
  /// Takes the step, or a shorter one if that ends too near a boundary, and divides the pair by its τ.
  /// Returns what it took.
  static StepLengths advance(RowPair /*move*/, StepLengths step, const auto& /*tau_after*/,
                             const auto& /*mu_after*/) {
    return step;
  }

 private:
  KktSystem<double>* kkt_;
};

}  // namespace minty::detail
