// The sections of a CBF file.
#pragma once

#include <minty/io/detail/cbf_cones.hpp>
#include <minty/io/detail/cone_builder.hpp>

namespace minty::detail {

/// The text must outlive it.
class CbfParser {
 public:
  explicit CbfParser(std::string_view text) : reader_(text, "#"), form_(text) {}

  ConeFile parse() && {
    if (!reader_.next_line()) reader_.fail("the file is empty");
    if (!spells(reader_.peek(), "VER"))
      reader_.fail("a CBF file starts with VER, but this one with ", quoted(reader_.peek()));
    do {
      if (spells(reader_.peek(), "CHANGE")) {
        reader_.warn("only the first program is read, and the changes to it are not");
        break;
      }
      read_section();
    } while (reader_.next_line());
    if (!has("OBJSENSE")) reader_.fail("the file has no OBJSENSE. Is it cut short?");
    if (!has("VAR") && !has("PSDVAR")) reader_.fail("the file has no VAR or PSDVAR. Is it cut short?");
    if ((rows_.scalars > 0 && !has("ACOORD") && !has("FCOORD")) || (rows_.packed > 0 && !has("HCOORD")))
      reader_.warn("constraints are declared, but their coefficients are not. Is the file cut short?");
    form_.variables = variables_.take_blocks();
    form_.rows = rows_.take_blocks();
    return build_cone_file(form_, reader_);
  }

 private:
  /// The variables or the rows: the scalar ones, and then each matrix, packed.
  struct Entries {
    struct Matrix {
      Index order;
      Index start;  // Among the packed entries.
    };

    std::vector<DomainBlock> blocks;
    std::vector<Matrix> matrices;
    Index scalars = 0;
    Index packed = 0;

    std::vector<DomainBlock> take_blocks() {
      for (const Matrix& matrix : matrices)
        blocks.push_back({Domain::semidefinite, packed_size(matrix.order)});
      return std::move(blocks);
    }
  };

  /// What a line of coefficients names, for its row and for its column.
  enum class Part { none, scalar, matrix };

  bool has(std::string_view keyword) const { return std::ranges::find(seen_, keyword) != seen_.end(); }

  /// Whether `word` is this keyword, whose section then begins.
  bool begins(std::string_view word, std::string_view keyword) {
    if (!spells(word, keyword)) return false;
    if (has(keyword)) reader_.fail(keyword, " is given twice");
    seen_.push_back(keyword);
    next_line();
    return true;
  }

  void next_line() {
    reader_.end_line();
    if (!reader_.next_line()) reader_.fail("the file ends inside ", seen_.back(), ". Is it cut short?");
  }

  /// Goes to the line after `done` of `count`.
  void next_item(Index done, Index count) {
    reader_.end_line();
    if (!reader_.next_line()) {
      reader_.fail("the file ends after ", done, " of the ", count, " entries of ", seen_.back(),
                   ". Is it cut short?");
    }
    if (reader_.peek().ends_with("COORD"))
      reader_.fail(seen_.back(), " ends after ", done, " of the ", count, " entries that it declares");
  }

  Index count(std::string_view name) { return reader_.integer(name, 0, ConicForm::largest); }

  void read_section() {
    const std::string_view word = reader_.word("the keyword");
    if (!read_structure(word) && !read_data(word)) {
      if (parse_number(word)) reader_.fail(seen_.back(), " has more lines than it declares");
      reader_.fail(quoted(word), " is no keyword of CBF");
    }
    reader_.end_line();
  }

  bool read_structure(std::string_view word) {
    if (begins(word, "VER")) {
      reader_.integer("the version", 1, 4);
    } else if (begins(word, "OBJSENSE")) {
      read_sense();
    } else if (begins(word, "POWCONES")) {
      read_weights(weights_);
    } else if (begins(word, "POW*CONES")) {
      read_weights(dual_weights_);
    } else if (begins(word, "VAR")) {
      read_cones(variables_);
    } else if (begins(word, "CON")) {
      read_cones(rows_);
    } else if (begins(word, "PSDVAR")) {
      read_orders(variables_);
    } else if (begins(word, "PSDCON")) {
      read_orders(rows_);
    } else if (begins(word, "INT")) {
      read_integers();
    } else {
      return false;
    }
    return true;
  }

  bool read_data(std::string_view word) {
    if (begins(word, "OBJBCOORD")) {
      form_.add_coefficient(reader_, Coefficient::objective, Coefficient::constant,
                            reader_.number("the value"));
    } else if (begins(word, "OBJACOORD")) {
      read_coefficients(Part::none, Part::scalar);
    } else if (begins(word, "OBJFCOORD")) {
      read_coefficients(Part::none, Part::matrix);
    } else if (begins(word, "ACOORD")) {
      read_coefficients(Part::scalar, Part::scalar);
    } else if (begins(word, "FCOORD")) {
      read_coefficients(Part::scalar, Part::matrix);
    } else if (begins(word, "BCOORD")) {
      read_coefficients(Part::scalar, Part::none);
    } else if (begins(word, "HCOORD")) {
      read_coefficients(Part::matrix, Part::scalar);
    } else if (begins(word, "DCOORD")) {
      read_coefficients(Part::matrix, Part::none);
    } else {
      return false;
    }
    return true;
  }

