// Watches a run that is nearly there, for a sign that it will get no further. A linear rate needs twice as
// many evaluations for all the digits as for half of them, so the watch begins after that.
#pragma once

#include <algorithm>
#include <minty/core/types.hpp>
#include <utility>

namespace minty::detail {

class StallWatch {
 public:
  struct Question {
    Index count;
    Index latest_retuning;
    double fall;         ///< A stall gains less than this factor while the run grows by half.
    bool may_be_steady;  ///< Otherwise a steady residual means that x is still on its way.
  };

  void note(Index count, double error) {
    if (from_ == 0 || count < from_) {
      earlier_ = std::min(earlier_, error);
    } else {
      lowest_ = std::min(lowest_, error);
      highest_ = std::max(highest_, error);
    }
  }

  bool sees_stall(const Question& now) {
    if (from_ == 0) from_ = 2 * now.count;
    if (now.count < from_ + from_ / 2 + shortest) return false;
    const bool stalls = (now.may_be_steady || highest_ > steady * lowest_) && now.fall * lowest_ > earlier_;
    stalls_ += stalls ? 1 : 0;
    const bool retuned = now.latest_retuning > std::exchange(from_, now.count);
    earlier_ = std::min(earlier_, std::exchange(lowest_, infinity));
    highest_ = 0;
    return stalls && stalls_ >= (retuned ? stalls_while_retuning : 1);
  }

 private:
  static constexpr Index shortest = 200;
  static constexpr double steady = 1.25;
  /// A step that is far too short also keeps the residual small, until some restarts have lengthened it.
  static constexpr int stalls_while_retuning = 4;

  Index from_ = 0;  // The count at which this watch began, if one has.
  double earlier_ = infinity;
  double lowest_ = infinity;
  double highest_ = 0;
  int stalls_ = 0;
};

}  // namespace minty::detail
