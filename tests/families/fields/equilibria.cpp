// Variational inequalities. Each is drawn in plain units, and about half reach the solver in odd ones.
#include "fields.hpp"

namespace families {
namespace {

void maybe_change_units(Random& random, Modeller& m, Size n) {
  if (random.chance(0.5)) return;
  const double spread = random.chance(0.5) ? 1 : 1e4;
  const double of_x = random.magnitude(1e-9, 1e9);
  Units units{of_x * random.magnitudes(n, 1 / spread, spread), {}, random.magnitude(1e-9, 1e9)};
  units.of_rows = of_x * random.magnitudes(7, 1 / spread, spread);
  m.set_units(units);
}

Matrix sparse_normals(Random& random, Size rows, Size columns) {
  const double density = random.uniform(0.2, 1);
  return tabulate(rows, columns, [&](Size, Size) { return random.chance(density) ? random.normal() : 0.0; });
}

/// A skew part, a semidefinite one of this rank, and a multiple of the identity.
Matrix monotone_matrix(Random& random, Size n, Size rank, double modulus) {
  const Matrix half = sparse_normals(random, n, n);
  const Matrix root = sparse_normals(random, n, rank);
  return tabulate(n, n, [&](Size i, Size j) {
    return half[i][j] - half[j][i] + dot(root[i], root[j]) + (i == j ? modulus : 0);
  });
}

/// A point in a polyhedron, and a member of the normal cone there. Some multipliers vanish with their slacks.
struct Planted {
  Planted(Random& random, Modeller& m, Size n, Size rows, double loose = infinity)
      : point(random.normals(n)), normal(n) {
    const auto side = [&](double value, double& lower, double& upper) {
      const double draw = random.uniform(0, 1);
      const double multiplier = random.uniform(0.1, 2);
      lower = draw < 0.5 ? value : draw < 0.7 ? value - 1 : -loose;
      upper = draw < 0.1 || draw > 0.9 ? value : draw < 0.2 ? value + 2 : loose;
      return draw > 0.9 ? multiplier : draw < 0.4 ? -multiplier : 0;
    };
    for (Size j = 0; j < n; ++j) {
      double lower = 0, upper = 0;
      if (random.chance(0.3)) point[j] = 0;
      normal[j] = side(point[j], lower, upper);
      x.push_back(m.variable(lower, upper));
    }
    for (const Vector& slope : sparse_normals(random, rows, n)) {
      double lower = 0, upper = 0;
      normal = normal + side(dot(slope, point), lower, upper) * slope;
      m.require(between(lower, dot(slope, x), upper));
    }
  }

  /// An affine F with this matrix, whose inequality the point solves.
  Affines field(const Matrix& matrix) const { return matrix * (x - point) - normal; }

