// Passes over vectors, one SIMD block at a time. A pass takes a closure over a `Block`, so the work of an
// operator, a splitting and a policy on the same entries compiles into one loop.
#pragma once

#include <algorithm>
#include <array>
#include <minty/core/types.hpp>

namespace minty::detail {

/// Entries in a block: one cache line. long double has no SIMD.
template <class Scalar>
inline constexpr int block_size = sizeof(Scalar) <= 8 ? int{64 / sizeof(Scalar)} : 1;

/// A position in the vectors of a pass: `at(data)` loads the entries there, and `at(number)` repeats one.
template <class S, int Size>
struct Block {
  using Scalar = S;
  using Values = Eigen::Array<Scalar, Size, 1>;
  static constexpr int size = Size;

  Index offset;

  Values operator()(const Scalar* data) const { return Eigen::Map<const Values>(data + offset); }
  Values operator()(Scalar value) const {
    return generate([value](Index /*lane*/) { return value; });
  }
  void store(Scalar* data, const Values& values) const { Eigen::Map<Values>(data + offset) = values; }
  Block shifted(Index by) const { return {offset + by}; }

  /// The values entry(0), entry(1), ... They are joined in registers, since a wide load stalls on narrow
  /// stores, which are what Eigen's own `Constant` makes.
  static Values generate(const auto& entry) {
    Values values;
#if defined(__GNUC__) && defined(EIGEN_VECTORIZE)
    constexpr Index lanes = EIGEN_MAX_ALIGN_BYTES / sizeof(Scalar);
    if constexpr (lanes > 1 && Size % lanes == 0) {
      using Packet [[gnu::vector_size(lanes * sizeof(Scalar)), gnu::may_alias, gnu::aligned(1)]] = Scalar;
      [&]<Index... Lane>(std::integer_sequence<Index, Lane...> /*lanes*/) {
        for (Index first = 0; first < Size; first += lanes) {
          *reinterpret_cast<Packet*>(values.data() + first) = Packet{entry(first + Lane)...};
        }
      }(std::make_integer_sequence<Index, lanes>());
      return values;
    }
#endif
    for (Index lane = 0; lane < Size; ++lane) values[lane] = entry(lane);
    return values;
  }
};

template <class At>
using ValuesAt = typename At::Values;

// The kernels take their closure by value and inline all of it, so that its constants stay in registers.
template <class Scalar, class Body>
[[gnu::flatten, gnu::noinline]] void for_range(Index begin, Index end, const Body body) {
  constexpr int width = block_size<Scalar>;
  for (; begin + width <= end; begin += width) body(Block<Scalar, width>{begin});
  if constexpr (width > 1) {
    for (; begin < end; ++begin) body(Block<Scalar, 1>{begin});
  }
}

template <class V>
std::array<V, 1> as_terms(const V& values) {
  return {values};
}

template <class V, std::size_t Count>
const std::array<V, Count>& as_terms(const std::array<V, Count>& terms) {
  return terms;
}

/// What summing a source gives: a number, or an Eigen array of them if it returns a std::array of blocks.
template <class Scalar, class Terms>
struct SumType {
  using type = Scalar;
  static constexpr int count = 1;
};
template <class Scalar, class V, std::size_t Count>
struct SumType<Scalar, std::array<V, Count>> {
  static constexpr int count = Count;
  using type = Eigen::Array<Scalar, count, 1>;
};

template <class Scalar, int Width = block_size<Scalar>, class Term>
[[gnu::flatten, gnu::noinline]] auto sum_range(Index begin, Index end, const Term term) {
  using Sum = SumType<Scalar, decltype(term(Block<Scalar, Width>{}))>;
  using Lanes = Eigen::Array<Scalar, Width, 1>;
  std::array<Lanes, Sum::count> lanes;
  lanes.fill(Lanes::Zero());
  for (; begin + Width <= end; begin += Width) {
    const auto terms = as_terms(term(Block<Scalar, Width>{begin}));
    for (std::size_t i = 0; i < lanes.size(); ++i) lanes[i] += terms[i];
  }
  Eigen::Array<Scalar, Sum::count, 1> totals;
  for (std::size_t i = 0; i < lanes.size(); ++i) totals[static_cast<Index>(i)] = lanes[i].sum();
  if constexpr (Width > 1) {
    if (begin < end) totals += sum_range<Scalar, 1>(begin, end, term);
  }
  if constexpr (Number<typename Sum::type>) {
    return totals[0];
  } else {
    return totals;
  }
}

inline constexpr Index max_parts = 64;

/// Where each of the parts of a vector begins, at a whole block, and where the last ends.
using Cuts = std::array<Index, max_parts + 1>;

/// Calls task(0), ..., task(parts − 1), on several threads where OpenMP is on. Each takes neighbouring parts,
/// so that from one pass to the next it mostly reads what it wrote.
template <class Task>
void for_parts(Index parts, [[maybe_unused]] int threads, const Task& task) {
#ifdef _OPENMP
  if (threads > 1 && parts > 1) {
    const auto team = static_cast<int>(std::min<Index>(threads, parts));
#pragma omp parallel for num_threads(team) schedule(static)
    for (Index part = 0; part < parts; ++part) task(part);
    return;
  }
#endif
  for (Index part = 0; part < parts; ++part) task(part);
}

/// Calls body(0), ..., body(count − 1), with one stretch for each thread.
template <class Body>
void for_each_index(Index count, int threads, const Body& body) {
  for_parts(threads, threads, [&](Index part) {
    for (Index i = count * part / threads, end = count * (part + 1) / threads; i < end; ++i) body(i);
  });
}

/// Adds term(0), ..., term(parts − 1) in that order, so the bits do not depend on the threads.
template <class Term>
auto sum_parts(Index parts, int threads, const Term& term) {
  if (parts == 1) return term(Index{0});
  using Total = decltype(term(Index{0}));
  std::array<Total, max_parts> terms{};
  if constexpr (!Number<Total>) terms.fill(Total::Zero());
  for_parts(parts, threads, [&](Index part) { terms[static_cast<std::size_t>(part)] = term(part); });
  auto total = terms[0];
  for (Index part = 1; part < parts; ++part) total += terms[static_cast<std::size_t>(part)];
  return total;
}

/// Passes over vectors of type V and of one length. They are cut into parts by that length alone.
template <class V>
class Pass {
 public:
  using Scalar = typename V::Scalar;

