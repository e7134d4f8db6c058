// One step of PDHG in two fused passes, for any operators and any linear map.
#pragma once

#include <minty/linear/detail/multiplier.hpp>
#include <minty/splittings/detail/block_steps.hpp>
#include <minty/splittings/detail/resolver.hpp>

namespace minty::detail {

template <class F, class K, class G, class Scalar>
class PdhgKernel {
 public:
  PdhgKernel(F& f, const K& map, G& g, int threads)
      : team_(team_of(map)),
        map_(map),
        primal_(map_.domain_pass(threads)),
        dual_(map_.range_pass(threads)),
        f_(f, "the domain of K", primal_.size(), threads),
        g_(g, "the range of K", dual_.size(), threads),
        reflected_(zeros<Primal>(primal_.size())) {}

  /// Each step is a number, or `EntrySteps`.
  void sweep(const Scalar* u, const auto& tau, const auto& sigma, const auto& sink) {
    sweep_from(source_of(u), u, tau, sigma, sink);
  }

  /// The primal step descends from the source `origin`, and not from u itself.
  void sweep_from(const auto& origin, const Scalar* u, const auto& tau, const auto& sigma, const auto& sink) {
    const Index offset = primal_.size();
    const Scalar* v = u + offset;
    const auto descended = origin - tau * map_.adjoint_product(v);
    primal_.each([sink, u, next = f_.resolve(descended, tau), reflected = reflected_.data()](auto at) {
      const auto before = at(u);
      const auto after = next(at);
      at.store(reflected, Scalar{2} * after - before);
      sink(at, before, after);
    });
    if constexpr (HasBlockSteps<G>) {
      g_.sweep(v, map_.product(reflected_), sigma, offset, sink);
    } else {
      const auto ascended = source_of(v) + sigma * map_.product(reflected_);
      dual_.each([sink, v, offset, next = g_.resolve_inverse(ascended, sigma)](auto at) {
        sink(at.shifted(offset), at(v), next(at));
      });
    }
  }

  /// The same, with an error of at most `tolerance` in the norm of PDHG. Errors e_f and e_g of the two
  /// resolvents make one of at most 3e_f/√τ + √σ e_g.
  Certificate apply(const Scalar* query, const auto& tau, const auto& sigma, Scalar* image,
                    double tolerance) {
    const double f_gain = 3 / std::sqrt(shortest_of(tau));
    const double g_gain = std::sqrt(shortest_of(sigma));
    f_.aim_at(tolerance / 2 / f_gain);
    g_.aim_at(tolerance / 2 / g_gain);
    sweep(query, tau, sigma, KeepImage<Scalar>{image});
    return {.error = f_gain * f_.certificate().error + g_gain * g_.certificate().error,
            .iterations = f_.certificate().iterations + g_.certificate().iterations};
  }

  /// ‖u‖²/τ − 2⟨Ku, v⟩ + ‖v‖²/σ, where (u, v) = a − b.
  Scalar squared_distance(const Scalar* a, const Scalar* b, const auto& tau, const auto& sigma) {
    primal_.assign(reflected_.data(), [a, b]<class At>(At at) -> ValuesAt<At> { return at(a) - at(b); });
    const auto dual_term = [first = a + primal_.size(), second = b + primal_.size(),
                            product = map_.product(reflected_)](const auto& inverse_step) {
      return [=, inverse = source_of(inverse_step)]<class At>(At at) -> ValuesAt<At> {
        const ValuesAt<At> v = at(first) - at(second);
        return v * (inverse(at) * v - Scalar{2} * product(at));
      };
    };
    const Scalar share = primal_term(a, b, tau) / static_cast<Scalar>(team_.size());
    if constexpr (HasBlockSteps<G>) {
      return share + g_.sum(sigma, dual_term);
    } else {
      return team_.sum(share + dual_.sum(dual_term(1 / sigma)));
    }
  }

  /// Where g has blocks with steps of their own.
  auto& blocks() { return g_; }
  const auto& blocks() const { return g_; }

 private:
  using Primal = DomainOf<Scalar, K>;
  using Dual = RangeOf<Scalar, K>;

  Scalar primal_term(const Scalar* a, const Scalar* b, Scalar tau) const {
    return primal_.squared_distance(a, b) / tau;
  }
  Scalar primal_term(const Scalar* a, const Scalar* b, const EntrySteps<Scalar>& tau) const {
    return scaled_squared_distance(primal_, tau.inverse_scales, a, b) / tau.step;
  }

  TeamOf<K> team_;
  Multiplier<K, Scalar> map_;
  Pass<Primal> primal_;
  Pass<Dual> dual_;
  Resolver<F, Primal> f_;
  std::conditional_t<HasBlockSteps<G>, BlockAscent<Held<G>, Scalar>, Resolver<G, Dual>> g_;
  Primal reflected_;
};

}  // namespace minty::detail
