// The latest images T y_i and moves g_i = T y_i − y_i, and the combination of them whose move is shortest. A
// step reads each stored vector once, and writes two.
#pragma once

#include <cmath>
#include <minty/core/detail/blocks.hpp>
#include <vector>

namespace minty::detail {

/// Changes are numbered from the newest: Δg_i = g_i − g_{i+1}. Their Gram matrix is kept from step to step.
template <class Scalar, class Team>
class SecantWindow {
 public:
  /// Of `memory` changes; for none it allocates nothing. A long vector takes no room until it is written.
  SecantWindow(Index size, Index memory, const Team& team)
      : team_(team),
        size_(size),
        // An odd number of cache lines keeps the columns in different sets of the cache.
        store_(((size + width - 1) / width | 1) * width, memory > 0 ? 2 * (memory + 1) : 0),
        gram_(memory, memory),
        factor_(memory, memory),
        lanes_(memory > 0 ? width * (2 * memory + 2) : 0),
        sums_(lanes_.size() / width),
        weights_(memory),
        slots_(static_cast<std::size_t>(sums_.size() / 2)) {
    for (Index i = 0; i < std::ssize(slots_); ++i)
      slots_[static_cast<std::size_t>(i)] = 2 * i * store_.rows();
  }

  void clear() { pairs_ = 0; }
  void keep_newest() { pairs_ = 1; }
  /// Then call `keep_newest`.
  void drop_newest() { std::rotate(slots_.begin(), slots_.begin() + 1, slots_.end()); }

  /// Takes in a pair, and returns the length of its move. Entry i counts `scales[i]` times, if there are any.
  Scalar push(const Scalar* query, const Scalar* image, const Scalar* scales) {
    std::rotate(slots_.begin(), slots_.end() - 1, slots_.end());
    pairs_ = std::min(pairs_ + 1, std::ssize(slots_));
    const Index changes = pairs_ - 1;
    lanes_.setZero();
    for_range<Scalar>(0, size_,
                      [=, size = size_, moves = store_.data(), images = store_.data() + store_.rows(),
                       slots = slots_.data(), lanes = lanes_.data()]<class At>(At at) {
                        using V = ValuesAt<At>;
                        const auto add = [lanes](Index sum, const V& a, const V& b) {
                          At{width * sum}.store(lanes, At{width * sum}(lanes) + a * b);
                        };
                        const V scale = scales != nullptr ? at(scales) : at(Scalar{1});
                        const V point = scale * at(query);
                        const V move = scale * (at(image) - at(query));
                        at.store(moves + slots[0], move);
                        at.store(images + slots[0], at(image));
                        add(0, move, move);
                        add(1, point, point);
                        if (changes == 0) return;
                        const V newest = move - at(moves + slots[1]);
                        for (Index i = 0; i < changes; ++i) {
                          fetch_ahead(moves + slots[i + 1], at.offset, size);
                          const V change = at(moves + slots[i]) - at(moves + slots[i + 1]);
                          add(2 * i + 2, change, newest);
                          add(2 * i + 3, change, move);
                        }
                      });
    for (Index sum = 0; sum < sums_.size(); ++sum)
      sums_[sum] = Block<Scalar, width>{width * sum}(lanes_.data()).sum();
    team_.add_up(sums_);
    for (Index j = changes - 1; j >= 0; --j) {
      for (Index i = changes - 1; i >= j; --i) gram_(i, j) = j > 0 ? gram_(i - 1, j - 1) : sums_[2 * i + 2];
    }
    return std::sqrt(sums_[0]);
  }

  struct Correction {
    Scalar length;
    Scalar along;  ///< Its product with the move.
  };

  /// out = the newest image − Σ γ_i ΔT_i, where Σ γ_i Δg_i is nearest to the newest move.
  Correction extrapolate(Scalar* out, const Scalar* scales) {
    fit();
    const Eigen::Array<Scalar, 2, 1> own = sum_range<Scalar>(
        0, size_,
        [=, size = size_, changes = pairs_ - 1, moves = store_.data(), images = store_.data() + store_.rows(),
         slots = slots_.data(), weights = weights_.data()]<class At>(At at) {
          using V = ValuesAt<At>;
          V correction = at(Scalar{0});
          for (Index i = 0; i < changes; ++i) {
            fetch_ahead(images + slots[i + 1], at.offset, size);
            correction -= weights[i] * (at(images + slots[i]) - at(images + slots[i + 1]));
          }
          at.store(out, at(images + slots[0]) + correction);
          if (scales != nullptr) correction *= at(scales);
          return std::array<V, 2>{correction * correction, correction * at(moves + slots[0])};
        });
    const Eigen::Array<Scalar, 2, 1> sums = team_.sum(own);
    return {std::sqrt(sums[0]), sums[1]};
  }

  /// Keeps this share of the correction in `out`.
  void shorten(Scalar* out, Scalar share) const {
    const Scalar* image = store_.data() + store_.rows() + slots_[0];
    for (Index i = 0; i < size_; ++i) out[i] = share > 0 ? image[i] + share * (out[i] - image[i]) : image[i];
  }

 private:
  static constexpr int width = block_size<Scalar>;

  /// The processor does not follow this many streams by itself.
  static void fetch_ahead([[maybe_unused]] const Scalar* column, [[maybe_unused]] Index offset,
                          [[maybe_unused]] Index size) {
#ifdef __GNUC__
    __builtin_prefetch(column + std::min<Index>(offset + Index{8} * width, size));
#endif
  }

  /// By Cholesky's method. The window ends before a change that the newer ones span, or that is rounding
  /// alone.
  void fit() {
    constexpr Scalar eps = std::numeric_limits<Scalar>::epsilon();
    for (Index i = 0; i < pairs_ - 1; ++i) {
      Scalar pivot = gram_(i, i);
      weights_[i] = sums_[2 * i + 3];
      for (Index j = 0; j < i; ++j) {
        Scalar entry = gram_(i, j);
        for (Index k = 0; k < j; ++k) entry -= factor_(k, i) * factor_(k, j);
        factor_(j, i) = entry * factor_(j, j);
        pivot -= factor_(j, i) * factor_(j, i);
        weights_[i] -= factor_(j, i) * weights_[j];
      }
      if (!(pivot > 64 * eps * gram_(i, i) + 16 * eps * eps * sums_[1])) pairs_ = i + 1;
      factor_(i, i) = 1 / std::sqrt(pivot);
      weights_[i] *= factor_(i, i);
    }
    for (Index i = pairs_ - 2; i >= 0; --i) {
      for (Index j = i + 1; j < pairs_ - 1; ++j) weights_[i] -= factor_(i, j) * weights_[j];
      weights_[i] *= factor_(i, i);
    }
  }

  Team team_;
  Index size_;
  Eigen::MatrixX<Scalar> store_;   // A move and its image, side by side.
  Eigen::MatrixX<Scalar> gram_;    // Its lower triangle.
  Eigen::MatrixX<Scalar> factor_;  // Upper, with the inverses of its diagonal.
  Vector<Scalar> lanes_;           // A block for each of the sums.
  Vector<Scalar> sums_;  // ‖g‖², ‖y‖², and the products of each change with the newest and with g.
  Vector<Scalar> weights_;
  std::vector<Index> slots_;  // Where each move begins, from the newest.
  Index pairs_ = 0;
};

}  // namespace minty::detail
