// The command line and the files of the programs that equilibria.py runs: PROGRAM FILE TOLERANCE SECONDS OUT
// [METHOD].
#pragma once

#include <Eigen/SparseCore>
#include <chrono>
#include <fstream>
#include <iostream>

namespace minty::bench {

/// Find lower ≤ x ≤ upper where each entry of Mx + q is zero, or pushes against a bound.
struct Complementarity {
  Eigen::SparseMatrix<double> m;
  Eigen::VectorXd q, lower, upper;
  double tolerance = 0;
  double time_limit = 0;
  std::string method;
};

/// FILE holds raw doubles: the size and the count of entries; q, lower and upper; and the rows, columns and
/// values of M. `solve(problem, x)` returns a status. OUT gets x, and the seconds leave reading out.
int run_on_complementarity(int argc, char** argv, const auto& solve) {
  if (argc < 5) return std::cerr << "usage: " << argv[0] << " FILE TOLERANCE SECONDS OUT [METHOD]\n", 1;
  std::ifstream in(argv[1], std::ios::binary);
  const auto read = [&](double count) {
    Eigen::VectorXd values(static_cast<Eigen::Index>(count));
    in.read(reinterpret_cast<char*>(values.data()), values.size() * std::streamsize{sizeof(double)});
    return values;
  };
  const Eigen::VectorXd sizes = read(2);
  Complementarity problem{{},
                          read(sizes[0]),
                          read(sizes[0]),
                          read(sizes[0]),
                          std::stod(argv[2]),
                          std::stod(argv[3]),
                          argc > 5 ? argv[5] : ""};
  {
    const Eigen::VectorXi rows = read(sizes[1]).template cast<int>();
    const Eigen::VectorXi columns = read(sizes[1]).template cast<int>();
    std::vector<Eigen::Triplet<double>> entries;
    for (const double value : read(sizes[1]))
      entries.emplace_back(rows[std::ssize(entries)], columns[std::ssize(entries)], value);
    problem.m.resize(problem.q.size(), problem.q.size());
    problem.m.setFromTriplets(entries.begin(), entries.end());
  }
  Eigen::VectorXd x = Eigen::VectorXd::Zero(problem.q.size());
  const auto start = std::chrono::steady_clock::now();
  const std::string status(solve(problem, x));
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << R"({"status": ")" << status << R"(", "seconds": )" << taken.count() << "}\n";
  std::ofstream(argv[4], std::ios::binary)
      .write(reinterpret_cast<const char*>(x.data()), x.size() * std::streamsize{sizeof(double)});
  return 0;
}

}  // namespace minty::bench
