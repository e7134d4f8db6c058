// Structures, circuits, antennas and layout. Geometric programs are stated in logarithms.
#include "fields.hpp"

namespace families {
namespace {

/// The stiffest truss of a given volume, with known forces. Each bar's area is in proportion to its force.
Answer truss_sizing(Random& random, Modeller& m) {
  constexpr double steel = 2e11;
  const Size bars = random.size(2, 20);
  const Vector metres = random.uniforms(bars, 1, 10), newtons = random.magnitudes(bars, 1e4, 1e6);
  const double work = dot(metres, newtons), volume = work / random.uniform(5e7, 2e8);
  const Affines area = m.variables(bars, 0);
  m.require(dot(metres, area) <= volume);
  m.minimise(sum(
      tabulate(bars, [&](Size k) { return squared(newtons[k]) * metres[k] / steel * m.inv_pos(area[k]); })));
  return optimum(squared(work) / (steel * volume));
}

/// The plastic collapse of a clamped beam, at a central load of 8·moment/span.
Answer collapse_load(Random& random, Modeller& m) {
  const Size half = random.size(1, 30);
  const double span = random.uniform(2, 30), plastic = random.magnitude(1e3, 1e8),
               piece = span / real(2 * half);
  const Affines moment = m.variables(2 * half + 1, -plastic, plastic);
  const Affine load = m.variable();
  for (Size i = 1; i < 2 * half; ++i)
    m.require((2 * moment[i] - moment[i - 1] - moment[i + 1]) / piece == (i == half ? load : 0));
  m.maximise(load);
  return optimum(8 * plastic / span);
}

/// States a box whose faces have at most the given area together, and returns the logarithm of its volume.
Affine box_with_surface(Modeller& m, Size dimensions, double surface) {
  const Affines side = m.variables(dimensions);
  m.require_posynomial(
      tabulate(dimensions, [&](Size i) { return sum(side) - side[i] + std::log(2 / surface); }));
  return sum(side);
}

double log_cube_volume(Size dimensions, double surface) {
  return real(dimensions) / real(dimensions - 1) * std::log(surface / real(2 * dimensions));
}

Answer largest_box(Random& random, Modeller& m) {
  const Size dimensions = random.size(2, 6);
  const double surface = random.magnitude(1e-4, 1e8);
  m.maximise(box_with_surface(m, dimensions, surface));
  return optimum(log_cube_volume(dimensions, surface), 1e-5);
}

Answer impossible_box(Random& random, Modeller& m) {
  const Size dimensions = random.size(2, 6);
  const double surface = random.magnitude(1e-4, 1e8);
  const Affine volume = box_with_surface(m, dimensions, surface);
  m.require(volume >= log_cube_volume(dimensions, surface) + random.uniform(0.05, 1));
  m.minimise(volume);
  return infeasible;
}

/// If only its walls count, a box gains volume without end as it gets flatter.
Answer box_with_free_floor(Random& random, Modeller& m) {
  const double walls = random.magnitude(1, 1e6);
  const Affine height = m.variable(), width = m.variable(), depth = m.variable();
  m.require_posynomial({height + width + std::log(2 / walls), height + depth + std::log(2 / walls)});
  m.require(between(-random.uniform(0.1, 2), depth - width, 1));
  m.maximise(height + width + depth);
  return unbounded;
}

/// A chain of gates, with the logarithm of each one's delay. By the method of logical effort, all are equal
/// at best, and add up to `fastest`.
struct GateChain {
  Affines delay;
  double fastest;

  GateChain(Random& random, Modeller& m) {
    const Size gates = random.size(2, 15);
    const Vector effort = random.uniforms(gates, 0, 1);
    const double load = std::log(random.magnitude(10, 1e6)), picoseconds = random.uniform(3, 50);
    const Affines size = joined(joined({0}, m.variables(gates - 1)), {load});
    delay =
        tabulate(gates, [&](Size i) { return std::log(picoseconds) + effort[i] + size[i + 1] - size[i]; });
    fastest = real(gates) * picoseconds * std::exp((sum(effort) + load) / real(gates));
  }
};

Answer gate_sizing(Random& random, Modeller& m) {
  const GateChain chain(random, m);
  m.minimise(m.log_sum_exp(chain.delay));
  return optimum(std::log(chain.fastest));
}

Answer impossible_clock(Random& random, Modeller& m) {
  const GateChain chain(random, m);
  const double period = chain.fastest * random.uniform(0.5, 0.95);
  m.require_posynomial(chain.delay - Vector(chain.delay.size(), std::log(period)));
  m.minimise(chain.delay.front());
  return infeasible;
}

/// The least perimeter of rooms with given areas: each is a square. Millimetres.
Answer floor_plan(Random& random, Modeller& m) {
  const Size rooms = random.size(1, 12);
  const Vector side = random.magnitudes(rooms, 1e3, 1e5);
  const Affines width = m.variables(rooms, 0), depth = m.variables(rooms, 0);
  for (Size i = 0; i < rooms; ++i) m.require(depth[i] >= squared(side[i]) * m.inv_pos(width[i]));
  m.minimise(2 * sum(width + depth));
  return optimum(4 * sum(side));
}

/// Two balls whose surfaces are `gap` apart, and a point in each.
struct TwoBalls {
  Affines first, second;
  double gap;

