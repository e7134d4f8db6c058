// Flags, and the error line and exit codes that all examples share.
#pragma once

#include <functional>
#include <memory>
#include <minty/core/options.hpp>
#include <minty/core/status.hpp>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace minty::examples {

struct SolverFlags {
  std::string policy = "default";
  Options options;
  bool json = false;
};

/// A front to CLI11, which is slow to compile, so that only one file includes it.
class CommandLine {
 public:
  CommandLine(const std::string& name, const std::string& description);
  ~CommandLine();

  /// A required argument.
  void argument(const std::string& name, std::string& value, const std::string& help);
  /// What `value` holds is the default. A name without dashes is an argument that may be left out.
  void option(const std::string& name, std::string& value, const std::string& help);
  /// Such a number must be finite and at least 0.
  void option(const std::string& name, double& value, const std::string& help);
  /// One that may be repeated, with one value each time.
  void option(const std::string& name, std::vector<std::string>& values, const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);
  /// --tolerance, --policy, --max-iterations, --time-limit, --threads and --json.
  void solver_flags(SolverFlags& flags, const std::string& tolerance_help);

  /// Parses the arguments, runs `job`, and returns the exit code: 0 if it converged, 2 for another status,
  /// and 1 after an error, which becomes one line on standard error.
  int run(int argc, const char* const* argv, const std::function<Status()>& job);

 private:
  std::unique_ptr<CLI::App> app_;
};

}  // namespace minty::examples
