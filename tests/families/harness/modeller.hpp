// States a model once, and writes it in either of two styles.
#pragma once

#include "algebra.hpp"

namespace families {

enum class Style {
  /// With bounds on variables, a quadratic objective, and rotated cones.
  natural,
  /// As modelling tools write it: free variables, a linear objective, and second-order cones for products.
  tool
};

Row operator<=(const Affine& left, const Affine& right);
Row operator>=(const Affine& left, const Affine& right);
Row operator==(const Affine& left, const Affine& right);
Row between(double lower, const Affine& middle, double upper);

class Modeller {
 public:
  explicit Modeller(Style style) : style_(style) {}

  Affine variable(double lower = -infinity, double upper = infinity);
  Affines variables(Size n, double lower = -infinity, double upper = infinity);
  Affines variables_within(const Vector& lower, const Vector& upper);
  AffineMatrix matrix(Size rows, Size columns, double lower = -infinity, double upper = infinity);
  AffineMatrix symmetric_matrix(Size order);

  /// linear + ‖squares‖².
  void minimise(const Affine& linear, const Affines& squares = {});
  /// linear − ‖squares‖².
  void maximise(const Affine& linear, const Affines& squares = {});

  /// In place of an objective: the inequality of F + bend, with an entry for each variable so far.
  void balance(const Affines& field, std::function<Vector(const Vector&)> bend = {});
  void set_units(Units units) { program_.units = std::move(units); }

  void require(const Row& row) { program_.rows.push_back(row); }
  /// Only the lower triangle is read.
  void require_semidefinite(const AffineMatrix& matrix);
  void require_norm_at_most(const Affines& v, const Affine& bound);
  /// ‖v‖² ≤ pq, with p, q ≥ 0.
  void require_squares_at_most(const Affines& v, const Affine& p, const Affine& q);
  /// Σ exp(v_i) ≤ 1: a posynomial constraint, in logarithms.
  void require_posynomial(const Affines& v);

  // Each of these adds a variable that bounds a convex function from above, or a concave one from below. So
  // an expression holds at most one of them, or the order of the variables would depend on the compiler.
  Affine maximum(const Affines& v);
  Affine abs(const Affine& x) { return maximum({x, -x}); }
  Affine positive_part(const Affine& x);
  Affine norm(const Affines& v);
  Affine quad_over_lin(const Affines& v, const Affine& divisor);
  Affine sum_squares(const Affines& v) { return quad_over_lin(v, 1); }
  Affine square(const Affine& x) { return sum_squares({x}); }
  Affine inv_pos(const Affine& x) { return quad_over_lin({1}, x); }
  Affine geo_mean(const Affine& p, const Affine& q);
  Affine sqrt(const Affine& x) { return geo_mean(x, 1); }
  /// p^α·q^(1−α).
  Affine weighted_mean(const Affine& p, const Affine& q, double alpha);
  /// Concave for an exponent below 1. Above 1, it is the convex |x|^exponent.
  Affine power(const Affine& x, double exponent);
  Affine exp(const Affine& x);
  Affine log(const Affine& x);
  Affine log_sum_exp(const Affines& v);
  /// x·log(x/y).
  Affine relative_entropy(const Affine& x, const Affine& y);
  Affine entropy(const Affine& x) { return -relative_entropy(x, 1); }

  Program program() const;

 private:
  void set_objective(double sense, const Affine& linear, const Affines& squares);
  void require_in(Kind kind, Affines entries, double alpha = 0.5);

  Style style_;
  Program program_;
};

}  // namespace families
