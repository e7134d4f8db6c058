// Solves the QP of a file as it is, and as a variational inequality whose F is Px. Prints how they compare.
#include <chrono>
#include <iostream>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/variational_inequality.hpp>

#include "program_file.hpp"

namespace {

/// The fastest of a few runs, with the set-up in its seconds.
minty::ProgramResult timed(const auto& build) {
  minty::ProgramResult best{{.seconds = minty::infinity}, {}, {}, {}, 0, 0, 0, 0, {}, {}};
  for (int run = 0; run < 3 && (run == 0 || best.seconds < 0.3); ++run) {
    const auto start = std::chrono::steady_clock::now();
    minty::ProgramResult result = minty::solve(build(), {.time_limit = 10});
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (result.seconds < best.seconds) best = std::move(result);
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return std::cerr << "usage: " << argv[0] << " FILE\n", 1;
  const minty::Model model = minty::QuadraticProgram(minty::bench::read_program(argv[1]).model).model();
  minty::Model rest = model;
  rest.P = {};
  const Eigen::SparseMatrix<double>& p = model.P;
  const auto program = timed([&] { return minty::QuadraticProgram(model); });
  const auto inequality =
      timed([&] { return minty::VariationalInequality(minty::Affine{std::cref(p)}, rest); });
  std::cout << std::boolalpha << R"({"solved": )" << (inequality.status == minty::Status::converged)
            << R"(, "difference": )"
            << std::abs(inequality.objective - program.objective) / (1 + std::abs(program.objective))
            << R"(, "ratio": )" << inequality.seconds / program.seconds << R"(, "iterations": [)"
            << program.iterations << ", " << inequality.iterations << "]}\n";
}
