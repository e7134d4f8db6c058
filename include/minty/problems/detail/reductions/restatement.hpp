// The program that is solved and checked in place of the user's. It differs in two ways.
//
// Modelling tools state a square, a reciprocal or a mean as ‖(p − q, v)‖ ≤ p + q. Where p and q differ in
// size, the smaller is lost beside the larger, in rounding and in any tolerance. So the two rows are turned
// by 45°, which leaves the rotated cone of (√2·p, √2·q, v), and keeps all 2-norms.
//
// And rows of rounding noise lose their bounds, if the user has asked for that.
#pragma once

#include <minty/problems/detail/model/cone_blocks.hpp>
#include <minty/problems/detail/model/noise_rows.hpp>
#include <optional>

namespace minty::detail {

class Restatement {
 public:
  Restatement(Model given, ConeBlocks cones, bool drops_noise)
      : given_(std::move(given)),
        given_cones_(std::move(cones)),
        noise_(given_, given_cones_),
        drops_noise_(drops_noise) {
    find_turns();
    if (turns_.empty() && !(drops_noise && noise_.has_candidates())) return;
    restated_ = given_;
    if (!turns_.empty()) turn_matrix();
    read_vectors();
  }

  Model& given() { return given_; }
  const Model& given() const { return given_; }
  const ConeBlocks& given_cones() const { return given_cones_; }
  const Model& model() const { return restated_ ? *restated_ : given_; }

  ConeBlocks cones() const {
    ConeBlocks cones = given_cones_;
    for (const Turn& turn : turns_) cones[turn.cone].kind = ConeKind::rotated;
    return cones;
  }

  /// The rows of noise that are enforced.
  std::vector<Index> ambiguous_rows() const {
    std::vector<Index> rows;
    if (!drops_noise_) noise_.for_rows(given_, [&](Index i) { rows.push_back(i); });
    return rows;
  }

  /// After a change to the cost or the bounds of `given()`.
  void read_vectors() {
    if (!restated_) return;
    copy_vectors(given_, *restated_);
    restate(restated_->row_lower);
    restate(restated_->row_upper);
    if (!drops_noise_) return;
    noise_.for_rows(
        given_, [&](Index i) { restated_->row_lower[i] = -infinity, restated_->row_upper[i] = infinity; });
  }

  /// For any vector with an entry for each row.
  void restate(Eigen::VectorXd& v) const {
    for (const Turn& turn : turns_) {
      std::swap(v[turn.first + 1], v[turn.twin]);
      reflect(v[turn.first], v[turn.first + 1]);
    }
  }

  void restore(Eigen::VectorXd& v) const {
    for (const Turn& turn : turns_) {
      reflect(v[turn.first], v[turn.first + 1]);
      std::swap(v[turn.first + 1], v[turn.twin]);
    }
  }

 private:
  static constexpr double half_root = std::numbers::sqrt2 / 2;

  struct Turn {
    std::size_t cone;
    Index first;
    Index twin;  // The row of p − q. It changes places with the second row.
  };

  static void reflect(double& one, double& other) {
    other = half_root * (std::exchange(one, half_root * (one + other)) - other);
  }

  /// A twin is the first row of its cone but for the signs and the constant. A match by accident does no
  /// harm.
  void find_turns() {
    if (std::ranges::find(given_cones_, ConeKind::second_order, &ConeBlock::kind) == given_cones_.end())
      return;
    Eigen::VectorXd prints = Eigen::VectorXd::Zero(given_.A.rows());
    for_entries(given_.A, [&](Index i, Index j, double value) {
      prints[i] += std::abs(value) * std::sqrt(static_cast<double>(j + 2));
    });
    for (std::size_t k = 0; k < given_cones_.size(); ++k) {
      const ConeBlock& cone = given_cones_[k];
      if (cone.kind != ConeKind::second_order) continue;
      const double* rows = prints.data();
      const Index twin = std::find(rows + cone.first + 1, rows + cone.end(), rows[cone.first]) - rows;
      if (twin < cone.end()) turns_.push_back({k, cone.first, twin});
    }
  }

  /// The factor comes after the sums, so that what should cancel does.
  void turn_matrix() {
    const Index m = given_.A.rows();
    std::vector<Eigen::Triplet<double, Index>> entries;
    Eigen::VectorXd factors = Eigen::VectorXd::Ones(m);
    Eigen::ArrayX<bool> is_kept = Eigen::ArrayX<bool>::Constant(m, true);
    for (const auto [cone, first, twin] : turns_) {
      factors[first] = factors[first + 1] = half_root;
      is_kept[first] = is_kept[first + 1] = is_kept[twin] = false;
      entries.insert(entries.end(),
                     {{first, first, 1}, {first, twin, 1}, {first + 1, first, 1}, {first + 1, twin, -1}});
      if (twin != first + 1) entries.emplace_back(twin, first + 1, 1);
    }
    for (Index i = 0; i < m; ++i) {
      if (is_kept[i]) entries.emplace_back(i, i, 1);
    }
    Eigen::SparseMatrix<double> map(m, m);
    map.setFromTriplets(entries.begin(), entries.end());
    Eigen::SparseMatrix<double>& a = restated_->A;
    a = map * a;
    a.prune([](Index /*i*/, Index /*j*/, double value) { return value != 0; });
    for (Index p = 0; p < a.nonZeros(); ++p) a.valuePtr()[p] *= factors[a.innerIndexPtr()[p]];
  }

  Model given_;
  ConeBlocks given_cones_;
  NoiseRows noise_;
  bool drops_noise_;
  std::vector<Turn> turns_;
  std::optional<Model> restated_;  // If it can differ.
};

}  // namespace minty::detail
