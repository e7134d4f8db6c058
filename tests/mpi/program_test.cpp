// mpi::LinearProgram, against planted optima and the definitions of the certificates.
#include <minty/mpi/linear_program.hpp>

#include "support/sparse_program.hpp"
#include "world.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// A model with its rows divided unevenly. Of three ranks, the second owns none.
struct DividedModel {
  explicit DividedModel(const Model& given) : whole(detail::completed(given)), own(whole) {
    const Index rows = whole.A.rows();
    first = world().rank == 0 ? 0 : (rows + 2) / 3;
    count = (world().is_last() ? rows : (rows + 2) / 3) - first;
    own.A = SparseXd(whole.A.middleRows(first, count));
    own.row_lower = whole.row_lower.segment(first, count);
    own.row_upper = whole.row_upper.segment(first, count);
  }

  ProgramResult solved(const Options& options = {.tolerance = 1e-8}) const {
    return solve(mpi::LinearProgram(MPI_COMM_WORLD, own), options);
  }

  VectorXd gathered(const VectorXd& part) const {
    VectorXd all = VectorXd::Zero(whole.A.rows());
    all.segment(first, count) = part;
    MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(all.size()), MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
    return all;
  }

  Model whole, own;
  Index first = 0;
  Index count = 0;
};

}  // namespace

TEST_CASE("a shared LP reaches its planted optimum, whether few or all of its columns are common") {
  SparseProgram p({.columns = 90, .reach = 10}, 1);
  const double optimum = p.optimum();
  VectorXd units = VectorXd::LinSpaced(45, -9, 9).array().exp();
  p.model.A = SparseXd(units.asDiagonal() * SparseXd(p.model.A));
  p.model.row_lower.array() *= units.array();
  p.model.row_upper.array() *= units.array();
  p.model.upper = VectorXd::Constant(90, infinity);
  p.model.upper[3] = 1e15;
  Index largest = 0;
  p.x.maxCoeff(&largest);
  p.model.lower[largest] = p.model.upper[largest] = p.x[largest];
  // With a stride of 4, each rank's rows reach over all the columns.
  const int stride = GENERATE(1, 4);
  Eigen::PermutationMatrix<Eigen::Dynamic> deal(45);
  for (int i = 0; i < 45; ++i) deal.indices()[i] = i * stride % 45;
  p.model.A = SparseXd(deal * SparseXd(p.model.A));
  for (VectorXd* rows : {&p.model.row_lower, &p.model.row_upper, &units}) *rows = deal * *rows;

  const DividedModel divided(p.model);
  const ProgramResult r = divided.solved();
  REQUIRE(r.status == Status::converged);
  CHECK(r.objective == Approx(optimum).epsilon(1e-6));
  CHECK((p.model.cost + p.model.A.transpose() * divided.gathered(r.row_dual) + r.bound_dual).norm() < 1e-6);
  CHECK((p.model.A * r.x - p.model.row_upper).cwiseQuotient(units).maxCoeff() < 1e-6);
}

TEST_CASE("the ranks follow the iterates of one") {
  const DividedModel divided(SparseProgram({.columns = 90, .reach = 10}, 2).model);
  const Options options{.tolerance = 0, .max_iterations = 150};
  const ProgramResult shared = divided.solved(options);
  const ProgramResult alone = solve(mpi::LinearProgram(MPI_COMM_SELF, divided.whole), options);
  CHECK(shared.restarts == alone.restarts);
  CHECK((shared.x - alone.x).norm() < 1e-8);
}

TEST_CASE("a shared LP proves infeasibility across ranks, and finds a ray only where no rank blocks it") {
  Model model{.cost = VectorXd{{-1, 0}},
              .A = MatrixXd{{1, -1}, {1, -1}},
              .row_lower = VectorXd{{-infinity, 2}},
              .row_upper = VectorXd{{1, infinity}},
              .lower = VectorXd::Zero(2)};
  const DividedModel apart(model);
  const ProgramResult infeasible = apart.solved();
  REQUIRE(infeasible.status == Status::infeasible);
  const VectorXd y = apart.gathered(infeasible.row_certificate);
  CHECK((std::abs(y.sum()) < 1e-8 && y[0] + 2 * y[1] < -0.5));

  model.row_lower[1] = 0;
  const ProgramResult unbounded = DividedModel(model).solved();
  REQUIRE(unbounded.status == Status::unbounded);
  CHECK((unbounded.ray - VectorXd::Constant(2, std::sqrt(0.5))).norm() < 1e-8);
  CHECK(std::abs(unbounded.x[0] - unbounded.x[1] - 0.5) < 0.5 + 1e-7);

  model.A = MatrixXd{{0, 1}, {-1, 0}};
  model.row_lower[1] = -3;
  CHECK(DividedModel(model).solved().objective == Approx(-3));
  CHECK(DividedModel({}).solved().status == Status::converged);
}

TEST_CASE("one rank's limit, stop or bad data is that of every rank of a shared LP") {
  DividedModel divided(SparseProgram({.columns = 90, .reach = 10}, 2).model);
  mpi::LinearProgram program(MPI_COMM_WORLD, divided.own);
  const bool is_last = world().is_last();
  CHECK(solve(program, {.time_limit = is_last ? 0 : 1e3}).status == Status::time_limit);
  CHECK(solve(program, {}, [&](const auto& step) { return !is_last || step.count() < 20; }).status ==
        Status::stopped);
  CHECK(solve(program).status == Status::converged);

  if (is_last) divided.own.cost[5] += 1;
  if (world().size > 1) CHECK_THROWS_WITH(divided.solved(), contains("the cost must be the same"));
  if (is_last) divided.own.A.coeffRef(0, 0) = infinity;
  CHECK_THROWS_WITH(divided.solved(), contains("A has inf"));
}
