// Work that may fail on some ranks only, such as reading a file or checking an operator's data.
#pragma once

#include <minty/mpi/detail/ranks.hpp>

namespace minty::mpi {

/// Returns work(). If that throws on any rank, every rank throws the message of the first such rank: as a
/// std::invalid_argument if it was one, and otherwise as a std::runtime_error.
auto together(MPI_Comm communicator, const std::invocable auto& work) {
  return detail::Ranks(communicator).together(work);
}

}  // namespace minty::mpi
