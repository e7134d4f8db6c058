// An SDPA file through CSDP, which has no time limit. Its dual is the file's program. It gives x alone.
#include "peer.hpp"
#include "support/formats/files.hpp"

// Last, since its macros have common names.
#include <csdp/declarations.h>

using namespace minty::bench;
namespace fs = std::filesystem;

namespace {

/// CSDP takes its settings from the current folder, and its program from a plain file.
class WorkingFolder {
 public:
  explicit WorkingFolder(fs::path folder) : folder_(std::move(folder)) {
    fs::create_directory(folder_);
    fs::current_path(folder_);
  }
  WorkingFolder(const WorkingFolder&) = delete;
  WorkingFolder& operator=(const WorkingFolder&) = delete;
  ~WorkingFolder() {
    fs::current_path(before_);
    fs::remove_all(folder_);
  }

 private:
  fs::path before_ = fs::current_path();
  fs::path folder_;
};

Answer solve(const Job& job) {
  if (!is_sdpa(job.file)) return {.status = "unsupported"};
  const auto start = std::chrono::steady_clock::now();
  const std::string text = minty::examples::read_maybe_gzipped(job.file);
  const WorkingFolder folder(job.scratch);
  std::string name = "program.dat-s";
  minty::examples::write_file(name, text);
  std::ofstream("param.csdp") << "axtol=" << job.tolerance << "\natytol=" << job.tolerance
                              << "\nobjtol=" << job.tolerance << "\nprintlevel=0\n";
  int order = 0;
  int variables = 0;
  blockmatrix constant{};
  double* cost = nullptr;
  constraintmatrix* terms = nullptr;
  if (read_prob(name.data(), &order, &variables, &constant, &cost, &terms, 0) != 0) return {};
  fs::remove(name);

  Answer answer{.reading = std::chrono::steady_clock::now() - start};
  blockmatrix multiplier{};
  blockmatrix slack{};
  double* x = nullptr;
  double primal = 0;
  double dual = 0;
  initsoln(order, variables, constant, cost, terms, &multiplier, &x, &slack);
  const int status =
      easy_sdp(order, variables, constant, cost, terms, 0, &multiplier, &x, &slack, &primal, &dual);
  if (status == 0) answer.status = "converged";
  if (status == 1) answer.status = "unbounded";
  if (status == 2) answer.status = "infeasible";
  answer.x = Eigen::Map<Eigen::VectorXd>(x + 1, variables);
  free_prob(order, variables, constant, cost, terms, multiplier, x, slack);
  return answer;
}

}  // namespace

int main(int argc, char** argv) { return run_peer(argc, argv, solve); }
