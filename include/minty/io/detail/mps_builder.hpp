// What the entries of an MPS file mean.
#pragma once

#include <minty/io/detail/model_builder.hpp>
#include <tuple>

namespace minty::detail {

class MpsBuilder : public ModelBuilder {
 public:
  std::string_view objective_name;  // Empty: the first N row.

  bool has_row(std::string_view name) const { return row_index_.contains(name); }

  void add_row(std::string_view type, std::string_view name) {
    int index = static_cast<int>(rows_.size());
    if (spells(type, "N")) {
      if (objective_name.empty()) objective_name = name;
      index = name == objective_name ? objective_row : ignored_row;
    } else if (spells(type, "E") || spells(type, "L") || spells(type, "G")) {
      rows_.push_back({.has_lower = !spells(type, "L"), .has_upper = !spells(type, "G")});
      file.row_names.emplace_back(name);
    } else {
      fail("the row type is " + quoted(type) + ", but must be N, E, L or G");
    }
    if (!row_index_.emplace(name, index).second) fail("the row " + quoted(name) + " is declared twice");
  }

  /// A blank name goes on with the column before.
  void begin_column(std::string_view name) {
    if (name.empty() && columns_.empty()) fail("the first column has no name");
    if (name.empty() || (!columns_.empty() && name == file.column_names[static_cast<std::size_t>(column_)]))
      return;
    column_ = index_of(name);
    if (is_marked_) marked_.emplace_back(column_, line);
  }

  /// The columns between two markers are integers.
  void add_marker(bool opens) {
    is_marked_ = opens;
    relax_integers();
  }

  void add_entry(std::string_view row_name, std::string_view word) {
    const int row = find(row_index_, row_name, "row");
    const double value = finite(word);
    if (!fault.empty() || row == ignored_row) return;
    int& last = row == objective_row ? last_in_objective_ : rows_[static_cast<std::size_t>(row)].last_column;
    if (std::exchange(last, column_) == column_) warn("entries that are given twice are added up");
    if (row == objective_row) column(column_).cost += value;
    if (row >= 0) add_to_matrix(row, column_, value);
  }

  void add_side(std::string_view row_name, std::string_view word, bool is_range) {
    const int index = find(row_index_, row_name, "row");
    if (index == objective_row && !is_range) file.model.constant = -finite(word);
    const double value = limit(word);
    if (!fault.empty() || index < 0) return;
    Row& row = rows_[static_cast<std::size_t>(index)];
    if (is_range) row.range = value;
    if (!is_range) row.side = value, row.line = line;
  }

  static bool takes_value(std::string_view type) {
    return !(spells(type, "FR") || spells(type, "MI") || spells(type, "PL") || spells(type, "BV"));
  }

  void add_bound(std::string_view type, std::string_view name, std::string_view word) {
    const auto is = [&](auto... keywords) { return (spells(type, keywords) || ...); };
    if (!is("LO", "UP", "FX", "FR", "MI", "PL", "BV", "LI", "UI", "SC", "SI"))
      fail(quoted(type) + " is no type of bound");
    if (name.empty()) fail("the bound names no column");
    const double value = takes_value(type) ? limit(word) : 0;
    if (!fault.empty()) return;
    if (!has_column(name)) warn_of_unused_column(name);
    Column& column = this->column(index_of(name));
    if (is("LO", "LI", "FX", "BV")) column.lower = value;
    if (is("FR", "MI")) column.lower = -infinity;
    if (is("UP", "UI", "FX", "SC", "SI")) column.upper = value;
    if (is("FR", "PL", "BV")) column.upper = is("BV") ? 1 : infinity;
    if (is("BV", "LI", "UI", "SI")) relax_integers();
    if (is("SC", "SI")) relax_semicontinuous(column);
    column.line = line;
  }

  void add_quadratic(std::string_view first, std::string_view second, std::string_view word) {
    const int i = find(column_index_, first, "column");
    const int j = find(column_index_, second, "column");
    const double value = finite(word);
    if (fault.empty()) products_.push_back({i, j, value, line});
    last_quadratic_line_ = line;
  }

