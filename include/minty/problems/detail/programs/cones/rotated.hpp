// A square or a product is often stated as ‖(p − q, v)‖ ≤ p + q. Where p and q differ in size, that cone is
// a sliver whose width is lost in rounding. So it becomes the rotated cone of ((s₀ + s_k)/2, s₀ − s_k, v).
#pragma once

#include <minty/problems/detail/programs/stacked_program.hpp>
#include <optional>

namespace minty::detail {

class Rotated {
 public:
  /// Nothing, if no second-order cone has a row that is its first one but for the signs and the constant.
  static std::optional<Rotated> of(const StackedProgram& given) {
    if (std::ranges::find(given.cones, ConeKind::second_order, &ConeBlock::kind) == given.cones.end())
      return std::nullopt;
    // Two rows that match by accident do no harm.
    Eigen::VectorXd prints = Eigen::VectorXd::Zero(given.m);
    for_entries(given.a, [&](Index i, Index j, double value) {
      prints[i] += std::abs(value) * std::sqrt(static_cast<double>(j + 2));
    });
    std::vector<Turn> turns;
    for (std::size_t k = 0; k < given.cones.size(); ++k) {
      const ConeBlock& cone = given.cones[k];
      if (cone.kind != ConeKind::second_order || prints[cone.first] == 0) continue;
      const double* rows = prints.data();
      const Index twin = std::find(rows + cone.first + 1, rows + cone.end(), rows[cone.first]) - rows;
      if (twin < cone.end()) turns.push_back({k, cone.first, twin});
    }
    if (turns.empty()) return std::nullopt;
    return Rotated(given, std::move(turns));
  }

  const StackedProgram& program() const { return program_; }

  /// It is valid until the next call.
  const ScaledPoint& restored(const ScaledPoint& point) {
    point_ = point;
    for (const auto [cone, first, twin] : turns_) {
      const auto undo = [head = first, other = twin](double* v, double of_sum, double of_difference) {
        const double sum = of_sum * v[head];
        const double difference = of_difference * v[head + 1];
        v[head] = sum + difference;
        v[head + 1] = v[other];
        v[other] = sum - difference;
      };
      undo(point_.slack.data(), 1, 0.5);
      undo(point_.dual.data() + program_.n, 0.5, 1);
    }
    return point_;
  }

 private:
  struct Turn {
    std::size_t cone;
    Index first;
    Index twin;  // It changes places with the second row.
  };

  /// The factors are powers of two, so what should cancel does.
  Rotated(const StackedProgram& given, std::vector<Turn> turns) : program_(given), turns_(std::move(turns)) {
    std::vector<Eigen::Triplet<double, Index>> entries;
    Eigen::ArrayX<bool> is_kept = Eigen::ArrayX<bool>::Constant(given.m, true);
    for (const auto [cone, first, twin] : turns_) {
      program_.cones[cone].kind = ConeKind::rotated;
      is_kept[first] = is_kept[first + 1] = is_kept[twin] = false;
      entries.insert(entries.end(),
                     {{first, first, 0.5}, {first, twin, 0.5}, {first + 1, first, 1}, {first + 1, twin, -1}});
      if (twin != first + 1) entries.emplace_back(twin, first + 1, 1);
    }
    for (Index i = 0; i < given.m; ++i) {
      if (is_kept[i]) entries.emplace_back(i, i, 1);
    }
    StackedProgram::Matrix map(given.m, given.m);
    map.setFromTriplets(entries.begin(), entries.end());
    program_.a = map * given.a;
    program_.a.prune([](Index /*i*/, Index /*j*/, double value) { return value != 0; });
    program_.lower.tail(given.m) = map * given.lower.tail(given.m);
    program_.upper.tail(given.m) = map * given.upper.tail(given.m);
  }

  StackedProgram program_;
  std::vector<Turn> turns_;
  ScaledPoint point_;
};

}  // namespace minty::detail
