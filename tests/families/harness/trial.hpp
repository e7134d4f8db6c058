// Solves and judges what a family draws from one seed, in each of its forms.
#pragma once

#include "family.hpp"

namespace families {

/// One family in one form, with one seed.
struct Case {
  std::string name;
  Judgement judgement = {};
  /// Of the solve that the judgement is about.
  Status status = Status::converged;
  /// Of all its solves.
  long evaluations = 0;
};

/// The forms are NAME, in the natural style and the narrowest class of program that takes it; NAME.general,
/// the same in the next wider class, if any; and NAME.tool. Those whose name holds `only` are returned.
std::vector<Case> run_trial(const Family& family, Size seed, const std::string& only, bool trace);

}  // namespace families
