#include "support/command_line/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <minty/version.hpp>

#include "support/command_line/policy_names.hpp"

namespace minty::examples {
namespace {

/// CLI11 would read an empty argument as zero.
std::string refuse_empty(const std::string& text) { return text.empty() ? "the value is empty" : ""; }

/// What is no number at all is left for CLI11 to refuse.
void refuse_negative(const std::string& name, const std::string& text) {
  const double value = std::strtod(text.c_str(), nullptr);
  if (!std::isfinite(value) || value < 0)
    throw std::invalid_argument(name + " is " + text + ", but must be finite and >= 0");
}

CLI::Option* add_value(CLI::App& app, const std::string& name, auto& value, const std::string& help) {
  return app.add_option(name, value, help)->check(refuse_empty);
}

}  // namespace

CommandLine::CommandLine(const std::string& name, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, name)) {
  app_->footer("Exit code: 0 if converged, 2 if the solve ended otherwise, 1 after an error.");
  app_->set_version_flag("--version", name + " (minty) " + std::to_string(MINTY_VERSION_MAJOR) + '.' +
                                          std::to_string(MINTY_VERSION_MINOR) + '.' +
                                          std::to_string(MINTY_VERSION_PATCH));
}

CommandLine::~CommandLine() = default;

void CommandLine::argument(const std::string& name, std::string& value, const std::string& help) {
  add_value(*app_, name, value, help)->required();
}

void CommandLine::option(const std::string& name, std::string& value, const std::string& help) {
  add_value(*app_, name, value, help)->capture_default_str();
}

void CommandLine::option(const std::string& name, double& value, const std::string& help) {
  add_value(*app_, name, value, help)->capture_default_str()->each(std::bind_front(refuse_negative, name));
}

void CommandLine::option(const std::string& name, std::vector<std::string>& values, const std::string& help) {
  add_value(*app_, name, values, help)->allow_extra_args(false);
}

void CommandLine::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void CommandLine::solver_flags(SolverFlags& flags, const std::string& tolerance_help) {
  constexpr int most_threads = 1024;
  Options& options = flags.options;
  add_value(*app_, "--tolerance", options.tolerance, tolerance_help);
  option("--policy", flags.policy, "One of " + list_of_policies());
  add_value(*app_, "--max-iterations", options.max_iterations, "Stop after this many")->capture_default_str();
  add_value(*app_, "--time-limit", options.time_limit, "Stop after this many seconds");
  add_value(*app_, "--threads", options.threads, "The result is the same on any number")
      ->check(CLI::Range(1, most_threads))
      ->capture_default_str();
  flag("--json", flags.json, "Print one JSON object, and nothing else, on standard output");
}

int CommandLine::run(int argc, const char* const* argv, const std::function<Status()>& job) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file past its limit is then an error like a full disk, which is undone.
  std::string message;
  try {
    app_->parse(argc, argv);
    const Status status = job();
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
    return status == Status::converged ? 0 : 2;
  } catch (const CLI::Success& help) {
    return app_->exit(help);
  } catch (const CLI::ParseError& error) {
    message = std::string(error.what()) + " (see --help)";
  } catch (const std::bad_alloc&) {
    message = "out of memory";
  } catch (const std::exception& error) {
    message = error.what();
  }
  std::cerr << app_->get_name() << ": " << message << '\n';
  return 1;
}

}  // namespace minty::examples
