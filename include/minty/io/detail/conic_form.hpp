// A cone program as files state it: the variables x and the rows Gx + g lie in domains, block by block.
#pragma once

#include <minty/io/detail/line_reader.hpp>
#include <minty/problems/cone.hpp>
#include <tuple>

namespace minty::detail {

/// With CBF's order of entries. In a power cone, p has one entry for each weight, and m(p) is its weighted
/// geometric mean.
enum class Domain {
  free,
  nonnegative,
  nonpositive,
  zero,
  second_order,
  rotated,
  semidefinite,
  exponential,       ///< (t, s, r) with s·exp(r/s) ≤ t.
  dual_exponential,  ///< (t, s, r) with −r·exp(s/r − 1) ≤ t and r < 0.
  one_norm,          ///< (t, v) with ‖v‖₁ ≤ t.
  infinity_norm,
  power,            ///< (p, v) with ‖v‖ ≤ m(p).
  dual_power,       ///< (p, v) with ‖v‖·m(α) ≤ m(p), for the weights α that add up to 1.
  sided_power,      ///< (p, z) with z ≤ m(p).
  dual_sided_power  ///< (p, z) with 0 ≤ −z·m(α) ≤ m(p).
};

inline bool is_linear(Domain domain) { return domain <= Domain::zero; }

struct DomainBlock {
  Domain domain;
  /// The number of entries. A semidefinite block is packed.
  Index size;
  /// Of a power cone. None stands for equal weights on all entries but the last.
  std::vector<double> weights = {};
};

struct Coefficient {
  static constexpr int objective = -1;  // As a row.
  static constexpr int constant = -1;   // As a column.

  int row;
  int column;
  double value;
  std::uint32_t line;
  bool above_diagonal;
};

/// An entry of a symmetric matrix, in either triangle, as one of the packed vector.
struct PackedEntry {
  Index place = 0;
  double weight = 1;
  bool above_diagonal = false;

  PackedEntry() = default;
  PackedEntry(Index order, Index i, Index j)
      : place(packed_place(order, std::max(i, j), std::min(i, j))),
        weight(i == j ? 1 : std::numbers::sqrt2),
        above_diagonal(i < j) {}
};

/// Its memory is linear in the file, whatever sizes that declares.
class ConicForm {
 public:
  /// Of a count or a size. Rewriting a cone can triple its rows, which must still fit an int.
  static constexpr Index largest = Index{1} << 29U;

  std::vector<DomainBlock> variables, rows;
  std::vector<Coefficient> coefficients;
  bool maximise = false;

  /// A sparse semidefinite block has many more entries than its file has bytes, so the allowance is wide.
  explicit ConicForm(std::string_view text)
      : allowance_(std::min(largest, (Index{1} << 21U) + 64 * std::ssize(text))) {}

  /// Counts variables or rows, before any memory is taken for them.
  void declare(const LineReader& reader, Index entries) {
    declared_ += entries;
    if (declared_ > allowance_) {
      reader.fail("the sizes come to ", declared_, " variables and rows, but a file of this length may have ",
                  allowance_);
    }
  }

  void add_coefficient(const LineReader& reader, Index row, Index column, double value,
                       PackedEntry entry = {}) {
    coefficients.push_back({static_cast<int>(row), static_cast<int>(column), entry.weight * value,
                            static_cast<std::uint32_t>(reader.line()), entry.above_diagonal});
  }

  /// Sorts the coefficients by rows, and leaves one at each place.
  void merge_coefficients(LineReader& reader) {
    std::sort(coefficients.begin(), coefficients.end(), [](const Coefficient& a, const Coefficient& b) {
      return std::tie(a.row, a.column, a.line) < std::tie(b.row, b.column, b.line);
    });
    std::size_t kept = 0;
    std::optional<std::uint32_t> first_repeat;
    for (const Coefficient& next : coefficients) {
      Coefficient* last = kept > 0 ? &coefficients[kept - 1] : nullptr;
      if (last && last->row == next.row && last->column == next.column) {
        if (last->above_diagonal != next.above_diagonal) {
          LineReader::fail_at(next.line,
                              "line " + std::to_string(last->line) +
                                  " has this entry in the other triangle, but only one may be given");
        }
        last->value += next.value;
        first_repeat = std::min(next.line, first_repeat.value_or(next.line));
      } else {
        coefficients[kept++] = next;
      }
      // A rewritten cone subtracts one row from another.
      if (!is_finite(2 * coefficients[kept - 1].value))
        LineReader::fail_at(next.line, "the value is too large");
    }
    coefficients.resize(kept);
    if (first_repeat) reader.warn_at(*first_repeat, "entries that are given twice are added up");
  }

 private:
  Index allowance_;
  Index declared_ = 0;
};

}  // namespace minty::detail
