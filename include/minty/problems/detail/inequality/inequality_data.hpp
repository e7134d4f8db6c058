// The arguments of a variational inequality, checked against each other.
#pragma once

#include <memory>
#include <minty/problems/cone_constraint.hpp>
#include <minty/problems/detail/inequality/vector_field.hpp>

namespace minty::detail {

struct InequalityData {
  std::shared_ptr<VectorField> field;
  Model model;
  std::vector<ConeConstraint> constraints;
};

/// Any of the data may tell it, and all that do must agree.
inline Index count_variables(Index size_of_f, const Model& model,
                             const std::vector<ConeConstraint>& constraints) {
  Index count = size_of_f;
  std::string_view first = "F";
  const auto take = [&](std::string_view name, Index size) {
    if (size == 0) return;
    require(count == any_size || count == size, name, " is for ", size, " variables, but ", first, " is for ",
            count);
    if (std::exchange(count, size) == any_size) first = name;
  };
  take("Model::lower", model.lower.size());
  take("Model::upper", model.upper.size());
  take("Model::cost", model.cost.size());
  take("Model::A", model.A.cols());
  take("Model::P", model.P.cols());
  for (const ConeConstraint& constraint : constraints) take("the A of a constraint", constraint.A.cols());
  require(count != any_size,
          "neither F nor the model tells the number of variables, so give a Model::cost of zeros");
  return count;
}

template <class F>
InequalityData inequality_data(F op, Model model, std::vector<ConeConstraint> constraints) {
  constexpr bool is_usable = ForwardOperator<F> && std::copy_constructible<F>;
  static_assert(
      is_usable,
      "minty: F must be a forward operator that can be copied, such as Affine{M, q} or make_forward(lambda). "
      "std::ref borrows one");
  require(!model.maximise, "Model::maximise is set, but a variational inequality has no objective");
  const Index size = count_variables(size_of(op), model, constraints);
  if (model.cost.size() == 0) model.cost.setZero(size);
  std::shared_ptr<VectorField> field;
  if constexpr (is_usable) field = std::make_shared<VectorField>(vector_field(std::move(op), size));
  return {field, std::move(model), std::move(constraints)};
}

}  // namespace minty::detail
