// The outcomes of the experiments, as Markdown.
#pragma once

#include "experiment.hpp"

namespace minty::papers {

/// A table of verdicts on the papers' claims, one on our own checks, and then every count behind them.
void write_report(const std::vector<Outcome>& outcomes, std::ostream& out);

}  // namespace minty::papers
