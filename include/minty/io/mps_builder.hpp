// What the entries of an MPS file mean.
#pragma once

#include <minty/io/detail/text.hpp>
#include <minty/problems/model.hpp>
#include <unordered_map>
#include <vector>

namespace minty {

struct MpsFile {
  std::string name;
  Model model;
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;
  /// Where the model is not quite what the file says. Each kind is reported once, with its first line.
  std::vector<std::string> warnings;
};

namespace detail {

/// After the first fault, what it holds means nothing. Names are views of the text, which must outlive it.
class MpsBuilder {
 public:
  std::size_t line = 0;
  std::string fault;
  MpsFile file;
  std::string_view objective_name;  // Empty: the first N row.

  void fail(const std::string& cause) {
    if (fault.empty()) fault = cause;
  }

  void warn(const std::string& text) { warn(text, line); }

  void warn(const std::string& text, std::size_t at_line) {
    if (std::ranges::none_of(file.warnings,
                             [&](const std::string& earlier) { return earlier.ends_with(text); })) {
      file.warnings.push_back("line " + std::to_string(at_line) + ": " + text);
    }
  }

  bool has_row(std::string_view name) const { return row_index_.contains(name); }
  bool has_column(std::string_view name) const { return column_index_.contains(name); }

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
    const auto [found, is_new] = column_index_.emplace(name, static_cast<int>(columns_.size()));
    column_ = found->second;
    if (!is_new) return;
    columns_.emplace_back();
    file.column_names.emplace_back(name);
  }

  void add_entry(std::string_view row_name, std::string_view word) {
    const int row = find(row_index_, row_name, "row");
    const double value = finite(word);
    if (!fault.empty() || row == ignored_row) return;
    int& last = row == objective_row ? last_in_objective_ : rows_[static_cast<std::size_t>(row)].last_column;
    if (std::exchange(last, column_) == column_) warn("entries that are given twice are added up");
    if (row == objective_row) columns_[static_cast<std::size_t>(column_)].cost += value;
    if (row >= 0) entries_.emplace_back(row, column_, value);
  }

  void add_side(std::string_view row_name, std::string_view word, bool is_range) {
    const int index = find(row_index_, row_name, "row");
    if (index == objective_row && !is_range) file.model.constant = -finite(word);
    const double value = limit(word);
    if (!fault.empty() || index < 0) return;
    Row& row = rows_[static_cast<std::size_t>(index)];
    if (is_range) row.range = value;
    if (!is_range) row.side = value;
  }

  static bool takes_value(std::string_view type) {
    return !(spells(type, "FR") || spells(type, "MI") || spells(type, "PL") || spells(type, "BV"));
  }

  void add_bound(std::string_view type, std::string_view name, std::string_view word) {
    const auto is = [&](auto... keywords) { return (spells(type, keywords) || ...); };
    if (!is("LO", "UP", "FX", "FR", "MI", "PL", "BV", "LI", "UI", "SC"))
      fail(quoted(type) + " is no type of bound");
    const int index = find(column_index_, name, "column");
    const double value = takes_value(type) ? limit(word) : 0;
    if (!fault.empty()) return;
    Column& column = columns_[static_cast<std::size_t>(index)];
    if (is("LO", "LI", "FX", "BV")) column.lower = value;
    if (is("FR", "MI")) column.lower = -infinity;
    if (is("UP", "UI", "FX", "SC")) column.upper = value;
    if (is("FR", "PL", "BV")) column.upper = is("BV") ? 1 : infinity;
    if (is("BV", "LI", "UI")) relax_integers();
    if (is("SC")) column.semicontinuous = true, warn("semicontinuous variables are relaxed to an interval");
    column.line = line;
  }

  void relax_integers() { warn("integer variables are relaxed to continuous ones"); }

  /// QUADOBJ lists each pair of entries once, and QMATRIX lists both.
  void add_quadratic(std::string_view first, std::string_view second, std::string_view word, bool is_whole) {
    const int i = find(column_index_, first, "column");
    const int j = find(column_index_, second, "column");
    const double value = finite(word);
    if (!fault.empty()) return;
    hessian_.emplace_back(i, j, value);
    if (!is_whole && i != j) hessian_.emplace_back(j, i, value);
  }

