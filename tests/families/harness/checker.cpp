#include "checker.hpp"

#include <algorithm>
#include <cstdio>

#include "cones.hpp"

namespace families {
namespace {

/// Ten times the solvers' default. A residual may be this share of 1 + its own terms.
constexpr Wide tolerance = 1e-5L;
/// How far the objective may be from the planted one, as a share of that.
constexpr Wide objective_tolerance = 1e-4L;
/// How far an entry of x may be from a planted one, which is about 1.
constexpr Wide solution_tolerance = 1e-2L;
/// A certificate has no scale, so what should vanish may be this share of its own terms alone.
constexpr Wide certificate_tolerance = 1e-7L;
/// In those terms, an entry of a certificate counts as at least this share of the largest.
constexpr Wide least_share = 1e-5L;
/// What a certificate proves must be more than this share of its terms, or it may be rounding.
constexpr Wide least_margin = 1e-13L;

struct Fault {
  std::string cause;
};

void demand(bool holds, const char* format, auto... values) {
  if (holds) return;
  char text[200];
  std::snprintf(text, sizeof text, format, values...);
  throw Fault{text};
}

/// A sum, and the sum of the sizes of its terms.
struct Sum {
  Wide value = 0;
  Wide terms = 0;

  void add(Wide term) {
    value += term;
    terms += std::abs(term);
  }
};

/// A returned vector, with the accuracy that is asked of sums over it.
class Witness {
 public:
  static Witness point(const Vector& entries, Size size, double sign = 1) { return {entries, size, sign}; }

  static Witness certificate(const Vector& entries, Size size) {
    Witness witness(entries, size, 1);
    witness.is_certificate_ = true;
    for (const Wide entry : witness.entries_)
      witness.least_size_ = std::max(witness.least_size_, least_share * std::abs(entry));
    return witness;
  }

  Wide operator[](Size i) const { return entries_[i]; }

  void add_to(Sum& sum, Wide factor, Size i) const {
    sum.value += factor * entries_[i];
    sum.terms += std::abs(factor) * std::max(std::abs(entries_[i]), least_size_);
  }

  Sum entry(Size i) const {
    Sum sum;
    add_to(sum, 1, i);
    return sum;
  }

  Sum dot(const Vector& slope) const {
    Sum sum;
    for (Size j = 0; j < slope.size(); ++j) add_to(sum, slope[j], j);
    return sum;
  }

  /// A direction sees only whether a constant is finite.
  Wide seen(Wide constant) const { return is_certificate_ && std::isfinite(constant) ? 0 : constant; }

  Wide allowance(Wide terms) const {
    return is_certificate_ ? certificate_tolerance * terms : tolerance * (1 + terms);
  }

  bool is_within(Wide lower, const Sum& sum, Wide upper) const {
    return sum.value >= lower - allowance(sum.terms) && sum.value <= upper + allowance(sum.terms);
  }

 private:
  Witness(const Vector& entries, Size size, double sign) {
    demand(entries.size() == size, "a vector has %zu entries for %zu", entries.size(), size);
    for (const double entry : entries) {
      demand(std::isfinite(entry), "a vector holds %g", entry);
      entries_.push_back(sign * entry);
    }
  }

