#include "curve.hpp"

#include <algorithm>
#include <cmath>

namespace minty::papers {
namespace {

// A value that has reached zero still has a logarithm.
double log_of(double value) { return std::log(std::max(value, 1e-40)); }

}  // namespace

double Curve::around(std::size_t n) const {
  const std::size_t count = std::max<std::size_t>(n / 10, 1);
  double sum = 0;
  for (std::size_t i = n - count; i < n; ++i) sum += log_of(y[i]);
  return std::exp(sum / static_cast<double>(count));
}

double Curve::slope() const {
  const std::size_t first = y.size() / 10;
  double centre = 0;
  for (std::size_t i = first; i < y.size(); ++i) centre += log_of(x_at(i));
  centre /= static_cast<double>(y.size() - first);
  double products = 0;
  double squares = 0;
  for (std::size_t i = first; i < y.size(); ++i) {
    const double across = log_of(x_at(i)) - centre;
    products += across * log_of(y[i]);
    squares += across * across;
  }
  return products / squares;
}

double end_ratio(const Curve& first, const Curve& second) {
  const std::size_t n = std::min(first.y.size(), second.y.size());
  return first.around(n) / second.around(n);
}

double largest_ratio(const Curve& measured, const Curve& bound) {
  double ratio = measured.y[0] / bound.y[0];
  for (std::size_t i = 1; i < measured.y.size(); ++i) {
    if (const double here = measured.y[i] / bound.y[i]; std::isnan(here) || here > ratio) ratio = here;
  }
  return ratio;
}

}  // namespace minty::papers
