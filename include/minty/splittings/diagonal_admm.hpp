// min f(x) + h(x) + g(Kx), for a quadratic f and entrywise h and g, by ADMM with a penalty ρ_i for each entry
// of (x, Kx). The state is v = z + dual/ρ, in the norm Σ ρ_i v_i². With z = prox(v), one sparse KKT solve
// gives the x that minimises f + ½‖(x, Kx) − (2z − v)‖²_ρ, and Tv = v + (x, Kx) − z. A monotone affine
// operator may stand in for the gradient of f.
#pragma once

#include <minty/linear/detail/kkt_system.hpp>
#include <minty/splittings/detail/entry_penalties.hpp>
#include <minty/splittings/detail/quadratic_subproblem.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <minty/splittings/detail/step_search.hpp>

namespace minty {
namespace detail {

/// Some blocks of its entries, each with one penalty, lie in sets that are not boxes. `project_blocks`
/// overwrites what the entrywise prox has made of those.
template <class G>
concept HasBlocks = requires(G& g, const double* in, double* out) { g.project_blocks(in, out, 1); };

template <AffineOperator F, ActsEntrywise H, ActsEntrywise G, std::floating_point Scalar>
class DiagonalAdmm {
  using Matrix = Eigen::SparseMatrix<Scalar>;
  using Vector = Eigen::VectorX<Scalar>;

 public:
  using DataParts = PartsOf<void, F, H, G, Vector>;
  static constexpr Traits traits{.trusted = joint_traits<F, H, G>.trusted};

  /// For equilibrated data, unless `find_units` is called. `kkt` is that of f's Hessian and the map.
  DiagonalAdmm(F f, H h, const Matrix& map, G g, std::optional<KktSystem<Scalar>> kkt = std::nullopt)
      : f_(std::move(f)),
        h_(std::move(h)),
        g_(std::move(g)),
        map_(checked(map)),
        kkt_(kkt ? std::move(*kkt) : analysed()),
        penalties_(size()) {}

  /// Makes the penalties follow the curvature of f, or a search, and the lengths of the rows of K.
  void find_units() {
    unit_ = TunedStep("penalty", std::nullopt, [&] { return mean_curvature(); });
    apply_unit();
  }

  /// ρ, for the entries of x and then for those of Kx. They are set in the first solve.
  const Vector& penalties() const { return penalties_.values(); }
  Vector initial_state() const { return Vector::Zero(size()); }

  /// `dual` holds the multipliers of h, and then those of g.
  Vector state_from(const Dense auto& x, const Dense auto& dual) {
    Vector state = initial_state();
    require_size("x", x.size(), map_.cols());
    require_size("dual", dual.size(), size());
    settle_unit(state);
    load(x, dual, state);
    return state;
  }

  auto bind(const Vector& start, const Context& context) {
    require_size("the start (an entry for each column of K, then for each row)", start.size(), size());
    settle_unit(start);
    return Map(*this, context);
  }

 protected:
  void load(const auto& x, const auto& dual, Vector& state) {
    penalties_.classify([&](const Vector& v, Vector& out) { resolve(v, out); });
    state.head(map_.cols()) = x;
    state.tail(map_.rows()).noalias() = map_ * x;
    state += dual.cwiseQuotient(penalties());
  }

  const KktSystem<Scalar>& kkt() const { return kkt_; }
  /// Others may factorise it between runs.
  KktSystem<Scalar>& kkt() { return kkt_; }
  EntryPenalties<Scalar>& tuner() { return penalties_; }
  const G& g() const { return g_; }
  /// Whether a step of iterative refinement follows each solve with the factor.
  void set_refining(bool refines)
    requires HasBlocks<G>
  {
    refines_ = refines;
  }

 private:
  class Map {
   public:
    Map(DiagonalAdmm& owner, const Context& context)
        : owner_(&owner),
          threads_(context.threads),
          pass_(owner.size(), context.threads),
          z_(owner.initial_state()),
          work_(z_),
          dual_(z_),
          x_(Vector::Zero(owner.map_.cols())),
          slope_(x_) {
      reset(z_);
    }

    /// The data that f, g and h borrow may have changed since the last run.
    void reset(const Vector& /*start*/) {
      held(owner_->f_).apply(std::as_const(x_.setZero()), slope_);
      owner_->penalties_.classify([&](const Vector& v, Vector& out) { owner_->resolve(v, out); });
      owner_->penalties_.begin_run();
      refactorise();
    }

