// Certificates that a program has no solution, checked on the user's data. A computed ray is never exact. It
// is accepted if each sum that should vanish does so to a tiny share of its own terms, with no floor: it is
// then exact for matrices that differ from the user's by that share of each entry, in any units.
#pragma once

#include <array>
#include <minty/problems/detail/termination/cone_membership.hpp>
#include <minty/problems/detail/termination/residuals.hpp>
#include <minty/problems/detail/termination/units.hpp>

namespace minty::detail {

class InfeasibilityCheck {
 public:
  InfeasibilityCheck(Index n, Index m, Sharing sharing, ConeMembership cones)
      : certificate_(m),
        ray_(n),
        image_(m),
        image_size_(m),
        sharing_(std::move(sharing)),
        products_(2, sharing_.is_alone() ? 0 : 4096),
        cones_(std::move(cones)) {}

  /// What the latest proof of each kind rests on.
  const Eigen::VectorXd& certificate() const { return certificate_; }
  const Eigen::VectorXd& ray() const { return ray_; }

  /// Whether y, without its smallest entries, proves that the rows cannot be met. It has the signs of a
  /// minimisation, and x is the latest point.
  bool proves_infeasible(const Model& model, const Units& units, const Eigen::VectorXd& y,
                         const Eigen::VectorXd& x) {
    for (Index i = 0; i < y.size(); ++i)
      certificate_[i] = admissible(y[i], model.row_lower[i], model.row_upper[i]);
    const auto weigh = [&] {
      return within_dual_cones(units, [&] {
        return weigh_certificate(model, units, x, [&](Index j) { return next_product(model, j); }, {});
      });
    };
    if (!holds_after_a_cut(certificate_, units.dual.tail(y.size()), weigh)) return false;
    if (sharing_.is_alone() && cones_.blocks().empty()) tighten_certificate(model, weigh);
    return true;
  }

  /// Whether d, without its smallest entries, improves the objective, has no curvature, and runs into no
  /// bound. The model is then unbounded if it is feasible. (x, y) is the latest point.
  bool proves_improving(const Model& model, const Units& units, const Eigen::VectorXd& d,
                        const Eigen::VectorXd& x, const Eigen::VectorXd& y) {
    for (Index j = 0; j < d.size(); ++j) ray_[j] = d[j] - admissible(d[j], model.lower[j], model.upper[j]);
    return holds_after_a_cut(ray_, units.primal.head(d.size()), [&] {
      return weigh_recession(weigh_descent(model, units, x), model, units, y);
    });
  }

  /// Whether d runs into no bound, and the multipliers w show that dᵀ(Mx + q) < 0 at every feasible x. Then
  /// that variational inequality has no solution. The model holds M by rows, and (x, y) is the latest point.
  bool proves_unsolvable(const Model& model, const Units& units, const Eigen::VectorXd& d,
                         const Eigen::VectorXd& w, const Eigen::VectorXd& x, const Eigen::VectorXd& y) {
    const Index n = d.size();
    Eigen::VectorXd both(n + w.size());
    Eigen::VectorXd both_units(both.size());
    both_units << units.primal.head(n), units.dual.tail(w.size());
    for (Index j = 0; j < n; ++j) both[j] = d[j] - admissible(d[j], model.lower[j], model.upper[j]);
    for (Index i = 0; i < w.size(); ++i)
      both[n + i] = admissible(w[i], model.row_lower[i], model.row_upper[i]);
    return holds_after_a_cut(both, both_units, [&] {
      ray_ = both.head(n);
      certificate_ = both.tail(w.size());
      // The sums of Aᵀw − Mᵀd meet the bounds as those of a certificate of infeasibility do.
      const auto sum_of = [&](Index j) {
        SumOfProducts sum = column_product(model.A, j, certificate_);
        for_column(model.P, j, [&](int i, double /*mirrored*/) {
          const double term = ray_[i] == 0 ? 0 : model.P.coeff(j, i) * ray_[i];
          sum = {sum.value - term, sum.size + std::abs(term)};
        });
        return sum;
      };
      const Eigen::VectorXd across = (ray_.array() == 0).select(x, 0);
      const auto weigh = [&] { return weigh_certificate(model, units, across, sum_of, slope_of_ray(model)); };
      return weigh_recession(within_dual_cones(units, weigh), model, units, y);
    });
  }

