// What an experiment produces: figures, and verdicts on what its paper claims.
#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <string>
#include <vector>

namespace minty::papers {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

struct Curve {
  std::string label;
  std::vector<double> y;
  std::vector<double> x = {};  ///< Left empty, it is 1, 2, 3, ...
  bool is_bound = false;

  /// The geometric mean of the last tenth, which evens out an oscillation.
  double late() const;
  /// Of log y against log x, by least squares over the last nine tenths.
  double slope() const;
};

struct Figure {
  std::string name;
  std::string title;
  std::string y_label;
  std::vector<Curve> curves = {};
  std::string x_label = "evaluation n";
  bool logarithmic = true;

  const Curve& operator[](const std::string& label) const;
};

struct Claim {
  std::string text;
  std::string evidence;
  bool reproduced;
};

/// The largest ratio of a measured curve to what a theorem allows it.
struct BoundCheck {
  std::string label;
  double ratio;
  double slope;

  /// The distance to a solution is itself computed, to about this accuracy.
  bool broken() const { return !(ratio <= 1 + 1e-6); }
};

struct Experiment {
  std::string title;
  std::string setting;
  std::vector<Figure> figures = {};
  std::vector<BoundCheck> checks = {};
  std::vector<Claim> claims = {};

  void check(const Curve& measured, const Curve& bound);
  /// The claim holds if curve `first` ends at least `factor` times below curve `second`.
  void claim_below(const std::string& text, const Figure& figure, const std::string& first,
                   const std::string& second, double factor = 1.1);
  /// The claim holds if the curve ends above where it began.
  void claim_diverges(const std::string& text, const Curve& curve);
};

/// Three significant digits.
std::string brief(double value);

/// Writes NAME.csv, and the gnuplot script NAME.gp that draws NAME.svg from it.
void write_figure(const Figure& figure, const std::filesystem::path& folder);
std::string report_on(const Experiment& experiment);

/// Entries from the standard normal distribution.
MatrixXd gaussian(Index rows, Index cols, unsigned seed);
inline VectorXd gaussian(Index size, unsigned seed) { return gaussian(size, 1, seed); }
/// The same, with the entries below 1.5 in size set to zero.
VectorXd sparse_gaussian(Index size, unsigned seed);
/// The n − 1 differences of n entries.
MatrixXd differences(Index n);

Experiment kim_1();
Experiment kim_2();
Experiment kim_3();
Experiment kim_4();
Experiment kim_5();
Experiment symplectic_1();
Experiment symplectic_2();
Experiment symplectic_3();
Experiment symplectic_4();
Experiment symplectic_5();
Experiment halpern_1_and_2();
Experiment halpern_3();
Experiment frb_rotation();
Experiment frb_game();
Experiment two_step_inertia();

}  // namespace minty::papers
