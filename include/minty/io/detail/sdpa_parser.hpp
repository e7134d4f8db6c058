// The parts of a sparse SDPA file: min cᵀx, with Σ x_i F_i − F₀ ⪰ 0.
#pragma once

#include <minty/io/detail/cone_builder.hpp>

namespace minty::detail {

class SdpaParser {
 public:
  explicit SdpaParser(std::string text)
      : text_(without_punctuation(std::move(text))), reader_(text_, "\"*#"), form_(text_) {}
  SdpaParser(const SdpaParser&) = delete;
  SdpaParser& operator=(const SdpaParser&) = delete;

  ConeFile parse() && {
    if (!reader_.next_line()) reader_.fail("the file is empty");
    variables_ = header_integer("the number of variables", 1);
    form_.declare(reader_, variables_);
    form_.variables.push_back({Domain::free, variables_});
    read_blocks();
    read_cost();
    while (reader_.next_line()) read_entry();
    // The format has no end mark, but writers give the matrices in order.
    if (!has_last_matrix_) {
      const std::string doubt =
          "the matrix " + std::to_string(variables_) + " has no entry. Is the file cut short?";
      if (last_cost_ != 0) reader_.fail(doubt);
      reader_.warn(doubt);
    }
    warn_of_integers();
    return build_cone_file(form_, reader_);
  }

 private:
  struct Block {
    Index order;
    Index start;  // Its first row.
    bool diagonal;
  };

  static std::string without_punctuation(std::string text) {
    for (char& c : text) {
      if (c == ',' || c == '(' || c == ')' || c == '{' || c == '}' || c == '=') c = ' ';
    }
    return text;
  }

  /// In the header, text may follow the numbers of a line, as in "3 = mDIM".
  void skip_label() {
    if (!parse_number(reader_.peek()) && !reader_.next_line())
      reader_.fail("the file ends inside its header. Is it cut short?");
  }

  Index header_integer(std::string_view name, Index least) {
    return reader_.integer(name, least, ConicForm::largest);
  }

  /// A list may go on over several lines.
  void next_in_list(Index done, Index count, std::string_view name) {
    if (done == 0) list_line_ = reader_.line();
    if (reader_.peek().empty() && !reader_.next_line())
      reader_.fail("the file ends after ", done, " of the ", count, " ", name, ". Is it cut short?");
  }

  void end_list(Index count, std::string_view name) const {
    if (!parse_number(reader_.peek())) return;
    if (reader_.line() == list_line_) reader_.fail("there are more ", name, " than the ", count, " declared");
    reader_.fail("the ", count, " ", name, " that begin on line ", list_line_,
                 " end inside this line. Are there too few, or too many?");
  }

  void read_blocks() {
    skip_label();
    const Index count = header_integer("the number of blocks", 1);
    skip_label();
    Index start = 0;
    for (Index k = 0; k < count; ++k) {
      next_in_list(k, count, "block sizes");
      const Index size = header_integer("the block size", -ConicForm::largest);
      if (size == 0) reader_.fail("the block size is 0");
      const Index rows = size < 0 ? -size : packed_size(size);
      form_.declare(reader_, rows);
      form_.rows.push_back({size < 0 ? Domain::nonnegative : Domain::semidefinite, rows});
      blocks_.push_back({std::abs(size), start, size < 0});
      start += rows;
    }
    end_list(count, "block sizes");
  }

  void read_cost() {
    skip_label();
    for (Index j = 0; j < variables_; ++j) {
      next_in_list(j, variables_, "costs");
      last_cost_ = reader_.number("the cost");
      form_.add_coefficient(reader_, Coefficient::objective, j, last_cost_);
    }
    end_list(variables_, "costs");
  }

  void read_entry() {
    const Index matrix = reader_.integer("the matrix", 0, variables_);
    const Block block =
        blocks_[static_cast<std::size_t>(reader_.integer("the block", 1, std::ssize(blocks_)) - 1)];
    const Index i = reader_.integer("the row", 1, block.order) - 1;
    const Index j = reader_.integer("the column", 1, block.order) - 1;
    if (block.diagonal && i != j) reader_.fail("the block is diagonal, but the entry is off its diagonal");
    const double value = reader_.number("the value");
    reader_.end_line();
    const PackedEntry entry(block.order, i, j);
    form_.add_coefficient(reader_, block.start + (block.diagonal ? i : entry.place),
                          matrix == 0 ? Coefficient::constant : matrix - 1, matrix == 0 ? -value : value,
                          entry);
    has_last_matrix_ = has_last_matrix_ || matrix == variables_;
  }

  /// Mixed-integer solvers list their integer variables in comments, under this heading.
  void warn_of_integers() {
    std::string_view rest = text_;
    for (std::size_t line = 1; !rest.empty(); ++line) {
      const std::string_view words = trim(take_line(rest));
      if (words == "*INTEGER" || words == "*INTEGER*")
        reader_.warn_at(line, "integer variables are relaxed to continuous ones");
    }
  }

  std::string text_;
  LineReader reader_;
  ConicForm form_;
  std::vector<Block> blocks_;
  Index variables_ = 0;
  std::size_t list_line_ = 0;  // Where the latest list began.
  double last_cost_ = 0;
  bool has_last_matrix_ = false;
};

}  // namespace minty::detail