  /// Whether one variable is such a ray by itself, as one is that has a cost and is in no row.
  bool finds_improving_column(const Model& model) {
    for (Index j = 0; j < ray_.size(); ++j) {
      const double move = model.maximise ? model.cost[j] : -model.cost[j];
      bool free = move != 0 && admissible(move, model.lower[j], model.upper[j]) == 0 &&
                  !ModelMatrix::InnerIterator(model.P, j);
      for (ModelMatrix::InnerIterator entry(model.A, j); entry && free; ++entry)
        free =
            admissible(move * entry.value(), model.row_lower[entry.row()], model.row_upper[entry.row()]) == 0;
      ray_[j] = free ? 1 : 0;
    }
    sharing_.join(Join::least, ray_);
    const Index j = std::ranges::find(ray_, 1) - ray_.begin();
    if (j == ray_.size()) return false;
    ray_.setZero()[j] = model.maximise ? model.cost[j] : -model.cost[j];
    return true;
  }

 private:
  /// The share of its terms that may be left of a sum that should vanish.
  static constexpr double leak_share = 1e-9;
  /// Those leaks must also leave no room for a solution within this many times the size of the latest point.
  static constexpr double radius = 1e7;
  /// The value of a proof must stand clear of data that were printed with twelve digits.
  static constexpr double clearance = 1e-11;
  /// An iterate's move holds the ray, and entries that only tend to zero. These shares of the largest entry
  /// are tried as the line between the two.
  static constexpr std::array cuts{1e-15, 1e-12, 1e-9, 1e-6, 1e-3};

  struct Evidence {
    double value = 0;
    double terms = 0;  // Of the value.
    double doubt = 0;  // What the leaks can take from the value, at a point of the latest one's size.
    bool is_tight = true;

    void add(double term) { value += term, terms += std::abs(term); }

    /// A leak within the digits of the data is weighed at an ordinary size, so a point that runs off along a
    /// ray of the other kind cannot block the proof.
    void leak(double sum, double size, double partner, double unit) {
      doubt += std::max(std::abs(sum) - clearance * size, 0.0) * partner + std::abs(sum) * unit;
      is_tight = is_tight && std::abs(sum) <= leak_share * size;
    }

    bool is_proof() const { return is_tight && value > clearance * terms && value > radius * doubt; }
  };

  static bool holds_after_a_cut(Eigen::VectorXd& ray, const auto& units, const auto& weigh) {
    const double largest = ray.cwiseQuotient(units).template lpNorm<Eigen::Infinity>();
    Index kept = 0;
    for (const double cut : cuts) {
      ray = (ray.array().abs() > cut * largest * units.array()).select(ray, 0);
      const Index count = (ray.array() != 0).count();
      if (std::exchange(kept, count) != count && weigh().is_proof()) return true;
    }
    return false;
  }

  /// Moves the certificate into the dual cones, once it is a proof but for those.
  Evidence within_dual_cones(const Units& units, const auto& weigh) {
    Evidence evidence = weigh();
    if (!evidence.is_proof() || cones_.blocks().empty()) return evidence;
    const auto of_rows = units.dual.tail(certificate_.size());
    cones_.admit_certificate(certificate_, of_rows, clearance);
    evidence = weigh();
    evidence.is_tight = evidence.is_tight && cones_.holds_certificate(certificate_, of_rows, clearance);
    return evidence;
  }

  /// Shrinks the entries that cause each leak by just more than that leak. It often leaves a certificate that
  /// is exact, and is undone if it leaves more doubt.
  void tighten_certificate(const Model& model, const auto& weigh) {
    const double doubt = weigh().doubt;
    image_ = certificate_;
    for (Index j = 0; j < ray_.size() && doubt > 0; ++j) {
      const auto [aty, size] = column_product(model.A, j, certificate_);
      if (aty == 0 || is_finite(aty < 0 ? model.upper[j] : model.lower[j])) continue;
      const double factor = 1 - 4 * (std::abs(aty) / size + epsilon<double>);
      for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry) {
        if (entry.value() * certificate_[entry.row()] * aty > 0) certificate_[entry.row()] *= factor;
      }
    }
    if (const Evidence tighter = weigh(); !tighter.is_proof() || tighter.doubt > doubt) certificate_ = image_;
  }

