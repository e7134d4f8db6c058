#include "units.hpp"

#include "algebra.hpp"

namespace families {
namespace {

Vector inverses(const Vector& v) {
  return tabulate(v.size(), [&](Size i) { return 1 / v[i]; });
}

/// Each row has its own, and each cone one for all of its rows.
Vector units_of_rows(const Program& program) {
  const auto unit = [&](Size k) { return program.units.of_rows[k % program.units.of_rows.size()]; };
  Vector units = tabulate(program.rows.size(), unit);
  for (const Membership& cone : program.cones)
    units.resize(units.size() + cone.entries.size(), unit(units.size()));
  return units;
}

}  // namespace

Program in_its_units(const Program& plain) {
  if (plain.units.of_x.empty()) return plain;
  Program program = plain;
  const Vector back = inverses(plain.units.of_x);
  const Vector of_f = plain.units.of_work * back;
  for (Size j = 0; j < back.size(); ++j) program.M[j] = of_f[j] * times(plain.M[j], back);
  program.cost = times(plain.cost, of_f);
  if (plain.bend) program.bend = [=](const Vector& x) { return times(plain.bend(times(x, back)), of_f); };
  program.lower = times(plain.lower, plain.units.of_x);
  program.upper = times(plain.upper, plain.units.of_x);
  const Vector units = units_of_rows(plain);
  const double* unit = units.data();
  for (Row& row : program.rows)
    row = {*unit * times(row.slope, back), *unit * row.lower, *unit * row.upper}, ++unit;
  for (Membership& cone : program.cones) {
    for (Affine& entry : cone.entries) entry.slope = times(entry.slope, back), entry = *unit++ * entry;
  }
  return program;
}

Result in_plain_units(const Program& plain, Result result) {
  if (plain.units.of_x.empty()) return result;
  for (Vector* primal : {&result.x, &result.ray}) *primal = times(*primal, inverses(plain.units.of_x));
  for (Vector* dual : {&result.row_dual, &result.row_certificate})
    *dual = 1 / plain.units.of_work * times(*dual, units_of_rows(plain));
  result.bound_dual = 1 / plain.units.of_work * times(result.bound_dual, plain.units.of_x);
  return result;
}

}  // namespace families
