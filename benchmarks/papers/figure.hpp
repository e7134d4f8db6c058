// Curves on one pair of axes, written for gnuplot.
#pragma once

#include <deque>
#include <filesystem>

#include "curve.hpp"

namespace minty::papers {

/// A power of n is a straight line on the first, and a linear rate on the second.
enum class Axes { log_log, semi_log, plane };

struct Figure {
  std::string name;
  std::string title;
  std::string y_label;
  Axes axes = Axes::log_log;
  std::deque<Curve> curves = {};
  std::string x_label = "evaluation n";

  const Curve& operator[](const std::string& label) const;
};

/// Writes every point to NAME.csv, and the gnuplot script NAME.gp that draws NAME.svg.
void write_figure(const Figure& figure, const std::filesystem::path& folder);

}  // namespace minty::papers
