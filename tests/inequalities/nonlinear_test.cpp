// Nonlinear inequalities: published solutions, and each way to a Jacobian.
#include "inequalities/published.hpp"
#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::nonlinear_inequalities {
namespace {

const Options tight{.tolerance = 1e-9};

/// A published F in other units. It counts its calls, and those outside the bounds.
struct Watched {
  const Published* given;
  double of_x = 1;
  double of_f = 1;
  Index calls = 0;
  Index jacobian_calls = 0;
  Index trespasses = 0;

  Model model() const {
    Model model = given->model;
    for (VectorXd* bounds : {&model.lower, &model.row_lower, &model.row_upper}) *bounds *= of_x;
    return model;
  }

  void apply(const VectorXd& x, VectorXd& out) {
    ++calls;
    watch(x);
    given->apply(x / of_x, out);
    out *= of_f;
  }

  MatrixXd jacobian(const VectorXd& x) {
    ++jacobian_calls;
    watch(x);
    return of_f / of_x * given->jacobian(x / of_x);
  }

  void watch(const VectorXd& x) {
    const VectorXd& lower = given->model.lower;
    if (!x.allFinite() || (lower.size() > 0 && (x.array() < of_x * lower.array()).any())) ++trespasses;
  }
};

TEST_CASE("published inequalities are solved from no start and from a far one, in any units") {
  const auto [of_x, of_f] = GENERATE(table<double, double>({{1, 1}, {1e-6, 1e9}, {1e6, 1e-9}, {1e-6, 1e-9}}));
  const bool has_jacobian = GENERATE(false, true);
  const bool is_far = GENERATE(false, true);
  for (const Published& published : published_inequalities()) {
    CAPTURE(published.name, of_x, of_f, has_jacobian, is_far);
    Watched f{&published, of_x, of_f};
    const auto values = make_forward([&](const VectorXd& x, VectorXd& out) { f.apply(x, out); });
    VariationalInequality problem = has_jacobian
                                        ? VariationalInequality(std::ref(f), f.model(), published.cones)
                                        : VariationalInequality(values, f.model(), published.cones);
    if (is_far) problem.set_start(VectorXd::Constant(published.size(), of_x * published.far));
    const ProgramResult& result = solve(problem, tight);
    CHECK(result.status == Status::converged);
    CHECK(published.distance(result.x / of_x) <= published.digits);
    CHECK(f.trespasses == 0);
    CHECK(result.operator_calls == f.calls);
    CHECK(result.jacobian_calls == f.jacobian_calls);
    if (published.is_monotone) CHECK(problem.warning().empty());
  }
}

/// A flow along a chain, with a cubic drag. Its inequality on x ≥ 0 has the solution `point`.
struct Chain {
  explicit Chain(Index n) : point(gaussian(n, 1).cwiseMax(0)), offset(VectorXd::Zero(n)) {
    VectorXd value(n);
    apply(point, value);
    offset = (point.array() == 0).cast<double>().matrix() - value;
  }

  void apply(const VectorXd& x, VectorXd& out) const {
    const Index n = x.size();
    out = 3 * x + x.cwiseProduct(x.cwiseAbs2()) + offset;
    out.tail(n - 1) -= 2 * x.head(n - 1);
    out.head(n - 1) -= x.tail(n - 1) / 2;
  }

