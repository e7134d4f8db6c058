// Programs with a planted answer, disguised by other units and by huge entries that change nothing. Each
// result is taken back to the plain program and checked there, with none of the solver's code.
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace program_units {
namespace {

using namespace minty;
using namespace minty::test;

constexpr Index rows = 12;
constexpr Index columns = 16;
constexpr unsigned seeds = 12;

/// Dense data, so that rows and columns are easy to add. All variables have a lower bound.
struct Data {
  MatrixXd p, a;
  VectorXd cost, row_lower, row_upper, lower, upper;
  double constant = 0;

  double objective(const VectorXd& x) const { return x.dot(p * x) / 2 + cost.dot(x); }

  void add_row(const VectorXd& entries, double low, double high) {
    a.conservativeResize(a.rows() + 1, a.cols());
    a.bottomRows(1) = entries.transpose();
    append(row_lower, low);
    append(row_upper, high);
  }

  void add_column(const VectorXd& entries, double price, double curvature, double low, double high) {
    a.conservativeResize(a.rows(), a.cols() + 1);
    a.rightCols(1) = entries;
    p.conservativeResizeLike(MatrixXd::Zero(a.cols(), a.cols()));
    p.bottomRightCorner(1, 1).setConstant(curvature);
    append(cost, price);
    append(lower, low);
    append(upper, high);
  }

  static void append(VectorXd& vector, double value) {
    vector.conservativeResize(vector.size() + 1);
    vector.tail(1).setConstant(value);
  }
};

/// A third of the rows are equalities, a third are at their upper bound, and half of the variables are at
/// zero.
struct Plain : Data {
  VectorXd x;

  Plain(bool quadratic, Status status, unsigned seed) : x(gaussian(columns, seed).cwiseMax(0)) {
    const MatrixXd root = gaussian(quadratic ? 5 : 0, columns, seed + 1);
    p = root.transpose() * root;
    a = gaussian(rows, columns, seed + 2).sparseView(seed % 20 == 0 ? 0.1 : 0.9, 1);
    VectorXd y = gaussian(rows, seed + 3).cwiseAbs();
    y.tail(rows / 3).setZero();
    const VectorXd z = (x.array() == 0).select(-gaussian(columns, seed + 4).cwiseAbs(), 0);
    cost = -(p * x + a.transpose() * y + z);
    row_lower = row_upper = a * x;
    row_lower.tail(2 * rows / 3).setConstant(-infinity);
    row_upper.tail(rows / 3).array() += 1;
    lower.setZero(columns);
    upper.setConstant(columns, infinity);
    if (status == Status::infeasible) {
      // A positive mix of the rows must be larger than they allow.
      add_row(a.transpose() * y, y.dot(row_upper) + 1, infinity);
    } else if (status == Status::unbounded) {
      // Two columns that cancel, and earn together.
      const VectorXd column = gaussian(rows, seed + 5);
      add_column(column, 1, 0, 0, infinity);
      add_column(-column, -2, 0, 0, infinity);
    }
  }
};

enum class Extra { none, loose_rows, loose_bounds, penalties, fixed_by_bounds, fixed_by_row, constant, all };

/// None of these changes the status, or the best values of the plain variables.
Data with_extra(Data data, Extra extra, Status status, double huge) {
  const auto has = [&](Extra one) { return extra == one || extra == Extra::all; };
  const double curvature = data.p.isZero() ? 0 : 1;
  const Index loose_rows = extra == Extra::all ? 3 : 10 * rows;
  if (has(Extra::loose_bounds)) data.upper.head(columns).setConstant(huge);
  for (Index j = 0; j < loose_rows && has(Extra::loose_rows); ++j)
    data.add_row(VectorXd::Unit(data.a.cols(), j % columns) + VectorXd::Unit(data.a.cols(), j / columns),
                 -infinity, huge);
  for (Index i = 0; i < 2 && has(Extra::penalties); ++i) {
    // A slack would make an infeasible model feasible, so there it only takes up room.
    const double sign = status == Status::infeasible ? 1 : -1;
    data.add_column(sign * VectorXd::Unit(data.a.rows(), rows / 3 + i), huge, 0, 0, infinity);
  }
  if (has(Extra::fixed_by_bounds)) {
    // No larger than this, or the row's bound would lose the digits that the answer needs.
    const double value = std::min(huge, 1e8);
    data.add_column(VectorXd::Unit(data.a.rows(), 0), 1, curvature, value, value);
    data.row_lower[0] = data.row_upper[0] += value;
  }
  if (has(Extra::fixed_by_row)) {
    data.add_column(VectorXd::Zero(data.a.rows()), 1, curvature, 0, infinity);
    data.add_row(VectorXd::Unit(data.a.cols(), data.a.cols() - 1), huge, huge);
  }
  if (has(Extra::constant)) data.constant = huge;
  return data;
}

struct Change {
  double of_x = 1;
  double of_objective = 1;
  double of_one_row = 1;
  double of_one_column = 1;
  double spread = 0;  // Every row and column also gets a factor 10^(spread · a normal number).
};

constexpr std::array<Change, 14> changes{{{},
                                          {.of_x = 1e-9},
                                          {.of_x = 1e9},
                                          {.of_objective = 1e-9},
                                          {.of_objective = 1e9},
                                          {1e-9, 1e-9},
                                          {1e9, 1e9},
                                          {1e-9, 1e9},
                                          {1e9, 1e-9},
                                          {.of_one_row = 1e-9},
                                          {.of_one_row = 1e9},
                                          {.of_one_column = 1e-9},
                                          {.of_one_column = 1e9},
                                          {.spread = 3}}};

/// The same program for the variables diag(of_columns)·x, with its rows times `of_rows`.
struct Disguised {
  VectorXd of_rows, of_columns;
  Model model;

  Disguised(const Data& data, const Change& change, unsigned seed)
      : of_rows(change.of_x * Eigen::pow(10.0, change.spread * gaussian(data.a.rows(), seed + 6).array())),
        of_columns(change.of_x *
                   Eigen::pow(10.0, change.spread * gaussian(data.a.cols(), seed + 7).array())) {
    of_rows[seed / 10 % rows] *= change.of_one_row;
    of_columns[seed / 10 % columns] *= change.of_one_column;
    const VectorXd back = of_columns.cwiseInverse();
    const bool maximise = seed % 30 == 0;
    const double weight = maximise ? -change.of_objective : change.of_objective;
    model = {.P = weight * data.p.cwiseProduct(back * back.transpose()),
             .cost = weight * data.cost.cwiseProduct(back),
             .constant = weight * data.constant,
             .A = of_rows.asDiagonal() * data.a * back.asDiagonal(),
             .row_lower = of_rows.cwiseProduct(data.row_lower),
             .row_upper = of_rows.cwiseProduct(data.row_upper),
             .lower = of_columns.cwiseProduct(data.lower),
             .upper = of_columns.cwiseProduct(data.upper),
             .maximise = maximise};
  }
};

constexpr double tolerance = 1e-8;
constexpr Options options{.tolerance = tolerance};
/// Residuals bound errors only up to the conditioning of the plain program, and sums have many terms.
constexpr double accuracy = 1000 * tolerance;

/// Of the rows that were planted.
double violation(const Data& data, const VectorXd& x) {
  const VectorXd activity = data.a * x;
  const VectorXd nearest = activity.cwiseMax(data.row_lower).cwiseMin(data.row_upper);
  return (activity - nearest).head(rows).lpNorm<Eigen::Infinity>();
}

/// Farkas's lemma, for x ≥ 0.
void check_certificate(const Data& data, const VectorXd& y) {
  const VectorXd weights = y.head(data.a.rows()).normalized();
  CHECK((data.a.transpose() * weights).minCoeff() > -accuracy);
  CHECK((weights.array() < 0).select(data.row_lower, data.row_upper).cwiseMin(1e30).dot(weights) <
        -100 * accuracy);
}

void check_ray(const Data& data, const VectorXd& ray) {
  const VectorXd d = ray.normalized();
  const VectorXd image = data.a * d;
  CHECK((d.minCoeff() >= 0 && data.cost.dot(d) < -100 * accuracy && (data.p * d).norm() < accuracy));
  CHECK(data.row_upper.array().isFinite().select(image, 0).maxCoeff() < accuracy);
  CHECK(data.row_lower.array().isFinite().select(image, 0).minCoeff() > -accuracy);
}

ProgramResult result_of(const Model& model) {
  return model.P.nonZeros() > 0 ? solve(QuadraticProgram(model), options)
                                : solve(LinearProgram(model), options);
}

void check_result(const ProgramResult& r, const Plain& plain, Status status, const Data& data,
                  const Disguised& disguised) {
  const Model& model = disguised.model;
  CAPTURE(r.iterations, r.primal_residual, r.dual_residual, r.gap);
  CHECK(r.status == status);
  if (r.status != status) return;
  CHECK((r.x.array() >= model.lower.array() && r.x.array() <= model.upper.array()).all());
  const VectorXd x = r.x.cwiseQuotient(disguised.of_columns);
  if (status == Status::infeasible)
    return check_certificate(plain, r.row_certificate.cwiseProduct(disguised.of_rows));
  CHECK(violation(data, x) < accuracy);
  if (status == Status::unbounded) return check_ray(data, r.ray.cwiseQuotient(disguised.of_columns));
  CHECK(r.worst_residual() <= tolerance);
  CHECK(plain.objective(x.head(columns)) ==
        Approx(plain.objective(plain.x)).epsilon(accuracy).margin(accuracy));
}

}  // namespace

TEST_CASE("units and huge entries change neither the status of a program nor its answer") {
  const Status status = GENERATE(Status::converged, Status::infeasible, Status::unbounded);
  const bool quadratic = GENERATE(false, true);
  for (unsigned seed = 10; seed <= 10 * seeds; seed += 10) {
    const Plain plain(quadratic, status, seed);
    const double huge = seed % 40 < 20 ? 1e7 : 1e12;
    for (int extra = 0; extra <= static_cast<int>(Extra::all); ++extra) {
      const Data data = with_extra(plain, static_cast<Extra>(extra), status, huge);
      for (std::size_t change = 0; change < changes.size(); ++change) {
        CAPTURE(status, quadratic, seed, extra, change);
        const Disguised disguised(data, changes[change], seed);
        check_result(result_of(disguised.model), plain, status, data, disguised);
      }
    }
  }
}

TEST_CASE("a point halfway to a loose bound or to an idle penalty does not pass") {
  // In these the solutions or the multipliers reach that far, and interior-point iterations end in their
  // middle.
  const auto [status, seed] =
      GENERATE(std::pair{Status::converged, 180U}, std::pair{Status::converged, 1980U},
               std::pair{Status::converged, 2670U}, std::pair{Status::converged, 6020U},
               std::pair{Status::unbounded, 150U});
  const Plain plain(GENERATE(false, true), status, seed);
  const Data data = with_extra(plain, GENERATE(Extra::penalties, Extra::all), status, 1e12);
  for (std::size_t change = 0; change < changes.size(); ++change) {
    CAPTURE(seed, change);
    const Disguised disguised(data, changes[change], seed);
    check_result(result_of(disguised.model), plain, status, data, disguised);
  }
}

TEST_CASE("a program is solved again after its vectors have changed their units") {
  const auto check = [](auto program, const Plain& plain, unsigned seed) {
    for (const double unit : {1e9, 1.0, 1e-9, 1.0}) {
      // Both changes leave the matrices as they are.
      const bool quadratic = !plain.p.isZero();
      const Disguised disguised(plain, quadratic ? Change{unit, unit * unit} : Change{1, unit}, seed);
      CAPTURE(seed, unit, quadratic);
      program.set_cost(disguised.model.cost);
      program.set_row_bounds(disguised.model.row_lower, disguised.model.row_upper);
      check_result(solve(program, options), plain, Status::converged, plain, disguised);
    }
  };
  for (unsigned seed = 10; seed <= 10 * seeds; seed += 10) {
    const Plain linear(false, Status::converged, seed);
    const Plain quadratic(true, Status::converged, seed);
    check(LinearProgram(Disguised(linear, {}, seed).model), linear, seed);
    check(QuadraticProgram(Disguised(linear, {}, seed).model), linear, seed);
    check(QuadraticProgram(Disguised(quadratic, {}, seed).model), quadratic, seed);
  }
}

}  // namespace program_units
