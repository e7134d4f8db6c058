// A family draws a program from a seed, and knows its answer by construction.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "checker.hpp"
#include "modeller.hpp"
#include "random.hpp"

namespace families {

/// `floor` is the absolute error that is allowed on top of the relative one, where the optimum may be near 0.
inline Answer optimum(double value, double floor = 0) { return {Status::converged, value, floor}; }
/// There is an optimum with no formula, on which all forms and all solves must agree.
inline Answer some_optimum(double floor = 0) { return {Status::converged, std::nullopt, floor}; }
inline Answer solution(Vector x) { return {.x = std::move(x)}; }
inline const Answer infeasible{Status::infeasible};
inline const Answer unbounded{Status::unbounded};

struct Step {
  Program program;
  Answer answer;
};
/// Programs of one shape, each of which reaches the solver as an update of the one before.
using Steps = std::vector<Step>;

struct Family {
  Family(std::string given_name, Steps (*sequence)(Random&, Style))
      : name(std::move(given_name)), draw(sequence) {}

  Family(std::string given_name, Answer (*state)(Random&, Modeller&))
      : name(std::move(given_name)), draw([state](Random& random, Style style) {
          Modeller m(style);
          const Answer answer = state(random, m);
          return Steps{{m.program(), answer}};
        }) {}

  std::string name;
  std::function<Steps(Random&, Style)> draw;
};
using Families = std::vector<Family>;

}  // namespace families
