// Another path to MpsFile, which programs may include.
#pragma once

#include <minty/io/mps_file.hpp>
