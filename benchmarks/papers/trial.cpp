#include "trial.hpp"

#include <cmath>

namespace minty::papers {

void Trial::check(const Curve& measured, const Curve& bound) {
  checks.push_back({measured.label, largest_ratio(measured, bound)});
}

void Trial::claim_faster(const std::string& text, const Curve& first, const Curve& second, double factor) {
  const double ratio = end_ratio(first, second);
  claims.push_back({text, "ratio at the end", ratio, factor * ratio < 1});
}

void Trial::claim_diverges(const std::string& text, const Curve& curve) {
  const double growth = curve.late() / curve.y.front();
  claims.push_back({text, "end over start", growth, growth > 1});
}

void Trial::claim_linear(const std::string& text, const Curve& curve) {
  const std::size_t n = curve.y.size();
  const double earlier = std::log10(curve.around(n / 4) / curve.around(n / 2));
  const double later = std::log10(curve.around(n / 2) / curve.around(n));
  claims.push_back({text, "digits gained in the second half", later,
                    curve.has_converged() || (later >= 1 && later >= 1.5 * earlier)});
}

void Trial::claim_bounded(const std::string& text, const Curve& measured, const Curve& bound) {
  const BoundCheck result{text, largest_ratio(measured, bound)};
  claims.push_back({text, "largest ratio to the bound", result.ratio, !result.broken()});
}

}  // namespace minty::papers
