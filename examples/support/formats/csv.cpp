#include "support/formats/csv.hpp"

#include <map>
#include <minty/io/detail/text.hpp>
#include <stdexcept>

namespace minty::examples {
namespace {

constexpr int most_titles = 10'000;
constexpr std::size_t most_columns = 4'000'000;

/// Spreadsheets pad with no-break spaces too.
std::string_view unpadded(std::string_view cell) {
  constexpr std::string_view hard = "\xc2\xa0";
  for (cell = detail::trim(cell); cell.starts_with(hard) || cell.ends_with(hard); cell = detail::trim(cell)) {
    cell.starts_with(hard) ? cell.remove_prefix(2) : cell.remove_suffix(2);
  }
  return cell;
}

bool is_number(const std::string& cell) { return number_in(cell, '.') || number_in(cell, ','); }

struct OpenQuote : std::runtime_error {
  using runtime_error::runtime_error;
};

/// How many records have each number of cells.
using Widths = std::map<std::size_t, std::size_t>;

std::size_t usual_width(const Widths& widths) {
  std::pair<std::size_t, std::size_t> most{0, 0};
  for (const auto& [width, count] : widths) most = std::max(most, {count, width});
  return most.second;
}

bool any_cell(const std::string& /*cell*/) { return true; }

/// Whether a cell has no comma but inside a number.
bool has_no_splitting_comma(const std::string& cell) {
  return cell.find(',') == std::string::npos ||
         (!cell.starts_with(',') && !cell.ends_with(',') && is_number(cell));
}

/// Whether it splits most of them, and only into cells that are allowed.
bool splits_first_records(const Text& text, char delimiter,
                          bool (*is_allowed)(const std::string&) = any_cell) {
  Records records(text, delimiter);
  Widths widths;
  try {
    const Record* record = nullptr;
    for (int count = 0, seen = 0; count < 50 && seen < most_titles && (record = records.next()); ++seen) {
      if (record->is_comment()) continue;
      if (!std::ranges::all_of(record->cells, is_allowed)) return false;
      ++widths[record->cells.size()];
      ++count;
    }
  } catch (const OpenQuote&) {
    // It may be the fault of this delimiter, so the records before it decide.
  }
  return usual_width(widths) > 1;
}

char find_delimiter(const Text& text) {
  // Commas come late, since they may be decimal marks.
  for (const char delimiter : {'\t', ';', '|'}) {
    if (splits_first_records(text, delimiter)) return delimiter;
  }
  if (!splits_first_records(text, ',')) return splits_first_records(text, ' ') ? ' ' : ',';
  return splits_first_records(text, ' ', has_no_splitting_comma) ? ' ' : ',';
}

}  // namespace

const Record* Records::next() {
  std::vector<std::string>& cells = record_.cells;
  while (const std::optional<std::string_view> line = lines_.next()) {
    ++record_.row;
    rest_ = *line;
    record_.quoted = 0;
    record_.starts_quoted = false;
    std::size_t filled = 0;
    for (std::size_t column = 0;; ++column, rest_.remove_prefix(1)) {
      if (column == most_columns)
        throw std::runtime_error("row " + std::to_string(record_.row) + " has more than 4,000,000 columns");
      if (column == cells.size()) cells.emplace_back();
      record_.written = column + 1;
      take_cell(column);
      if (!cells[column].empty()) filled = column + 1;
      if (rest_.empty()) break;
    }
    if (filled == 0) continue;
    cells.resize(filled);
    return &record_;
  }
  return nullptr;
}

/// Up to its delimiter.
void Records::take_cell(std::size_t column) {
  std::string& cell = record_.cells[column];
  cell.clear();
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (rest_.starts_with('"')) take_quoted(column);
  const std::string_view bare = rest_.substr(0, rest_.find(delimiter_));
  rest_.remove_prefix(bare.size());
  cell += bare;
  if (const std::string_view core = unpadded(cell); core.size() < cell.size()) cell = std::string(core);
}

/// It may run over several lines, and two quotes in it stand for one.
void Records::take_quoted(std::size_t column) {
  // No name is this long. Further lines are left out, or a stray quote would hold the rest of the file.
  constexpr std::size_t longest = std::size_t{1} << 20U;
  std::string& cell = record_.cells[column];
  ++record_.quoted;
  if (column == 0) record_.starts_quoted = true;
  for (;; cell += '"') {
    rest_.remove_prefix(1);
    std::size_t close = 0;
    while ((close = rest_.find('"')) == std::string_view::npos) {
      if (cell.size() < longest) cell.append(rest_) += '\n';
      const std::optional<std::string_view> line = lines_.next();
      if (!line)
        throw OpenQuote("row " + std::to_string(record_.row) + ", column " + std::to_string(column + 1) +
                        ": a quote is never closed");
      rest_ = *line;
    }
    cell += rest_.substr(0, close);
    rest_.remove_prefix(close + 1);
    if (!rest_.starts_with('"')) return;
  }
}

Dialect find_dialect(const Text& text, std::optional<char> decimal) {
  const char delimiter = find_delimiter(text);
  Widths widths;
  std::ptrdiff_t votes_for_comma = 0;
  bool has_comma = false;
  bool has_number = false;
  std::string ambiguous;  // The first cell like 1,200. A point needs no note where commas split the cells.
  int titles = 0;
  for (Records records(text, delimiter); const Record* record = records.next();) {
    has_number = has_number || (!record->is_comment() && std::ranges::any_of(record->cells, is_number));
    if (!has_number && ++titles == most_titles)
      throw std::runtime_error("the first 10,000 rows hold no number, so there are no samples");
    if (record->is_comment()) continue;
    ++widths[record->cells.size()];
    for (const std::string& cell : record->cells) {
      if (std::ranges::none_of(cell, [](char c) { return c == '.' || c == ','; })) continue;
      const bool by_comma = number_in(cell, ',').has_value();
      const bool by_point = number_in(cell, '.').has_value();
      const bool holds_comma = cell.find(',') != std::string::npos;
      votes_for_comma += (by_comma ? 1 : 0) - (by_point ? 1 : 0);
      has_comma = has_comma || (by_comma && holds_comma);
      if (ambiguous.empty() && by_comma && by_point && (holds_comma || delimiter != ',')) ambiguous = cell;
    }
  }
  const bool by_comma = has_comma && (votes_for_comma > 0 || (votes_for_comma == 0 && delimiter != ','));
  Dialect dialect{delimiter, decimal.value_or(by_comma ? ',' : '.'), usual_width(widths), {}};
  if (!decimal && votes_for_comma == 0 && !ambiguous.empty()) {
    dialect.notes.push_back(
        "numbers like " + detail::quoted(ambiguous) + " are read with a decimal " +
        (by_comma ? "comma, and points group thousands. For the reverse, give --decimal point"
                  : "point, and commas group thousands. For the reverse, give --decimal comma"));
  }
  return dialect;
}

std::optional<double> number_in(std::string_view cell, char decimal) {
  const char grouping = decimal == '.' ? ',' : '.';
  const auto is_odd = [&](char c) {
    return c == grouping || c == ',' || static_cast<unsigned char>(c) > 127;
  };
  if (std::ranges::none_of(cell, is_odd)) return detail::parse_finite(cell);
  std::string plain(cell);
  if (plain.starts_with("−")) plain.replace(0, 3, "-");
  for (const std::string_view space : {"\xc2\xa0", "\xe2\x80\xaf"}) {
    for (auto at = plain.find(space); at != std::string::npos; at = plain.find(space, at))
      plain.replace(at, space.size(), 1, grouping);
  }
  if (plain.find(grouping) != std::string::npos) {
    const std::size_t first = plain.find_first_not_of("+-");
    std::size_t end = std::min(plain.find(decimal), plain.size());
    while (end >= first + 5 && plain[end - 4] == grouping) plain.erase(end -= 4, 1);
    if (end > first + 3 || plain[first] == '0' || plain.find(grouping) != std::string::npos)
      return std::nullopt;
  }
  std::ranges::replace(plain, decimal, '.');
  return detail::parse_finite(plain);
}

}  // namespace minty::examples
