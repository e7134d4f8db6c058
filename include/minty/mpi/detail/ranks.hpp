// The ranks of a communicator, as the team of core/detail/team.hpp. Each message has one more entry, which
// counts the ranks that have caught an exception. So a failure costs no message of its own, and no rank is
// left waiting.
#pragma once

#include <memory>
#include <minty/core/detail/scratch.hpp>
#include <minty/core/detail/team.hpp>
#include <minty/mpi/detail/communicator.hpp>

namespace minty::detail {

/// A handle: copies share the communicator, and the failure that waits for the next message.
class Ranks {
 public:
  explicit Ranks(MPI_Comm communicator) : shared_(std::make_shared<Shared>(communicator)) {}

  int rank() const { return shared_->communicator.rank(); }
  int size() const { return shared_->communicator.size(); }

  template <Number T>
  T sum(T value) const {
    return static_cast<T>(sum(Eigen::Array<AtLeastDouble<T>, 1, 1>(static_cast<AtLeastDouble<T>>(value)))[0]);
  }

  template <class Scalar, int Count>
  Eigen::Array<Scalar, Count, 1> sum(const Eigen::Array<Scalar, Count, 1>& values) const {
    Eigen::Array<Scalar, Count + 1, 1> message;
    std::copy_n(values.data(), Count, message.data());
    exchange(message, MPI_SUM);
    return message.template head<Count>();
  }

  void add_up(Dense auto& vector) const { combine(vector, MPI_SUM); }

  template <Dense V>
  void combine(V& vector, MPI_Op operation) const {
    auto& message = shared_->buffer.of_size<ScalarOf<V>>(vector.size() + 1);
    message.head(vector.size()) = vector;
    exchange(message, operation);
    vector = message.head(vector.size());
  }

  void guard(const auto& work) const {
    try {
      work();
    } catch (const Agreed&) {
      throw;
    } catch (const std::invalid_argument& error) {
      note(error.what(), true);
    } catch (const std::exception& error) {
      note(error.what(), false);
    } catch (...) {
      note("an exception that is no std::exception", false);
    }
  }

  auto together(const auto& work) const {
    using Value = std::remove_cvref_t<decltype(work())>;
    if constexpr (std::is_void_v<Value>) {
      guard(work);
      sum(0);
    } else {
      std::optional<Value> value;
      together([&] { value.emplace(work()); });
      return std::move(*value);
    }
  }

  Certificate certify(double tolerance, const auto& solve) const {
    Certificate own;
    guard([&] { own = solve(tolerance / std::sqrt(size())); });
    const auto totals = sum(Eigen::Array2d(own.error * own.error, static_cast<double>(own.iterations)));
    return {std::sqrt(totals[0]), static_cast<Index>(totals[1])};
  }

  /// `converged` needs every rank. Any other status needs one; the gravest, which is listed last, wins.
  Verdict agree(Verdict own) const {
    using enum Status;
    constexpr std::array statuses{converged, iteration_limit, time_limit,   stopped,   stalled,
                                  unbounded, infeasible,      not_monotone, non_finite};
    Eigen::Array<double, statuses.size(), 1> votes;
    std::ranges::transform(statuses, votes.data(), [&](Status status) { return own == status ? 1 : 0; });
    votes = sum(votes);
    for (Index i = votes.size() - 1; i > 0; --i) {
      if (votes[i] > 0) return statuses[static_cast<std::size_t>(i)];
    }
    return votes[0] == size() ? Verdict(converged) : std::nullopt;
  }

  /// For values that decide which messages are sent.
  void require_same(std::string_view name, Number auto... values) const {
    constexpr int count = sizeof...(values);
    std::array<double, 2 * count + 1> extremes{static_cast<double>(values)...,
                                               -static_cast<double>(values)...};
    exchange(extremes, MPI_MAX);
    const bool same = std::equal(extremes.begin(), extremes.begin() + count, extremes.begin() + count,
                                 [](double most, double minus_least) { return most == -minus_least; });
    if (!same)
      throw AgreedError<std::invalid_argument>("minty: " + std::string(name) +
                                               " must be the same on every rank");
  }

 private:
  struct Failure {
    bool is_wrong_call;
    std::array<char, 1023> message;
  };

  struct Shared {
    explicit Shared(MPI_Comm users) : communicator(users) {}

    Communicator communicator;
    std::optional<Failure> failure;
    Scratch buffer;
  };

  void note(std::string_view message, bool is_wrong_call) const {
    if (shared_->failure) return;
    Failure& failure = shared_->failure.emplace(Failure{is_wrong_call, {}});
    message.copy(failure.message.data(), failure.message.size() - 1);
  }

  void exchange(auto& message, MPI_Op operation) const {
    using Scalar = std::remove_reference_t<decltype(message[0])>;
    const auto count = static_cast<std::size_t>(message.size());
    require(count <= std::numeric_limits<int>::max(), "x has ", count - 1,
            " entries, more than MPI can send");
    Scalar& failures = message.data()[count - 1];
    failures = !shared_->failure ? 0 : operation == MPI_MIN ? -1 : 1;
    MPI_Datatype type = std::same_as<Scalar, float>    ? MPI_FLOAT
                        : std::same_as<Scalar, double> ? MPI_DOUBLE
                                                       : MPI_LONG_DOUBLE;
    shared_->communicator.reduce(message.data(), static_cast<int>(count), type, operation);
    if (failures != 0) throw_first_failure();
  }

  [[noreturn]] void throw_first_failure() const {
    int first = shared_->failure ? rank() : size();
    Failure failure = std::exchange(shared_->failure, std::nullopt).value_or(Failure{});
    shared_->communicator.reduce(&first, 1, MPI_INT, MPI_MIN);
    shared_->communicator.broadcast(&failure, sizeof failure, first);
    std::string message = failure.message.data();
    if (size() > 1) message.append(" (on rank ").append(std::to_string(first)).append(")");
    if (failure.is_wrong_call) throw AgreedError<std::invalid_argument>(message);
    throw AgreedError<std::runtime_error>(message);
  }

  std::shared_ptr<Shared> shared_;
};

}  // namespace minty::detail
