// A map of complex vectors as the real map of their parts. Its transpose is then the conjugate transpose.
#pragma once

#include <minty/core/detail/form.hpp>
#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty::detail {

template <Stored K, class Real = RealOf<Held<K>>>
using TwinMatrix = std::conditional_t<
    Sparse<Held<K>>, Eigen::SparseMatrix<Real>,
    Eigen::Matrix<Real, doubled(rows_at_compile_time<K>), doubled(cols_at_compile_time<K>)>>;

/// Each entry a + ib becomes the block [a −b; b a]. This is for factorisations, which are real.
template <Stored K>
TwinMatrix<K> twin_matrix(std::string_view name, const K& map) {
  require_finite(name, held(map));
  TwinMatrix<K> twin;
  twin.resize(2 * held(map).rows(), 2 * held(map).cols());
  const auto for_blocks = [&](const auto& set) {
    for_entries(held(map), [&](Index row, Index column, auto entry) {
      set(2 * row, 2 * column, std::real(entry));
      set(2 * row + 1, 2 * column, std::imag(entry));
      set(2 * row, 2 * column + 1, -std::imag(entry));
      set(2 * row + 1, 2 * column + 1, std::real(entry));
    });
  };
  if constexpr (Sparse<Held<K>>) {
    std::vector<Eigen::Triplet<RealOf<Held<K>>>> entries;
    for_blocks([&](Index row, Index column, auto value) {
      if (value != 0) entries.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
    });
    twin.setFromTriplets(entries.begin(), entries.end());
  } else {
    for_blocks([&](Index row, Index column, auto value) { twin(row, column) = value; });
  }
  return twin;
}

/// The same without a copy, for products.
template <LinearMap K>
class TwinMap {
 public:
  using Scalar = FirstScalar<K>;
  using DataParts = PartsOf<void, RealPartsOf<K>>;
  static constexpr Traits traits = joint_traits<K>;

  explicit TwinMap(K map) : map_(std::move(map)) { require_valid_map("the linear map", map_); }

  Index rows() const { return 2 * held(map_).rows(); }
  Index cols() const { return 2 * held(map_).cols(); }

  double norm_bound() const
    requires HasNormBound<K>
  {
    return held(map_).norm_bound();
  }

  void apply(const Dense auto& x, Dense auto&& out) const {
    on_complex(x, out, [&](const auto& in, auto& result) { multiply(map_, in, result); });
  }

  void apply_adjoint(const Dense auto& y, Dense auto&& out) const {
    on_complex(y, out, [&](const auto& in, auto& result) { multiply_adjoint(map_, in, result); });
  }

  template <Dense X>
  void solve_shifted_gram(const X& rhs, ScalarOf<X> step, Dense auto&& out) const
    requires SolvesShiftedGram<K>
  {
    on_complex(rhs, out,
               [&](const auto& in, auto& result) { held(map_).solve_shifted_gram(in, step, result); });
  }

 private:
  /// A user's map may take plain vectors only.
  template <Dense X>
  void on_complex(const X& x, auto& out, const auto& act) const {
    const auto& entries = contiguous(x);
    const auto in = Form<true>{}.view(entries);
    auto result = Form<true>{}.view(out);
    if constexpr (traits.trusted) {
      act(in, result);
    } else {
      // Both sides swap their sizes from call to call, so each size has a vector of its own.
      using Entry = std::complex<ScalarOf<X>>;
      auto& plain = results_[out.size() == rows() ? 1 : 0].template of_size<Entry>(result.size());
      act(std::as_const(arguments_[x.size() == rows() ? 1 : 0].template of_size<Entry>(in.size()) = in),
          plain);
      require_size("the linear map's product", plain.size(), result.size());
      result = plain;
    }
  }

  K map_;
  std::array<Scratch, 2> arguments_;
  std::array<Scratch, 2> results_;
};

/// A matrix for a matrix, and otherwise a map.
template <LinearMap K>
auto twin_of([[maybe_unused]] std::string_view name, K map) {
  if constexpr (Stored<K>) {
    return twin_matrix(name, map);
  } else {
    return TwinMap<K>(std::move(map));
  }
}

template <LinearMap K>
using TwinOf = decltype(twin_of("", std::declval<K>()));

}  // namespace minty::detail
