// The origin and the unit of each column of a regression. Beside an intercept, a column that is mostly one
// offset, such as a date, is moved to its mean. 99 in 100 of its entries are then nonzero already, so sparse
// data stay sparse.
#pragma once

#include <minty/core/detail/error.hpp>

namespace minty::detail {

struct EqualWeights {
  double operator[](Index /*row*/) const { return 1; }
};

struct ColumnFrame {
  Eigen::VectorXd centres;
  Eigen::VectorXd lengths;  ///< About the centre. 0 for a column that is constant there, up to rounding.
  double mass = 0;          ///< The sum of the weights of the rows.
  Index entries = 0;        ///< That are not zero, in this member's rows.

  /// Over the rows of the whole team.
  template <class Features, class Team, class Weights = EqualWeights>
  ColumnFrame(const Features& features, bool intercept, const Team& team, const Weights& weights = {})
      : centres(Eigen::VectorXd::Zero(features.cols())), lengths(centres) {
    Index nonzeros = 0;
    for_entries(features, [&](Index row, Index column, double value) {
      if (intercept) centres[column] += weights[row] * value;
      lengths[column] += weights[row] * value * value;
      nonzeros += value != 0 ? 1 : 0;
    });
    entries = nonzeros;
    for (Index row = 0; row < features.rows(); ++row) mass += weights[row];
    const double own_mass = std::exchange(mass, team.sum(mass));
    team.add_up(lengths);
    if (intercept && mass > 0) {
      team.add_up(centres);
      centres /= mass;
      centres = (centres.array().square() > offset_share * lengths.array() / mass).select(centres, 0);
      if (!centres.isZero(0)) refine(features, team, weights, own_mass);
    }
    lengths = lengths.cwiseSqrt();
  }

 private:
  /// A column is centred if its mean makes up more than this share of its squared length.
  static constexpr double offset_share = 0.99;

  /// Sums of values have lost the digits that the offset hides. Sums of deviations have not.
  void refine(const auto& features, const auto& team, const auto& weights, double own_mass) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(centres.size());
    Eigen::VectorXd squares = sums;
    Eigen::VectorXd stored = sums;
    for_entries(features, [&](Index row, Index column, double value) {
      if (centres[column] == 0) return;
      const double deviation = value - centres[column];
      sums[column] += weights[row] * deviation;
      squares[column] += weights[row] * deviation * deviation;
      stored[column] += weights[row];
    });
    const Eigen::ArrayXd left_out = (own_mass - stored.array()).max(0);
    sums.array() -= left_out * centres.array();
    squares.array() += left_out * centres.array().square();
    team.add_up(sums);
    team.add_up(squares);
    for (Index j = 0; j < centres.size(); ++j) {
      if (centres[j] == 0) continue;
      const double first = std::exchange(centres[j], centres[j] + sums[j] / mass);
      const double move = centres[j] - first;
      const double square = squares[j] + move * (mass * move - 2 * sums[j]);
      lengths[j] = square > mass * std::pow(epsilon<double> * first, 2) ? square : 0;
    }
  }
};

}  // namespace minty::detail
