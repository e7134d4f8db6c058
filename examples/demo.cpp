// Denoises a picture, and races every policy on it. residuals.gp plots the traces.
#include <iomanip>
#include <iostream>
#include <random>
#include <sstream>

#include "support/command_line/policy_names.hpp"
#include "support/formats/files.hpp"
#include "support/pictures/denoising.hpp"

namespace {

namespace fs = std::filesystem;
using namespace minty::examples;
using Eigen::Index;

constexpr Index race_side = 384;
constexpr Index race_iterations = 3000;
constexpr double tolerance = 1e-4;

/// The brightness of a house under the sun, with x to the right and y down, both from 0 to 1.
double scene(double x, double y) {
  const double from_middle = std::abs(x - 0.38);
  if (std::hypot(x - 0.78, y - 0.2) < 0.1) return 0.9;
  if (from_middle < 0.04 && y > 0.64 && y < 0.8) return 0.15;
  if (std::abs(from_middle - 0.12) < 0.03 && std::abs(y - 0.6) < 0.04) return 0.3;
  if (from_middle < 0.2 && y >= 0.5 && y < 0.8) return 0.8;
  if (y < 0.5 && y > 0.28 + 0.85 * from_middle) return 0.2;
  if (y > 0.72 + 0.04 * std::sin(9 * x)) return 0.3;
  return 0.45 + 0.25 * y;
}

Image grey_image(const Eigen::MatrixXd& values, int bits) {
  Image image(static_cast<std::size_t>(values.rows()), static_cast<std::size_t>(values.cols()), 1, bits);
  set_channel(image, 0, values);
  return image;
}

Image noisy_scene() {
  std::mt19937 generator(1);
  std::normal_distribution noise(0.0, 0.1);
  const auto pixel = [&](Index row, Index column) {
    return scene(static_cast<double>(column) / race_side, static_cast<double>(row) / race_side) +
           noise(generator);
  };
  return grey_image(Eigen::MatrixXd::NullaryExpr(race_side, race_side, pixel), 8);
}

/// The middle of the first channel, so that the race is short on any picture.
Image race_course(const Image& image) {
  const Eigen::MatrixXd whole = get_channel(image, 0);
  const Index rows = std::min(whole.rows(), race_side);
  const Index columns = std::min(whole.cols(), race_side);
  return grey_image(whole.block((whole.rows() - rows) / 2, (whole.cols() - columns) / 2, rows, columns),
                    image.bits);
}

void print_row(std::string_view policy, const auto& iterations, const auto& seconds, const auto& objective,
               const auto& status) {
  std::cout << std::left << std::setw(28) << policy << std::right << std::fixed << std::setprecision(3)
            << std::setw(10) << iterations << std::setw(9) << seconds << std::setw(12) << objective << "  "
            << status << '\n'
            << std::flush;
}

void race(const Image& course, double weight, const fs::path& folder) {
  std::cout << "Every policy on " << course.width << " x " << course.height
            << " pixels of one channel, to a relative duality gap of " << tolerance << ":\n\n";
  print_row("policy", "iterations", "seconds", "objective", "status");
  std::ostringstream traces;
  for (const std::string_view name : policy_names) {
    const SolverFlags flags{.policy = std::string(name),
                            .options = {.tolerance = tolerance, .max_iterations = race_iterations}};
    Image image = course;
    std::ostringstream trace;
    const Denoised result = denoise(image, weight, flags, &trace);
    print_row(name, result.iterations, result.seconds, result.objective, result.status);

    std::istringstream rows(trace.str());
    std::string row;
    std::getline(rows, row);
    if (traces.view().empty()) traces << "policy," << row << '\n';
    while (std::getline(rows, row)) traces << name << ',' << row << '\n';
  }
  write_file(folder / "residuals.csv", traces.view());
}

}  // namespace

int main(int argc, char** argv) {
  std::string picture;
  std::string output = "demo-output";
  double weight = 0.1;

  CommandLine command("demo", "Denoises a picture, and compares every policy on it.");
  command.option("PICTURE", picture, "A PNG or a JPEG; one is generated if left out");
  command.option("--output", output, "The folder for noisy.png, denoised.png and residuals.csv");
  command.option("--weight", weight, "More is smoother");

  return command.run(argc, argv, [&] {
    Image image = picture.empty() ? noisy_scene() : read_image(picture);
    const fs::path folder = output;
    fs::create_directories(folder);
    race(race_course(image), weight, folder);

    write_file(folder / "noisy.png", encode_png(image));
    const Denoised result = denoise(image, weight, {.options = {.tolerance = tolerance}});
    write_file(folder / "denoised.png", encode_png(image));
    std::cout << "\nThe whole picture, by the default policy: " << result.status << " in " << result.seconds
              << " s.\nWrote noisy.png, denoised.png and residuals.csv in " << output << '\n';
    return result.status;
  });
}
