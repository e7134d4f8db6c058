// Mechanics, optics, thermodynamics and quantum states, mostly in SI units.
#include "covering.hpp"

namespace families {
namespace {

constexpr double gravity = 9.81;

/// Each spring holds the weight below it, and lowers the energy by load²/(2·stiffness).
Answer hanging_springs(Random& random, Modeller& m) {
  const Size n = random.size(2, 40);
  const Vector stiffness = random.magnitudes(n, 1e2, 1e6), weight = gravity * random.magnitudes(n, 10, 1e3);
  const Affines drop = m.variables(n), above = joined({0}, drop);
  m.minimise(-dot(weight, drop),
             tabulate(n, [&](Size i) { return std::sqrt(stiffness[i] / 2) * (drop[i] - above[i]); }));
  double load = 0, energy = 0;
  for (Size i = n; i-- > 0;) {
    load += weight[i];
    energy -= squared(load) / (2 * stiffness[i]);
  }
  return optimum(energy, 1e-5);
}

/// With nothing to hang from, the chain falls as a whole. Ropes limit how far each spring stretches.
Answer falling_springs(Random& random, Modeller& m) {
  const Size n = random.size(2, 30);
  const Affines drop = m.variables(n + 1);
  const Affines stretch = tabulate(n, [&](Size i) { return drop[i + 1] - drop[i]; });
  for (const Affine& spring : stretch) m.require(spring <= random.uniform(0.1, 1));
  const Vector weight = gravity * random.magnitudes(n + 1, 1, 100);
  m.minimise(-dot(weight, drop), times(random.integers(n, 10, 300), stretch));
  return unbounded;
}

/// A string is pulled over pegs, and is straight from each end to the highest.
Answer string_over_pegs(Random& random, Modeller& m) {
  const Size n = random.size(4, 60), top = random.size(1, n - 1);
  const double tension = random.magnitude(1e2, 1e5), height = random.magnitude(0.05, 2);
  const Affines lift = tabulate(n + 1, [&](Size i) -> Affine {
    if (i == 0 || i == n) return 0;
    const double straight = height * std::min(real(i) / real(top), real(n - i) / real(n - top));
    return m.variable(i == top ? height : straight * random.uniform(0, 1));
  });
  m.minimise(0, tabulate(n, [&](Size i) { return std::sqrt(tension) * (lift[i + 1] - lift[i]); }));
  return optimum(tension * squared(height) * (1 / real(top) + 1 / real(n - top)), 1e-5);
}

/// A chain of links of one length hangs between two hooks, `span` apart. Returns the heights of its joints.
Affines hang_chain(Modeller& m, Size links, double link, double span) {
  const Affines x = joined(joined({0}, m.variables(links - 1)), {span});
  const Affines y = joined(joined({0}, m.variables(links - 1)), {0});
  for (Size i = 0; i < links; ++i) m.require_norm_at_most({x[i + 1] - x[i], y[i + 1] - y[i]}, link);
  return y;
}

/// The slopes of the links rise in equal steps, so the span is drawn from those.
Answer catenary(Random& random, Modeller& m) {
  const Size links = random.size(3, 30);
  const double link = random.magnitude(0.1, 100), step = random.magnitude(0.5, 10) / real(links);
  const double weight = gravity * random.magnitude(1, 1e3);
  double span = 0, height = 0, heights = 0;
  for (Size i = 0; i < links; ++i) {
    const double angle = std::atan(step * (real(i) - real(links - 1) / 2));
    span += link * std::cos(angle);
    height += link * std::sin(angle);
    heights += height;
  }
  m.minimise(weight * sum(hang_chain(m, links, link, span)));
  return optimum(weight * heights);
}

Answer short_chain(Random& random, Modeller& m) {
  const Size links = random.size(2, 30);
  const double link = random.magnitude(0.1, 100);
  m.minimise(sum(hang_chain(m, links, link, real(links) * link * random.uniform(1.02, 1.5))));
  return infeasible;
}

/// Fermat's least time through layers of rock. By Snell's law, sin(angle)/speed is the same in all.
Answer refraction(Random& random, Modeller& m) {
  const Size layers = random.size(2, 20);
  const Vector depth = random.magnitudes(layers, 100, 1e4), speed = random.uniforms(layers, 1500, 8000);
  const double slowness = random.uniform(0.1, 0.95) / largest(speed);
  const Affines advance = m.variables(layers);
  Affine time;
  double offset = 0, least_time = 0;
  for (Size i = 0; i < layers; ++i) {
    const double angle = std::asin(slowness * speed[i]);
    offset += depth[i] * std::tan(angle);
    least_time += depth[i] / std::cos(angle) / speed[i];
    time += m.norm({advance[i], depth[i]}) / speed[i];
  }
  m.require(sum(advance) == offset);
  m.minimise(time);
  return optimum(least_time, 1e-5);
}

/// Feet in cones of friction bear a weight on a slope, whose tangent is `steepness` times the friction. The
/// largest force is minimised. Returns an equal share of the weight.
double state_stance(Random& random, Modeller& m, double steepness) {
  const Size feet = random.size(1, 8);
  const double friction = random.uniform(0.2, 1), weight = gravity * random.magnitude(1, 1e6);
  const double angle = std::atan(steepness * friction);
  const Affine strongest = m.variable();
  Affines total(3);
  for (const Affines& force : m.matrix(feet, 3)) {
    m.require_norm_at_most({force[0], force[1]}, friction * force[2]);
    m.require_norm_at_most(force, strongest);
    total = total + force;
  }
  m.require(total[0] == weight * std::sin(angle));
  m.require(total[1] == 0);
  m.require(total[2] == weight * std::cos(angle));
  m.minimise(strongest);
  return weight / real(feet);
}

Answer standing(Random& random, Modeller& m) {
  return optimum(state_stance(random, m, random.uniform(0.1, 0.95)));
}

Answer slipping(Random& random, Modeller& m) {
  state_stance(random, m, random.uniform(1.05, 2));
  return infeasible;
}

/// Gibbs: the least free energy is −kT·log Σ exp(−E/kT). Joules a mole.
Answer boltzmann(Random& random, Modeller& m) {
  const Size levels = random.size(3, 30);
  const double thermal = 8.314 * random.uniform(100, 2000), gap = random.magnitude(1e2, 1e4);
  const Vector energy = tabulate(levels, [&](Size k) { return gap * real(k) - 5e4; });
  const Affines share = m.variables(levels, 0);
  m.require(sum(share) == 1);
  m.minimise(dot(energy, share) -
             thermal * sum(tabulate(levels, [&](Size k) { return m.entropy(share[k]); })));
  return optimum(-thermal *
                 std::log(sum(tabulate(levels, [&](Size k) { return std::exp(-energy[k] / thermal); }))));
}

/// An ideal mixture, with some species only in traces. At the equilibrium, each species' potential is the sum
/// of those of its atoms, so the standard potentials are drawn from that.
Answer chemical_equilibrium(Random& random, Modeller& m) {
  const Size elements = random.size(2, 4), species = random.size(elements + 1, 15);
  const Matrix atoms = joined(identity(elements), random.integer_matrix(species - elements, elements, 1, 3));
  const double total = random.magnitude(1, 1e4);
  const Vector moles = total * shares(random.magnitudes(species, 1e-8, 1));
  const Vector potential = atoms * random.uniforms(elements, -15, -5);
  const Affines amount = m.variables(species, 0);
  for (const Vector& element : transposed(atoms)) m.require(dot(element, amount) == dot(element, moles));
  m.minimise(sum(tabulate(species, [&](Size j) {
    return (potential[j] - std::log(moles[j] / total)) * amount[j] +
           m.relative_entropy(amount[j], sum(amount));
  })));
  return optimum(dot(potential, moles));
}

/// A particle on a chain of sites has the least energy −2·hopping·cos(π/(n + 1)). Its state is a density
/// matrix.
Answer ground_state(Random& random, Modeller& m) {
  const Size n = random.size(2, 10);
  const double hopping = random.magnitude(0.1, 1e4);
  const AffineMatrix density = m.symmetric_matrix(n);
  m.require_semidefinite(density);
  m.require(trace(density) == 1);
  m.minimise(-2 * hopping * sum(tabulate(n - 1, [&](Size i) { return density[i][i + 1]; })));
  return optimum(-2 * hopping * std::cos(std::numbers::pi / real(n + 1)));
}

/// Helstrom's best chance to tell two coherent states apart. Their amplitudes decay as α^k/√k!.
Answer coherent_states(Random& random, Modeller& m) {
  const Size n = random.size(3, 10);
  const auto coherent = [&](double amplitude) {
    const Vector photons = shares(poisson(squared(amplitude), n));
    return tabulate(n, [&](Size k) { return std::sqrt(photons[k]); });
  };
  const Vector faint = coherent(random.magnitude(1e-4, 0.1)), bright = coherent(random.uniform(0.3, 1));
  const AffineMatrix detector = m.symmetric_matrix(n);
  m.require_semidefinite(detector);
  m.require_semidefinite(identity(n) - detector);
  const auto clicks = [&](const Vector& state) {
    return dot(state, product(Matrix{state}, detector).front());
  };
  m.maximise((1 + clicks(bright) - clicks(faint)) / 2);
  return optimum((1 + std::sqrt(1 - squared(dot(faint, bright)))) / 2);
}

/// With no trace to hold it, a state gains without end from one negative direction of its energy.
Answer unnormalised_state(Random& random, Modeller& m) {
  const Size n = random.size(2, 8);
  const Matrix coupling = random.normal_matrix(n, n);
  const Vector direction = random.direction(n);
  const double shift = dot(direction, coupling * direction) + random.uniform(0.1, 1);
  const AffineMatrix density = m.symmetric_matrix(n);
  m.require_semidefinite(density);
  m.require(trace(density) >= 1);
  m.minimise(trace(product(coupling - shift * identity(n), density)));
  return unbounded;
}

/// Gaussian pencil beams must give each point its dose, in grays.
Answer pencil_beams(Random& random, Modeller& m) {
  const Size beams = random.size(5, 25);
  const double width = random.uniform(0.5, 1.5);
  const Matrix dose =
      tabulate(2 * beams, beams, [&](Size i, Size j) { return bell(real(i) / 2 - real(j), width); });
  return state_covering(random, m, dose, 30, 1);
}

/// Sources in a row must reach each place, through walls that each pass exp(−depth).
Answer attenuated_sources(Random& random, Modeller& m) {
  const Size n = random.size(5, 30);
  const double depth = random.magnitude(0.5, 10);
  const Matrix reach =
      tabulate(n, n, [&](Size i, Size j) { return std::exp(-depth * std::abs(real(i) - real(j))); });
  return state_covering(random, m, reach, random.magnitude(1, 1e6), 1);
}

}  // namespace

Families physics() {
  return {{"physics/hanging_springs", hanging_springs},
          {"physics/falling_springs", falling_springs},
          {"physics/string_over_pegs", string_over_pegs},
          {"physics/catenary", catenary},
          {"physics/short_chain", short_chain},
          {"physics/refraction", refraction},
          {"physics/standing", standing},
          {"physics/slipping", slipping},
          {"physics/boltzmann", boltzmann},
          {"physics/chemical_equilibrium", chemical_equilibrium},
          {"physics/ground_state", ground_state},
          {"physics/coherent_states", coherent_states},
          {"physics/unnormalised_state", unnormalised_state},
          {"physics/pencil_beams", pencil_beams},
          {"physics/attenuated_sources", attenuated_sources}};
}

}  // namespace families
