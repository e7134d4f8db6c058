#include "trial.hpp"

#include <cstdio>

#include "solvers.hpp"
#include "units.hpp"

namespace families {
namespace {

bool holds(const std::string& name, const std::string& part) { return name.find(part) != name.npos; }

SolverClass narrowest_class(const Program& program) {
  if (!program.M.empty()) return SolverClass::inequality;
  if (!program.cones.empty()) return SolverClass::cone;
  return program.P.empty() ? SolverClass::linear : SolverClass::quadratic;
}

/// The solves of one seed. Where no optimum is planted, the first right solve sets it for the others.
class Trial {
 public:
  Trial(const Family& family, Size seed) : family_(family), seed_(seed), natural_(draw(Style::natural)) {}

  SolverClass natural_class() const { return narrowest_class(natural_.front().program); }

  Case run(const std::string& name, Style style, SolverClass solver_class, bool trace) {
    const Steps steps = style == Style::natural ? natural_ : draw(style);
    Case worst{name};
    const auto solve = [&](Solver& solver, Size step, const char* start) {
      const std::string label = steps.size() > 1 ? "step " + std::to_string(step) + ", " + start + ": " : "";
      if (trace) std::printf("%s %s\n", name.c_str(), label.c_str());
      const Result result = in_plain_units(steps[step].program, solver.solve(trace));
      Answer& answer = natural_[step].answer;
      const auto [outcome, cause] = judge(steps[step].program, answer, result);
      if (outcome == Outcome::right && !answer.optimum) answer.optimum = result.objective;
      worst.evaluations += result.evaluations;
      if (outcome <= worst.judgement.outcome) return;
      worst.judgement = {outcome, label + cause};
      worst.status = result.status;
    };
    try {
      const std::unique_ptr<Solver> kept = make_solver(solver_class, in_its_units(steps.front().program));
      solve(*kept, 0, "fresh");
      for (Size step = 1; step < steps.size(); ++step) {
        solve(*make_solver(solver_class, in_its_units(steps[step].program)), step, "fresh");
        kept->update(in_its_units(steps[step].program));
        solve(*kept, step, "warm");
      }
    } catch (const std::exception& error) {
      worst.judgement = {Outcome::wrong, std::string("it throws: ") + error.what()};
      worst.status = Status::stopped;
    }
    return worst;
  }

 private:
  Steps draw(Style style) const {
    Random random(seed_);
    return family_.draw(random, style);
  }

  const Family& family_;
  Size seed_;
  Steps natural_;
};

}  // namespace

std::vector<Case> run_trial(const Family& family, Size seed, const std::string& only, bool trace) {
  const std::string general = family.name + ".general", tool = family.name + ".tool";
  if (!holds(general, only) && !holds(tool, only)) return {};

  Trial trial(family, seed);
  const SolverClass narrowest = trial.natural_class();
  const SolverClass widest = std::max(narrowest, SolverClass::cone);
  const SolverClass wider = narrowest == SolverClass::linear ? SolverClass::quadratic : widest;
  std::vector<Case> cases;
  // The natural form runs even if it is not wanted, since it may set the optimum.
  const bool is_wanted = holds(family.name, only);
  const Case natural = trial.run(family.name, Style::natural, narrowest, trace && is_wanted);
  if (is_wanted) cases.push_back(natural);
  if (wider != narrowest && holds(general, only))
    cases.push_back(trial.run(general, Style::natural, wider, trace));
  if (holds(tool, only)) cases.push_back(trial.run(tool, Style::tool, widest, trace));
  return cases;
}

}  // namespace families
