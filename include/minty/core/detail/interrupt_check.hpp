// Lets a limit act inside long work, such as an ordering or a factorisation. The work counts what it does,
// and now and then asks a handler whether to go on.
#pragma once

#include <minty/core/status.hpp>

namespace minty::detail {

/// Thrown through the work, and caught by the owner of the handler.
struct Interruption {
  Status status;
};

struct InterruptHandler {
  /// Multiplications through an index from one question to the next: some hundredths of a second.
  static constexpr double period = 1e7;

  Verdict (*ask)(void* context) = nullptr;
  void* context = nullptr;
  double work = 0;                            // Since the latest question.
  Verdict (*limit)(void* context) = nullptr;  // The part of `ask` that is cheap.
};

/// It points to a handler, or to none.
class InterruptCheck {
 public:
  InterruptCheck() = default;
  explicit InterruptCheck(InterruptHandler& handler) : handler_(&handler) {}

  void poll(double work) const {
    if (handler_ == nullptr || (handler_->work += work) < InterruptHandler::period) return;
    handler_->work = 0;
    obey(handler_->ask);
  }

  /// Before work of unknown cost, such as a call of the user's code.
  void poll_limit() const {
    if (handler_ != nullptr) obey(handler_->limit);
  }

 private:
  void obey(Verdict (*question)(void*)) const {
    if (question == nullptr) return;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    if (const Verdict verdict = question(handler_->context)) throw Interruption{*verdict};
#endif
  }

  InterruptHandler* handler_ = nullptr;
};

}  // namespace minty::detail
