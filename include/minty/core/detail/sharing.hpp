// Several processes that each hold some rows of one matrix, with zeros for the others, and all of every
// vector. What each computes from its rows is joined; all else is the serial code, run by each.
#pragma once

#include <memory>
#include <minty/core/types.hpp>

namespace minty::detail {

/// Made with no arguments, it is one process alone, and joins nothing.
class Sharing {
 public:
  enum class Join { sum, least, largest };

  struct Processes {
    Processes() = default;
    Processes(const Processes&) = delete;
    Processes& operator=(const Processes&) = delete;
    virtual ~Processes() = default;

    virtual void join(Eigen::Map<Eigen::VectorXd> values, Join how) const = 0;
    virtual bool is_first() const = 0;
  };

  Sharing() = default;
  explicit Sharing(std::shared_ptr<const Processes> processes) : processes_(std::move(processes)) {}

  bool is_alone() const { return processes_ == nullptr; }
  /// A term that all of them know enters a sum through the first.
  bool is_first() const { return is_alone() || processes_->is_first(); }
  const Processes& processes() const { return *processes_; }

  /// Entry by entry, in place. Only doubles are ever shared.
  template <class... Vectors>
  void join([[maybe_unused]] Join how, [[maybe_unused]] Vectors&&... vectors) const {
    if constexpr ((std::same_as<ScalarOf<Vectors>, double> && ...)) {
      if (!is_alone()) (processes_->join({vectors.data(), vectors.size()}, how), ...);
    }
  }

  double largest(double own) const {
    join(Join::largest, Eigen::Map<Eigen::VectorXd>(&own, 1));
    return own;
  }

 private:
  std::shared_ptr<const Processes> processes_;
};

using Join = Sharing::Join;

}  // namespace minty::detail
