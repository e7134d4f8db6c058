// Undoes a known blur of a PNG or a JPEG by total variation.
#include <minty/core/solve.hpp>
#include <minty/linear/convolution.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/operators/pointwise_l2.hpp>
#include <minty/splittings/pdhg.hpp>

#include "support/command_line/with_policy.hpp"
#include "support/formats/files.hpp"
#include "support/pictures/blur.hpp"
#include "support/pictures/objective_progress.hpp"
#include "support/pictures/restoring.hpp"

namespace {

using namespace minty;
using namespace minty::examples;
using Eigen::MatrixXd;

Restored deblur(MatrixXd& picture, const MatrixXd& kernel, double weight, std::string_view policy_name,
                Options options) {
  // min ½‖kernel ∗ u − blurred‖² + weight · Σ‖∇u‖₂
  const MatrixXd blurred = with_margin(picture, kernel);
  const Convolution2d blur(blurred.rows(), blurred.cols(), kernel, boundary::Periodic{});
  const prox::LeastSquares misfit{blur, blurred};
  const Gradient2d gradient(blurred.rows(), blurred.cols());
  const prox::PointwiseL2<2> variation{weight};
  auto splitting = pdhg(misfit, gradient, variation);

  const auto objective = [&](const MatrixXd& u) {
    Eigen::VectorXd edges(gradient.rows());
    gradient.apply(u, edges);
    return misfit.value(u) + variation.value(edges);
  };
  // The tolerance is per pixel. A wrong one is left as it is, for the solver to name.
  const double tolerance = options.tolerance.value_or(1e-4);
  options.tolerance = tolerance > 0 ? tolerance * std::sqrt(static_cast<double>(picture.size())) : tolerance;

  const Restarted relaxed{ProximalPoint{.relaxation = 1.9}};
  const auto result = with_policy(policy_name, relaxed, [&](const auto& policy) {
    return solve(splitting, policy, options, ObjectiveProgress(objective));
  });
  cut_margin(result.x, picture);
  return {result.status, objective(result.x), result.residual, result.iterations, result.seconds};
}

}  // namespace

int main(int argc, char** argv) {
  PictureFiles files;
  BlurFlags blur;
  double weight = 0.001;
  SolverFlags flags;

  CommandLine command(
      "deblur",
      "Minimises ½‖k ∗ u − f‖² + weight · Σ‖∇u‖₂ for each colour f of a picture, scaled to [0, 1].");
  files.add_to(command);
  blur.add_to(command);
  command.option("--weight", weight, "More is smoother. Try a tenth of the standard deviation of the noise");
  command.solver_flags(flags, "On the root mean square of the optimality conditions; 1e-4 if left out");

  const auto restore = [&](Image& image) {
    const MatrixXd kernel = blur.kernel_for(image);
    return restore_colours(image, flags.options, [&](MatrixXd& colour, const Options& options) {
      return deblur(colour, kernel, weight, flags.policy, options);
    });
  };
  return command.run(argc, argv, [&] {
    if (!blur.kernel.empty()) require_other_file(blur.kernel, files.output);
    return files.convert(restore, "residual", flags.json);
  });
}
