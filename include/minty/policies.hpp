// Each policy picks the next query of T from its past.
#pragma once

// For any splitting
#include <minty/policies/anderson.hpp>
#include <minty/policies/automatic.hpp>
#include <minty/policies/contractive_kim.hpp>
#include <minty/policies/dual_kim.hpp>
#include <minty/policies/general_proximal_point.hpp>
#include <minty/policies/halpern.hpp>
#include <minty/policies/kim.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/policies/symplectic.hpp>
#include <minty/policies/two_step_inertial.hpp>

// For the resolvent of a convex function
#include <minty/policies/convex_symplectic.hpp>
#include <minty/policies/guler.hpp>
#include <minty/policies/symplectic_schedules.hpp>

// Restarts, and their rules
#include <minty/policies/adaptive.hpp>
#include <minty/policies/every.hpp>
#include <minty/policies/on_increase.hpp>
#include <minty/policies/restarted.hpp>
#include <minty/policies/strongly_monotone.hpp>

// The default, and a bound under inexact resolvents
#include <minty/policies/default_policy.hpp>
#include <minty/policies/inexact_halpern_bound.hpp>
