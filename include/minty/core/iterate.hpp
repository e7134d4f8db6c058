// The evaluations of a run, as a C++20 input range.
#pragma once

#include <iterator>
#include <memory>
#include <minty/core/solve.hpp>

namespace minty {
namespace detail {

template <class S, class P, class Start>
class Steps {
  using Step = Iteration<Held<S>, P, decltype(first_state(std::declval<Held<S>>(), std::declval<Start>())),
                         decltype(forms_for(std::declval<Held<S>>(), std::declval<Start>()))>;

  // On the heap, so that iterators and the map's pointer to the splitting survive a move of the range.
  struct Shared {
    Shared(S given, const P& policy, const Start& start, const Options& options)
        : splitting(std::move(given)),
          step(held(splitting), policy, first_state(held(splitting), start), options,
               forms_for(held(splitting), start)) {}

    S splitting;
    Step step;
  };

 public:
  class Iterator {
   public:
    using value_type = Step;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    explicit Iterator(Step& step) : step_(&step) {}

    const Step& operator*() const { return *step_; }
    const Step* operator->() const { return step_; }
    void operator++(int) { ++*this; }
    Iterator& operator++() {
      step_->advance(std::numeric_limits<Index>::max());
      return *this;
    }

   private:
    Step* step_ = nullptr;
  };

  Steps(S splitting, const P& policy, const Start& start, const Options& options)
      : shared_(std::make_unique<Shared>(std::move(splitting), policy, start, options)) {}

  Iterator begin() {
    return shared_->step.count() == 0 ? ++Iterator(shared_->step) : Iterator(shared_->step);
  }
  static std::unreachable_sentinel_t end() { return {}; }

 private:
  std::unique_ptr<Shared> shared_;
};

}  // namespace detail

/// Every evaluation, without end: leave by `break` or `std::views::take`. The range owns a copy of the
/// splitting, or borrows a `std::ref`. Of the options, only `check_interval`, `threads` and `inner` count.
template <Splitting S, Policy P, class Start>
auto iterate(S splitting, const P& policy, const Eigen::MatrixBase<Start>& start,
             const Options& options = {}) {
  const Options endless{.tolerance = 0,
                        .check_interval = options.check_interval.value_or(1),
                        .threads = options.threads,
                        .inner = options.inner};
  if constexpr (!detail::check_run<detail::Held<S>, P, Start>()) {
    return;
  } else if constexpr (detail::StartGivesForm<detail::Held<S>, Start>) {
    return minty::iterate(detail::lent_for(std::make_shared<S>(std::move(splitting)), start.derived()),
                          policy, start, options);
  } else {
    using Plain = detail::Kept<Start>;
    return detail::Steps<S, P, Plain>(std::move(splitting), policy, Plain(start), endless);
  }
}

template <Splitting S, Policy P>
auto iterate(S splitting, const P& policy, const Options& options = {}) {
  if constexpr (detail::check_own_start<detail::Held<S>>()) {
    const auto start = std::as_const(detail::held(splitting)).initial_state();
    return minty::iterate(std::move(splitting), policy, start, options);
  }
}

// Mistaken calls, which are refused with their cause.
detail::Refused iterate(detail::NoSplitting, detail::AnyArgument, const Options& = {});
detail::Refused iterate(detail::NoSplitting, detail::AnyArgument, detail::AnyArgument, const Options& = {});
detail::Refused iterate(detail::AnySplitting, const Options&, detail::OutOfOrder, detail::AnyArgument = {});
detail::Refused iterate(detail::AnySplitting, detail::AnyStart, detail::OutOfOrder, const Options& = {});

}  // namespace minty
