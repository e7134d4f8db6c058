// Removes noise from a PNG or a JPEG by total variation.
#include "support/pictures/denoising.hpp"

int main(int argc, char** argv) {
  using namespace minty::examples;
  PictureFiles files;
  double weight = 0.1;
  SolverFlags flags;

  CommandLine command(
      "denoise", "Minimises ½‖u − f‖² + weight · Σ‖∇u‖₂ for each colour f of a picture, scaled to [0, 1].");
  files.add_to(command);
  command.option("--weight", weight, "More is smoother. Try the standard deviation of the noise");
  command.solver_flags(flags, "On the relative duality gap; 1e-4 if left out");

  return command.run(argc, argv, [&] {
    return files.convert([&](Image& image) { return denoise(image, weight, flags); }, "gap", flags.json);
  });
}