  Wides entries_;
  bool is_certificate_ = false;
  Wide least_size_ = 0;
};

Size count_rows(const Program& program) {
  Size rows = program.rows.size();
  for (const Membership& cone : program.cones) rows += cone.entries.size();
  return rows;
}

/// Each entry of a flat cone is judged by its own terms. Those of a curved cone share theirs.
bool is_in(const Membership& cone, Side side, const std::vector<Sum>& entries, const Witness& witness) {
  if (cone.kind == Kind::zero && side == Side::dual) return true;
  if (cone.kind == Kind::zero || cone.kind == Kind::nonnegative) {
    const Wide upper = cone.kind == Kind::zero ? 0 : infinity;
    return std::ranges::all_of(entries, [&](const Sum& entry) { return witness.is_within(0, entry, upper); });
  }
  Wides values, terms;
  for (const Sum& entry : entries) {
    values.push_back(entry.value);
    terms.push_back(entry.terms);
  }
  return is_in_curved_cone(cone, side, values, witness.allowance(norm_from(terms, 0)));
}

/// A point meets the constraints, or a ray keeps meeting them.
void check_feasible(const Program& program, const Witness& x, const char* name) {
  for (Size j = 0; j < program.cost.size(); ++j) {
    demand(x.is_within(x.seen(program.lower[j]), x.entry(j), x.seen(program.upper[j])),
           "%s breaks a bound of variable %zu", name, j);
  }
  for (Size i = 0; i < program.rows.size(); ++i) {
    const Row& row = program.rows[i];
    demand(x.is_within(x.seen(row.lower), x.dot(row.slope), x.seen(row.upper)), "%s breaks row %zu", name, i);
  }
  for (Size k = 0; k < program.cones.size(); ++k) {
    std::vector<Sum> entries;
    for (const Affine& entry : program.cones[k].entries)
      entries.emplace_back(x.dot(entry.slope)).add(x.seen(entry.constant));
    demand(is_in(program.cones[k], Side::primal, entries, x), "%s leaves cone %zu", name, k);
  }
}

/// Adds the largest value of multiplier·v over lower ≤ v ≤ upper. Fails if that is infinite.
bool add_support(Sum& support, const Sum& multiplier, double lower, double upper, const Witness& witness) {
  const double bound = multiplier.value > 0 ? upper : lower;
  if (std::isinf(bound)) return witness.is_within(0, multiplier, 0);
  support.add(multiplier.value * bound);
  return true;
}

/// The sum of the constraints, weighted by multipliers y: each feasible x has pullᵀx ≤ support.
struct Combination {
  std::vector<Sum> pull;
  Sum support;
};

/// Also checks that the multipliers have the right signs, and are in the dual cones.
Combination combine(const Program& program, const Witness& y) {
  Combination all{std::vector<Sum>(program.cost.size()), {}};
  Size i = 0;
  for (const Row& row : program.rows) {
    demand(add_support(all.support, y.entry(i), row.lower, row.upper, y),
           "the multiplier of row %zu has the wrong sign", i);
    for (Size j = 0; j < row.slope.size(); ++j) y.add_to(all.pull[j], row.slope[j], i);
    ++i;
  }
  for (Size k = 0; k < program.cones.size(); ++k) {
    std::vector<Sum> multipliers;
    for (const Affine& entry : program.cones[k].entries) {
      multipliers.push_back(y.entry(i));
      all.support.add(y[i] * entry.constant);
      for (Size j = 0; j < entry.slope.size(); ++j) y.add_to(all.pull[j], -entry.slope[j], i);
      ++i;
    }
    demand(is_in(program.cones[k], Side::dual, multipliers, y), "the multiplier of cone %zu leaves its dual",
           k);
  }
  return all;
}

void check_objective(const Program& program, const Answer& answer, const Witness& x, double reported) {
  Sum objective = x.dot(program.cost);
  objective.add(program.constant);
  for (Size j = 0; j < program.P.size(); ++j) objective.add(x[j] * x.dot(program.P[j]).value / 2);
  demand(x.is_within(reported, objective, reported), "the objective is given as %.9g, but is %.9Lg", reported,
         objective.value);
  if (!answer.optimum) return;
  const Wide allowance = objective_tolerance * std::abs(*answer.optimum) + answer.floor;
  demand(std::abs(objective.value - *answer.optimum) <= allowance,
         "the objective is %.9Lg, but %.9g is right", objective.value, *answer.optimum);
}

void check_solution(const Program& program, const Answer& answer, const Result& result) {
  const Size n = program.cost.size();
  const double sense = program.maximise ? -1 : 1;
  const Witness x = Witness::point(result.x, n);
  const Witness z = Witness::point(result.bound_dual, n, sense);
  if (program.M.empty()) check_objective(program, answer, x, result.objective);
  for (Size j = 0; j < answer.x.size(); ++j)
    demand(std::abs(x[j] - answer.x[j]) <= solution_tolerance, "entry %zu of x is %.9Lg, but %.9g is right",
           j, x[j], answer.x[j]);
  check_feasible(program, x, "x");
  const Matrix& matrix = program.M.empty() ? program.P : program.M;
  const Vector bend = program.bend ? program.bend(result.x) : Vector(n);

  // The gap is xᵀPx + costᵀx + the supports of the multipliers.
  auto [stationarity, gap] = combine(program, Witness::point(result.row_dual, count_rows(program), sense));
  for (Size j = 0; j < n; ++j) {
    demand(add_support(gap, z.entry(j), program.lower[j], program.upper[j], z),
           "the multiplier of variable %zu has the wrong sign", j);
    Sum curvature = matrix.empty() ? Sum{} : x.dot(matrix[j]);
    curvature.add(bend[j]);
    Sum& column = stationarity[j];
    column.value += sense * curvature.value;
    column.terms += curvature.terms;
    column.add(sense * program.cost[j]);
    column.add(z[j]);
    demand(x.is_within(0, column, 0), "column %zu is not stationary: %.2Lg of %.2Lg", j, column.value,
           column.terms);
    gap.add(sense * x[j] * curvature.value);
    gap.add(sense * x[j] * program.cost[j]);
  }
  demand(x.is_within(0, gap, 0), "the gap is %.2Lg of %.2Lg", gap.value, gap.terms);
}

/// Farkas: within the bounds on x, pullᵀx stays above the support. With the `ray` d of an inequality, the
/// same sums show that dᵀF(x) < 0 at every feasible x.
void check_certificate(const Program& program, const Result& result, const Witness* ray = nullptr) {
  const Witness y = Witness::certificate(result.row_certificate, count_rows(program));
  auto [pull, support] = combine(program, y);
  for (Size i = 0; i < pull.size() && ray != nullptr; ++i) {
    support.add(program.cost[i] * (*ray)[i]);
    for (Size j = 0; j < pull.size(); ++j) ray->add_to(pull[j], -program.M[i][j], i);
  }
  for (Size j = 0; j < pull.size(); ++j) {
    demand(add_support(support, {-pull[j].value, pull[j].terms}, program.lower[j], program.upper[j], y),
           "the certificate leaves %.2Lg of %.2Lg in column %zu", pull[j].value, pull[j].terms, j);
  }
  demand(support.value < -least_margin * support.terms, "the certificate has a margin of %.2Lg of %.2Lg",
         -support.value, support.terms);
}

void check_ray(const Program& program, const Result& result) {
  const Witness ray = Witness::certificate(result.ray, program.cost.size());
  check_feasible(program, Witness::point(result.x, program.cost.size()), "x");
  check_feasible(program, ray, "the ray");
  if (!program.M.empty()) return check_certificate(program, result, &ray);
  for (Size j = 0; j < program.P.size(); ++j)
    demand(ray.is_within(0, ray.dot(program.P[j]), 0), "row %zu of P bends the ray", j);
  const Sum slope = ray.dot(program.cost);
  const Wide gain = program.maximise ? slope.value : -slope.value;
  demand(gain > least_margin * slope.terms, "the ray gains %.2Lg of %.2Lg", gain, slope.terms);
}

}  // namespace

Judgement judge(const Program& program, const Answer& answer, const Result& result) {
  const Status status = result.status;
  const std::string right_status(to_string(answer.status));
  if (status != Status::converged && status != Status::infeasible && status != Status::unbounded)
    return {Outcome::undecided, right_status + " is right"};
  try {
    demand(status == answer.status, "%s is right", right_status.c_str());
    if (status == Status::converged) check_solution(program, answer, result);
    if (status == Status::infeasible) check_certificate(program, result);
    if (status == Status::unbounded) check_ray(program, result);
  } catch (const Fault& fault) {
    return {Outcome::wrong, fault.cause};
  }
  return {};
}

}  // namespace families
