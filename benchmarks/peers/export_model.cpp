// Writes a program to standard output as raw doubles, for the checkers: the sizes and the constant, the five
// vectors, and then A and P, each as its count of entries and their (row, column, value). If there are cones,
// their count follows, their (kind, size, alpha), and their b and A.
#include "peer.hpp"

namespace {

using minty::bench::write_doubles;

double real(minty::Index count) { return static_cast<double>(count); }

void write_count(minty::Index count) { write_doubles(std::cout, Eigen::VectorXd::Constant(1, real(count))); }

void write_matrix(const minty::detail::Sparse auto& matrix) {
  write_count(matrix.nonZeros());
  minty::detail::for_entries(matrix, [](minty::Index i, minty::Index j, double value) {
    write_doubles(std::cout, Eigen::Vector3d{real(i), real(j), value});
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return std::cerr << "usage: export_model FILE\n", 1;
  const minty::ConeFile file = minty::bench::read_program(argv[1]);
  const minty::Model& model = file.model;
  write_doubles(std::cout, Eigen::Vector4d{real(model.A.rows()), real(model.A.cols()), model.constant,
                                           model.maximise ? -1.0 : 1.0});
  for (const auto* vector : {&model.cost, &model.lower, &model.upper, &model.row_lower, &model.row_upper})
    write_doubles(std::cout, *vector);
  write_matrix(model.A);
  write_matrix(model.P);
  for (const minty::ConeConstraint& curved : file.constraints) {
    write_count(std::ssize(curved.cones));
    for (const minty::Cone& cone : curved.cones)
      write_doubles(std::cout,
                    Eigen::Vector3d{real(static_cast<int>(cone.kind)), real(cone.size), cone.alpha});
    write_doubles(std::cout, curved.b);
    write_matrix(curved.A);
  }
}
