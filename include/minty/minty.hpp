// The whole library, but for the ready problems, the readers and MPI. Each header also stands alone.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/bound.hpp>
#include <minty/core/concepts.hpp>
#include <minty/core/inexact.hpp>
#include <minty/core/iterate.hpp>
#include <minty/core/observers.hpp>
#include <minty/core/options.hpp>
#include <minty/core/result.hpp>
#include <minty/core/solve.hpp>
#include <minty/core/status.hpp>
#include <minty/core/traits.hpp>
#include <minty/core/types.hpp>
#include <minty/linear.hpp>
#include <minty/operators.hpp>
#include <minty/policies.hpp>
#include <minty/splittings.hpp>
#include <minty/version.hpp>
