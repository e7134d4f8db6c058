// Functions, sets and monotone operators, and the rules that make new ones of them.
#pragma once

// Norms and penalties
#include <minty/operators/elastic_net.hpp>
#include <minty/operators/group_l2.hpp>
#include <minty/operators/l1.hpp>
#include <minty/operators/l2.hpp>
#include <minty/operators/linf.hpp>
#include <minty/operators/maximum.hpp>
#include <minty/operators/pointwise_l2.hpp>
#include <minty/operators/positive_part.hpp>
#include <minty/operators/sorted_l1.hpp>
#include <minty/operators/sparse_group.hpp>
#include <minty/operators/squared_l2.hpp>
#include <minty/operators/sum_largest.hpp>
#include <minty/operators/sum_largest_magnitudes.hpp>
#include <minty/operators/total_variation_1d.hpp>
#include <minty/operators/zero.hpp>

// Losses and other smooth or entrywise functions
#include <minty/operators/epsilon_insensitive.hpp>
#include <minty/operators/hinge.hpp>
#include <minty/operators/huber.hpp>
#include <minty/operators/kullback_leibler.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/operators/linear.hpp>
#include <minty/operators/log_barrier.hpp>
#include <minty/operators/log_sum_exp.hpp>
#include <minty/operators/logistic.hpp>
#include <minty/operators/negative_entropy.hpp>
#include <minty/operators/quadratic.hpp>
#include <minty/operators/quantile.hpp>
#include <minty/operators/squared_distance.hpp>
#include <minty/operators/squared_hinge.hpp>
#include <minty/operators/weighted_squared_distance.hpp>

// Sets
#include <minty/operators/affine_set.hpp>
#include <minty/operators/box.hpp>
#include <minty/operators/capped_simplex.hpp>
#include <minty/operators/graph.hpp>
#include <minty/operators/group_l2_ball.hpp>
#include <minty/operators/half_space.hpp>
#include <minty/operators/hyperplane.hpp>
#include <minty/operators/l1_ball.hpp>
#include <minty/operators/l2_ball.hpp>
#include <minty/operators/linf_ball.hpp>
#include <minty/operators/orthants.hpp>
#include <minty/operators/point.hpp>
#include <minty/operators/simplex.hpp>
#include <minty/operators/slab.hpp>

// Cones
#include <minty/operators/dual_cone.hpp>
#include <minty/operators/exponential_cone.hpp>
#include <minty/operators/inexact_packed_psd_cone.hpp>
#include <minty/operators/monotone_cone.hpp>
#include <minty/operators/packed_psd_cone.hpp>
#include <minty/operators/power_cone.hpp>
#include <minty/operators/psd_cone.hpp>
#include <minty/operators/rotated_cone.hpp>
#include <minty/operators/second_order_cone.hpp>

// Functions of matrices
#include <minty/operators/fantope.hpp>
#include <minty/operators/negative_log_det.hpp>
#include <minty/operators/nuclear.hpp>
#include <minty/operators/nuclear_ball.hpp>
#include <minty/operators/on_singular_values.hpp>
#include <minty/operators/spectral_ball.hpp>
#include <minty/operators/spectral_norm.hpp>

// Operators that are no subdifferentials
#include <minty/operators/affine.hpp>
#include <minty/operators/bilinear_saddle.hpp>
#include <minty/operators/skew.hpp>

// Calculus
#include <minty/operators/conjugate.hpp>
#include <minty/operators/distance_to.hpp>
#include <minty/operators/moreau_envelope.hpp>
#include <minty/operators/one_of.hpp>
#include <minty/operators/plus_quadratic.hpp>
#include <minty/operators/precomposed.hpp>
#include <minty/operators/scaled.hpp>
#include <minty/operators/separable_sum.hpp>
#include <minty/operators/through_frame.hpp>
#include <minty/operators/tilted.hpp>
#include <minty/operators/translated.hpp>
#include <minty/operators/yosida.hpp>

// Resolvents by an inner solver
#include <minty/operators/by_conjugate_gradients.hpp>
#include <minty/operators/by_dual_gradient.hpp>
#include <minty/operators/by_fista.hpp>
#include <minty/operators/intersection.hpp>
#include <minty/operators/polyhedron.hpp>

// Your own operators, and their tests
#include <minty/operators/checks.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/operators/with_jacobian.hpp>
