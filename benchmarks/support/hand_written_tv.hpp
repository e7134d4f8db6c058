// PDHG for total-variation denoising under Kim's method or relaxation, fused by hand into one pass over
// the image. It shares no code with the library.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace minty::bench {

template <bool Anchored>
class HandWrittenTv {
 public:
  /// The image is n by n, with n a multiple of 4.
  HandWrittenTv(const Eigen::VectorXd& image, long n, double weight, double tau, double sigma,
                double relaxation)
      : image_(image.data()),
        n_(n),
        weight_(weight),
        tau_(tau),
        sigma_(sigma),
        relaxation_(relaxation),
        state_(Eigen::VectorXd::Zero(3 * n * n)),
        anchor_(Eigen::VectorXd::Zero(Anchored ? 3 * n * n : 0)),
        lines_(Eigen::MatrixXd::Zero(n + 8, 3)) {}

  const Eigen::VectorXd& state() const { return state_; }

  void step() {
    pull_ = 1.0 / static_cast<double>(count_++ + 2);
    primal(0, lines_.col(0).data());
    for (long j = 0; j < n_; ++j) {
      const long next = j + 1 < n_ ? j + 1 : j;
      if (next > j) primal(next, lines_.col(next % 2).data());
      dual(j, lines_.col(j % 2).data(), lines_.col(next % 2).data());
    }
  }

 private:
  using Lanes = Eigen::Array4d;
  static Lanes load(const double* from) { return Eigen::Map<const Lanes>(from); }

  /// Overwrites four entries of the state, given their image.
  auto mixer() {
    return [y = state_.data(), anchor = anchor_.data(), pull = pull_, gamma = relaxation_](
               long i, const Lanes& image) {
      Eigen::Map<Lanes> entries(y + i);
      if (Anchored) {
        entries = pull * load(anchor + i) + (1 - pull) * (2 * image - entries);
      } else {
        entries += gamma * (image - entries);
      }
    };
  }

  // Entries of the dual past the last row and column start at zero and stay there.
  [[gnu::flatten]] void primal(long j, double* reflected) {
    const long n = n_;
    const double* u = state_.data() + j * n;
    const double* noisy = image_ + j * n;
    const double* down = u + n * n;
    const double* right = down + n * n;
    const double* left = j > 0 ? right - n : lines_.col(2).data();
    const double tau = tau_;
    const double shrink = 1 / (1 + tau);
    const auto mix = mixer();
    for (long i = 0; i < n; i += 4) {
      const Lanes above = i > 0 ? load(down + i - 1) : Lanes(0, down[0], down[1], down[2]);
      const Lanes before = load(u + i);
      const Lanes after =
          shrink *
          (before + tau * (load(noisy + i) + load(down + i) - above + load(right + i) - load(left + i)));
      Eigen::Map<Lanes>(reflected + i) = 2 * after - before;
      mix(j * n + i, after);
    }
    reflected[n] = reflected[n - 1];
  }

  [[gnu::flatten]] void dual(long j, const double* here, const double* next) {
    const long n = n_;
    const double* y = state_.data();
    const double sigma = sigma_;
    const double weight = weight_;
    const auto mix = mixer();
    for (long i = 0; i < n; i += 4) {
      const long first = (n + j) * n + i;
      const Lanes down = load(y + first) + sigma * (load(here + i + 1) - load(here + i));
      const Lanes across = load(y + first + n * n) + sigma * (load(next + i) - load(here + i));
      const Lanes scale = weight / (down.square() + across.square()).sqrt().max(weight);
      mix(first, scale * down);
      mix(first + n * n, scale * across);
    }
  }

  const double* image_;
  long n_;
  double weight_, tau_, sigma_, relaxation_;
  Eigen::VectorXd state_, anchor_;
  Eigen::MatrixXd lines_;
  long count_ = 0;
  double pull_ = 0;
};

}  // namespace minty::bench