  Vector point, normal;
  Affines x;
};

Answer strongly_monotone(Random& random, Modeller& m) {
  const Size n = random.size(1, 20);
  const Planted planted(random, m, n, random.size(0, n / 2));
  m.balance(planted.field(monotone_matrix(random, n, random.size(1, n), 0.3)));
  maybe_change_units(random, m, n);
  return solution(planted.point);
}

Answer merely_monotone(Random& random, Modeller& m) {
  const Size n = random.size(2, 20);
  const Planted planted(random, m, n, random.size(0, n / 2));
  m.balance(planted.field(monotone_matrix(random, n, random.size(0, 2), 0)));
  maybe_change_units(random, m, n);
  return some_optimum();
}

Answer loose_bounds(Random& random, Modeller& m) {
  const Size n = random.size(2, 20);
  const Size rows = random.size(0, n / 2);
  const Planted planted(random, m, n, rows, random.magnitude(1e6, 1e12));
  m.balance(planted.field(monotone_matrix(random, n, 2, 0.3)));
  maybe_change_units(random, m, n);
  return solution(planted.point);
}

/// What should be zero holds rounding noise, or a coupling that has decayed.
Answer tiny_entries(Random& random, Modeller& m) {
  const Size n = random.size(2, 20);
  const Planted planted(random, m, n, random.size(0, n / 2));
  Matrix matrix = monotone_matrix(random, n, 1, 0.3);
  for (Vector& row : matrix) {
    for (double& entry : row) entry = entry == 0 ? random.magnitude(1e-30, 1e-8) : entry;
  }
  m.balance(planted.field(matrix));
  maybe_change_units(random, m, n);
  return solution(planted.point);
}

/// Each variable adds a term that saturates, or one that grows fast. Their Jacobian is left to differences.
Answer nonlinear(Random& random, Modeller& m) {
  const Size n = random.size(1, 12);
  const Planted planted(random, m, n, random.size(0, n / 2));
  const Vector kinds = random.integers(n, 0, 2);
  const Vector centres = random.normals(n);
  const auto bend = [=](const Vector& x) {
    return tabulate(n, [&](Size j) {
      const double t = x[j] - centres[j];
      return kinds[j] == 0 ? 5 * std::atan(3 * t) : kinds[j] == 1 ? t * t * t : std::exp(t);
    });
  };
  m.balance(planted.field(monotone_matrix(random, n, 1, 0.1)) - bend(planted.point), bend);
  maybe_change_units(random, m, n);
  return solution(planted.point);
}

Answer matrix_game(Random& random, Modeller& m) {
  const Size rows = random.size(2, 12), columns = random.size(2, 12);
  const Matrix payoff =
      random.chance(0.5) ? random.integer_matrix(rows, columns, -2, 2) : random.normal_matrix(rows, columns);
  const Affines x = m.variables(rows, 0), y = m.variables(columns, 0);
  m.require(sum(x) == 1);
  m.require(sum(y) == 1);
  m.balance(joined(payoff * y, -1 * (transposed(payoff) * x)));
  maybe_change_units(random, m, rows + columns);
  return some_optimum();
}

/// Impulses in Coulomb's cones, which slide, stick or separate.
Answer friction(Random& random, Modeller& m) {
  const Size contacts = random.size(1, 5);
  const Affines impulse = m.variables(3 * contacts);
  Vector point, velocity;
  for (Size k = 0; k < contacts; ++k) {
    const double mu = random.uniform(0.2, 1);
    m.require_norm_at_most({impulse[3 * k + 1], impulse[3 * k + 2]}, mu * impulse[3 * k]);
    const Vector t = random.direction(2);
    const Size state = random.index(3);
    point = joined(point, state == 2 ? Vector(3) : joined({1.0}, (state == 0 ? mu : mu / 2) * t));
    velocity = joined(velocity, state == 1 ? Vector(3) : joined({state == 0 ? mu : 2.0}, -1 * t));
  }
  m.balance(monotone_matrix(random, point.size(), 3, 0.5) * (impulse - point) + velocity);
  return some_optimum();
}

Answer empty_set(Random& random, Modeller& m) {
  const Size n = random.size(2, 15);
  const Planted planted(random, m, n, random.size(0, n / 2));
  const Vector one = random.normals(n), other = random.normals(n);
  m.require(dot(one, planted.x) <= 1);
  m.require(dot(other, planted.x) <= 1);
  m.require(dot(one + other, planted.x) >= 2.5);
  const auto cube = [](const Vector& x) { return times(x, times(x, x)); };
  const Affines field = planted.field(monotone_matrix(random, n, 2, 0));
  random.chance(0.5) ? m.balance(field) : m.balance(field, cube);
  maybe_change_units(random, m, n);
  return infeasible;
}

/// The optimality conditions of a quadratic program whose rows conflict. Some of those stay rows.
Answer no_solution(Random& random, Modeller& m) {
  const Size n = random.size(2, 10), rows = random.size(2, 6);
  const Affines x = m.variables(n), y = m.variables(rows, 0);
  Matrix a = random.normal_matrix(rows + 1, n);
  const Vector weights = random.uniforms(rows + 1, 0.5, 2);
  const Size summed = random.chance(0.5) ? rows : rows - 1;
  a[summed] = Vector(n);
  for (Size i = 0; i < summed; ++i) a[summed] = a[summed] - weights[i] / weights[summed] * a[i];
  m.require(dot(a.back(), x) <= -1);
  a.pop_back();
  const Affines slope = monotone_matrix(random, n, 2, 0) * x + random.normals(n);
  m.balance(joined(slope + transposed(a) * y, Vector(rows, -1) - a * x));
  maybe_change_units(random, m, n + rows);
  return unbounded;
}

/// A market whose costs, bounds and couplings drift.
Steps drifting_market(Random& random, Style style) {
  const Size n = random.size(2, 15);
  Matrix matrix = monotone_matrix(random, n, 2, 0.5);
  Vector cost = random.normals(n);
  double cap = real(n) / 4;
  return tabulate(8, [&](Size) {
    const double draw = random.uniform(0, 1);
    if (draw < 0.6) cost = cost + random.normals(n, draw < 0.4 ? 0.05 : 2);
    if (draw > 0.6 && draw < 0.85) cap = random.uniform(-0.1, 0.5) * real(n);
    if (draw > 0.85) matrix = monotone_matrix(random, n, 2, 0.5);
    Modeller m(style);
    const Affines x = m.variables(n, 0, 1);
    m.require(sum(x) <= cap);
    m.balance(matrix * x + cost);
    return Step{m.program(), cap < 0 ? infeasible : some_optimum()};
  });
}

}  // namespace

Families equilibria() {
  return {{"equilibria/strongly_monotone", strongly_monotone},
          {"equilibria/merely_monotone", merely_monotone},
          {"equilibria/loose_bounds", loose_bounds},
          {"equilibria/tiny_entries", tiny_entries},
          {"equilibria/nonlinear", nonlinear},
          {"equilibria/matrix_game", matrix_game},
          {"equilibria/friction", friction},
          {"equilibria/empty_set", empty_set},
          {"equilibria/no_solution", no_solution},
          {"equilibria/drifting_market", drifting_market}};
}

}  // namespace families
