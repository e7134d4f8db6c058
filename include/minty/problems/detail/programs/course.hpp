// One solve of a program is a few runs of the driver, its legs. They share the limits, the counts and the
// observer.
#pragma once

#include <minty/problems/detail/programs/referee.hpp>

namespace minty::detail {

/// What the observer of a program sees.
class ProgramStep {
 public:
  ProgramStep(const Summary& so_far, const ProgramResult& result) : so_far_(so_far), result_(&result) {}

  Index count() const { return so_far_.iterations; }
  double residual() const { return so_far_.residual; }
  double seconds() const { return so_far_.seconds; }
  const Eigen::VectorXd& x() const { return result_->x; }
  double objective() const { return result_->objective; }
  double primal_residual() const { return result_->primal_residual; }
  double dual_residual() const { return result_->dual_residual; }
  double gap() const { return result_->gap; }

 private:
  Summary so_far_;
  const ProgramResult* result_;
};

class Course {
 public:
  static constexpr Index unlimited = std::numeric_limits<Index>::max();

  /// The observer's type is erased, so that the methods are compiled once for all observers.
  template <class Observer>
  Course(const Options& options, Observer& observer)
      : options_(options), observer_(&observer), consult_([](const void* erased, const ProgramStep& step) {
          return consult(*static_cast<Observer*>(const_cast<void*>(erased)), step);
        }) {
    validate(options);
  }

  double tolerance() const { return options_.tolerance.value_or(1e-6); }

  /// For a leg of `most` evaluations or fewer.
  Options options(Index most) const {
    Options leg = options_;
    leg.max_iterations = std::min(most, options_.max_iterations - total_.iterations);
    if (leg.time_limit) leg.time_limit = std::max(*leg.time_limit - watch_.seconds(), 0.0);
    return leg;
  }

  /// An observer that ends a leg has ended them all.
  Verdict show(const auto& step, const ProgramResult& result) {
    const Summary so_far{.iterations = total_.iterations + step.count(),
                         .residual = step.residual(),
                         .seconds = watch_.seconds()};
    return wish_ = consult_(observer_, ProgramStep(so_far, result));
  }

  void add(const Summary& leg) {
    total_.iterations += leg.iterations;
    total_.inner_iterations += leg.inner_iterations;
    total_.restarts += leg.restarts;
    total_.residual = leg.residual;
    total_.distance_lower_bound = leg.distance_lower_bound;
  }

  Verdict limit_reached() const {
    if (wish_) return wish_;
    if (total_.iterations >= options_.max_iterations) return Status::iteration_limit;
    if (options_.time_limit && watch_.seconds() >= *options_.time_limit) return Status::time_limit;
    return std::nullopt;
  }

  Summary summary(Status status) const {
    Summary summary = total_;
    summary.status = status;
    summary.seconds = watch_.seconds();
    return summary;
  }

 private:
  Stopwatch watch_;
  Options options_;
  Summary total_;
  Verdict wish_;
  const void* observer_;
  Verdict (*consult_)(const void*, const ProgramStep&);
};

}  // namespace minty::detail
