// How a camera says that its picture lies on its side.
#pragma once

#include <span>

#include "support/pictures/image.hpp"

namespace minty::examples {

/// From 1, which is upright, to 8, or none if the data give none. They may start with "Exif\0\0", as in a
/// JPEG.
std::optional<unsigned> exif_orientation(std::span<const unsigned char> data);

Image turned_upright(Image stored, unsigned orientation);

}  // namespace minty::examples
