// Divides a file's program between a `Model`, for what is linear, and a `ConeConstraint`.
#pragma once

#include <minty/io/cone_file.hpp>
#include <minty/io/detail/cone_rewriter.hpp>

namespace minty::detail {

inline Index entries_of(const std::vector<DomainBlock>& blocks) {
  Index entries = 0;
  for (const DomainBlock& block : blocks) entries += block.size;
  return entries;
}

/// The bounds that `domain` puts on a value, if value − origin lies in it.
inline double lower_bound_in(Domain domain, double origin) {
  return domain == Domain::nonnegative || domain == Domain::zero ? origin : -infinity;
}

inline double upper_bound_in(Domain domain, double origin) {
  return domain == Domain::nonpositive || domain == Domain::zero ? origin : infinity;
}

inline void set_columns(const ConicForm& form, Index columns, Model& model) {
  model.cost.setZero(columns);
  for (const Coefficient& entry : row_of(form, Coefficient::objective))
    (entry.column == Coefficient::constant ? model.constant : model.cost[entry.column]) = entry.value;
  model.maximise = form.maximise;
  model.P.resize(columns, columns);
  model.lower.setConstant(columns, -infinity);
  model.upper.setConstant(columns, infinity);
  Index j = 0;
  for (const DomainBlock& block : form.variables) {
    for (const Index end = j + block.size; j < end; ++j) {
      model.lower[j] = lower_bound_in(block.domain, 0);
      model.upper[j] = upper_bound_in(block.domain, 0);
    }
  }
}

inline void set_linear_rows(const ConicForm& form, Index columns, Model& model) {
  Index rows = 0;
  for (const DomainBlock& block : form.rows) rows += is_linear(block.domain) ? block.size : 0;
  model.row_lower.resize(rows);
  model.row_upper.resize(rows);
  std::vector<Eigen::Triplet<double>> entries;
  Index first = 0;
  int i = 0;
  for (const DomainBlock& block : form.rows) {
    for (Index k = 0; k < block.size && is_linear(block.domain); ++k, ++i) {
      double side = 0;
      for (const Coefficient& entry : row_of(form, first + k)) {
        if (entry.column == Coefficient::constant) {
          side -= entry.value;
        } else if (entry.value != 0) {
          entries.emplace_back(i, entry.column, entry.value);
        }
      }
      model.row_lower[i] = lower_bound_in(block.domain, side);
      model.row_upper[i] = upper_bound_in(block.domain, side);
    }
    first += block.size;
  }
  model.A.resize(rows, columns);
  model.A.setFromTriplets(entries.begin(), entries.end());
}

inline ConeFile build_cone_file(ConicForm& form, LineReader& reader) {
  form.merge_coefficients(reader);
  ConeRewriter rewriter(form, entries_of(form.variables));
  for (const bool of_variables : {true, false}) {
    FormTerm first{of_variables, 0};
    for (const DomainBlock& block : of_variables ? form.variables : form.rows) {
      if (!is_linear(block.domain)) rewriter.add(block, first);
      first = first[block.size];
    }
  }
  ConeFile file;
  if (!rewriter.empty()) rewriter.finish(file.constraints.emplace_back());
  set_columns(form, rewriter.columns(), file.model);
  set_linear_rows(form, rewriter.columns(), file.model);
  file.warnings = std::move(reader.warnings);
  return file;
}

}  // namespace minty::detail
