// The names of CBF's cones, and the sizes that each may have.
#pragma once

#include <minty/io/detail/conic_form.hpp>

namespace minty::detail {

/// The weights of POWCONES or of POW*CONES.
using CbfWeights = std::vector<std::vector<double>>;

struct CbfCone {
  std::string_view name;
  Domain domain;
  Index least_size = 1;
  Index most_size = ConicForm::largest;
};

inline constexpr std::array<CbfCone, 15> plain_cbf_cones{{{"F", Domain::free, 0},
                                                          {"L+", Domain::nonnegative, 0},
                                                          {"L-", Domain::nonpositive, 0},
                                                          {"L=", Domain::zero, 0},
                                                          {"Q", Domain::second_order},
                                                          {"QR", Domain::rotated, 2},
                                                          {"EXP", Domain::exponential, 3, 3},
                                                          {"EXP*", Domain::dual_exponential, 3, 3},
                                                          {"SVECPSD", Domain::semidefinite},
                                                          {"ONENORM", Domain::one_norm},
                                                          {"INFNORM", Domain::infinity_norm},
                                                          {"GMEANABS", Domain::power, 2},
                                                          {"GMEANABS*", Domain::dual_power, 2},
                                                          {"GMEAN", Domain::sided_power, 2},
                                                          {"GMEAN*", Domain::dual_sided_power, 2}}};

/// These are written @k:NAME, for the weights k.
inline constexpr std::array<CbfCone, 4> weighted_cbf_cones{{{"POW", Domain::power},
                                                            {"POW*", Domain::dual_power},
                                                            {"POWH", Domain::sided_power},
                                                            {"POWH*", Domain::dual_sided_power}}};

inline DomainBlock read_weighted_cbf_cone(LineReader& reader, std::string_view word, Domain domain,
                                          const CbfWeights& table) {
  const std::optional<double> k = parse_finite(word.substr(1, word.find(':') - 1));
  if (!k || *k != std::floor(*k) || *k < 0 || *k >= static_cast<double>(table.size())) {
    reader.fail(quoted(word), " names no weights: ", word.ends_with('*') ? "POW*CONES" : "POWCONES",
                " has declared ", table.size(), ", which count from 0");
  }
  const std::vector<double>& weights = table[static_cast<std::size_t>(*k)];
  const Index count = std::ssize(weights);
  const bool sided = domain == Domain::sided_power || domain == Domain::dual_sided_power;
  const Index size = reader.integer("the size of the cone", sided ? count + 1 : count,
                                    sided ? count + 1 : ConicForm::largest);
  return {domain, size, weights};
}

/// A line of VAR or CON.
inline DomainBlock read_cbf_cone(LineReader& reader, const CbfWeights& weights,
                                 const CbfWeights& dual_weights) {
  const std::string_view word = reader.word("the cone");
  for (const CbfCone& cone : plain_cbf_cones) {
    if (!spells(word, cone.name)) continue;
    const Index size = reader.integer("the size of the cone", cone.least_size, cone.most_size);
    const auto order = static_cast<Index>(std::sqrt(2 * static_cast<double>(size)));
    if (cone.domain == Domain::semidefinite && packed_size(order) != size)
      reader.fail("the size of the cone is ", size, ", but a matrix of order n has n(n + 1)/2 entries");
    return {cone.domain, size};
  }
  for (const CbfCone& cone : weighted_cbf_cones) {
    if (word.starts_with('@') && spells(word.substr(word.find(':') + 1), cone.name))
      return read_weighted_cbf_cone(reader, word, cone.domain, word.ends_with('*') ? dual_weights : weights);
  }
  reader.fail(quoted(word), " is no cone of CBF");
}

}  // namespace minty::detail
