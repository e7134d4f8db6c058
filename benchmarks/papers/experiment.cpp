#include "experiment.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>
#include <sstream>
#include <stdexcept>

namespace minty::papers {
namespace {

// A value that has reached zero still has a logarithm.
double log_of(double value) { return std::log(std::max(value, 1e-40)); }

double x_of(const Curve& curve, std::size_t i) {
  return curve.x.empty() ? static_cast<double>(i + 1) : curve.x[i];
}

}  // namespace

double Curve::late() const {
  const std::size_t count = std::max<std::size_t>(y.size() / 10, 1);
  double sum = 0;
  for (std::size_t i = y.size() - count; i < y.size(); ++i) sum += log_of(y[i]);
  return std::exp(sum / static_cast<double>(count));
}

double Curve::slope() const {
  const std::size_t first = y.size() / 10;
  const auto count = static_cast<Index>(y.size() - first);
  Eigen::ArrayXd across(count);
  Eigen::ArrayXd up(count);
  for (Index i = 0; i < count; ++i) {
    across[i] = log_of(x_of(*this, first + static_cast<std::size_t>(i)));
    up[i] = log_of(y[first + static_cast<std::size_t>(i)]);
  }
  across -= across.mean();
  return (across * up).sum() / across.square().sum();
}

const Curve& Figure::operator[](const std::string& label) const {
  const auto found = std::ranges::find(curves, label, &Curve::label);
  if (found == curves.end()) throw std::logic_error(name + " has no curve " + label);
  return *found;
}

void Experiment::check(const Curve& measured, const Curve& bound) {
  double ratio = 0;
  for (std::size_t i = 0; i < measured.y.size(); ++i) {
    if (const double here = measured.y[i] / bound.y[i]; std::isnan(here) || here > ratio) ratio = here;
  }
  checks.push_back({measured.label, ratio, measured.slope()});
}

void Experiment::claim_below(const std::string& text, const Figure& figure, const std::string& first,
                             const std::string& second, double factor) {
  constexpr double rounding = 1e-24;
  const double low = figure[first].late();
  const double high = figure[second].late();
  if (std::max(low, high) > rounding) {
    claims.push_back(
        {text, figure.y_label + " ends at " + brief(low) + " against " + brief(high), factor * low < high});
    return;
  }
  const auto steps = [&](const std::string& label) {
    const auto& y = figure[label].y;
    return std::ranges::find_if(y, [](double value) { return value <= rounding; }) - y.begin() + 1;
  };
  claims.push_back({text,
                    "down to rounding after " + std::to_string(steps(first)) + " steps against " +
                        std::to_string(steps(second)),
                    steps(first) < steps(second)});
}

void Experiment::claim_diverges(const std::string& text, const Curve& curve) {
  claims.push_back({text, "from " + brief(curve.y.front()) + " to " + brief(curve.late()),
                    curve.late() > curve.y.front()});
}

std::string brief(double value) {
  std::ostringstream text;
  text.precision(3);
  text << value;
  return text.str();
}

void write_figure(const Figure& figure, const std::filesystem::path& folder) {
  std::ofstream table(folder / (figure.name + ".csv"));
  std::ofstream script(folder / (figure.name + ".gp"));
  table.exceptions(std::ios::failbit | std::ios::badbit);
  script.exceptions(std::ios::failbit | std::ios::badbit);
  table.precision(10);
  table << "curve,label,x,y\n";
  script << "set terminal svg size 720,500 font 'DejaVu Sans,12' noenhanced background 'white'\n"
         << "set output '" << figure.name << ".svg'\nset datafile separator ','\nset datafile missing NaN\n"
         << "set title \"" << figure.title << "\"\nset xlabel '" << figure.x_label << "'\nset ylabel '"
         << figure.y_label
         << "'\nset key below left Left reverse height 1 maxcols 2 font ',11'\nset grid lc '#d0d0d0'\n"
         << (figure.logarithmic ? "set logscale xy\nset format y '%.0e'\nunset mytics\nset autoscale xfix\n"
                                : "set size ratio -1\n");
  if (figure.logarithmic) {
    // A curve that diverges leaves the frame, and does not flatten the others.
    double first = 0;
    double highest = 0;
    for (const Curve& curve : figure.curves) {
      first = std::max(first, curve.y.front());
      highest = std::max(highest, std::ranges::max(curve.y));
    }
    script << "set yrange [*:" << std::min(1000 * first, 2 * highest) << "]\n";
  }
  script << "plot ";
  const std::vector<std::string> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                         "#e69f00", "#56b4e9", "#882255", "#999933"};
  std::size_t solid = 0;
  std::size_t dashed = 0;
  for (std::size_t index = 0; index < figure.curves.size(); ++index) {
    const Curve& curve = figure.curves[index];
    for (std::size_t i = 0; i < curve.y.size(); ++i) {
      table << index << ",\"" << curve.label << "\"," << x_of(curve, i) << ',' << curve.y[i] << '\n';
    }
    // A long curve is drawn from a few hundred of its points, evenly spread on the log axis.
    const bool thin = figure.logarithmic && curve.y.size() > 500;
    script << (index > 0 ? ", \\\n" : "") << "'" << figure.name << ".csv' skip 1 using 3:($1 == " << index
           << (figure.logarithmic ? " && $4 > 1e-30" : "")
           << (thin ? " && int(60 * log($3 + 1)) > int(60 * log($3))" : "")
           << " ? $4 : NaN) with lines title \"" << curve.label << "\" "
           << (curve.is_bound ? "lc 'black' lw 1.3 dt " + std::to_string(2 + dashed++)
                              : "lw 1.8 lc '" + colours[solid++ % colours.size()] + "'");
  }
  script << '\n';
}

std::string report_on(const Experiment& experiment) {
  std::string text = "## " + experiment.title + "\n\n" + experiment.setting + "\n\n";
  for (const Figure& figure : experiment.figures)
    text += "![" + figure.title + "](" + figure.name + ".svg)\n";
  text += "\n| claim | measured | reproduced |\n|---|---|---|\n";
  for (const Claim& claim : experiment.claims) {
    text +=
        "| " + claim.text + " | " + claim.evidence + " | " + (claim.reproduced ? "yes" : "**no**") + " |\n";
  }
  text += "\n| curve under a theorem | fitted log-log slope | largest ratio to its bound |\n|---|---|---|\n";
  for (const BoundCheck& check : experiment.checks) {
    text += "| " + check.label + " | " + brief(check.slope) + " | " + brief(check.ratio) +
            (check.broken() ? " **broken**" : "") + " |\n";
  }
  return text + '\n';
}

MatrixXd gaussian(Index rows, Index cols, unsigned seed) {
  std::mt19937 generator(seed);
  std::normal_distribution<double> normal;
  return MatrixXd::NullaryExpr(rows, cols, [&] { return normal(generator); });
}

VectorXd sparse_gaussian(Index size, unsigned seed) {
  return gaussian(size, seed).unaryExpr([](double entry) { return std::abs(entry) < 1.5 ? 0 : entry; });
}

MatrixXd differences(Index n) {
  MatrixXd matrix = MatrixXd::Identity(n - 1, n);
  matrix.diagonal(1).setConstant(-1);
  return matrix;
}

}  // namespace minty::papers
