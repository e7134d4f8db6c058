// The layout of an MPS file: its sections, and the fields of a line in free or in fixed format.
#pragma once

#include <array>
#include <minty/io/detail/mps_builder.hpp>

namespace minty::detail {

/// PuLP writes such a comment, and some of its versions also negate the costs.
inline constexpr std::string_view sense_only_in_comment =
    "only a comment says to maximise, and the costs may be negated already, so the objective is minimised";

class MpsParser {
 public:
  /// Afterwards `builder().fault` is empty, or names what is wrong with `builder().line`.
  MpsParser(std::string_view text, bool fixed) : fixed_(fixed) {
    while (!text.empty() && !is_done_ && builder_.fault.empty()) {
      ++builder_.line;
      read(take_line(text));
    }
    if (section_ != end)
      builder_.fail(builder_.line == 0 ? "the file is empty"
                                       : "the file ends without ENDATA, so it may be truncated");
    if (sense_comment_line_ != 0 && !has_sense_) builder_.warn(sense_only_in_comment, sense_comment_line_);
    if (builder_.fault.empty()) builder_.finish();
  }

  MpsBuilder& builder() { return builder_; }

 private:
  enum Section {
    none,
    sense,
    objective,
    rows,
    columns,
    sides,
    ranges,
    bounds,
    triangle,
    whole,
    appendix,
    end
  };
  /// The six fields of the format: a type, a name, and two pairs of a name and a number.
  using Fields = std::array<std::string_view, 6>;
  /// One more, to notice a line that has too many.
  using Words = std::array<std::string_view, 7>;

  /// An indented * may also begin a name, so there it must stand alone.
  static bool is_comment(std::string_view line, std::string_view content) {
    return line[0] == '*' || (content[0] == '*' && (content.size() == 1 || is_blank(content[1])));
  }

  void read(std::string_view line) {
    const std::string_view content = trim(line);
    if (content.empty()) return;
    if (is_comment(line, content)) return read_comment(trim(content.substr(1)));
    if (section_ >= appendix) return read_after_end(content);
    if (read_header(content, is_blank(line[0]))) return;
    if (section_ == sense || section_ == objective) return read_setting(content);
    if (section_ == none) return builder_.fail(quoted(content) + " is no MPS section, such as NAME or ROWS");

    const Fields f = fixed_ ? fixed_fields(line) : free_fields(content);
    if (builder_.fault.empty()) read_fields(f);
  }

  void read_comment(std::string_view text) {
    const std::size_t colon = text.find(':');
    if (colon != std::string_view::npos && spells(trim(text.substr(0, colon)), "SENSE") &&
        spells(trim(text.substr(colon + 1)).substr(0, 3), "MAX"))
      sense_comment_line_ = builder_.line;
  }

  /// A second block, under a NAME of its own, may hold the quadratic part. One with ROWS is another model.
  void read_after_end(std::string_view content) {
    std::string_view rest = content;
    const std::string_view word = take_word(rest);
    const auto is = [&](auto... keywords) { return (spells(word, keywords) || ...); };
    if (is("NAME")) return void(section_ = appendix);
    if (is("QUADOBJ", "QSECTION", "QMATRIX", "QCMATRIX", "CSECTION", "ENDATA") && read_header(content, false))
      return;
    builder_.warn("what follows ENDATA is ignored, unless it is the quadratic part of this model");
    section_ = end;
    is_done_ = is("ROWS");
  }

  void read_fields(const Fields& f) {
    if (section_ == rows) return builder_.add_row(f[0], f[1]);
    if (section_ == columns && (spells(f[2], "'MARKER'") || spells(f[3], "'MARKER'")))
      return builder_.add_marker(std::ranges::any_of(f, [](auto word) { return spells(word, "'INTORG'"); }));
    if (section_ == columns) builder_.begin_column(f[1]);
    if (section_ >= sides && section_ <= bounds && !is_first_set(f[1])) return;
    if (section_ == bounds) return builder_.add_bound(f[0], f[2], f[3]);
    read_pair(f[1], f[2], f[3]);
    if (!f[4].empty()) read_pair(f[1], f[4], f[5]);
  }

  /// A name and a number, on the line of the column or set `owner`.
  void read_pair(std::string_view owner, std::string_view name, std::string_view number) {
    if (section_ == columns) builder_.add_entry(name, number);
    if (section_ == sides || section_ == ranges) builder_.add_side(name, number, section_ == ranges);
    if (section_ >= triangle) builder_.add_quadratic(owner, name, number);
  }

