// The command line and the output that all peers share: PROGRAM FILE TOLERANCE SECONDS OUT [METHOD].
#pragma once

#include <chrono>
#include <fstream>
#include <iostream>

#include "program_file.hpp"

namespace minty::bench {

/// A minimisation.
struct Job {
  std::filesystem::path file;
  Model model;
  ConeConstraint curved;
  double tolerance;
  double time_limit;
  std::string method;
  /// A folder that the peer may make, beside OUT.
  std::filesystem::path scratch;
};

/// The multipliers have minty's signs.
struct Answer {
  std::string status = "failed";
  Eigen::VectorXd x = {}, row_dual = {}, bound_dual = {};
  /// Of a peer that reads the file by itself.
  std::chrono::duration<double> reading = {};
};

inline void write_doubles(std::ostream& out, const Eigen::VectorXd& values) {
  out.write(reinterpret_cast<const char*>(values.data()), values.size() * std::streamsize{sizeof(double)});
}

/// Prints the status and the seconds, which leave reading out. OUT gets x and the multipliers as raw doubles.
int run_peer(int argc, char** argv, const auto& solve) {
  if (argc < 5) return std::cerr << "usage: " << argv[0] << " FILE TOLERANCE SECONDS OUT [METHOD]\n", 1;
  ConeFile file = read_program(argv[1]);
  const double sense = std::exchange(file.model.maximise, false) ? -1 : 1;
  file.model.cost *= sense;
  file.model.P *= sense;
  const Job job{argv[1],
                std::move(file.model),
                file.constraints.empty() ? ConeConstraint() : file.constraints[0],
                std::stod(argv[2]),
                std::stod(argv[3]),
                argc > 5 ? argv[5] : "",
                std::filesystem::absolute(std::string(argv[4]) + "_scratch")};
  const auto start = std::chrono::steady_clock::now();
  Answer answer = solve(job);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start - answer.reading;
  answer.row_dual *= sense;
  answer.bound_dual *= sense;
  std::cout << R"({"status": ")" << answer.status << R"(", "seconds": )" << taken.count() << "}\n";
  std::ofstream out(argv[4], std::ios::binary);
  for (const auto* vector : {&answer.x, &answer.row_dual, &answer.bound_dual}) write_doubles(out, *vector);
  return 0;
}

}  // namespace minty::bench
