#include "figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <set>
#include <stdexcept>

namespace minty::papers {
namespace {

std::ofstream open(const std::filesystem::path& path) {
  std::ofstream file(path);
  file.exceptions(std::ios::failbit | std::ios::badbit);
  return file;
}

/// The points to draw: the lowest and the highest in each narrow column, so that an oscillation still shows.
std::set<std::size_t> thinned(const Curve& curve, Axes axes) {
  const double columns = curve.is_bound ? 30 : 100;
  const auto size = static_cast<double>(curve.y.size());
  const auto column = [&](std::size_t i) {
    const auto n = static_cast<double>(i + 1);
    if (axes == Axes::plane) return n;
    return std::floor(columns * (axes == Axes::log_log ? std::log(n) / std::log(size + 1) : n / size));
  };
  std::set<std::size_t> kept{0, curve.y.size() - 1};
  for (std::size_t i = 0; i < curve.y.size();) {
    std::size_t low = i;
    std::size_t high = i;
    for (const double here = column(i); i < curve.y.size() && column(i) == here; ++i) {
      if (curve.y[i] < curve.y[low]) low = i;
      if (curve.y[i] > curve.y[high]) high = i;
    }
    kept.insert({low, high});
  }
  return kept;
}

/// A curve that diverges leaves the frame, and does not flatten the others.
void write_log_range(const Figure& figure, std::ostream& script) {
  double first = 0;
  double highest = 0;
  double lowest = HUGE_VAL;
  for (const Curve& curve : figure.curves) {
    first = std::max(first, curve.y.front());
    for (const double value : curve.y) {
      highest = std::max(highest, value);
      if (value > 0) lowest = std::min(lowest, value);
    }
  }
  script << "set logscale y\nset format y '%.0e'\nunset mytics\nset autoscale xfix\nset yrange ["
         << std::max(lowest / 2, 1e-22 * first) << ':' << std::min(1000 * first, 2 * highest) << "]\n";
}

void write_script(const Figure& figure, std::ostream& script) {
  script << "set terminal svg size 720,500 font 'DejaVu Sans,12' noenhanced background 'white'\n"
         << "set output '" << figure.name << ".svg'\nset title \"" << figure.title << "\"\nset xlabel '"
         << figure.x_label << "'\nset ylabel '" << figure.y_label
         << "'\nset key below left Left reverse height 1 maxcols 2 font ',11'\nset grid lc '#d0d0d0'\n";
  if (figure.axes == Axes::log_log) script << "set logscale x\n";
  if (figure.axes == Axes::plane) {
    script << "set size ratio -1\n";
  } else {
    write_log_range(figure, script);
  }
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                               "#56b4e9", "#882255", "#999933", "#666666"};
  std::size_t solid = 0;
  std::size_t dashed = 0;
  std::string plots;
  for (const Curve& curve : figure.curves) {
    const std::string block = "$curve" + std::to_string(solid + dashed);
    script << block << " << END\n";
    for (const std::size_t i : thinned(curve, figure.axes))
      script << curve.x_at(i) << ' ' << curve.y[i] << '\n';
    script << "END\n";
    plots += (plots.empty() ? "plot " : ", ") + block + " with lines title \"" + curve.label + "\" ";
    plots += curve.is_bound ? "lc 'black' lw 1.3 dt " + std::to_string(2 + dashed++)
                            : std::string("lw 1.8 lc '") + colours[solid++ % colours.size()] + "'";
  }
  script << plots << '\n' << std::flush;
}

}  // namespace

const Curve& Figure::operator[](const std::string& label) const {
  const auto found = std::ranges::find(curves, label, &Curve::label);
  if (found == curves.end()) throw std::logic_error(name + " has no curve " + label);
  return *found;
}

void write_figure(const Figure& figure, const std::filesystem::path& folder) {
  std::ofstream table = open(folder / (figure.name + ".csv"));
  table.precision(10);
  table << "label,x,y\n";
  for (const Curve& curve : figure.curves) {
    for (std::size_t i = 0; i < curve.y.size(); ++i)
      table << '"' << curve.label << "\"," << curve.x_at(i) << ',' << curve.y[i] << '\n';
  }
  table.flush();
  std::ofstream script = open(folder / (figure.name + ".gp"));
  write_script(figure, script);
}

}  // namespace minty::papers