  TwoBalls(Random& random, Modeller& m) {
    const Size n = random.size(2, 12);
    const double scale = random.magnitude(1, 1e7);
    const Vector centre = random.normals(n, 3 * scale), radius = random.uniforms(2, 0.2 * scale, scale);
    gap = scale * random.magnitude(0.05, 5);
    first = m.variables(n);
    second = m.variables(n);
    m.require_norm_at_most(first - centre, radius[0]);
    m.require_norm_at_most(second - (centre + (sum(radius) + gap) * random.direction(n)), radius[1]);
  }
};

Answer clearance(Random& random, Modeller& m) {
  const TwoBalls balls(random, m);
  m.minimise(m.norm(balls.first - balls.second));
  return optimum(balls.gap, 1e-5);
}

Answer disjoint_balls(Random& random, Modeller& m) {
  const TwoBalls balls(random, m);
  for (const Affine& difference : balls.first - balls.second) m.require(difference == 0);
  m.minimise(balls.first.front());
  return infeasible;
}

/// Towns on a map, in metres from a far origin. Two of them are opposite on the circle that holds all.
Answer transmitter_site(Random& random, Modeller& m) {
  const Size towns = random.size(3, 25);
  const double range = random.magnitude(1e3, 1e5);
  const Vector centre = random.uniforms(2, 1e5, 5e6), axis = range * random.direction(2);
  const Affines site = m.variables(2);
  const Affine reach = m.variable();
  m.require_norm_at_most(site - (centre + axis), reach);
  m.require_norm_at_most(site - (centre - axis), reach);
  for (Size i = 2; i < towns; ++i) {
    const double distance = range * random.uniform(0, 0.95);
    m.require_norm_at_most(site - (centre + distance * random.direction(2)), reach);
  }
  m.minimise(reach);
  return optimum(range);
}

/// Weber's problem. A customer who takes more than all others together has the depot at the door, which is
/// the tip of a cone.
Answer depot_site(Random& random, Modeller& m) {
  const Size n = random.size(3, 25);
  const Matrix place = random.normal_matrix(n, 2, random.magnitude(1, 1e3));
  Vector tonnes = random.magnitudes(n, 1, 1e4);
  tonnes.front() = sum(tonnes) * random.uniform(1, 2);
  const Affines depot = m.variables(2);
  m.minimise(dot(tonnes, tabulate(n, [&](Size i) { return m.norm(depot - place[i]); })));
  return optimum(dot(tonnes, tabulate(n, [&](Size i) { return length(place[i] - place.front()); })));
}

/// The largest ball in a polytope, of which two opposite faces touch a drawn ball.
Answer design_centring(Random& random, Modeller& m) {
  const Size n = random.size(2, 12), faces = random.size(n, 4 * n);
  const double radius = random.magnitude(0.1, 1e3);
  const Vector nominal = random.normals(n, 100 * radius), axis = random.direction(n);
  const Affines shift = m.variables(n) - nominal;
  const Affine margin = m.variable(0);
  m.require(margin + dot(axis, shift) <= radius);
  m.require(margin - dot(axis, shift) <= radius);
  for (Size i = 0; i < faces; ++i) {
    const double distance = radius * random.uniform(1.1, 5);
    m.require(margin + dot(random.direction(n), shift) <= distance);
  }
  m.maximise(margin);
  return optimum(radius, 1e-5);
}

/// The least noise of an array that keeps its gain under any error of its steering vector up to `doubt`.
Answer robust_beam(Random& random, Modeller& m) {
  const Size antennas = random.size(2, 30);
  const Vector steering = random.normals(antennas, random.magnitude(1e-6, 1));
  const double doubt = length(steering) * random.uniform(0.05, 0.9);
  const Affines weight = m.variables(antennas);
  m.require_norm_at_most(doubt * weight, dot(steering, weight) - 1);
  m.minimise(0, weight);
  return optimum(1 / squared(length(steering) - doubt), 1e-5);
}

/// With no limit on the weights, the worst gain of that array has no bound.
Answer unlimited_beam(Random& random, Modeller& m) {
  const Size antennas = random.size(2, 30);
  const Vector steering = random.normals(antennas, random.magnitude(1e-3, 1e3));
  const double doubt = length(steering) * random.uniform(0.05, 0.9);
  const Affines weight = m.variables(antennas);
  m.maximise(dot(steering, weight) - doubt * m.norm(joined(weight, {1})));
  return unbounded;
}

}  // namespace

Families engineering() {
  return {{"engineering/truss_sizing", truss_sizing},
          {"engineering/collapse_load", collapse_load},
          {"engineering/largest_box", largest_box},
          {"engineering/impossible_box", impossible_box},
          {"engineering/box_with_free_floor", box_with_free_floor},
          {"engineering/gate_sizing", gate_sizing},
          {"engineering/impossible_clock", impossible_clock},
          {"engineering/floor_plan", floor_plan},
          {"engineering/clearance", clearance},
          {"engineering/disjoint_balls", disjoint_balls},
          {"engineering/transmitter_site", transmitter_site},
          {"engineering/depot_site", depot_site},
          {"engineering/design_centring", design_centring},
          {"engineering/robust_beam", robust_beam},
          {"engineering/unlimited_beam", unlimited_beam}};
}

}  // namespace families
