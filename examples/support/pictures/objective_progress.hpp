// The progress of a splitting on standard error, with an objective that is computed only for the lines shown.
#pragma once

#include <Eigen/Core>
#include <functional>
#include <iostream>
#include <minty/core/observers.hpp>

namespace minty::examples {

class ObjectiveProgress {
 public:
  using Objective = std::function<double(const Eigen::MatrixXd&)>;

  explicit ObjectiveProgress(Objective objective) : objective_(std::move(objective)) {}

  template <class Step>
  void operator()(const Step& step) {
    progress_(Shown<Step>{step, objective_});
  }

 private:
  template <class Step>
  struct Shown {
    Index count() const { return step.count(); }
    double residual() const { return step.residual(); }
    double seconds() const { return step.seconds(); }
    double objective() const { return of(step.x()); }

    const Step& step;
    const Objective& of;
  };

  Objective objective_;
  Progress progress_{std::cerr};
};

}  // namespace minty::examples