    void sweep(const Vector& v, const auto& sink) {
      find_z(v);
      solve_for_x(v);
      form_image(v);
      if constexpr (HasBlocks<G>) owner_->g_.observe_move(v.data() + x_.size(), work_.data() + x_.size());
      pass_.each([sink, y = v.data(), image = work_.data()](auto at) { sink(at, at(y), at(image)); });
    }

    /// A projection on blocks is too expensive to make twice, so then z and the multipliers are those of v.
    void apply(const Vector& v, Vector& image) {
      sweep(v, KeepImage<Scalar>{image.data()});
      if constexpr (!HasBlocks<G>) find_z(image);
      find_dual(HasBlocks<G> ? v : image);
    }

    Scalar squared_distance(const Vector& a, const Vector& b) const {
      return owner_->penalties().dot((a - b).cwiseAbs2());
    }
    void weigh_entries(Vector& weights) const { weights = owner_->penalties().cwiseSqrt(); }
    const Vector& solution(const Vector& /*image*/) const { return x_; }
    const Vector& dual(const Vector& /*image*/) const { return dual_; }
    const Vector& z(const Vector& /*image*/) const { return z_; }

    Sizes sizes(const Vector& image, const auto& robust_norm) {
      const auto root = owner_->penalties().cwiseSqrt();
      const double most = robust_norm.ceiling(work_ = root.cwiseProduct(image));
      const double primal = robust_norm.plain(work_ = root.cwiseProduct(z_));
      const double dual = robust_norm(work_ = dual_.cwiseQuotient(root));
      // A learned weight makes an entry count for this much less.
      const double discount = std::sqrt(static_cast<double>(EntryPenalties<Scalar>::widest));
      return {std::min(primal, most) / discount, std::min(dual, most) / discount, std::hypot(primal, dual)};
    }

    /// An entry is off by r/√ρ, and its multiplier by r√ρ, which Kᵀ passes on.
    double error_gain() const {
      if (z_.size() == 0) return 1;
      const Vector& rho = owner_->penalties();
      return std::sqrt(static_cast<double>(std::max(1 / rho.minCoeff(), rho.maxCoeff()))) * owner_->spread_;
    }

    bool retune(Vector& state) {
      if constexpr (HasBlocks<G>) {
        find_z(state);
        find_dual(state);
      }
      // An entry is held by a kink or a bound if its prox ignores a push outwards.
      constexpr Scalar push_divisor = 8;  // A short push, so that it seldom carries an entry past its kink.
      state += (state - z_) / push_divisor;
      owner_->resolve(state, work_);
      const auto& factor = owner_->kkt_.factor();
      const bool changed =
          owner_->penalties_.retune(z_, dual_, work_.array() == z_.array() && dual_.array() != 0,
                                    factor.factor_work() / factor.solve_work());
      state = z_ + dual_.cwiseProduct(owner_->penalties_.steps());
      refactorise();
      return changed;
    }

   private:
    void find_z(const Vector& v) {
      owner_->resolve(v, z_);
      if constexpr (HasBlocks<G>)
        owner_->g_.project_blocks(v.data() + x_.size(), z_.data() + x_.size(), threads_);
    }

    void find_dual(const Vector& v) { dual_ = owner_->penalties().cwiseProduct(v - z_); }

    /// Leaves the solution of the KKT system in `work_`: x, and then a multiplier for each row.
    void solve_for_x(const Vector& v) {
      const Index n = x_.size();
      const Index m = v.size() - n;
      work_.head(n) = owner_->penalties().head(n).cwiseProduct(2 * z_.head(n) - v.head(n)) - slope_;
      work_.tail(m) = 2 * z_.tail(m) - v.tail(m);
      if (owner_->refines_) correction_ = work_;
      owner_->kkt_.solve_in_place(work_);
      if constexpr (HasBlocks<G>) {
        if (owner_->refines_) refine();
      }
      owner_->penalties_.count_evaluation();
      x_ = work_.head(n);
    }

    /// From the right-hand side in `correction_`, and its solution in `work_`.
    void refine() {
      const Index n = x_.size();
      const Vector& rho = owner_->penalties();
      for (Index i = 0; i < work_.size(); ++i) correction_[i] -= (i < n ? rho[i] : -1 / rho[i]) * work_[i];
      // A program stores its P by rows.
      for_entries(held(owner_->f_).hessian(),
                  [&](Index j, Index i, Scalar value) { correction_[i] -= value * work_[j]; });
      for_entries(owner_->map_, [&](Index i, Index j, Scalar value) {
        correction_[j] -= value * work_[n + i];
        correction_[n + i] -= value * work_[j];
      });
      owner_->kkt_.solve_in_place(correction_);
      work_ += correction_;
    }

