// A complementarity problem through minty's VariationalInequality.
#include <minty/problems/variational_inequality.hpp>

#include "complementarity.hpp"

int main(int argc, char** argv) {
  return minty::bench::run_on_complementarity(argc, argv, [](const auto& given, Eigen::VectorXd& x) {
    minty::VariationalInequality problem(minty::Affine{std::cref(given.m), given.q},
                                         {.lower = given.lower, .upper = given.upper});
    const minty::ProgramResult& result =
        minty::solve(problem, {.tolerance = given.tolerance, .time_limit = given.time_limit});
    x = result.x;
    return to_string(result.status);
  });
}
