// g++ 12 takes the undefined lanes of its own AVX-512 intrinsics for uninitialised variables. This header
// comes first in each tuned program, and turns those warnings off for the intrinsics alone.
#pragma once

#if defined(__AVX512F__) && __GNUC__ == 12 && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif
