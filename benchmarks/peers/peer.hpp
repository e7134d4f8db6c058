// The command line and the output that all peers share: PROGRAM FILE TOLERANCE SECONDS OUT [METHOD].
#pragma once

#include <chrono>
#include <fstream>
#include <iostream>

#include "support/formats/mps_file.hpp"

namespace minty::bench {

struct Job {
  Model model;
  double tolerance;
  double time_limit;
  std::string method;
};

/// The multipliers have minty's signs.
struct Answer {
  std::string status = "failed";
  Eigen::VectorXd x = {}, row_dual = {}, bound_dual = {};
};

inline void write_doubles(std::ostream& out, const Eigen::VectorXd& values) {
  out.write(reinterpret_cast<const char*>(values.data()), values.size() * std::streamsize{sizeof(double)});
}

/// Prints the status and the seconds, which leave reading out. OUT gets x and the multipliers as raw doubles.
int run_peer(int argc, char** argv, const auto& solve) {
  if (argc < 5) return std::cerr << "usage: " << argv[0] << " FILE TOLERANCE SECONDS OUT [METHOD]\n", 1;
  const Job job{examples::read_mps_file(argv[1]).model, std::stod(argv[2]), std::stod(argv[3]),
                argc > 5 ? argv[5] : ""};
  if (job.model.maximise) return std::cerr << "the peers are given minimisations only\n", 1;
  const auto start = std::chrono::steady_clock::now();
  const Answer answer = solve(job);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << R"({"status": ")" << answer.status << R"(", "seconds": )" << taken.count() << "}\n";
  std::ofstream out(argv[4], std::ios::binary);
  for (const auto* vector : {&answer.x, &answer.row_dual, &answer.bound_dual}) write_doubles(out, *vector);
  return 0;
}

}  // namespace minty::bench