  void finish() {
    if (!objective_name.empty() && !has_row(objective_name))
      fail("OBJNAME names " + quoted(objective_name) + ", which is no row");
    Model& model = file.model;
    model.A.resize(std::ssize(rows_), std::ssize(columns_));
    model.A.setFromTriplets(entries_.begin(), entries_.end());
    model.P.resize(std::ssize(columns_), std::ssize(columns_));
    model.P.setFromTriplets(hessian_.begin(), hessian_.end());
    if (model.P.nonZeros() != std::ssize(hessian_))
      fail(
          "an entry of the quadratic objective is given twice; both triangles belong in QMATRIX, not in "
          "QUADOBJ");
    finish_rows();
    finish_columns();
  }

 private:
  static constexpr int objective_row = -1;
  static constexpr int ignored_row = -2;
  static constexpr double least_infinite = 1e20;  // By the format's custom, for a side or a bound.
  using Names = std::unordered_map<std::string_view, int>;

  struct Row {
    bool has_lower;
    bool has_upper;
    double side = 0;
    std::optional<double> range = std::nullopt;
    int last_column = -1;
  };

  struct Column {
    double cost = 0;
    std::optional<double> lower;
    double upper = infinity;
    bool semicontinuous = false;
    std::size_t line = 0;  // Of its last bound.
  };

  int find(const Names& names, std::string_view name, const std::string& kind) {
    const auto found = names.find(name);
    if (found != names.end()) return found->second;
    fail("there is no " + kind + " " + quoted(name));
    return ignored_row;
  }

  double limit(std::string_view word) {
    const std::optional<double> value = parse_number(word);
    if (!value) fail(word.empty() ? "a number is missing" : quoted(word) + " is not a number");
    return value && std::abs(*value) >= least_infinite ? std::copysign(infinity, *value) : value.value_or(0);
  }

  double finite(std::string_view word) {
    const std::optional<double> value = parse_number(word);
    if (!value || !is_finite(*value))
      fail(word.empty() ? "a number is missing" : quoted(word) + " is not a finite number");
    return value.value_or(0);
  }

  void finish_rows() {
    Model& model = file.model;
    model.row_lower.resize(model.A.rows());
    model.row_upper.resize(model.A.rows());
    Index i = 0;
    for (const Row& row : rows_) {
      // On an equality, the sign of the range says which side it opens.
      const bool equality = row.has_lower && row.has_upper;
      const double range = row.range.value_or(equality ? 0 : infinity);
      const bool opens_down = equality ? range < 0 : row.has_upper;
      model.row_lower[i] = !opens_down ? row.side : is_finite(range) ? row.side - std::abs(range) : -infinity;
      model.row_upper[i++] = opens_down ? row.side : is_finite(range) ? row.side + std::abs(range) : infinity;
    }
  }

  void finish_columns() {
    Model& model = file.model;
    model.cost = model.lower = model.upper = Eigen::VectorXd::Zero(model.A.cols());
    Index j = 0;
    bool crossed = false;
    for (const Column& column : columns_) {
      if (!column.lower && column.upper < 0) {
        warn("a negative upper bound with no lower bound makes the lower one minus infinity", column.line);
      }
      model.cost[j] = column.cost;
      model.lower[j] = column.lower.value_or(column.upper < 0 ? -infinity : 0);
      if (column.semicontinuous) model.lower[j] = std::min(model.lower[j], 0.0);
      model.upper[j] = column.semicontinuous ? std::max(column.upper, 0.0) : column.upper;
      if (!holds_a_number(model.lower[j], model.upper[j]) && !std::exchange(crossed, true)) {
        warn("the bounds of the variable " + detail::quoted(file.column_names[static_cast<std::size_t>(j)]) +
                 " cross, so the model is infeasible",
             column.line);
      }
      ++j;
    }
  }

  Names row_index_, column_index_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<Eigen::Triplet<double>> entries_, hessian_;
  int column_ = 0;
  int last_in_objective_ = -1;
};

}  // namespace detail

}  // namespace minty