  /// Then a pass is one block, and has no loop.
  static constexpr bool is_small = V::SizeAtCompileTime > 0 && V::SizeAtCompileTime <= 32;

  /// `cost` is the work on one entry, counted in entries of a plain pass. Where that is uneven, `cuts` share
  /// it out among the threads; sums ignore them.
  explicit Pass(Index size, int threads = 1, Index cost = 1, const Cuts* cuts = nullptr)
      : size_(size), threads_(threads), cuts_(cuts) {
    constexpr Index work_in_a_part = 4096;
    const Index blocks = size / width;
    parts_ = std::clamp<Index>(std::min(size * cost / work_in_a_part, blocks), 1, max_parts);
    part_size_ = (blocks + parts_ - 1) / parts_ * width;
  }

  Index size() const { return size_; }

  template <class Body>
  void each(const Body& body) const {
    if constexpr (is_small) {
      body(Whole{0});
    } else if (threads_ == 1) {
      for_range<Scalar>(0, size_, body);
    } else {
      const Index team = std::min<Index>(threads_, parts_);
      const auto start = [&](Index member) {
        return cuts_ != nullptr ? cuts_->data()[max_parts * member / team] : begin(parts_ * member / team);
      };
      for_parts(team, threads_,
                [&](Index member) { for_range<Scalar>(start(member), start(member + 1), body); });
    }
  }

  /// The sum of all entries of the source `term`. Every inner product of a state is taken here.
  template <class Term>
  auto sum(const Term& term) const {
    if constexpr (is_small && Dense<decltype(term(Whole{0}))>) {
      return term(Whole{0}).sum();
    } else {
      return sum_parts(parts_, threads_,
                       [&](Index part) { return sum_range<Scalar>(begin(part), begin(part + 1), term); });
    }
  }

  template <class Source>
  void assign(Scalar* out, const Source& source) const {
    each([out, source](auto at) { at.store(out, source(at)); });
  }

  Scalar squared_distance(const Scalar* a, const Scalar* b) const {
    return sum([a, b]<class At>(At at) -> ValuesAt<At> { return (at(a) - at(b)).square(); });
  }

 private:
  static constexpr int width = block_size<Scalar>;
  using Whole = Block<Scalar, is_small ? V::SizeAtCompileTime : 1>;

  Index begin(Index part) const {
    return part == parts_ ? size_ : std::min(part * part_size_, size_ / width * width);
  }

  Index size_;
  int threads_;
  const Cuts* cuts_;
  Index parts_ = 1;
  Index part_size_ = 0;
};

/// A sink takes (block, y, Ty) from a splitting. This one keeps Ty; a policy's overwrites y.
template <class Scalar>
struct KeepImage {
  Scalar* image;

  void operator()(auto at, const auto& /*query*/, const auto& values) const { at.store(image, values); }
};

}  // namespace minty::detail
