// Lets a limit act inside long work, such as an ordering or a factorisation. The work counts what it does,
// and now and then asks a listener whether to go on.
#pragma once

#include <minty/core/status.hpp>

namespace minty::detail {

/// Thrown through the work, and caught by whoever listens.
struct Interruption {
  Status status;
};

struct Listener {
  /// Multiplications through an index from one question to the next: some hundredths of a second.
  static constexpr double period = 1e7;

  Verdict (*ask)(void* context) = nullptr;
  void* context = nullptr;
  double work = 0;  // Since the latest question.
};

/// A handle on a listener, or on none.
class Pulse {
 public:
  Pulse() = default;
  explicit Pulse(Listener& listener) : listener_(&listener) {}

  void beat(double work) const {
    if (listener_ == nullptr || (listener_->work += work) < Listener::period) return;
    listener_->work = 0;
    if (listener_->ask == nullptr) return;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    if (const Verdict verdict = listener_->ask(listener_->context)) throw Interruption{*verdict};
#endif
  }

 private:
  Listener* listener_ = nullptr;
};

}  // namespace minty::detail
