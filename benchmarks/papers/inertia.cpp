// Two-step inertia against one step and none. These are our own checks, on our own problems.
#include "comparison.hpp"

namespace minty::papers {
namespace inertia_trials {

void compare(Trial& trial, const std::string& name, const std::string& problem, const auto& splitting,
             const VectorXd& start) {
  Comparison comparison(trial, name, "Two-step inertia: " + problem, Axes::semi_log, splitting, start,
                        20'000);
  comparison.find_distance();
  const Curve& none = comparison.add("no inertia", ProximalPoint{});
  const Curve& one = comparison.add("one step", TwoStepInertial{.theta = 0.1, .delta = 0});
  const Curve& two = comparison.add("two steps", TwoStepInertial{});
  trial.claim_faster("Two steps beat one", two, one);
  trial.claim_faster("Two steps beat none", two, none);
}

void pursuit(Trial& trial) {
  Random random(trial);
  const MatrixXd a = random.normal(40, 100);
  compare(trial, "inertia_pursuit", "basis pursuit",
          douglas_rachford(onto_solutions(a, a * random.sparse(100, 1.5)), prox::L1{1.0}, 1.0),
          VectorXd::Zero(100));
}

void total_variation(Trial& trial) {
  Random random(trial);
  compare(trial, "inertia_tv", "total-variation least squares", tv_least_squares(random, 1),
          VectorXd::Zero(99));
}

/// Two affine sets in 100 unknowns. The more equations they have, the smaller the angle at which they meet.
void feasibility(Trial& trial) {
  Random random(trial);
  const auto affine_set = [&, rows = trial.integer("equations")] {
    const MatrixXd a = random.normal(rows, 100);
    return onto_solutions(a, random.normal(rows));
  };
  const auto first = affine_set();
  const auto second = affine_set();
  compare(trial, "inertia_feasibility", "a point in two affine sets", douglas_rachford(first, second, 1.0),
          random.normal(100));
}

}  // namespace inertia_trials

std::vector<Experiment> inertia_experiments() {
  using namespace inertia_trials;
  return {{"inertia_pursuit", "", pursuit},
          {"inertia_tv", "", total_variation},
          {"inertia_feasibility", "", feasibility, 10, {{"equations", "45", {"25", "45", "49"}}}}};
}

}  // namespace minty::papers
