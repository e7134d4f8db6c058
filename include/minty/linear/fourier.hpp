// The unitary discrete Fourier transform, X_k = Σ_j x_j exp(−2πi·jk/n) / √n, of a signal or of an image.
#pragma once

#include <minty/linear/detail/grid_fft.hpp>
#include <minty/linear/detail/signal_map.hpp>

namespace minty {
namespace detail {

class Fourier : public UnitarySignalMap {
 public:
  static constexpr bool is_complex = true;

  void apply(const Dense auto& x, Dense auto&& out) const {
    pass(x, out, [&]<class Scalar>(const Scalar* in, Scalar* result) {
      Vector<Scalar>::Map(result, rows()) = spectrum(in) * scale<Scalar>();
    });
  }

  /// Fᴴy is the conjugate of Fȳ.
  void apply_adjoint(const Dense auto& y, Dense auto&& out) const {
    pass(y, out, [&]<class Scalar>(const Scalar* in, Scalar* result) {
      Vector<Scalar>::Map(result, rows()) = Vector<Scalar>::Map(in, rows()).conjugate();
      Vector<Scalar>::Map(result, rows()) = spectrum(result).conjugate() * scale<Scalar>();
    });
  }

 protected:
  using UnitarySignalMap::UnitarySignalMap;

 private:
  template <class Scalar>
  auto spectrum(const Scalar* in) const {
    static_assert(Complex<Vector<Scalar>>, "minty: a Fourier transform needs a complex output");
    return Vector<Scalar>::Map(plans_.get<GridFft<Scalar>>(grid()).forward(in).data(), rows());
  }

  template <class Scalar, class Real = typename Scalar::value_type>
  Real scale() const {
    return 1 / std::sqrt(static_cast<Real>(rows()));
  }

  Workspace plans_;
};

}  // namespace detail

class Fourier1d : public detail::Fourier {
 public:
  explicit Fourier1d(Index size) : Fourier("Fourier1d", size) {}
};

class Fourier2d : public detail::OfImages<detail::Fourier> {
 public:
  Fourier2d(Index height, Index width) : OfImages("Fourier2d", detail::Shape<>{height, width}) {}
};

}  // namespace minty