  bool read_header(std::string_view rest, bool indented) {
    const std::string_view word = take_word(rest);
    rest = trim(rest);
    const bool before_rows = section_ < rows;
    if (spells(word, "NAME") && before_rows) return builder_.file.name = rest, true;
    constexpr std::array<std::pair<std::string_view, Section>, 11> headers{{{"OBJSENSE", sense},
                                                                            {"OBJNAME", objective},
                                                                            {"ROWS", rows},
                                                                            {"COLUMNS", columns},
                                                                            {"RHS", sides},
                                                                            {"RANGES", ranges},
                                                                            {"BOUNDS", bounds},
                                                                            {"QUADOBJ", triangle},
                                                                            {"QSECTION", triangle},
                                                                            {"QMATRIX", whole},
                                                                            {"ENDATA", end}}};
    for (const auto& [keyword, section] : headers) {
      const bool has_argument = section < rows || keyword == "QSECTION";
      if (!spells(word, keyword) || (!rest.empty() && (!has_argument || (indented && !before_rows))))
        continue;
      begin_section(section, rest);
      return true;
    }
    const bool unsupported =
        spells(word, "QCMATRIX") || spells(word, "CSECTION") || (rest.empty() && section_ >= rows);
    if (!indented && unsupported) builder_.fail("the section " + quoted(word) + " is not supported");
    return !builder_.fault.empty();
  }

  void begin_section(Section section, std::string_view argument) {
    builder_.end_quadratic(section_ == whole);
    section_ = section;
    set_.reset();
    if (argument.empty()) return;
    if (section < rows) read_setting(argument);
    if (section == triangle && argument != builder_.objective_name)
      builder_.fail("quadratic constraints are not supported");
  }

  void read_setting(std::string_view word) {
    if (section_ == objective) return void(builder_.objective_name = word);
    const auto is = [&](auto... keywords) { return (spells(word, keywords) || ...); };
    has_sense_ = true;
    builder_.file.model.maximise = is("MAX", "MAXIMIZE", "MAXIMISE");
    if (!builder_.file.model.maximise && !is("MIN", "MINIMIZE", "MINIMISE"))
      builder_.fail("OBJSENSE is " + quoted(word) + ", but must be MIN or MAX");
  }

  /// A file may hold several right-hand sides, or sets of ranges or bounds. A blank name belongs to any.
  bool is_first_set(std::string_view name) {
    if (!set_ && !name.empty()) set_ = name;
    if (name.empty() || name == *set_) return true;
    builder_.warn("only the first set of right-hand sides, of ranges and of bounds is used");
    return false;
  }

  /// From the third field on, a $ or a * that begins no known name begins a comment.
  bool is_remark(std::string_view word) const {
    return word.find_first_of("$*") == 0 && !builder_.has_row(word) && !builder_.has_column(word);
  }

  /// Returns their number. A bound's column may be new, so any name can follow the name of its set.
  std::size_t split_words(std::string_view rest, Words& words) const {
    std::size_t count = 0;
    while (count < words.size() && !(words[count] = take_word(rest)).empty()) {
      const bool is_name = count < 2 || (count == 2 && section_ == bounds && !builder_.has_column(words[1]));
      if (!is_name && is_remark(words[count])) break;
      ++count;
    }
    return count;
  }

  /// Which fields are blank follows from the number of words.
  Fields free_fields(std::string_view content) {
    Words words{};
    const std::size_t count = split_words(content, words);
    Fields f{};
    bool fits = count == 3 || count == 5;
    std::size_t first = 1;
    if (section_ == rows) fits = count == 2, first = 0;
    if ((section_ == sides || section_ == ranges) && (count == 2 || count == 4)) fits = true, first = 2;
    if (section_ == bounds) fits = count >= 2 && count <= 4, first = 0;
    if (!fits)
      builder_.fail("it has " + std::to_string(count) + (count == 1 ? " field" : " fields") +
                    ", which does not fit its section");
    if (fits) std::copy_n(words.begin(), count, f.begin() + first);
    if (section_ == bounds && count < 4 && lacks_set_name(f)) f = {f[0], {}, f[1], f[2], {}, {}};
    return f;
  }

  /// Three words of a bound are a set and a column, or a column and a number.
  bool lacks_set_name(const Fields& f) const {
    if (f[2].empty()) return true;
    if (!builder_.has_column(f[2])) return parse_number(f[2]).has_value();
    return MpsBuilder::takes_value(f[0]) && builder_.has_column(f[1]);
  }

  /// The fields begin in the columns 2, 5, 15, 25, 40 and 50.
  Fields fixed_fields(std::string_view line) {
    constexpr std::array<std::size_t, 7> starts{1, 4, 14, 24, 39, 49, 72};
    Fields f{};
    for (std::size_t i = 0; i < f.size() && starts[i] < line.size(); ++i) {
      if (!is_blank(line[starts[i] - 1])) builder_.fail("a field is not in its columns");
      f[i] = trim(line.substr(starts[i], starts[i + 1] - starts[i]));
      if ((i == 4 || (i == 2 && section_ != bounds)) && is_remark(f[i])) {
        f[i] = {};
        break;
      }
    }
    if (section_ == rows && (f[1].empty() || !f[2].empty()))
      builder_.fail("a row needs a type and a name, and nothing more");
    if (f[4].empty() && !f[5].empty()) builder_.fail("a number has no name before it");
    return f;
  }

  bool fixed_;
  MpsBuilder builder_;
  Section section_ = none;
  std::optional<std::string_view> set_;
  std::size_t sense_comment_line_ = 0;
  bool has_sense_ = false;
  bool is_done_ = false;
};

}  // namespace minty::detail
