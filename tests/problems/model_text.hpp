// What the tests of the MPS and LP readers share.
#pragma once

#include <minty/problems/model.hpp>
#include <sstream>

#include "support/catch.hpp"

namespace minty::test {

inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result(text);
  REQUIRE(result.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = result.find(from, at)) != std::string::npos; at += to.size())
    result.replace(at, from.size(), to);
  return result;
}

/// Every number of a model.
inline std::string spelled(const Model& m) {
  std::ostringstream out;
  const Eigen::IOFormat line(Eigen::StreamPrecision, Eigen::DontAlignCols, " ", " ", "", "", "", ";");
  out << m.maximise << ' ' << m.constant << ';';
  for (const auto* vector : {&m.cost, &m.lower, &m.upper, &m.row_lower, &m.row_upper})
    out << vector->format(line);
  for (const auto* matrix : {&m.A, &m.P}) {
    detail::for_entries(*matrix,
                        [&](Index i, Index j, double value) { out << i << ',' << j << '=' << value << ' '; });
  }
  return out.str();
}

}  // namespace minty::test
