// Exercises with no story: stray entries, singular Hessians, conflicts far out, and single large terms.
#include "covering.hpp"

namespace families {
namespace {

/// Small integers, with a few zeros replaced by numbers from 1e-300 to 1e-20.
Matrix with_strays(Random& random, Size rows, Size columns) {
  Matrix a =
      tabulate(rows, columns, [&](Size, Size) { return random.chance(0.5) ? random.integer(1, 9) : 0; });
  for (Size stray = random.size(1, 4); stray > 0; --stray) {
    Vector& row = a[random.index(rows)];
    const Size j = random.index(columns);
    row[j] = random.magnitude(1e-300, 1e-20);
  }
  // No row or column holds strays alone, since that would be a matter of units.
  for (Size k = 0; k < std::max(rows, columns); ++k) a[k % rows][k % columns] = random.integer(1, 9);
  return a;
}

Answer one_tiny_entry(Random& random, Modeller& m) {
  const double gap = random.integer(1, 9), height = random.integer(1, 9);
  const Affine x = m.variable(0), y = m.variable(0);
  m.require(x + y >= 1);
  m.require(x - y >= gap);
  m.require(random.magnitude(1e-300, 1e-20) * x + y >= height);
  m.minimise(x + 2 * y);
  return optimum(gap + 3 * height);
}

Answer stray_entries_lp(Random& random, Modeller& m) {
  const Size rows = random.size(2, 20), columns = random.size(2, 20);
  return state_covering(random, m, with_strays(random, rows, columns), 10, 1);
}

Answer stray_entries_qp(Random& random, Modeller& m) {
  const Size rows = random.size(2, 15), columns = random.size(2, 15);
  const Matrix f = 0.1 * with_strays(random, columns, columns);
  return state_covering(random, m, with_strays(random, rows, columns), 10, 1, f);
}

/// Small integers a with aᵀray = 0 exactly. The ray is of integers, and ends in 1.
Vector orthogonal_to(const Vector& ray, Random& random) {
  Vector a = random.integers(ray.size(), -4, 4);
  a.front() = random.integer(1, 4);
  a.back() -= dot(a, ray);
  return a;
}

/// Rows that hold at `point`, and one more that asks `excess` more than a sum of them allows.
void require_conflict(Random& random, Modeller& m, const Affines& x, const Matrix& rows, const Vector& point,
                      double excess) {
  Affine combined;
  for (const Vector& row : rows) {
    const Affine slack = dot(row, point) + random.integer(0, 3) - dot(row, x);
    m.require(slack >= 0);
    combined += random.integer(1, 3) * slack;
  }
  m.require(combined <= -excess);
}

/// A QP whose P is singular along a ray that its rows and bounds allow. The cost has the given slope there.
void state_singular(Random& random, Modeller& m, double slope, bool has_conflict) {
  const Size n = random.size(3, 12);
  const Vector ray = joined(random.integers(n - 1, -2, 2), {1});
  const Vector point = random.integers(n, -9, 9);
  const auto orthogonal_rows = [&](Size count) {
    return tabulate(count, [&](Size) { return orthogonal_to(ray, random); });
  };
  const Affines x = tabulate(n, [&](Size j) {
    const double room = random.integer(1, 5);
    const double lower = ray[j] >= 0 && random.chance(0.4) ? point[j] - room : -infinity;
    const double upper = ray[j] <= 0 && random.chance(0.4) ? point[j] + room : infinity;
    return m.variable(lower, upper);
  });
  const Matrix rows = orthogonal_rows(random.size(2, 5));
  if (has_conflict) {
    require_conflict(random, m, x, rows, point, 1);
  } else {
    for (const Vector& row : rows) m.require(dot(row, x) <= dot(row, point) + random.integer(1, 3));
  }
  const Matrix f = orthogonal_rows(random.size(n - 2, n + 2));
  const Affine level_cost = 10 * dot(orthogonal_to(ray, random), x);
  m.minimise(level_cost + slope * x.back(), f * x);
}

Answer singular_infeasible(Random& random, Modeller& m) {
  state_singular(random, m, random.integer(0, 9), true);
  return infeasible;
}

Answer singular_unbounded(Random& random, Modeller& m) {
  state_singular(random, m, random.integer(-9, -1), false);
  return unbounded;
}

Answer infeasible_with_a_ray(Random& random, Modeller& m) {
  state_singular(random, m, random.integer(-9, -1), true);
  return infeasible;
}

/// A conflict of 1, in a box around a point whose entries are near 1e4.
Answer conflict_far_out(Random& random, Modeller& m) {
  const Size n = random.size(3, 25);
  const Vector point = random.integers(n, 5e3, 2e4);
  const Vector room = random.integers(n, 10, 1e4);
  const Affines x = m.variables_within(point - room, point + room);
  for (const Vector& row : random.integer_matrix(n / 3, n, -4, 4)) m.require(dot(row, x) == dot(row, point));
  for (const Vector& row : random.integer_matrix(n, n, -4, 4))
    m.require(dot(row, x) >= dot(row, point) - random.integer(0, 5));
  require_conflict(random, m, x, random.integer_matrix(3, n, -4, 4), point, 1);
  m.minimise(dot(random.integers(n, -9, 9), x));
  return infeasible;
}

Answer reciprocal(Random& random, Modeller& m) {
  const double limit = random.magnitude(1e2, 1e8);
  m.minimise(limit * m.inv_pos(m.variable(-infinity, limit)));
  return optimum(1);
}

Answer large_square(Random& random, Modeller& m) {
  const double limit = random.magnitude(1e2, 3e6);
  m.minimise(m.square(m.variable(limit)));
  return optimum(squared(limit));
}

Answer large_root(Random& random, Modeller& m) {
  const double limit = random.magnitude(1e2, 1e10);
  m.maximise(m.sqrt(m.variable(-infinity, limit)));
  return optimum(std::sqrt(limit));
}

/// A small residual and one of up to 1e6, each in a cone of its own.
Answer large_squares(Random& random, Modeller& m) {
  const Size n = random.size(2, 6);
  const Matrix near = random.normal_matrix(n, n), far = identity(n);
  const Vector small = random.normals(n);
  const Vector large = random.normals(n, random.magnitude(1e2, 1e6));
  const Affines x = m.variables(n);
  const Affine misfit = m.sum_squares(near * x - small);
  m.minimise(misfit + m.sum_squares(far * x - large));
  return optimum(least_squares(joined(near, far), joined(small, large)));
}

}  // namespace

Families exercises() {
  return {{"exercises/one_tiny_entry", one_tiny_entry},
          {"exercises/stray_entries_lp", stray_entries_lp},
          {"exercises/stray_entries_qp", stray_entries_qp},
          {"exercises/singular_infeasible", singular_infeasible},
          {"exercises/singular_unbounded", singular_unbounded},
          {"exercises/infeasible_with_a_ray", infeasible_with_a_ray},
          {"exercises/conflict_far_out", conflict_far_out},
          {"exercises/reciprocal", reciprocal},
          {"exercises/large_square", large_square},
          {"exercises/large_root", large_root},
          {"exercises/large_squares", large_squares}};
}

}  // namespace families
