// A source is a vector that is not stored: a closure from a block to its values. Sums and multiples of
// sources are sources, so a splitting writes its formulas as they stand, and they compile into the pass that
// reads them.
#pragma once

#include <minty/core/detail/blocks.hpp>

namespace minty::detail {

template <class Closure>
struct Source {
  Closure closure;

  template <class At>
  ValuesAt<At> operator()(At at) const {
    return closure(at);
  }
};

template <class Closure>
Source<Closure> as_source(const Closure& closure) {
  return {closure};
}

/// Reads a vector by its pointer, or repeats a number.
template <class Lanes>
auto source_of(Lanes lanes) {
  return as_source([lanes](auto at) { return at(lanes); });
}

// These are aggregates, and not lambdas, so that each is built in place. A copy of a large closure goes
// through memory, which costs a short vector more than all of its arithmetic.
template <class Left, class Right, bool Adds>
struct SumOf {
  Left left;
  Right right;

  template <class At>
  ValuesAt<At> operator()(At at) const {
    if constexpr (Adds) {
      return left(at) + right(at);
    } else {
      return left(at) - right(at);
    }
  }
};

template <class Factor, class Closure>
struct MultipleOf {
  Factor factor;
  Closure closure;

  template <class At>
  ValuesAt<At> operator()(At at) const {
    return static_cast<typename At::Scalar>(factor) * closure(at);
  }
};

template <class Left, class Right>
Source<SumOf<Left, Right, true>> operator+(const Source<Left>& left, const Source<Right>& right) {
  return {{left.closure, right.closure}};
}

template <class Left, class Right>
Source<SumOf<Left, Right, false>> operator-(const Source<Left>& left, const Source<Right>& right) {
  return {{left.closure, right.closure}};
}

template <Number Factor, class Closure>
Source<MultipleOf<Factor, Closure>> operator*(Factor factor, const Source<Closure>& source) {
  return {{factor, source.closure}};
}

/// Evaluates a source into a vector now, and reads that from then on.
template <class V>
auto stored(const Pass<V>& pass, V& vector, const auto& source) {
  pass.assign(vector.data(), source);
  return source_of(std::as_const(vector).data());
}

/// The same source, which also fills a vector as it is read.
template <class V>
auto storing(V& vector, const auto& source) {
  return as_source([source, out = vector.data()](auto at) {
    const auto values = source(at);
    at.store(out, values);
    return values;
  });
}

/// What `sweep` hands Ty to. `sink(block, y, Ty)` is the policy's step, or keeps Ty.
template <class State, class Sink>
struct Emit {
  const Pass<State>* pass;
  const typename State::Scalar* query;
  Sink sink;

  /// One block, from a kernel that makes its own passes.
  template <class Scalar, int Size>
  void operator()(Block<Scalar, Size> at, const auto& y, const auto& image) const {
    sink(at, y, image);
  }

  template <class Closure>
  void operator()(const Source<Closure>& image) const {
    if constexpr (Pass<State>::is_small) {
      pass->each([&](auto at) { sink(at, at(query), image(at)); });
    } else {
      pass->each([take = sink, y = query, image](auto at) { take(at, at(y), image(at)); });
    }
  }

  /// `formula(image, entries...)` sets a block of Ty from the same block of each vector.
  template <class Formula, std::derived_from<State>... Vectors>
  void operator()(const Formula& formula, const Vectors&... vectors) const {
    (require_size("a vector given to emit", vectors.size(), pass->size()), ...);
    (*this)(as_source([formula, ... entries = vectors.data()]<class At>(At at) {
      ValuesAt<At> image;
      formula(image, at(entries)...);
      return image;
    }));
  }
};

}  // namespace minty::detail
