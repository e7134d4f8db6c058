// expect: fista needs an f that is smooth on the whole space
#include <minty/operators/l1.hpp>
#include <minty/operators/log_barrier.hpp>
#include <minty/splittings/fista.hpp>

int main() { minty::fista(minty::prox::LogBarrier{}, minty::prox::L1{}); }