  /// With w = −Aᵀy, every x has 0 = wᵀx + yᵀAx. The bounds hold that below minus the value, but for the part
  /// of w that meets no bound.
  Evidence weigh_certificate(const Model& model, const Units& units, const Eigen::VectorXd& x,
                             const auto& sum_of, Evidence evidence) {
    const double share = units.primal_share(model, x);
    for (Index i = 0; i < certificate_.size(); ++i) {
      evidence.add(-support(certificate_[i], model.row_lower[i], model.row_upper[i]));
      // A bound such as 1e-16, where zero is meant, proves nothing.
      evidence.terms +=
          noise_share / clearance * std::abs(certificate_[i]) * share * units.primal[x.size() + i];
    }
    for (Index j = 0; j < x.size() && evidence.is_tight; ++j) {
      const auto [aty, size] = sum_of(j);
      if (aty == 0) continue;
      const double bound = aty < 0 ? model.upper[j] : model.lower[j];
      const double reach = std::abs(x[j]) + share * units.primal[j];
      // Noise times a loose bound would swamp the value.
      if (!is_finite(bound) || (std::abs(bound) > radius * reach && std::abs(aty) <= noise_share * size)) {
        evidence.leak(aty, size, std::abs(x[j]), share * units.primal[j]);
      } else {
        evidence.add(aty * bound);
        evidence.terms += size * std::min(std::abs(bound), reach);
      }
    }
    return evidence;
  }

  Evidence slope_of_ray(const Model& model) const {
    Evidence evidence;
    for (Index j = 0; j < ray_.size(); ++j) evidence.add((model.maximise ? 1 : -1) * model.cost[j] * ray_[j]);
    return evidence;
  }

  /// At a solution (x, y), the value is at most |x|ᵀ|Pd| + |y|ᵀ|blocked part of Ad|. This weighs the first.
  Evidence weigh_descent(const Model& model, const Units& units, const Eigen::VectorXd& x) const {
    const double share = units.primal_share(model, x);
    Evidence evidence = slope_of_ray(model);
    for (Index j = 0; j < x.size() && evidence.is_proof(); ++j) {
      const auto [px, size] = column_product(model.P, j, ray_);
      // An entry that runs along the ray says nothing about the size of a solution.
      evidence.leak(px, size, ray_[j] == 0 ? std::abs(x[j]) : 0, share * units.primal[j]);
    }
    return evidence;
  }

  /// And this the second.
  Evidence weigh_recession(Evidence evidence, const Model& model, const Units& units,
                           const Eigen::VectorXd& y) {
    if (!evidence.is_proof()) return evidence;
    const double dual_share = units.dual_share(y);
    image_.setZero();
    image_size_.setZero();
    for_entries(model.A, [&](Index i, Index j, double entry) {
      image_[i] += entry * ray_[j];
      image_size_[i] += std::abs(entry * ray_[j]);
    });
    sharing_.join(Join::sum, image_, image_size_);
    const auto force = [&](Index i) { return std::abs(y[i]) + dual_share * units.dual[ray_.size() + i]; };
    cones_.take_image(image_, units.primal.tail(y.size()));
    for (Index i = 0; i < y.size(); ++i)
      evidence.leak(admissible(image_[i], model.row_lower[i], model.row_upper[i]), image_size_[i],
                    std::abs(y[i]), dual_share * units.dual[ray_.size() + i]);
    evidence.is_tight = evidence.is_proof() &&
                        cones_.lets_ray_pass(image_size_, units.primal.tail(y.size()), leak_share, clearance,
                                             evidence.value / radius - evidence.doubt, force);
    return evidence;
  }

  /// The product of column j with the certificate, for j = 0, 1, ... in turn.
  SumOfProducts next_product(const Model& model, Index j) {
    if (sharing_.is_alone()) return column_product(model.A, j, certificate_);
    const Index place = j % products_.cols();
    if (place == 0) {
      products_.setZero();
      for (Index k = 0; k < std::min(products_.cols(), ray_.size() - j); ++k) {
        const auto [value, size] = column_product(model.A, j + k, certificate_);
        products_.col(k) << value, size;
      }
      sharing_.join(Join::sum, products_);
    }
    return {products_(0, place), products_(1, place)};
  }

  Eigen::VectorXd certificate_, ray_, image_, image_size_;
  Sharing sharing_;
  Eigen::Array2Xd products_;  // The products of as many columns as are joined at once.
  ConeMembership cones_;
};

}  // namespace minty::detail
