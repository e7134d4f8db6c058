#include "support/pictures/panels.hpp"

#include "support/formats/files.hpp"
#include "support/pictures/restoring.hpp"

namespace minty::examples {

void write_panels(const std::filesystem::path& path, std::initializer_list<Eigen::MatrixXd> panels,
                  Eigen::Index zoom) {
  constexpr Eigen::Index gap = 8;
  const Eigen::Index height = zoom * panels.begin()->rows();
  const Eigen::Index width = zoom * panels.begin()->cols();
  Eigen::MatrixXd sheet = Eigen::MatrixXd::Ones(height, std::ssize(panels) * (width + gap) - gap);
  Eigen::Index left = 0;
  for (const Eigen::MatrixXd& panel : panels) {
    for (Eigen::Index j = 0; j < width; ++j) {
      for (Eigen::Index i = 0; i < height; ++i) sheet(i, left + j) = panel(i / zoom, j / zoom);
    }
    left += width + gap;
  }
  Image image(static_cast<std::size_t>(sheet.rows()), static_cast<std::size_t>(sheet.cols()));
  set_channel(image, 0, sheet);
  write_file(path, encode_png(image));
}

}  // namespace minty::examples
