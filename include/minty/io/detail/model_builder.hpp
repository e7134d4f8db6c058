// A model from named columns, rows and entries: what the MPS and LP formats share.
#pragma once

#include <minty/io/detail/text.hpp>
#include <minty/io/mps_file.hpp>
#include <unordered_map>

namespace minty::detail {

/// After the first fault, what it holds means nothing. Names are views of the text, which must outlive it.
class ModelBuilder {
 public:
  struct Column {
    double cost = 0;
    std::optional<double> lower;
    double upper = infinity;
    bool binary = false;
    bool semicontinuous = false;
    std::size_t line = 0;  // Of its last bound, if it has one.
  };

  std::size_t line = 0;
  std::string fault;
  MpsFile file;

  void fail(const std::string& cause) {
    if (fault.empty()) fault = cause;
  }

  void warn(std::string_view text) { warn(text, line); }

  /// Each text comes once, with the first name that it is about.
  void warn(std::string_view text, std::size_t at_line, std::string_view name = {}) {
    const auto has_text = [&](const std::string& earlier) { return earlier.find(text) != std::string::npos; };
    if (std::ranges::any_of(file.warnings, has_text)) return;
    file.warnings.push_back("line " + std::to_string(at_line) + ": " + std::string(text) +
                            (name.empty() ? "" : ": " + quoted(name)));
  }

  /// By the formats' custom, a side or a bound of 1e20 or more is infinite.
  static double as_limit(double value) {
    constexpr double least_infinite = 1e20;
    return std::abs(value) >= least_infinite ? std::copysign(infinity, value) : value;
  }

  bool has_column(std::string_view name) const { return column_index_.contains(name); }

  /// A new name makes a new column.
  int index_of(std::string_view name) {
    const auto [found, is_new] = column_index_.try_emplace(name, static_cast<int>(columns_.size()));
    if (is_new) {
      columns_.emplace_back();
      file.column_names.emplace_back(name);
    }
    return found->second;
  }

  Column& column(int index) { return columns_[static_cast<std::size_t>(index)]; }

  void warn_of_unused_column(std::string_view name) {
    warn("a variable is declared that is in no row and has no cost", line, name);
  }

  void relax_integers() { warn("integer variables are relaxed to continuous ones"); }

  void relax_semicontinuous(Column& column) {
    column.semicontinuous = true;
    warn("semicontinuous variables are relaxed to an interval");
  }

  /// Entries in the same place add up, as do those of P.
  void add_to_matrix(int row, int column, double value) { entries_.emplace_back(row, column, value); }
  void add_to_hessian(int i, int j, double value) { hessian_.emplace_back(i, j, value); }

  /// Of the next row, which has its name already.
  void add_sides(double lower, double upper, std::size_t at_line) {
    if (lower == infinity || upper == -infinity)
      warn("a side of 1e20 or more is infinite, so no point satisfies a row", at_line,
           file.row_names[sides_.size()]);
    sides_.emplace_back(lower, upper);
  }

  void finish() {
    Model& model = file.model;
    model.A.resize(std::ssize(sides_), std::ssize(columns_));
    model.A.setFromTriplets(entries_.begin(), entries_.end());
    model.P.resize(std::ssize(columns_), std::ssize(columns_));
    model.P.setFromTriplets(hessian_.begin(), hessian_.end());
    model.row_lower.resize(model.A.rows());
    model.row_upper.resize(model.A.rows());
    for (Index i = 0; const auto& [lower, upper] : sides_) {
      model.row_lower[i] = lower;
      model.row_upper[i++] = upper;
    }
    finish_columns();
    if (!all_finite(model.cost.data(), model.cost.size()) || !is_finite(model.constant) ||
        !all_finite(model.A.valuePtr(), model.A.nonZeros()) ||
        !all_finite(model.P.valuePtr(), model.P.nonZeros()))
      fail("some coefficients add up to more than the largest number");
  }

 protected:
  using Names = std::unordered_map<std::string_view, int>;

  Names column_index_;
  std::vector<Column> columns_;
  std::vector<Eigen::Triplet<double>> hessian_;

 private:
  static bool all_finite(const double* values, Index count) {
    return std::all_of(values, values + count, [](double value) { return is_finite(value); });
  }

  void finish_columns() {
    Model& model = file.model;
    model.cost = model.lower = model.upper = Eigen::VectorXd::Zero(model.A.cols());
    Index j = 0;
    bool crossed = false;
    for (const Column& column : columns_) {
      double lower = column.lower.value_or(0);
      double upper = column.upper;
      if (column.binary) lower = std::max(lower, 0.0), upper = std::min(upper, 1.0);
      if (column.semicontinuous) lower = std::min(lower, 0.0), upper = std::max(upper, 0.0);
      if (!holds_a_number(lower, upper) && !std::exchange(crossed, true)) {
        warn("the bounds of the variable " + detail::quoted(file.column_names[static_cast<std::size_t>(j)]) +
                 " cross, so the model is infeasible",
             column.line);
      }
      model.cost[j] = column.cost;
      model.lower[j] = lower;
      model.upper[j++] = upper;
    }
  }

  std::vector<std::pair<double, double>> sides_;
  std::vector<Eigen::Triplet<double>> entries_;
};

}  // namespace minty::detail
