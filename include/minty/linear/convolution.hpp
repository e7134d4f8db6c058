// (Kx)_i = Σ_a kernel_a · x_{i − a + c}, of the size of x. The centre c is half the kernel's size, rounded
// down.
#pragma once

#include <minty/linear/detail/padded_convolution.hpp>
#include <minty/linear/detail/signal_map.hpp>

namespace minty {
namespace detail {

template <class Tap, Boundary Rule>
class Convolution : public SignalMap {
  using Kernel = Eigen::MatrixX<Tap>;
  static constexpr bool is_periodic = std::same_as<Rule, boundary::Periodic>;

 public:
  using DataParts = PartsOf<void, Kernel>;
  using Scalar = Tap;

  /// Exact.
  double norm_bound() const
    requires is_periodic
  {
    if (!norm_) norm_ = Circulant<Tap>(grid(), kernel_).norm();
    return *norm_;
  }

  void apply(const Dense auto& x, Dense auto&& out) const {
    pass(x, out, [&](const auto* in, auto* result) { convolve(in, false, result); });
  }

  void apply_adjoint(const Dense auto& y, Dense auto&& out) const {
    pass(y, out, [&](const auto* in, auto* result) { convolve(in, true, result); });
  }

  /// out = (I + step·KᴴK)⁻¹rhs.
  void solve_shifted_gram(const Dense auto& rhs, RealOf<Kernel> step, Dense auto&& out) const
    requires is_periodic
  {
    pass(rhs, out,
         [&]<class S>(const S* in, S* result) { circulant<S>().solve_shifted_gram(in, step, result); });
  }

 protected:
  Convolution(std::string_view name, auto size, Kernel kernel)
      : SignalMap(name, size), kernel_(std::move(kernel)), is_small_(is_small_kernel(kernel_)) {
    require(kernel_.size() > 0, "the kernel of ", name, " is empty, but must have an entry");
    require_finite("the kernel", kernel_);
  }

 private:
  template <class S>
  Circulant<S>& circulant() const {
    static_assert(std::same_as<S, Tap> || std::same_as<S, std::complex<Tap>>,
                  "minty: a convolution's output must have the scalar of its kernel, or be complex of that");
    return circulant_.get<Circulant<S>>(grid(), kernel_);
  }

  template <class S>
  void convolve(const S* in, bool adjoint, S* out) const {
    if (is_periodic && !is_small_) return circulant<S>().apply(in, adjoint, out);
    auto& padded = padded_.get<PaddedConvolution<S, Tap, Rule>>(grid(), kernel_);
    adjoint ? padded.apply_adjoint(in, out) : padded.apply(in, out);
  }

  Kernel kernel_;
  bool is_small_;
  mutable std::optional<double> norm_;
  Workspace circulant_;
  Workspace padded_;
};

/// That in which a kernel is stored: whole numbers become double.
template <class Kernel>
using TapOf = Owned<ScalarOf<Kernel>>;

}  // namespace detail

template <class Scalar, detail::Boundary Rule>
class Convolution1d : public detail::Convolution<Scalar, Rule> {
 public:
  Convolution1d(Index size, const detail::Dense auto& kernel, Rule /*boundary*/)
      : detail::Convolution<Scalar, Rule>("Convolution1d", size, kernel.template cast<Scalar>().reshaped()) {
    detail::require(kernel.rows() == 1 || kernel.cols() == 1, "the kernel of Convolution1d is ",
                    kernel.rows(), " by ", kernel.cols(), ", but must be a vector");
  }
};

template <class Scalar, detail::Boundary Rule>
class Convolution2d : public detail::OfImages<detail::Convolution<Scalar, Rule>> {
 public:
  Convolution2d(Index height, Index width, const detail::Dense auto& kernel, Rule /*boundary*/)
      : Convolution2d::OfImages("Convolution2d", detail::Shape<>{height, width},
                                kernel.template cast<Scalar>()) {}
};

template <class Kernel, class Rule>
Convolution1d(Index, const Kernel&, Rule) -> Convolution1d<detail::TapOf<Kernel>, Rule>;

template <class Kernel, class Rule>
Convolution2d(Index, Index, const Kernel&, Rule) -> Convolution2d<detail::TapOf<Kernel>, Rule>;

}  // namespace minty
