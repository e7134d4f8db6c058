// min f(x) + Σ_r g_r(K_r x), where rank r owns the rows K_r. It is the serial PDHG on a map whose adjoint
// product is summed over the ranks. A rank's state is all of x, and the multipliers of its own rows.
#pragma once

#include <minty/mpi/detail/ranks.hpp>
#include <minty/splittings/pdhg.hpp>

namespace minty {
namespace detail {

template <LinearMap K>
class SharedRows {
 public:
  using DataParts = PartsOf<SharedRows, K>;
  using Scalar = FirstScalar<K>;
  static constexpr Traits traits = joint_traits<K>;

  SharedRows(Ranks ranks, K map) : ranks_(std::move(ranks)), map_(std::move(map)) {
    ranks_.together([&] { require_valid_map("K", map_); });
    ranks_.require_same("the number of columns of K", cols());
  }

  const Ranks& sharing_team() const { return ranks_; }
  Index rows() const { return held(map_).rows(); }
  Index cols() const { return held(map_).cols(); }

  void apply(const auto& x, auto& out) const {
    guarded(out, [&] { multiply(map_, x, out); });
  }

  void apply_adjoint(const auto& y, auto& out) const {
    guarded(out, [&] { multiply_adjoint(map_, y, out); });
    ranks_.add_up(out);
  }

 private:
  /// Whatever the user's product does, the messages keep their length.
  void guarded(auto& out, const auto& product) const {
    const Index size = out.size();
    ranks_.guard([&] {
      product();
      require_size("the linear map's product", out.size(), size);
    });
    out.resize(size);
  }

  Ranks ranks_;
  K map_;
};

}  // namespace detail

namespace mpi {

/// f and the options are the same on every rank. The result has all of x, and the dual of this rank's rows.
template <class F, class K, class G>
auto pdhg(MPI_Comm communicator, F f, K&& own_rows, G g, const PdhgOptions& options = {}) {
  if constexpr (detail::check_linear_maps<K>()) {
    const detail::Ranks ranks(communicator);
    ranks.together([&] { return detail::PdhgTuner(options); });
    ranks.require_same("PdhgOptions", options.primal_step.value_or(0), options.dual_step.value_or(0),
                       options.initial_weight);
    return minty::pdhg(std::move(f), detail::SharedRows<detail::Owned<K>>(ranks, std::forward<K>(own_rows)),
                       std::move(g), options);
  }
}

}  // namespace mpi
}  // namespace minty
