// Each splitting turns a problem into a map T whose fixed points solve it.
#pragma once

// Resolvents alone
#include <minty/splittings/consensus.hpp>
#include <minty/splittings/douglas_rachford.hpp>
#include <minty/splittings/inclusion.hpp>
#include <minty/splittings/metric_resolvent.hpp>
#include <minty/splittings/preconditioned.hpp>

// With a cocoercive forward step
#include <minty/splittings/davis_yin.hpp>
#include <minty/splittings/fista.hpp>
#include <minty/splittings/forward_backward.hpp>
#include <minty/splittings/forward_method.hpp>

// With a Lipschitz forward step
#include <minty/splittings/extragradient.hpp>
#include <minty/splittings/frb.hpp>
#include <minty/splittings/frb_resolvent.hpp>
#include <minty/splittings/frb_stepper.hpp>
#include <minty/splittings/inertial_frb.hpp>
#include <minty/splittings/metric_frb.hpp>
#include <minty/splittings/stochastic_frb.hpp>
#include <minty/splittings/three_operator_frb.hpp>
#include <minty/splittings/tseng.hpp>

// Primal-dual methods
#include <minty/splittings/condat_vu.hpp>
#include <minty/splittings/diagonal_pdhg.hpp>
#include <minty/splittings/pdhg.hpp>
#include <minty/splittings/pdhg_steps.hpp>
#include <minty/splittings/saddle_point.hpp>
#include <minty/splittings/sum_of_terms.hpp>

// Methods of multipliers
#include <minty/splittings/admm.hpp>
#include <minty/splittings/alm.hpp>
#include <minty/splittings/diagonal_admm.hpp>
#include <minty/splittings/inequality_alm.hpp>
#include <minty/splittings/proximal_multipliers.hpp>
#include <minty/splittings/subproblem.hpp>
#include <minty/splittings/weighted_alm.hpp>

// Wrappers
#include <minty/splittings/assume_convex.hpp>
#include <minty/splittings/with_gap.hpp>
#include <minty/splittings/with_steps.hpp>
