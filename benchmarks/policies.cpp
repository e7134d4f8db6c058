// Everyday compositions under every policy: evaluations and time.
//   policies [development | held_out | units | equilibria | part of a name]
#include <cstdio>

#include "compositions/composition.hpp"

namespace minty::compositions {

/// With the least time of as many runs as fit into half a second.
Summary best_of_runs(const Contender& contender) {
  Summary summary;
  double least = infinity;
  for (const detail::Stopwatch all; all.seconds() < 0.5;) {
    const detail::Stopwatch one;
    summary = contender.run();
    least = std::min(least, one.seconds());
  }
  summary.seconds = least;
  return summary;
}

void compare(const Compositions& all, const std::string& choice) {
  const std::array names{"development", "held_out", "units", "equilibria"};
  std::puts("composition\tgroup\tpolicy\tstatus\tevaluations\tms");
  for (const Composition& composition : all) {
    const std::string group = names.at(static_cast<std::size_t>(composition.group));
    if (choice != group && composition.name.find(choice) == std::string::npos) continue;
    for (const Contender& contender : composition.contenders) {
      const Summary summary = best_of_runs(contender);
      std::printf("%s\t%s\t%s\t%s\t%td\t%.3f\n", composition.name.c_str(), group.c_str(),
                  contender.name.c_str(), std::string(to_string(summary.status)).c_str(), summary.iterations,
                  1e3 * summary.seconds);
    }
  }
}

}  // namespace minty::compositions

int main(int count, char** arguments) {
  using namespace minty::compositions;
  Compositions all;
  for (const auto add :
       {add_statistics, add_imaging, add_games_and_transport, add_control, add_units, add_equilibria})
    add(all);
  compare(all, count > 1 ? arguments[1] : "");
}
