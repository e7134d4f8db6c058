// Solves seeded families of small programs, and judges each result independently of the solver.
//
// It fails if a result is wrong, or if the undecided cases are not exactly those of may_end_undecided.hpp.
// With --verbose it lists every family, and with one seed it also traces each solve. A trace judges the point
// at every evaluation, so that solve may end sooner than without.
#include <charconv>
#include <cstdio>
#include <map>

#include "fields/fields.hpp"
#include "harness/trial.hpp"
#include "may_end_undecided.hpp"

namespace families {
namespace {

struct Arguments {
  Size seeds = 20;
  Size first_seed = 0;
  std::string only;
  bool verbose = false;
};

std::optional<Arguments> parse(const std::vector<std::string>& words) {
  const auto read = [](const std::string& word, Size& number) {
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    return error == std::errc() && *end == '\0';
  };
  Arguments arguments;
  for (Size i = 0; i < words.size(); ++i) {
    const std::string& flag = words[i];
    if (flag == "--verbose") {
      arguments.verbose = true;
    } else if (++i == words.size()) {
      return std::nullopt;
    } else if (flag == "--only") {
      arguments.only = words[i];
    } else if (!(flag == "--seeds" && read(words[i], arguments.seeds)) &&
               !(flag == "--first-seed" && read(words[i], arguments.first_seed))) {
      return std::nullopt;
    }
  }
  return arguments;
}

struct Tally {
  Size cases = 0;
  Size undecided = 0;
  Size wrong = 0;
  Size evaluations = 0;

  void add(const Case& one) {
    ++cases;
    if (one.judgement.outcome == Outcome::undecided) ++undecided;
    if (one.judgement.outcome == Outcome::wrong) ++wrong;
    evaluations += static_cast<Size>(one.evaluations);
  }
};

/// Prints a case that needs attention, and returns whether it passes.
bool report(const Case& one, Size seed) {
  const auto& [outcome, cause] = one.judgement;
  const bool is_listed = may_end_undecided.contains({one.name, seed});
  if (outcome == Outcome::right) {
    if (is_listed)
      std::printf("DECIDED    %s seed %zu: delete it from may_end_undecided\n", one.name.c_str(), seed);
    return !is_listed;
  }
  const char* label = outcome == Outcome::wrong ? "WRONG" : is_listed ? "listed" : "UNDECIDED";
  std::printf("%-10s %s seed %zu: %s after %ld evaluations; %s\n", label, one.name.c_str(), seed,
              to_string(one.status).data(), one.evaluations, cause.c_str());
  std::fflush(stdout);
  return outcome == Outcome::undecided && is_listed;
}

bool run(const Arguments& arguments) {
  const bool trace = arguments.verbose && arguments.seeds == 1;
  std::map<std::string, Tally> by_form;
  Tally all;
  Size families_run = 0, failures = 0;
  for (const Family& family : all_families()) {
    const Size before = all.cases;
    for (Size seed = arguments.first_seed; seed < arguments.first_seed + arguments.seeds; ++seed) {
      for (const Case& one : run_trial(family, seed, arguments.only, trace)) {
        by_form[one.name].add(one);
        all.add(one);
        if (!report(one, seed)) ++failures;
      }
    }
    if (all.cases > before) ++families_run;
  }
  if (all.cases == 0) {
    std::puts("No case was run.");
    return false;
  }

  for (const auto& [name, tally] : by_form) {
    if (!arguments.verbose && tally.wrong + tally.undecided == 0) continue;
    std::printf("%-48s %4zu wrong %4zu undecided of %zu, mean evaluations %.0f\n", name.c_str(), tally.wrong,
                tally.undecided, tally.cases, real(tally.evaluations) / real(tally.cases));
  }
  std::printf(
      "%zu families in %zu forms, %zu cases: %zu right, %zu wrong, %zu undecided (%.2f%%); %zu evaluations\n",
      families_run, by_form.size(), all.cases, all.cases - all.wrong - all.undecided, all.wrong,
      all.undecided, 100 * real(all.undecided) / real(all.cases), all.evaluations);
  return failures == 0;
}

}  // namespace
}  // namespace families

int main(int argc, char** argv) {
  const auto arguments = families::parse({argv + 1, argv + argc});
  if (!arguments) {
    std::fputs("usage: families [--seeds N] [--first-seed S] [--only SUBSTRING] [--verbose]\n", stderr);
    return 2;
  }
  return families::checker_passes_its_test() && families::run(*arguments) ? 0 : 1;
}