  /// QMATRIX lists both entries of a pair. QUADOBJ should list one, but some tools write both there too.
  void end_quadratic(bool is_whole) {
    const bool is_triangle = !is_whole && !has_both_triangles();
    const auto any = [&](auto side) {
      return std::ranges::any_of(products_, [&](const Product& entry) { return side(entry.i, entry.j); });
    };
    if (is_whole && any(std::less{}) != any(std::greater{}))
      warn("QMATRIX must list both triangles, but has one. If that is meant, call it QUADOBJ",
           last_quadratic_line_);
    for (const Product& entry : products_) {
      add_to_hessian(entry.i, entry.j, entry.value);
      if (is_triangle && entry.i != entry.j) add_to_hessian(entry.j, entry.i, entry.value);
    }
    products_ = std::vector<Product>();
  }

  void finish() {
    if (!objective_name.empty() && !has_row(objective_name))
      fail("OBJNAME names " + quoted(objective_name) + ", which is no row");
    finish_rows();
    imply_bounds();
    ModelBuilder::finish();
    if (file.model.P.nonZeros() != std::ssize(hessian_))
      warn("the quadratic objective up to here has entries more than once, which are added up",
           last_quadratic_line_);
  }

 private:
  static constexpr int objective_row = -1;
  static constexpr int ignored_row = -2;

  struct Row {
    bool has_lower;
    bool has_upper;
    double side = 0;
    std::optional<double> range = std::nullopt;
    int last_column = -1;
    std::size_t line = 0;  // Of its side.
  };

  struct Product {
    int i;
    int j;
    double value;
    std::size_t line;
  };

  /// Whether each entry off the diagonal has its mirror image. If so, the two must agree.
  bool has_both_triangles() {
    std::vector<Product> above, below;
    for (const Product& entry : products_) {
      if (entry.i < entry.j) above.push_back(entry);
      if (entry.i > entry.j) below.push_back({entry.j, entry.i, entry.value, entry.line});
    }
    if (above.empty() || above.size() != below.size()) return false;
    const auto place = [](const Product& entry) { return std::pair(entry.i, entry.j); };
    for (auto* side : {&above, &below})
      std::ranges::sort(*side, {}, [](const Product& p) { return std::tuple(p.i, p.j, p.value); });
    if (!std::ranges::equal(above, below, {}, place, place)) return false;
    const auto [one, other] = std::ranges::mismatch(above, below, {}, &Product::value, &Product::value);
    if (one != above.end()) {
      line = std::max(one->line, other->line);
      fail("an entry of the quadratic objective is given twice, and differs between the triangles");
    }
    warn("the quadratic section has both triangles, which are read as one matrix",
         std::max(above[0].line, below[0].line));
    return true;
  }

  int find(const Names& names, std::string_view name, const std::string& kind) {
    const auto found = names.find(name);
    if (found != names.end()) return found->second;
    fail("there is no " + kind + " " + quoted(name));
    return ignored_row;
  }

  double limit(std::string_view word) {
    const std::optional<double> value = parse_number(word);
    if (!value) fail(word.empty() ? "a number is missing" : quoted(word) + " is not a number");
    return as_limit(value.value_or(0));
  }

  double finite(std::string_view word) {
    const std::optional<double> value = parse_number(word);
    if (!value || !is_finite(*value))
      fail(word.empty() ? "a number is missing" : quoted(word) + " is not a finite number");
    return value.value_or(0);
  }

  void finish_rows() {
    for (const Row& row : rows_) {
      // On an equality, the sign of the range says which side it opens.
      const bool equality = row.has_lower && row.has_upper;
      const double range = row.range.value_or(equality ? 0 : infinity);
      const bool opens_down = equality ? range < 0 : row.has_upper;
      if (opens_down)
        add_sides(is_finite(range) ? row.side - std::abs(range) : -infinity, row.side, row.line);
      if (!opens_down)
        add_sides(row.side, is_finite(range) ? row.side + std::abs(range) : infinity, row.line);
    }
  }

  void imply_bounds() {
    for (const auto& [index, at_line] : marked_) {
      if (column(index).line != 0) continue;
      column(index).binary = true;
      warn("an integer variable with no bounds lies in [0, 1]", at_line);
    }
    for (Column& column : columns_) {
      if (column.lower || column.upper >= 0) continue;
      column.lower = -infinity;
      warn("a negative upper bound with no lower bound makes the lower one minus infinity", column.line);
    }
  }

  Names row_index_;
  std::vector<Row> rows_;
  std::vector<Product> products_;                    // Of the current section.
  std::vector<std::pair<int, std::size_t>> marked_;  // Integer columns, with their lines.
  bool is_marked_ = false;
  std::size_t last_quadratic_line_ = 0;
  int column_ = 0;
  int last_in_objective_ = -1;
};

}  // namespace minty::detail
