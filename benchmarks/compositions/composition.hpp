// A composition of the benchmark: a problem, and how each policy solves it.
#pragma once

#include <functional>
#include <minty/minty.hpp>
#include <string>
#include <vector>

namespace minty::compositions {

/// `Automatic` was designed on the first group, and the second was run only afterwards. The last two test the
/// steps of single entries, and `extragradient`.
enum class Group { development, held_out, units, equilibria };

struct Contender {
  std::string name;
  /// Builds the splitting too, so that its set-up is timed.
  std::function<Summary()> run;
};

struct Composition {
  std::string name;
  Group group;
  std::vector<Contender> contenders;  ///< The default comes first.
};

using Compositions = std::vector<Composition>;

void add_statistics(Compositions& all);
void add_imaging(Compositions& all);
void add_games_and_transport(Compositions& all);
void add_control(Compositions& all);
void add_units(Compositions& all);
void add_equilibria(Compositions& all);

}  // namespace minty::compositions
