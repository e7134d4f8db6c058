// minty's own duplicate of a user's communicator. Its messages cannot meet the user's, and its errors come
// back as codes.
#pragma once

#include <mpi.h>

#include <array>
#include <minty/core/detail/error.hpp>
#include <stdexcept>

namespace minty::detail {

/// An exception that no guard may hold back: all ranks already have it, or no message can tell them.
struct Agreed {};

template <class Error>
struct AgreedError : Error, Agreed {
  using Error::Error;
};

inline void check_mpi(int code, std::string_view call) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  const bool is_known = MPI_Error_string(code, text.data(), &length) == MPI_SUCCESS;
  throw AgreedError<std::runtime_error>("minty: " + std::string(call) +
                                        " failed: " + (is_known ? text.data() : std::to_string(code)));
}

class Communicator {
 public:
  explicit Communicator(MPI_Comm users) {
    require(is_running(), "MPI is not running: call MPI_Init first, and MPI_Finalize last");
    require(users != MPI_COMM_NULL, "the communicator is MPI_COMM_NULL");
    check_mpi(MPI_Comm_dup(users, &own_), "MPI_Comm_dup");
    check_mpi(MPI_Comm_set_errhandler(own_, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
    check_mpi(MPI_Comm_rank(own_, &rank_), "MPI_Comm_rank");
    check_mpi(MPI_Comm_size(own_, &size_), "MPI_Comm_size");
  }

  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  /// A splitting may outlive MPI, which has then freed everything.
  ~Communicator() {
    if (is_running()) MPI_Comm_free(&own_);
  }

  int rank() const { return rank_; }
  int size() const { return size_; }

  void reduce(void* data, int count, MPI_Datatype type, MPI_Op operation) const {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, data, count, type, operation, own_), "MPI_Allreduce");
  }

  void broadcast(void* data, int bytes, int root) const {
    check_mpi(MPI_Bcast(data, bytes, MPI_BYTE, root, own_), "MPI_Bcast");
  }

 private:
  static bool is_running() {
    int begun = 0;
    int ended = 0;
    return MPI_Initialized(&begun) == MPI_SUCCESS && MPI_Finalized(&ended) == MPI_SUCCESS && begun != 0 &&
           ended == 0;
  }

  MPI_Comm own_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace minty::detail
