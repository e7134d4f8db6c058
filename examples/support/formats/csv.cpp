#include "support/formats/csv.hpp"

#include <map>
#include <minty/io/detail/text.hpp>
#include <stdexcept>

namespace minty::examples {
namespace {

/// Spreadsheets pad with no-break spaces too.
std::string_view unpadded(std::string_view cell) {
  constexpr std::string_view hard = "\xc2\xa0";
  for (cell = detail::trim(cell); cell.starts_with(hard) || cell.ends_with(hard); cell = detail::trim(cell)) {
    cell.starts_with(hard) ? cell.remove_prefix(2) : cell.remove_suffix(2);
  }
  return cell;
}

/// Cuts a cell from `rest`, up to its delimiter. Nothing if its quote is never closed.
std::optional<std::string> take_cell(std::string_view& rest, char delimiter) {
  std::string cell;
  while (rest.starts_with(' ')) rest.remove_prefix(1);
  for (bool first = true; rest.starts_with('"'); first = false) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return std::nullopt;
    cell += rest.substr(first ? 1 : 0, close - (first ? 1 : 0));
    rest.remove_prefix(close + 1);
  }
  const auto* end = std::find_if(rest.begin(), rest.end(),
                                 [&](char c) { return c == delimiter || c == '\n' || c == '\r'; });
  cell.append(rest.begin(), end);
  rest.remove_prefix(static_cast<std::size_t>(end - rest.begin()));
  return std::string(unpadded(cell));
}

/// A trial reads only the first records, and overlooks an open quote.
std::vector<Record> split_records(std::string_view rest, char delimiter, bool trial) {
  std::vector<Record> records;
  for (std::size_t row = 1; !rest.empty() && !(trial && records.size() == 50);
       ++row, detail::take_line(rest)) {
    Record record{row, {}};
    for (;; rest.remove_prefix(1)) {
      std::optional<std::string> cell = take_cell(rest, delimiter);
      if (!cell && trial) return records;
      if (!cell)
        throw std::runtime_error("row " + std::to_string(row) + ", column " +
                                 std::to_string(record.cells.size() + 1) + ": a quote is never closed");
      record.cells.push_back(std::move(*cell));
      if (!rest.starts_with(delimiter)) break;
    }
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    if (!record.cells.empty()) records.push_back(std::move(record));
  }
  return records;
}

}  // namespace

std::size_t usual_width(const std::vector<Record>& records) {
  std::map<std::size_t, std::size_t> counts;
  for (const Record& record : records) ++counts[record.cells.size()];
  std::pair<std::size_t, std::size_t> most{0, 0};
  for (const auto& [width, count] : counts) most = std::max(most, {count, width});
  return most.second;
}

Sheet split_sheet(std::string_view text) {
  // Commas come late, since they may be decimal marks.
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    if (usual_width(split_records(text, delimiter, true)) > 1)
      return {delimiter, split_records(text, delimiter, false)};
  }
  return {',', split_records(text, ',', false)};
}

char decimal_mark(const Sheet& sheet) {
  std::ptrdiff_t votes_for_comma = 0;
  bool has_comma = false;
  for (const Record& record : sheet.records) {
    for (const std::string& cell : record.cells) {
      if (cell.find_first_of(".,") == std::string::npos) continue;
      const bool by_comma = number_in(cell, ',').has_value();
      votes_for_comma += (by_comma ? 1 : 0) - (number_in(cell, '.') ? 1 : 0);
      has_comma = has_comma || (by_comma && cell.find(',') != std::string::npos);
    }
  }
  return has_comma && (votes_for_comma > 0 || (votes_for_comma == 0 && sheet.delimiter != ',')) ? ',' : '.';
}

std::optional<double> number_in(std::string_view cell, char decimal) {
  const char grouping = decimal == '.' ? ',' : '.';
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
  const std::optional<double> value = detail::parse_number(plain);
  return value && detail::is_finite(*value) ? value : std::nullopt;
}

}  // namespace minty::examples
