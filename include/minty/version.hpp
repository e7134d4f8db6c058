// The version of the library. CMake reads it from here.
#pragma once

#define MINTY_VERSION_MAJOR 0
#define MINTY_VERSION_MINOR 2
#define MINTY_VERSION_PATCH 0

/// For comparisons, also in #if: 1.2.3 is 10203.
#define MINTY_VERSION (MINTY_VERSION_MAJOR * 10000 + MINTY_VERSION_MINOR * 100 + MINTY_VERSION_PATCH)
