// The splittings whose state is divided among the ranks of a communicator. Link minty::mpi.
#pragma once

#include <minty/minty.hpp>
#include <minty/mpi/consensus.hpp>
#include <minty/mpi/pdhg.hpp>
#include <minty/mpi/together.hpp>
