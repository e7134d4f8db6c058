// Matrices side by side in one grey picture.
#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <initializer_list>

namespace minty::examples {

/// Writes a PNG in which 0 is black and 1 is white. The panels have one size, and each entry takes `zoom`²
/// pixels.
void write_panels(const std::filesystem::path& path, std::initializer_list<Eigen::MatrixXd> panels,
                  Eigen::Index zoom);

}  // namespace minty::examples
