#include "report.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

namespace minty::papers {
namespace {

using Trials = std::vector<Trial>;

std::size_t successes(const Trials& trials, std::size_t claim) {
  return static_cast<std::size_t>(
      std::ranges::count_if(trials, [&](const Trial& trial) { return trial.claims[claim].holds; }));
}

double median(const Trials& trials, std::size_t claim) {
  std::vector<double> values;
  for (const Trial& trial : trials) {
    const double value = trial.claims[claim].value;
    values.push_back(std::isnan(value) ? HUGE_VAL : value);
  }
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// "yes" needs four seeds in five at every setting, and "no" means fewer than half at every setting.
const char* verdict(const Outcome& outcome, std::size_t claim) {
  bool always = true;
  bool never = true;
  for (const auto& [setting, trials] : outcome.trials) {
    always = always && 5 * successes(trials, claim) >= 4 * trials.size();
    never = never && 2 * successes(trials, claim) < trials.size();
  }
  return always ? "yes" : never ? "**no**" : "partly";
}

void write_verdicts(const std::vector<Outcome>& outcomes, bool own, std::ostream& out) {
  out << "| experiment | claim | seeds at the base setting | verdict |\n|---|---|---|---|\n";
  for (const Outcome& outcome : outcomes) {
    if (outcome.experiment.source.empty() != own) continue;
    const Trials& trials = outcome.trials.at(outcome.base);
    for (std::size_t claim = 0; claim < trials[0].claims.size(); ++claim) {
      out << "| " << (own ? outcome.experiment.name : outcome.experiment.source) << " | "
          << trials[0].claims[claim].text << " | " << successes(trials, claim) << '/' << trials.size()
          << " | " << verdict(outcome, claim) << " |\n";
    }
  }
}

void write_counts(const Outcome& outcome, std::ostream& out) {
  const std::vector<Claim>& claims = outcome.trials.at(outcome.base)[0].claims;
  out << "\n| setting |";
  for (const Claim& claim : claims) out << ' ' << claim.text << " (" << claim.measure << ") |";
  out << "\n|---|";
  for (std::size_t claim = 0; claim < claims.size(); ++claim) out << "---|";
  const auto row = [&](const std::string& label, const Trials& trials) {
    out << "\n| " << label << " |";
    for (std::size_t claim = 0; claim < claims.size(); ++claim)
      out << ' ' << successes(trials, claim) << '/' << trials.size() << " (" << median(trials, claim)
          << ") |";
  };
  if (outcome.base.empty()) row("base", outcome.trials.at(outcome.base));
  for (const Parameter& parameter : outcome.experiment.parameters) {
    Setting setting = outcome.base;
    for (const std::string& value : parameter.values) {
      setting[parameter.name] = value;
      row(parameter.name + ": " + value + (value == parameter.base ? " (base)" : ""),
          outcome.trials.at(setting));
    }
  }
  out << "\n\n";
}

void write_details(const Outcome& outcome, std::ostream& out) {
  out << "\n### " << outcome.experiment.name << "\n\n";
  std::map<std::string, BoundCheck> worst;
  for (const auto& [setting, trials] : outcome.trials) {
    for (const Figure& figure : trials[0].figures)
      out << "![" << figure.title << "](" << figure.name << ".svg)\n";
    for (const Trial& trial : trials) {
      for (const BoundCheck& check : trial.checks) {
        BoundCheck& kept = worst.try_emplace(check.label, check).first->second;
        if (std::isnan(check.ratio) || check.ratio > kept.ratio) kept = check;
      }
    }
  }
  write_counts(outcome, out);
  for (const auto& [label, check] : worst) {
    out << "- " << label << ": at most " << check.ratio << " of its bound"
        << (check.broken() ? ", **broken**\n" : "\n");
  }
}

}  // namespace

void write_report(const std::vector<Outcome>& outcomes, std::ostream& out) {
  out.precision(3);
  out << "# The papers' experiments\n\ndocs/papers.md has the problems, and the rules of the verdicts.\n\n"
      << "## The papers' claims\n\n";
  write_verdicts(outcomes, false, out);
  out << "\n## Our own checks\n\n";
  write_verdicts(outcomes, true, out);
  out << "\n## Every setting\n\nA cell has the seeds on which the claim holds, and the median of its "
         "measure.\n";
  for (const Outcome& outcome : outcomes) write_details(outcome, out);
}

}  // namespace minty::papers
