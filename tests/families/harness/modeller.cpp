#include "modeller.hpp"

#include <numbers>

namespace families {
namespace {

Affine linear_form(Vector slope) {
  Affine form;
  form.slope = std::move(slope);
  return form;
}

Affine coordinate(Size j) {
  return linear_form(tabulate(j + 1, [&](Size k) { return k == j ? 1.0 : 0.0; }));
}

/// Moves all rows and bounds into a zero cone and a nonnegative one, ahead of the others.
void state_as_cones(Program& program) {
  Membership equations{Kind::zero, {}}, inequalities{Kind::nonnegative, {}};
  const auto state = [&](double lower, const Affine& middle, double upper) {
    if (lower == upper) return equations.entries.push_back(middle - lower);
    if (lower > -infinity) inequalities.entries.push_back(middle - lower);
    if (upper < infinity) inequalities.entries.push_back(upper - middle);
  };
  for (Size j = 0; j < program.lower.size(); ++j) state(program.lower[j], coordinate(j), program.upper[j]);
  for (const Row& row : program.rows) state(row.lower, linear_form(row.slope), row.upper);

  program.rows.clear();
  std::ranges::fill(program.lower, -infinity);
  std::ranges::fill(program.upper, infinity);
  for (const Membership& cone : {inequalities, equations}) {
    if (!cone.entries.empty()) program.cones.insert(program.cones.begin(), cone);
  }
}

}  // namespace

Row between(double lower, const Affine& middle, double upper) {
  return {middle.slope, lower - middle.constant, upper - middle.constant};
}
Row operator<=(const Affine& left, const Affine& right) { return between(-infinity, left - right, 0); }
Row operator>=(const Affine& left, const Affine& right) { return between(0, left - right, infinity); }
Row operator==(const Affine& left, const Affine& right) { return between(0, left - right, 0); }

Affine Modeller::variable(double lower, double upper) {
  program_.lower.push_back(lower);
  program_.upper.push_back(upper);
  return coordinate(program_.lower.size() - 1);
}

Affines Modeller::variables(Size n, double lower, double upper) {
  return variables_within(Vector(n, lower), Vector(n, upper));
}

Affines Modeller::variables_within(const Vector& lower, const Vector& upper) {
  return tabulate(lower.size(), [&](Size j) { return variable(lower[j], upper[j]); });
}

AffineMatrix Modeller::matrix(Size rows, Size columns, double lower, double upper) {
  return tabulate(rows, [&](Size) { return variables(columns, lower, upper); });
}

AffineMatrix Modeller::symmetric_matrix(Size order) {
  AffineMatrix entries(order, Affines(order));
  for (Size j = 0; j < order; ++j) {
    for (Size i = j; i < order; ++i) entries[i][j] = entries[j][i] = variable();
  }
  return entries;
}

void Modeller::minimise(const Affine& linear, const Affines& squares) { set_objective(1, linear, squares); }
void Modeller::maximise(const Affine& linear, const Affines& squares) { set_objective(-1, linear, squares); }

void Modeller::balance(const Affines& field, std::function<Vector(const Vector&)> bend) {
  for (const Affine& entry : field)
    program_.M.push_back(entry.slope), program_.cost.push_back(entry.constant);
  program_.bend = std::move(bend);
}

void Modeller::set_objective(double sense, const Affine& linear, const Affines& squares) {
  Affine objective = linear;
  if (style_ == Style::tool) {
    if (!squares.empty()) objective += sense * sum_squares(squares);
  } else if (!squares.empty()) {
    // (aᵀx + b)² = ½xᵀ(2aaᵀ)x + 2b·aᵀx + b².
    Matrix& hessian = program_.P = Matrix(program_.lower.size(), Vector(program_.lower.size()));
    for (const Affine& term : squares) {
      const Vector& a = term.slope;
      objective += sense * term.constant * (2 * linear_form(a) + term.constant);
      for (Size i = 0; i < a.size(); ++i) {
        for (Size j = 0; j < a.size(); ++j) hessian[i][j] += 2 * sense * (a[i] * a[j]);
      }
    }
  }
  program_.maximise = sense < 0;
  program_.cost = objective.slope;
  program_.constant = objective.constant;
}

void Modeller::require_in(Kind kind, Affines entries, double alpha) {
  program_.cones.push_back({kind, std::move(entries), alpha});
}

void Modeller::require_semidefinite(const AffineMatrix& matrix) {
  Affines packed;
  for (Size j = 0; j < matrix.size(); ++j) {
    for (Size i = j; i < matrix.size(); ++i)
      packed.push_back((i == j ? 1 : std::numbers::sqrt2) * matrix[i][j]);
  }
  require_in(Kind::semidefinite, packed);
}

void Modeller::require_norm_at_most(const Affines& v, const Affine& bound) {
  if (style_ == Style::tool) return require(norm(v) <= bound);
  require_in(Kind::second_order, joined({bound}, v));
}

void Modeller::require_squares_at_most(const Affines& v, const Affine& p, const Affine& q) {
  if (style_ == Style::tool) return require_in(Kind::second_order, joined({p + q, p - q}, 2 * v));
  require_in(Kind::rotated, joined({p, q / 2}, v));
}

void Modeller::require_posynomial(const Affines& v) {
  require(sum(tabulate(v.size(), [&](Size i) { return exp(v[i]); })) <= 1);
}

Affine Modeller::maximum(const Affines& v) {
  const Affine t = variable();
  for (const Affine& entry : v) require(t >= entry);
  return t;
}

Affine Modeller::positive_part(const Affine& x) {
  const Affine t = variable(0);
  require(t >= x);
  return t;
}

Affine Modeller::norm(const Affines& v) {
  const Affine t = variable();
  require_in(Kind::second_order, joined({t}, v));
  return t;
}

Affine Modeller::quad_over_lin(const Affines& v, const Affine& divisor) {
  const Affine t = variable();
  require_squares_at_most(v, divisor, t);
  return t;
}

Affine Modeller::geo_mean(const Affine& p, const Affine& q) {
  const Affine t = variable();
  require_squares_at_most({t}, p, q);
  return t;
}

Affine Modeller::weighted_mean(const Affine& p, const Affine& q, double alpha) {
  const Affine t = variable();
  require_in(Kind::power, {p, q, t}, alpha);
  return t;
}

Affine Modeller::power(const Affine& x, double exponent) {
  if (exponent < 1) return weighted_mean(x, 1, exponent);
  const Affine t = variable();
  require_in(Kind::power, {t, 1, x}, 1 / exponent);
  return t;
}

Affine Modeller::exp(const Affine& x) {
  const Affine t = variable();
  require_in(Kind::exponential, {x, 1, t});
  return t;
}

Affine Modeller::log(const Affine& x) {
  const Affine t = variable();
  require_in(Kind::exponential, {t, 1, x});
  return t;
}

Affine Modeller::log_sum_exp(const Affines& v) {
  const Affine t = variable();
  require_posynomial(v - Affines(v.size(), t));
  return t;
}

Affine Modeller::relative_entropy(const Affine& x, const Affine& y) {
  const Affine t = variable();
  require_in(Kind::exponential, {-t, x, y});
  return t;
}

Program Modeller::program() const {
  Program whole = program_;
  if (style_ == Style::tool) state_as_cones(whole);
  const Size n = whole.lower.size();
  whole.cost.resize(n);
  if (!whole.P.empty()) whole.P.resize(n);
  for (Vector& row : whole.P) row.resize(n);
  if (!whole.M.empty()) whole.M.resize(n);
  for (Vector& row : whole.M) row.resize(n);
  for (Row& row : whole.rows) row.slope.resize(n);
  for (Membership& cone : whole.cones) {
    for (Affine& entry : cone.entries) entry.slope.resize(n);
  }
  return whole;
}

}  // namespace families
