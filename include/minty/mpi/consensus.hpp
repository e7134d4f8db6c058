// 0 ∈ Gx + Σ_r A_r x, where rank r owns A_r. It is the serial consensus with one copy of x on each rank:
// Douglas-Rachford, with a first resolvent that averages the copies and applies that of G.
#pragma once

#include <minty/mpi/detail/ranks.hpp>
#include <minty/operators/zero.hpp>
#include <minty/splittings/consensus.hpp>

namespace minty {
namespace detail {

template <Resolvent G, class V>
struct SharedMean {
  using DataParts = PartsOf<SharedMean, G>;

  static_assert(!traits_of<G>.inexact,
                "minty: the common operator of mpi::consensus needs an exact resolvent");

  using Vector = V;
  static constexpr Traits traits = joint_traits<G>;

  Ranks ranks;
  G common;
  Index length;

  const Ranks& sharing_team() const { return ranks; }
  Index size() const { return length; }

  template <class X>
  void resolvent(const X& x, ScalarOf<X> step, X& out) {
    const auto copies = static_cast<ScalarOf<X>>(ranks.size());
    ranks.add_up(out = x / copies);
    held(common).resolvent(std::as_const(out), step / copies, out);
  }
};

}  // namespace detail

namespace mpi {

/// `common` and the options are the same on every rank. So is the result's x, which lies in the domain of
/// `common`; its dual is minus a member of this rank's `own`.
template <class Own, class Common>
  requires(!std::same_as<Common, ConsensusOptions>)
auto consensus(MPI_Comm communicator, Own own, Common common, const ConsensusOptions& options = {}) {
  if constexpr (detail::check_resolvents<Own, Common>()) {
    const detail::Ranks ranks(communicator);
    const Index size = ranks.together([&] {
      detail::require_positive("step", options.step.value_or(1));
      return detail::consensus_size(detail::common_size("the common operator", own, common), options.size);
    });
    ranks.require_same("the size of x and the step", size, options.step.value_or(0));
    using Mean = detail::SharedMean<Common, detail::VectorOf<Own, Common, Eigen::VectorXd>>;
    return minty::douglas_rachford(Mean{ranks, std::move(common), size}, std::move(own), options.step);
  }
}

template <class Own>
auto consensus(MPI_Comm communicator, Own own, const ConsensusOptions& options = {}) {
  return mpi::consensus(communicator, std::move(own), prox::Zero{}, options);
}

}  // namespace mpi
}  // namespace minty
