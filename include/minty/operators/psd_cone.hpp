// The indicator of the symmetric positive semidefinite matrices, given as their n² entries.
#pragma once

#include <minty/operators/detail/on_eigenvalues.hpp>
#include <minty/operators/orthants.hpp>

namespace minty::prox {

struct PsdCone : detail::OnEigenvalues<Nonnegative> {
  PsdCone() = default;
};

}  // namespace minty::prox
