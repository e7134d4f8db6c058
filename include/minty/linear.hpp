// Linear maps. Any Eigen matrix is one too.
#pragma once

// Maps that store no matrix
#include <minty/linear/diagonal.hpp>
#include <minty/linear/gradient_1d.hpp>
#include <minty/linear/gradient_2d.hpp>
#include <minty/linear/identity.hpp>
#include <minty/linear/make_linear_map.hpp>

// Maps of signals and images
#include <minty/linear/boundary.hpp>
#include <minty/linear/convolution.hpp>
#include <minty/linear/fourier.hpp>
#include <minty/linear/mask.hpp>
#include <minty/linear/wavelet.hpp>

// Maps made of others
#include <minty/linear/product_map.hpp>
#include <minty/linear/scaled_map.hpp>
#include <minty/linear/stacked_map.hpp>

// A sparse matrix laid out for fast products
#include <minty/linear/sliced_matrix.hpp>

// A symmetric matrix as a vector
#include <minty/linear/packed.hpp>

// Norms and scaling
#include <minty/linear/equilibrate.hpp>
#include <minty/linear/norm_estimate.hpp>
