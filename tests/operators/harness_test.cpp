// The property harness, and proof that it bites.
#include "harness.hpp"

#include <minty/linear/make_linear_map.hpp>
#include <minty/operators/checks.hpp>
#include <minty/operators/huber.hpp>
#include <minty/operators/l2_ball.hpp>
#include <minty/operators/make_operator.hpp>
#include <sstream>

namespace minty::test {
namespace {

/// Plain draws, small and large ones, and ones with ties and zeros.
std::vector<VectorXd> sample_points(const Subject& s) {
  std::vector<VectorXd> points{VectorXd::Zero(s.size), VectorXd::Ones(s.size), -VectorXd::Ones(s.size)};
  for (unsigned seed = 10; seed < 14; ++seed) {
    const VectorXd x = gaussian(s.size, seed);
    points.insert(points.end(),
                  {s.rounded(x), s.rounded(seed % 2 == 0 ? 0.01 * x : 30 * x), x.array().round()});
  }
  return points;
}

struct Evaluation {
  VectorXd x, u;
  double step;
  double noise;  ///< How far rounding may have moved u.
  double value;  ///< At u.
};

/// Its solves have a condition number of about the step, and its value is a sum that may cancel.
bool holds_matrix(const Subject& s) { return s.forward && !s.traits.separable; }

/// u minimises f + ‖· − x‖²/(2·step), so f(w) ≥ f(u) + ⟨x − u, w − u⟩/step for all w.
bool beats(const Subject& s, const Evaluation& e, const VectorXd& w, double at_w) {
  const double at_u = e.value;
  const double sizes = 1 + e.u.norm() + w.norm();
  const double slack = e.noise * ((e.x - e.u).norm() + (w - e.u).norm()) +
                       100 * s.epsilon * (s.traits.indicator ? 0 : e.step) *
                           (std::abs(at_u) + std::abs(at_w) + (holds_matrix(s) ? sizes * sizes : sizes));
  return at_w == infinity || e.step * (at_u - at_w) + (e.x - e.u).dot(w - e.u) <= slack;
}

std::string fault_at(const Subject& s, const Evaluation& e, const std::vector<Evaluation>& others) {
  if (!e.u.allFinite()) return "the result is not finite";
  if ((s.resolvent(e.x, e.step, true) - e.u).norm() > e.noise) return "the result differs in place";
  for (const Evaluation& other : others) {
    const VectorXd moved = e.u - other.u;
    // Monotonicity of (x − u)/step, across steps. At one step, it is firm nonexpansiveness.
    const VectorXd slopes = (e.x - e.u) / e.step - (other.x - other.u) / other.step;
    const double slope_noise = e.noise / e.step + other.noise / other.step;
    if (slopes.dot(moved) <
        -(slopes.norm() * (e.noise + other.noise) + slope_noise * (moved.norm() + e.noise + other.noise)))
      return "it is not firmly nonexpansive";
  }
  const bool defined_everywhere = s.forward && (s.traits.cocoercive || !s.traits.subdifferential);
  if (defined_everywhere && e.step == 1 && !((e.u + s.forward(e.u) - e.x).norm() <= 30 * e.noise)) {
    return "apply does not match the resolvent";
  }
  if (!s.value) return "";
  if (!std::isfinite(e.value)) return "the function rejects its own prox";
  for (const Evaluation& other : others) {
    if (!beats(s, e, other.u, other.value)) return "the result is not optimal";
    const VectorXd near = s.rounded(e.u + (other.u - e.u) / 20);
    if (other.step == e.step && !beats(s, e, near, s.value(near))) return "the result is not optimal";
  }
  // Points that do not come from the operator. A set admits those within √ε of it, so it must do so by a
  // margin.
  for (const VectorXd& w : {e.x, s.rounded(e.u + 0.1 * (e.x - e.u))}) {
    const bool clearly_apart = (w - e.u).norm() > 30 * std::sqrt(s.epsilon) * (1 + w.norm());
    if (clearly_apart && !beats(s, e, w, s.value(w))) return "a nearer point is as good";
  }
  return "";
}

}  // namespace

std::string find_fault(const Subject& s) {
  std::vector<Evaluation> all;
  for (const double step : {1e-6, 1e-3, 0.3, 1.0, 7.0, 1e3, 1e6}) {
    for (const VectorXd& x : sample_points(s)) {
      const VectorXd u = s.resolvent(x, step, false);
      // The data are of size 1, so a function's terms are of size `step`.
      const double terms = s.traits.indicator ? 0 : step * (holds_matrix(s) ? 1 + u.norm() : 1);
      all.push_back(
          {x, u, step, 100 * s.epsilon * (1 + x.norm() + u.norm() + terms), s.value ? s.value(u) : 0});
    }
  }
  for (const Evaluation& e : all) {
    const std::string fault = fault_at(s, e, all);
    if (fault.empty()) continue;
    std::ostringstream text;
    text << fault << " at epsilon " << s.epsilon << ", step " << e.step << ", x = " << e.x.transpose()
         << ", result " << e.u.transpose();
    return text.str();
  }
  return "";
}

namespace {

using Formula = std::function<void(const VectorXd&, double, VectorXd&)>;

/// The value of a sound operator, with another prox.
template <class Sound>
struct Broken {
  static constexpr Traits traits = traits_of<Sound>;

  Formula formula;

  static double value(const VectorXd& x) { return Sound().value(x); }
  void resolvent(const VectorXd& x, double step, VectorXd& out) const { formula(x, step, out); }
};

template <class Sound>
std::string fault_of(const Formula& formula) {
  return find_fault(subject_of<double>(Broken<Sound>{formula}, 5));
}

void early_branch(const VectorXd& x, double step, VectorXd& out) {
  out = (x.array().abs() <= 1).select(x / (1 + step), x - step * x.cwiseSign());
}
void step_one_only(const VectorXd& x, double /*step*/, VectorXd& out) {
  prox::Huber{}.resolvent(x, 1.0, out);
}
void reads_output(const VectorXd& x, double step, VectorXd& out) {
  prox::Huber{}.resolvent(VectorXd(x + 0 * out), step, out);
}
void clears_output(const VectorXd& x, double step, VectorXd& out) {
  prox::Huber{}.resolvent(x, step, out.setZero());
}

}  // namespace

TEST_CASE("the harness finds each kind of broken operator") {
  CHECK(fault_of<prox::Huber>(early_branch) != "");
  CHECK(fault_of<prox::Huber>(step_one_only) != "");
  CHECK_THAT(fault_of<prox::Huber>(reads_output), contains("not finite"));
  CHECK_THAT(fault_of<prox::Huber>(clears_output), contains("in place"));
  CHECK_THAT(fault_of<prox::Huber>([](const VectorXd& x, double step, VectorXd& out) {
               prox::Huber{1.001}.resolvent(x, step, out);
             }),
             contains(" at epsilon"));
  CHECK_THAT(fault_of<prox::L2Ball>([](const VectorXd& x, double step, VectorXd& out) {
               prox::L2Ball{1.0001}.resolvent(x, step, out);
             }),
             contains("rejects"));
  CHECK_THAT(fault_of<prox::L2Ball>([](const VectorXd& x, double step, VectorXd& out) {
               prox::L2Ball{0.99}.resolvent(x, step, out);
             }),
             contains("nearer"));
}

TEST_CASE("the checks for a user's own code pass what is right, and name what is wrong") {
  const VectorXd x = gaussian(5, 1);
  CHECK(check_resolvent(prox::Huber{}, x));
  for (const Formula& formula :
       {Formula(early_branch), Formula(step_one_only), Formula(reads_output), Formula(clears_output)}) {
    CHECK_FALSE(check_resolvent(make_resolvent(formula), x));
  }
  CHECK(check_resolvent(make_resolvent(Formula(clears_output)), x).fault == "it is wrong in place");

  const MatrixXd a = gaussian(4, 4, 2);
  const auto product = [&](const VectorXd& v, VectorXd& out) { out = a * v; };
  CHECK(check_adjoint(a));
  CHECK_FALSE(check_adjoint(make_linear_map(4, 4, product, product)));

  struct Inflated : prox::Huber {
    double value(const VectorXd& v) const { return 1.01 * Huber::value(v); }
  };
  CHECK(check_gradient(prox::Huber{}, x));
  CHECK_FALSE(check_gradient(Inflated(), x));
}

}  // namespace minty::test
