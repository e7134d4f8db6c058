// What a map keeps between calls: plans, and room for views whose entries do not lie side by side.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/products.hpp>
#include <optional>

namespace minty::detail {

/// Holds one object of whatever type the latest call needed. A copy starts empty, so T need not be copyable.
class Workspace {
 public:
  /// The arguments count only when the object is made.
  template <class T>
  T& get(const auto&... arguments) const {
    auto& made = cache_.get<Uncopied<T>>().made;
    return made ? *made : made.emplace(arguments...);
  }

 private:
  template <class T>
  struct Uncopied {
    Uncopied() {}
    Uncopied(const Uncopied& /*other*/) {}
    Uncopied& operator=(const Uncopied&) = delete;

    std::optional<T> made;
  };

  Cache cache_;
};

/// Shows a kernel the argument and the output of a map as arrays, and copies only those that are not.
class Staging {
 public:
  /// Calls kernel(in, out) with pointers to the scalar of `out`. They may be equal.
  template <Dense X, Dense Out>
  void pass(const X& x, Out& out, const auto& kernel) const {
    using Scalar = ScalarOf<Out>;
    static_assert(Complex<Out> || !Complex<X>, "minty: a complex argument needs a complex output");
    const Scalar* in = nullptr;
    if constexpr (std::same_as<ScalarOf<X>, Scalar>) in = in_place(x);
    if (in == nullptr) in = (room<Scalar>(in_, x) = x.template cast<Scalar>()).data();

    if constexpr (Contiguous<Out>) {
      kernel(in, out.data());
    } else {
      Scalar* direct = in_place(out);
      kernel(in, direct != nullptr ? direct : room<Scalar>(out_, out).data());
      if (direct == nullptr) out = room<Scalar>(out_, out);
    }
  }

 private:
  /// The entries, if they lie side by side, column by column. Otherwise null.
  template <class X>
  static auto* in_place(X& x) {
    if constexpr ((X::Flags & Eigen::DirectAccessBit) != 0) {
      const bool packed =
          (x.rows() <= 1 || x.rowStride() == 1) && (x.cols() <= 1 || x.colStride() == x.rows());
      return packed ? x.data() : nullptr;
    } else {
      return static_cast<ScalarOf<X>*>(nullptr);
    }
  }

  template <class Scalar>
  static auto room(const Scratch& scratch, const auto& like) {
    return Eigen::MatrixX<Scalar>::Map(scratch.of_size<Scalar>(like.size()).data(), like.rows(), like.cols());
  }

  Scratch in_;
  Scratch out_;
};

}  // namespace minty::detail
