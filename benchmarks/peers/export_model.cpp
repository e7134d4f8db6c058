// Writes a model to standard output as raw doubles, for the checker: the sizes and the constant, the five
// vectors, and then A and P, each as its count of entries and their (row, column, value).
#include "peer.hpp"

int main(int argc, char** argv) {
  using minty::bench::write_doubles;
  if (argc != 2) return std::cerr << "usage: export_model FILE\n", 1;
  const minty::Model model = minty::examples::read_mps_file(argv[1]).model;
  const auto real = [](minty::Index count) { return static_cast<double>(count); };
  write_doubles(std::cout, Eigen::Vector4d{real(model.A.rows()), real(model.A.cols()), model.constant,
                                           model.maximise ? -1.0 : 1.0});
  for (const auto* vector : {&model.cost, &model.lower, &model.upper, &model.row_lower, &model.row_upper})
    write_doubles(std::cout, *vector);
  for (const minty::ModelMatrix* matrix : {&model.A, &model.P}) {
    write_doubles(std::cout, Eigen::VectorXd::Constant(1, real(matrix->nonZeros())));
    for (minty::Index j = 0; j < matrix->cols(); ++j) {
      for (minty::ModelMatrix::InnerIterator entry(*matrix, j); entry; ++entry) {
        write_doubles(std::cout, Eigen::Vector3d{real(entry.row()), real(j), entry.value()});
      }
    }
  }
}
