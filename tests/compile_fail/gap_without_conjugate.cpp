// expect: with_gap needs functions with value(x) that know their conjugates
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/splittings/pdhg.hpp>
#include <minty/splittings/with_gap.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  minty::with_gap(minty::pdhg(minty::prox::LeastSquares{A, b}, A, minty::prox::L1{}));
}
