// One step of PDHG in a single pass, where K is an image's gradient. Column j of the dual step needs only
// columns j and j + 1 of the primal step, so it follows one column behind, while those are in the cache.
#pragma once

#include <minty/linear/gradient_2d.hpp>
#include <minty/splittings/detail/resolver.hpp>

namespace minty::detail {

template <class G>
concept ActsOnPairs = Held<G>::planes == 2;

template <class F, class K, class G>
concept FitsStencil =
    std::same_as<Held<K>, Gradient2d> && ActsEntrywise<F> && (ActsOnPairs<G> || ActsEntrywise<G>);

template <class F, class K, class G, class Scalar>
class PdhgStencilKernel {
 public:
  PdhgStencilKernel(const F& f, const K& map, const G& g, int threads)
      : f_(&held(f)),
        g_(&held(g)),
        grid_{held(map).height(), held(map).width()},
        threads_(threads),
        bands_(std::min<Index>(threads, grid_.bands())),
        reflected_(grid_.height + padding, lines_per_band * bands_) {}

  void sweep(const Scalar* query, Scalar tau, Scalar sigma, const auto& sink) {
    if (grid_.pixels() == 0) return;
    // A band overwrites what its neighbours read at the seam, so each takes its first primal column first.
    for (Index band = 0; band < bands_; ++band)
      primal_column(query, first_column(band), tau, line(band, seam_line), sink);
    for_parts(bands_, threads_, [&](Index band) { sweep_band(band, query, tau, sigma, sink); });
  }

  Certificate apply(const Scalar* query, Scalar tau, Scalar sigma, Scalar* image, double /*tolerance*/) {
    sweep(query, tau, sigma, KeepImage<Scalar>{image});
    return {};
  }

  Scalar squared_distance(const Scalar* a, const Scalar* b, Scalar tau, Scalar sigma) const {
    const Index plane = grid_.pixels();
    return grid_.template sum<Scalar>(threads_, [&](Index j) {
      const Scalar* first = a + j * grid_.height;
      const Scalar* second = b + j * grid_.height;
      return [=, next = grid_.to_next_column(j), first_down = grid_.down(first),
              second_down = grid_.down(second), primal = 1 / tau,
              dual = 1 / sigma]<class At>(At at) -> ValuesAt<At> {
        const auto difference = [&](Index by) -> ValuesAt<At> { return at(first + by) - at(second + by); };
        const ValuesAt<At> u = difference(0);
        const ValuesAt<At> down = difference(plane);
        const ValuesAt<At> across = difference(2 * plane);
        const ValuesAt<At> coupling =
            down * (first_down(at) - second_down(at)) + across * (difference(next) - u);
        return primal * u.square() + dual * (down.square() + across.square()) - Scalar{2} * coupling;
      };
    });
  }

 private:
  // Keeps the lines of different threads off one cache line.
  static constexpr Index padding = 2 * block_size<Scalar>;
  // A line holds a column of 2u⁺ − u. Lines 0 and 1 take turns, and the last keeps the band's first column.
  static constexpr Index seam_line = 2;
  static constexpr Index lines_per_band = 3;

  Index first_column(Index band) const { return grid_.width * band / bands_; }

  Scalar* line(Index band, Index which) { return reflected_.col(lines_per_band * band + which).data(); }

  /// All of a band but its first primal column.
  void sweep_band(Index band, const Scalar* query, Scalar tau, Scalar sigma, const auto& sink) {
    const Index end = first_column(band + 1);
    const Scalar* current = line(band, seam_line);
    for (Index j = first_column(band); j < end; ++j) {
      const Scalar* next = current;
      if (j + 1 < end) {
        primal_column(query, j + 1, tau, line(band, j % 2), sink);
        next = line(band, j % 2);
      } else if (end < grid_.width) {
        next = line(band + 1, seam_line);
      }
      dual_column(query, j, sigma, std::exchange(current, next), next, sink);
    }
  }

  void primal_column(const Scalar* query, Index j, Scalar tau, Scalar* reflected, const auto& sink) const {
    for_range<Scalar>(0, grid_.height,
                      [=, start = j * grid_.height, adjoint = grid_.adjoint(query + grid_.pixels(), j),
                       prox = f_->template entrywise<Scalar>()]<class At>(At row) {
                        const At at = row.shifted(start);
                        const ValuesAt<At> before = at(query);
                        const ValuesAt<At> after =
                            prox(at, ValuesAt<At>(before - tau * adjoint(row)), at(tau));
                        row.store(reflected, Scalar{2} * after - before);
                        sink(at, before, after);
                      });
  }

  void dual_column(const Scalar* query, Index j, Scalar sigma, const Scalar* current, const Scalar* next,
                   const auto& sink) const {
    for_range<Scalar>(0, grid_.height,
                      [=, start = j * grid_.height, plane = grid_.pixels(), down = grid_.down(current),
                       prox = conjugate_on_pairs(sigma)]<class At>(At row) {
                        using Pair = std::array<ValuesAt<At>, 2>;
                        const At first = row.shifted(start + plane);
                        const At second = first.shifted(plane);
                        const Pair before{first(query), second(query)};
                        const Pair after =
                            prox(row.shifted(start), Pair{before[0] + sigma * down(row),
                                                          before[1] + sigma * (row(next) - row(current))});
                        sink(first, before[0], after[0]);
                        sink(second, before[1], after[1]);
                      });
  }

  auto conjugate_on_pairs([[maybe_unused]] Scalar sigma) const {
    if constexpr (ActsOnPairs<G>) {
      return [prox = g_->template conjugate_pointwise<Scalar>()](auto /*at*/, const auto& pair) {
        return prox(pair);
      };
    } else {
      return [prox = conjugate_formula<Scalar>(*g_), sigma, plane = grid_.pixels()]<class Pair>(
                 auto at, const Pair& pair) {
        return Pair{prox(at, pair[0], at(sigma)), prox(at.shifted(plane), pair[1], at(sigma))};
      };
    }
  }

  const Held<F>* f_;
  const Held<G>* g_;
  ImageGrid grid_;
  int threads_;
  Index bands_;
  Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic> reflected_;
};

}  // namespace minty::detail
