// Simple algorithms that give a family its optimum without a solver.
#pragma once

#include <functional>

#include "algebra.hpp"

namespace families {

/// The root of an increasing function, by bisection.
double root(const std::function<double(double)>& f, double low, double high);

/// A⁻¹b, by Gaussian elimination.
Vector solve(Matrix a, Vector b);

/// The least ‖Ax − b‖², by the normal equations.
double least_squares(const Matrix& a, const Vector& b);

/// The least ½xᵀPx + costᵀx over lower ≤ x ≤ upper, by coordinate descent. P must be well conditioned.
double box_minimum(const Matrix& p, const Vector& cost, double lower, double upper);

/// The most that Σ worth_j·x_j can be with Σ x_j ≤ budget and 0 ≤ x ≤ limit: the best items come first.
double greedy_worth(Vector worth, const Vector& limit, double budget);

/// exp(−(x/width)²/2).
inline double bell(double x, double width) { return std::exp(-squared(x / width) / 2); }

/// The chances of 0, ..., n − 1 events.
Vector poisson(double mean, Size n);

}  // namespace families
