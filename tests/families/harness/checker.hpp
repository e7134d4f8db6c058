// Judges a result from the program and the returned vectors alone. It shares no code with the solvers.
#pragma once

#include <optional>
#include <string>

#include "program.hpp"

namespace families {

/// What is known of a program by its construction.
struct Answer {
  Status status = Status::converged;
  std::optional<double> optimum = std::nullopt;
  double floor = 0;
  Vector x = {};  // Of an inequality that has one solution.
};

/// From best to worst.
enum class Outcome { right, undecided, wrong };

struct Judgement {
  Outcome outcome = Outcome::right;
  std::string cause = {};
};

Judgement judge(const Program& program, const Answer& answer, const Result& result);

/// Whether the checker accepts right results of small programs, and rejects each way of spoiling them.
bool checker_passes_its_test();

}  // namespace families
