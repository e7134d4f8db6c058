// Each check must be able to fail: right results, worked out on paper, are spoiled in one way at a time.
#include <cstdio>

#include "cones.hpp"
#include "family.hpp"

namespace families {
namespace {

struct Worked {
  Program program;
  Answer answer;
  Result result;
};

/// The cause must hold the given words. With none, the result must be right.
bool is_judged(
    const char* words, Worked worked, void (*spoil)(Worked&) = [](Worked&) {}) {
  spoil(worked);
  const auto [outcome, cause] = judge(worked.program, worked.answer, worked.result);
  const bool holds = outcome == (*words ? Outcome::wrong : Outcome::right) && cause.find(words) != cause.npos;
  if (!holds) std::printf("The checker should say \"%s\", but says \"%s\".\n", words, cause.c_str());
  return holds;
}

bool judges_solutions() {
  Modeller m(Style::natural);
  const Affines x = m.variables(2, 0);
  m.require(x[0] + x[1] <= 100);
  m.require_norm_at_most(x, 5);
  m.maximise(3 * x[0] + 4 * x[1]);
  const Worked disc{m.program(),
                    optimum(25),
                    {.status = Status::converged,
                     .objective = 25,
                     .x = {3, 4},
                     .row_dual = {0, -5, 3, 4},
                     .bound_dual = {0, 0}}};
  return is_judged("", disc) &&
         is_judged("infeasible is right", disc, [](Worked& w) { w.answer = infeasible; }) &&
         is_judged("25.01 is right", disc, [](Worked& w) { w.answer = optimum(25.01); }) &&
         is_judged("is given as", disc, [](Worked& w) { w.result.objective = 25.01; }) &&
         is_judged("holds nan", disc, [](Worked& w) { w.result.x[0] = NAN; }) &&
         is_judged("entries for", disc, [](Worked& w) { w.result.row_dual.pop_back(); }) &&
         is_judged("x breaks a bound", disc, [](Worked& w) { w.program.upper[0] = 2.999; }) &&
         is_judged("x breaks row", disc, [](Worked& w) { w.program.rows[0].upper = 6.999; }) &&
         is_judged("x leaves cone", disc,
                   [](Worked& w) {
                     w.result.x = {3.4, 3.7};
                   }) &&
         is_judged("row 0 has the wrong sign", disc, [](Worked& w) { w.result.row_dual[0] = 1e-3; }) &&
         is_judged("variable 0 has the wrong sign", disc, [](Worked& w) { w.result.bound_dual[0] = -1; }) &&
         is_judged("leaves its dual", disc, [](Worked& w) { w.result.row_dual[1] = -4.999; }) &&
         is_judged("not stationary", disc, [](Worked& w) { w.result.row_dual[2] = 2.999; }) &&
         is_judged("the gap", disc, [](Worked& w) { w.result.row_dual[1] = -5.001; });
}

bool judges_certificates() {
  Modeller m(Style::natural);
  const Affine x = m.variable();
  m.require(x >= 2);
  m.require_norm_at_most({x}, 1);
  const Worked apart{m.program(), infeasible, {.status = Status::infeasible, .row_certificate = {-1, 1, -1}}};
  return is_judged("", apart) &&
         is_judged("leaves its dual", apart, [](Worked& w) { w.result.row_certificate[1] = 0.999; }) &&
         is_judged("in column 0", apart, [](Worked& w) { w.result.row_certificate[0] = -1.001; }) &&
         is_judged("margin", apart, [](Worked& w) { w.result.row_certificate[1] = 2; }) &&
         is_judged("margin", apart, [](Worked& w) {
           w.result.row_certificate = {0, 0, 0};
         });
}

bool judges_rays() {
  Modeller m(Style::natural);
  const Affines x = m.variables(3);
  m.require(x[0] >= 1);
  m.require_norm_at_most({x[1]}, x[0]);
  m.minimise(-x[1], {x[2]});
  const Worked open{m.program(), unbounded, {.status = Status::unbounded, .x = {1, 0, 0}, .ray = {1, 1, 0}}};
  return is_judged("", open) && is_judged("x breaks row", open, [](Worked& w) { w.result.x[0] = 0.999; }) &&
         is_judged("the ray breaks row", open, [](Worked& w) { w.result.ray[0] = -1; }) &&
         is_judged("the ray leaves cone", open, [](Worked& w) { w.result.ray[1] = 1.001; }) &&
         is_judged("bends", open, [](Worked& w) { w.result.ray[2] = 1e-6; }) &&
         is_judged("gains", open, [](Worked& w) { w.result.ray[1] = 0; });
}

/// F = (y − 1, 1 − x) on the orthant, and the same with x ≥ 2, which has no solution.
bool judges_inequalities() {
  Modeller m(Style::natural);
  const Affines x = m.variables(2, 0);
  m.balance({x[1] - 1, 1 - x[0]});
  const Worked saddle{
      m.program(), solution({1, 1}), {.status = Status::converged, .x = {1, 1}, .bound_dual = {0, 0}}};
  m.require(x[0] >= 2);
  const Worked open{m.program(),
                    unbounded,
                    {.status = Status::unbounded, .x = {2, 0}, .row_certificate = {-1}, .ray = {0, 1}}};
  return is_judged("", saddle) && is_judged("entry 0 of x", saddle, [](Worked& w) { w.answer.x[0] = 2; }) &&
         is_judged("not stationary", saddle, [](Worked& w) { w.result.x[1] = 1.001; }) &&
         is_judged("not stationary", saddle,
                   [](Worked& w) { w.program.bend = [](const Vector& v) { return v; }; }) &&
         is_judged("", open) &&
         is_judged("margin", open, [](Worked& w) { w.result.row_certificate[0] = -0.4; }) &&
         is_judged("the certificate leaves", open, [](Worked& w) { w.result.row_certificate[0] = -2; });
}

/// Each point is on the boundary, and leaves the cone as its first entry moves `outwards`.
bool knows_the_cones() {
  const auto is_edge = [](Kind kind, Side side, Wides point, Wide outwards) {
    const Membership cone{kind, {}, 0.25};
    const bool is_inside = is_in_curved_cone(cone, side, point, 1e-9L);
    point[0] += 1e-6L * outwards;
    const bool holds = is_inside && !is_in_curved_cone(cone, side, point, 1e-9L);
    if (!holds) std::printf("The checker misplaces the boundary of cone kind %d.\n", static_cast<int>(kind));
    return holds;
  };
  return is_edge(Kind::rotated, Side::primal, {1, 8, 4}, -1) &&
         is_edge(Kind::semidefinite, Side::primal, {1, std::sqrt(8.0L), 4}, -1) &&
         is_edge(Kind::exponential, Side::primal, {4, 2, 2 * std::exp(2.0L)}, 1) &&
         is_edge(Kind::exponential, Side::dual, {-2, 2, 2 * std::exp(-2.0L)}, -1) &&
         is_edge(Kind::power, Side::primal, {16, 1, -2}, -1) &&
         is_edge(Kind::power, Side::dual, {4, 0.75, 2}, -1);
}

}  // namespace

bool checker_passes_its_test() {
  return judges_solutions() && judges_certificates() && judges_rays() && judges_inequalities() &&
         knows_the_cones();
}

}  // namespace families
