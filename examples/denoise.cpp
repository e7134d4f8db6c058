// Removes noise from a PNG or a JPEG by total variation.
#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "support/command_line/report.hpp"
#include "support/formats/files.hpp"
#include "support/pictures/denoising.hpp"

namespace {

namespace fs = std::filesystem;
using namespace minty::examples;

void check_output(const fs::path& input, const fs::path& output) {
  std::string extension = output.extension().string();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  if (!extension.empty() && extension != ".png") {
    throw std::invalid_argument("OUT is " + output.string() + ", but is written as PNG, so must end in .png");
  }
  require_other_file(input, output);
}

}  // namespace

int main(int argc, char** argv) {
  std::string input;
  std::string output;
  double weight = 0.1;
  SolverFlags flags;

  CommandLine command(
      "denoise", "Minimises ½‖u − f‖² + weight · Σ‖∇u‖₂ for each colour f of a picture, scaled to [0, 1].");
  command.argument("IN", input, "A PNG or a JPEG, grey or colour");
  command.argument("OUT", output, "A PNG with the depth and the alpha of IN, written also at a limit");
  command.option("--weight", weight, "More is smoother. Try the standard deviation of the noise");
  command.solver_flags(flags, "On the relative duality gap; 1e-4 if left out");

  return command.run(argc, argv, [&] {
    check_output(input, output);
    Image image = read_image(input);
    const Denoised result = denoise(image, weight, flags);
    write_file(output, encode_png(image));
    print_report({{"status", std::string(to_string(result.status))},
                  {"objective", result.objective},
                  {"gap", result.gap},
                  {"iterations", result.iterations},
                  {"seconds", result.seconds}},
                 flags.json);
    return result.status;
  });
}
