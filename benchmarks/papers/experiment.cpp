#include "experiment.hpp"

#include <ostream>

namespace minty::papers {

Outcome conduct(const Experiment& experiment, const std::filesystem::path& folder, std::ostream& progress) {
  Outcome outcome{experiment, {}, {}};
  for (const Parameter& parameter : experiment.parameters) outcome.base[parameter.name] = parameter.base;

  const auto run = [&](const Setting& setting, bool drawn, const std::string& suffix) {
    for (unsigned seed = 1; seed <= experiment.seeds; ++seed) {
      Trial& trial = outcome.trials[setting].emplace_back(Trial{seed, setting, drawn && seed == 1});
      experiment.run(trial);
      if (!trial.drawn) trial.figures.clear();
      for (Figure& figure : trial.figures) {
        figure.name += suffix;
        write_figure(figure, folder);
      }
      progress << '.' << std::flush;
    }
    progress << ' ';
  };
  run(outcome.base, true, "");
  for (const Parameter& parameter : experiment.parameters) {
    Setting setting = outcome.base;
    for (const std::string& value : parameter.values) {
      setting[parameter.name] = value;
      if (value != parameter.base) run(setting, value == parameter.also_drawn, "_" + value);
    }
  }
  return outcome;
}

}  // namespace minty::papers