  void read_sense() {
    const std::string_view sense = reader_.word("the sense");
    form_.maximise = spells(sense, "MAX");
    if (!form_.maximise && !spells(sense, "MIN"))
      reader_.fail("the sense is ", quoted(sense), ", but must be MIN or MAX");
  }

  void read_weights(CbfWeights& table) {
    const Index cones = count("the number of cones");
    const Index total = count("the number of weights");
    Index found = 0;
    for (Index k = 0; k < cones; ++k) {
      next_item(k, cones);
      const Index size = reader_.integer("the number of weights", 1, ConicForm::largest);
      std::vector<double>& weights = table.emplace_back();
      double sum = 0;
      for (Index i = 0; i < size; ++i, ++found) {
        next_line();
        weights.push_back(reader_.number("the weight"));
        if (weights.back() <= 0) reader_.fail("the weight is ", weights.back(), ", but must be > 0");
        if (!is_finite(2 * (sum += weights.back()))) reader_.fail("the weight is too large");
      }
    }
    if (found != total)
      reader_.fail("the cones have ", found, " weights, but ", seen_.back(), " declares ", total);
  }

  void read_cones(Entries& entries) {
    // The places of the matrices' entries follow from the number of scalars.
    if (has_matrix_coefficients_) reader_.fail(seen_.back(), " must come before the coefficients");
    entries.scalars = count("the number of entries");
    form_.declare(reader_, entries.scalars);
    const Index cones = count("the number of cones");
    Index found = 0;
    for (Index k = 0; k < cones && found <= entries.scalars; ++k) {
      next_item(k, cones);
      entries.blocks.push_back(read_cbf_cone(reader_, weights_, dual_weights_));
      found += entries.blocks.back().size;
    }
    if (found != entries.scalars)
      reader_.fail("the cones have ", found, " entries, but ", seen_.back(), " declares ", entries.scalars);
  }

  void read_orders(Entries& entries) {
    const Index matrices = count("the number of matrices");
    for (Index k = 0; k < matrices; ++k) {
      next_item(k, matrices);
      const Index order = reader_.integer("the order", 1, ConicForm::largest);
      form_.declare(reader_, packed_size(order));
      entries.matrices.push_back({order, entries.packed});
      entries.packed += packed_size(order);
    }
  }

  void read_integers() {
    const Index integers = count("the number of integer variables");
    for (Index k = 0; k < integers; ++k) {
      next_item(k, integers);
      reader_.integer("the variable", 0, variables_.scalars - 1);
      reader_.warn("integer variables are relaxed to continuous ones");
    }
  }

  /// Each line has the row, the column, the place in the matrix if one of them is a matrix, and the value.
  void read_coefficients(Part row_part, Part column_part) {
    const Index lines = count("the number of entries");
    for (Index k = 0; k < lines; ++k) {
      next_item(k, lines);
      Index row = read_index(row_part, rows_, "the constraint", Coefficient::objective);
      Index column = read_index(column_part, variables_, "the variable", Coefficient::constant);
      PackedEntry entry;
      if (row_part == Part::matrix) entry = read_place(rows_, row);
      if (column_part == Part::matrix) entry = read_place(variables_, column);
      form_.add_coefficient(reader_, row, column, reader_.number("the value"), entry);
    }
  }

  Index read_index(Part part, const Entries& entries, std::string_view name, Index otherwise) {
    if (part == Part::none) return otherwise;
    return reader_.integer(name, 0,
                           (part == Part::scalar ? entries.scalars : std::ssize(entries.matrices)) - 1);
  }

  /// Turns `index` from that of a matrix into that of its entry.
  PackedEntry read_place(const Entries& entries, Index& index) {
    const Entries::Matrix matrix = entries.matrices[static_cast<std::size_t>(index)];
    const Index i = reader_.integer("the row in the matrix", 0, matrix.order - 1);
    const Index j = reader_.integer("the column in the matrix", 0, matrix.order - 1);
    const PackedEntry entry(matrix.order, i, j);
    index = entries.scalars + matrix.start + entry.place;
    has_matrix_coefficients_ = true;
    return entry;
  }

  LineReader reader_;
  ConicForm form_;
  Entries variables_, rows_;
  CbfWeights weights_, dual_weights_;
  std::vector<std::string_view> seen_;
  bool has_matrix_coefficients_ = false;
};

}  // namespace minty::detail
