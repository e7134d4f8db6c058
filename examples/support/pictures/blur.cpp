#include "support/pictures/blur.hpp"

#include <minty/linear/detail/fft.hpp>
#include <sstream>
#include <stdexcept>

#include "support/pictures/restoring.hpp"

namespace minty::examples {
namespace {

using Eigen::MatrixXd;

auto middle(auto& framed, const MatrixXd& picture) {
  return framed.block((framed.rows() - picture.rows()) / 2, (framed.cols() - picture.cols()) / 2,
                      picture.rows(), picture.cols());
}

/// Adds rows above and below, which lead in equal steps from the last row round to the first.
MatrixXd with_fading_rows(const MatrixXd& picture, Index kernel_rows) {
  const Index height = picture.rows();
  const Index rows = detail::fast_fft_size(height + std::max<Index>(3 * kernel_rows / 2, 16));
  const Index margin = rows - height;
  MatrixXd framed(rows, picture.cols());
  middle(framed, picture) = picture;
  for (Index i = 0; i < margin; ++i) {
    const double share = static_cast<double>(i + 1) / static_cast<double>(margin + 1);
    framed.row((margin / 2 + height + i) % rows) =
        (1 - share) * picture.row(height - 1) + share * picture.row(0);
  }
  return framed;
}

/// It reaches four standard deviations.
MatrixXd gaussian_kernel(double sigma, const Image& picture) {
  const double widest = static_cast<double>(std::max(picture.height, picture.width)) / 4;
  if (!(sigma > 0 && sigma <= widest)) {
    std::ostringstream message;
    message << "--sigma is " << sigma << ", but must be > 0 and at most " << widest
            << ", a quarter of the picture";
    throw std::invalid_argument(message.str());
  }
  const Index reach = std::lround(4 * sigma);
  Eigen::VectorXd bell(2 * reach + 1);
  for (Index i = -reach; i <= reach; ++i)
    bell[reach + i] = std::exp(-std::pow(static_cast<double>(i) / sigma, 2) / 2);
  bell /= bell.sum();
  return bell.lazyProduct(bell.transpose());
}

/// The brightness of a picture, times its opacity.
MatrixXd read_kernel(const std::filesystem::path& path, const Image& picture) {
  const Image image = read_image(path);
  if (image.height > picture.height || image.width > picture.width)
    throw std::invalid_argument("the kernel " + path.string() + " is larger than the picture");
  MatrixXd kernel = get_channel(image, 0);
  for (std::size_t channel = 1; channel < image.colours(); ++channel) kernel += get_channel(image, channel);
  if (image.has_alpha()) kernel.array() *= get_channel(image, image.colours()).array();
  if (kernel.sum() == 0)
    throw std::invalid_argument("the kernel " + path.string() + " is black, but must be light on black");
  return kernel / kernel.sum();
}

}  // namespace

void BlurFlags::add_to(CommandLine& command) {
  command.option("--sigma", sigma, "The standard deviation of a Gaussian blur, in pixels");
  command.option("--kernel", kernel, "Or a picture of the blur of one light point, which was at its centre");
}

MatrixXd BlurFlags::kernel_for(const Image& picture) const {
  if ((sigma == 0) == kernel.empty())
    throw std::invalid_argument("give either --sigma, above 0, or --kernel");
  return kernel.empty() ? gaussian_kernel(sigma, picture) : read_kernel(kernel, picture);
}

MatrixXd with_margin(const MatrixXd& blurred, const MatrixXd& kernel) {
  return with_fading_rows(with_fading_rows(blurred, kernel.rows()).transpose(), kernel.cols()).transpose();
}

void cut_margin(const MatrixXd& framed, MatrixXd& picture) { picture = middle(framed, picture); }

}  // namespace minty::examples