  SparseXd derivative(const VectorXd& x) const {
    std::vector<Eigen::Triplet<double, Index>> entries;
    for (Index i = 0; i < x.size(); ++i) {
      entries.emplace_back(i, i, 3 + 3 * x[i] * x[i]);
      if (i > 0) entries.insert(entries.end(), {{i, i - 1, -2}, {i - 1, i, -0.5}});
    }
    SparseXd matrix(x.size(), x.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  ProgramResult solved(auto op) const {
    ProgramResult result = solve(VariationalInequality(op, {.lower = VectorXd::Zero(point.size())}), tight);
    CHECK(result.status == Status::converged);
    CHECK((result.x - point).lpNorm<Eigen::Infinity>() < 1e-7);
    return result;
  }

  VectorXd point, offset;
};

TEST_CASE("a large F takes Newton steps by its Jacobian or its pattern, and first-order steps without") {
  const Chain chain(1500);
  const ProgramResult by_jacobian =
      chain.solved(with_jacobian(chain, [&](const VectorXd& x) { return chain.derivative(x); }));
  const ProgramResult by_pattern = chain.solved(with_jacobian_pattern(chain, chain.derivative(chain.point)));
  const ProgramResult by_values = chain.solved(chain);
  CHECK(by_jacobian.inner_iterations == by_jacobian.iterations);
  CHECK(by_jacobian.iterations < 30);
  // Three colours.
  CHECK(by_pattern.operator_calls < 2 * (by_jacobian.operator_calls + 3 * by_jacobian.jacobian_calls));
  CHECK(by_values.inner_iterations == 0);
}

TEST_CASE("a sparse Jacobian may gain entries as x moves") {
  // The coupling sets in at x₀ = 2, and the start is below that.
  const auto f = make_forward([](const VectorXd& x, VectorXd& out) {
    out << 10 * x[0] - 30, 10 * x[1] - std::pow(std::max(x[0] - 2, 0.0), 2) - 9, x[2] - 1;
  });
  const auto jacobian = [](const VectorXd& x) {
    return SparseXd(MatrixXd{{10, 0, 0}, {-2 * std::max(x[0] - 2, 0.0), 10, 0}, {0, 0, 1}}.sparseView());
  };
  const ProgramResult result =
      solve(VariationalInequality(with_jacobian(f, jacobian), {.lower = VectorXd::Zero(3)}), tight);
  CHECK(result.status == Status::converged);
  CHECK((result.x - VectorXd{{3, 1, 1}}).norm() < 1e-8);
  CHECK(result.iterations < 15);
}

TEST_CASE("a step is shortened where F is not finite, and a start is found where it is") {
  // Two queues share 1.4 units of work, and each has the delay 1/(capacity − load). The delays end equal.
  const double unit = GENERATE(1e-6, 1.0, 1e6);
  const auto delays = make_forward([&](const VectorXd& x, VectorXd& out) {
    const Eigen::Array2d room = Eigen::Array2d(1, 0.5) - x.array() / unit;
    out = (room > 0).select(room.inverse(), std::numeric_limits<double>::quiet_NaN());
  });
  const VectorXd work{{1.4 * unit}};
  VariationalInequality queues(
      delays, {.A = MatrixXd{{1, 1}}, .row_lower = work, .row_upper = work, .lower = Vector2d(0, 0)});
  if (GENERATE(false, true)) queues.set_start(Vector2d(5 * unit, 5 * unit));
  const ProgramResult& result = solve(queues, tight);
  CHECK(result.status == Status::converged);
  CHECK((result.x / unit - Vector2d(0.95, 0.45)).norm() < 1e-7);
  CHECK(result.row_dual[0] == Approx(-20));
}

TEST_CASE("an F that is singular at its bounds is solved close to them") {
  // The logit choice: x is proportional to exp(−cost).
  const VectorXd cost{{0, 1, 5, 12}};
  const auto f =
      make_forward([&](const VectorXd& x, VectorXd& out) { out = cost.array() + x.array().log(); });
  const VectorXd one{{1}};
  const ProgramResult result = solve(
      VariationalInequality(
          f, {.A = MatrixXd::Ones(1, 4), .row_lower = one, .row_upper = one, .lower = VectorXd::Zero(4)}),
      tight);
  const VectorXd weights = (-cost).array().exp();
  CHECK(result.status == Status::converged);
  CHECK(result.x.cwiseQuotient(weights / weights.sum()).isOnes(1e-7));
}

TEST_CASE("a solve sees a change to what F refers to") {
  double b = 2;
  VariationalInequality cubic(
      make_forward([&](const VectorXd& x, VectorXd& out) { out[0] = x[0] * x[0] * x[0] + x[0] - b; }),
      {.cost = VectorXd::Zero(1)}, {}, {.newton_finish = GENERATE(true, false)});
  for (const double root : {1.0, 2.0, 4.0, -3.0}) {
    b = root * root * root + root;
    CHECK(solve(cubic, tight).x[0] == Approx(root).epsilon(1e-7));
    CHECK(cubic.warning().empty());
  }
}

TEST_CASE("a tiny F with a singular Jacobian is held to its own size") {
  const double unit = GENERATE(1e-9, 1e-15);
  for (unsigned seed = 0; seed < 1000; seed += 5) {
    const MatrixXd half = gaussian(4, 4, seed);
    const MatrixXd m =
        seed % 2 == 0 ? MatrixXd(half.col(0) * half.col(0).transpose()) : MatrixXd(half - half.transpose());
    const VectorXd point = gaussian(4, seed + 1);
    const auto plain = [&](const VectorXd& x) { return VectorXd(m * x + x.cwiseProduct(x.cwiseAbs2())); };
    const auto f =
        make_forward([&](const VectorXd& x, VectorXd& out) { out = unit * (plain(x) - plain(point)); });
    const VectorXd lower = (gaussian(4, seed + 2).array() > 0.5).select(point.array() - 1, -infinity);
    const ProgramResult result = solve(VariationalInequality(f, {.lower = lower}), tight);
    CAPTURE(unit, seed);
    CHECK((result.status == Status::converged && (result.x - point).norm() < 1e-3));
  }
}

TEST_CASE("an F that is flat where it vanishes at a bound is solved") {
  const int power = GENERATE(2, 3, 4);
  const auto f =
      make_forward([&](const VectorXd& x, VectorXd& out) { out << std::pow(x[0], power), x[1] - 3; });
  const ProgramResult result = solve(VariationalInequality(f, {.lower = Vector2d(0, 0)}), tight);
  CHECK((result.status == Status::converged && result.x[0] < 1e-6 && std::abs(result.x[1] - 3) < 1e-7));
}

TEST_CASE("a time limit acts between the calls of a Jacobian's differences") {
  VariationalInequality problem(Chain(300), {.lower = VectorXd::Zero(300)});
  // The first result also counts the constructor's calls.
  solve(problem, {.time_limit = 0});
  const ProgramResult& result = solve(problem, {.time_limit = 0});
  CHECK((result.status == Status::time_limit && result.operator_calls < 20));
}

TEST_CASE("check_jacobian passes a right one, and finds one wrong entry in any units") {
  const Published market = published_inequalities().front();
  const auto [of_x, of_f] = GENERATE(table<double, double>({{1, 1}, {1e-9, 1e9}, {1e9, 1e-9}}));
  Watched f{&market, of_x, of_f};
  const VectorXd x = of_x * market.solutions.front();
  CHECK(check_jacobian(f, x));
  const auto spoilt = [&](const auto& spoil) {
    return check_jacobian(
        with_jacobian(std::ref(f), [&](const VectorXd& at) { return MatrixXd(spoil(f.jacobian(at))); }), x);
  };
  CHECK_FALSE(spoilt([](MatrixXd j) { return j(3, 1) *= 1.1, j; }));
  CHECK_FALSE(spoilt([](const MatrixXd& j) { return MatrixXd(j.transpose()); }));
  CHECK(spoilt([](const MatrixXd& j) { return MatrixXd(j.topRows(4)); }).fault ==
        "the Jacobian has a wrong size");
  CHECK(check_jacobian(Affine{SparseXd(gaussian(4, 4, 1).sparseView())}, VectorXd::Zero(4)));
}

}  // namespace
}  // namespace minty::test::nonlinear_inequalities