    /// Turns that solution into Tv. The multipliers give Kx without a product.
    void form_image(const Vector& v) {
      const Index n = x_.size();
      const Index m = v.size() - n;
      work_.head(n) += v.head(n) - z_.head(n);
      work_.tail(m) = z_.tail(m) + work_.tail(m).cwiseProduct(owner_->penalties_.steps().tail(m));
    }

    void refactorise() { owner_->kkt_.factorise(owner_->penalties()); }

    DiagonalAdmm* owner_;
    int threads_;
    Pass<Vector> pass_;
    Vector z_, work_, dual_, x_, slope_, correction_;
  };

  Index size() const { return map_.cols() + map_.rows(); }

  /// The geometric mean of the positive entries on the Hessian's diagonal, or 0.
  double mean_curvature() const {
    const Vector diagonal = sparse_matrix_of<Scalar>(f_, map_.cols()).diagonal();
    const auto curved = static_cast<double>((diagonal.array() > 0).count());
    if (curved == 0) return 0;
    const Scalar log_sum = (diagonal.array() > 0).select(diagonal, 1).array().log().sum();
    return std::exp(static_cast<double>(log_sum) / curved);
  }

  void apply_unit() {
    Vector units = Vector::Ones(size());
    const Vector squares = map_.cwiseAbs2() * units.head(map_.cols());
    units.tail(map_.rows()) = (squares.array() > 0).select(squares.cwiseInverse(), 1);
    penalties_.set_units(static_cast<Scalar>(unit_.value()) * units);
    spread_ = std::sqrt(1 + static_cast<double>(squares.sum()));
  }

  void settle_unit(const Vector& start) {
    if (!unit_.is_guess()) return;
    search_step(unit_, start, [&] {
      apply_unit();
      return Map(*this, {});
    });
    apply_unit();
  }

  const Matrix& checked(const Matrix& map) const {
    require_finite("K", map);
    require_size("f or h", common_size("h", f_, h_), map.cols());
    require_size("g", size_of(g_), map.rows());
    return map;
  }

  KktSystem<Scalar> analysed() const {
    const Matrix matrix = sparse_matrix_of<Scalar>(f_, map_.cols());
    if constexpr (QuadraticFunction<F>)
      return {matrix, map_};
    else
      return KktSystem<Scalar>::unsymmetric(matrix, map_);
  }

  /// The proxes of h and g, with the steps 1/ρ.
  void resolve(const Vector& v, Vector& out) const {
    const auto part = [&](const auto& op, Index first, Index count) {
      for_range<Scalar>(0, count,
                        [prox = op.template entrywise<Scalar>(), in = v.data() + first,
                         result = out.data() + first, steps = penalties_.steps().data() + first](auto at) {
                          at.store(result, prox(at, at(in), at(steps)));
                        });
    };
    part(held(h_), 0, map_.cols());
    part(held(g_), map_.cols(), map_.rows());
  }

  F f_;
  H h_;
  G g_;
  Matrix map_;
  KktSystem<Scalar> kkt_;
  EntryPenalties<Scalar> penalties_;
  TunedStep unit_{"penalty", 1.0, [] { return 0.0; }};
  double spread_ = 1;  // Bounds ‖(I, K)‖.
  bool refines_ = false;
};

}  // namespace detail

/// The result's dual and z each have an entry for each column of K, and then for each row.
template <class F, class H, detail::Sparse K, class G>
auto diagonal_admm(F f, H h, const K& map, G g) {
  static_assert(detail::AffineOperator<F> && detail::ActsEntrywise<H> && detail::ActsEntrywise<G>,
                "minty: diagonal_admm needs a quadratic f, such as prox::Quadratic, or an Affine, and "
                "entrywise h and g, "
                "such as prox::Box");
  if constexpr (detail::check_scalars<F, H, K, G>()) {
    detail::DiagonalAdmm<F, H, G, typename K::Scalar> splitting(std::move(f), std::move(h), map,
                                                                std::move(g));
    splitting.find_units();
    return splitting;
  }
}

}  // namespace minty
