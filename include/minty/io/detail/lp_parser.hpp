// The grammar of the LP format: an objective, rows, bounds and lists of variables.
#pragma once

#include <minty/io/detail/lp_keywords.hpp>
#include <minty/io/detail/model_builder.hpp>
#include <unordered_set>

namespace minty::detail {

/// It refuses the text at the first fault.
class LpParser {
 public:
  explicit LpParser(std::string_view text) : token_(text) {
    read_objective();
    while (section_ != LpSection::end) {
      builder_.line = token_.line;
      if (token_.kind == LpTokens::end) expected("End");
      if (is_keyword()) {
        begin_section();
      } else {
        read_statement();
      }
    }
    if (token_.kind != LpTokens::end) fail(quoted(token_.text) + " comes after End");
    builder_.finish();
    if (!builder_.fault.empty()) fail(builder_.fault);
  }

  MpsFile& file() { return builder_.file; }

 private:
  enum Relation { at_most, equal, at_least };
  /// A right side ends with its line, as the next line may begin a row that has no name.
  enum Place { objective, left, right };

  struct Sum {
    double constant = 0;
    bool has_variables = false;
  };

  [[noreturn]] void fail(std::string_view cause) const { refuse("line ", token_.line, ": ", cause); }

  /// For a fault in what has just been read, as the next token may be on a later line.
  [[noreturn]] void reject(std::string_view cause) const { refuse("line ", token_.line_before, ": ", cause); }

  [[noreturn]] void expected(const std::string& what) const {
    if (token_.kind == LpTokens::arrow) fail("indicator constraints are not supported");
    if (token_.kind == LpTokens::end) fail("the file ends without " + what + ", so it may be truncated");
    fail("there should be " + what + " in place of " + quoted(token_.text));
  }

  bool take(std::string_view spelling) { return token_.is(spelling) && (token_.advance(), true); }
  bool is_infinity() const { return token_.is("INF") || token_.is("INFINITY"); }
  bool is_label() const { return token_.kind == LpTokens::name && token_.next().is(":"); }

  /// No word is reserved: a row may be called "bounds", and a variable "bin" or "end".
  bool is_keyword() const {
    LpTokens after = token_;
    const LpSection section = take_lp_keyword(after);
    if (section < LpSection::rows) return false;
    if (after.kind == LpTokens::end || is_phrase(after)) return true;
    const bool is_variable = builder_.has_column(token_.text);
    if (section_ >= LpSection::general) {
      const auto is_small = [](const LpTokens& word) { return word.text[0] >= 'a'; };
      return !is_variable ||
             (token_.starts_line && token_.indent <= header_.indent && is_small(token_) == is_small(header_));
    }
    if (after.starts_line) return true;
    if (after.kind == LpTokens::sign) return section == LpSection::bounds && !is_variable;
    return after.kind == LpTokens::number || (after.kind == LpTokens::name && !after.is("FREE"));
  }

  /// Whether the keyword that ends before `after` has several words.
  bool is_phrase(const LpTokens& after) const { return token_.next().text.data() != after.text.data(); }

  /// Where a variable could stand too, a keyword of one word must start its line.
  bool begins_section() const {
    LpTokens after = token_;
    return token_.starts_line ? is_keyword() : take_lp_keyword(after) != LpSection::none && is_phrase(after);
  }

  void begin_section() {
    header_ = token_;
    section_ = take_lp_keyword(token_);
    if (section_ == LpSection::unsupported)
      refuse("line ", header_.line, ": general and piecewise-linear constraints are not supported");
    if (token_.kind != LpTokens::end && builder_.has_column(header_.text))
      builder_.warn("a word that is also a variable's name is taken to begin a section", header_.line);
    take(":");
  }

  void read_statement() {
    if (section_ == LpSection::rows) return read_row();
    if (section_ == LpSection::bounds) return read_bound();
    if (section_ == LpSection::sos) fail("SOS constraints are not supported");
    ModelBuilder::Column& column = builder_.column(take_declared_variable());
    if (section_ == LpSection::semi) return builder_.relax_semicontinuous(column);
    if (section_ == LpSection::binary) column.binary = true;
    builder_.relax_integers();
  }

  void read_objective() {
    LpTokens rest = token_;
    const LpSection sense = take_lp_keyword(rest);
    if (sense != LpSection::minimise && sense != LpSection::maximise) expected("Minimize or Maximize");
    token_ = rest;
    Model& model = builder_.file.model;
    model.maximise = sense == LpSection::maximise;
    take(":");
    if (token_.is("MULTI") && token_.next().next().is("OBJECTIVES"))
      fail("several objectives are not supported");
    take_label();
    model.constant = read_sum(objective, 1).constant;
    if (!is_finite(model.constant)) reject("the objective's constant is not a finite number");
    std::string_view note = token_.noted_constant;
    if (const std::optional<double> constant = parse_finite(take_word(note))) {
      model.constant += *constant;
      builder_.warn("the constant term in GLPK's comment is added to the objective", token_.line);
    }
    if (LpTokens after = token_; take_lp_keyword(after) < LpSection::rows)
      expected(token_.kind == LpTokens::end ? "End" : "+, - or Subject To");
    begin_section();
  }

  /// It is empty if there is none. A number serves too, as some tools count their rows.
  std::string_view take_label() {
    if (token_.kind != LpTokens::name && token_.kind != LpTokens::number) return {};
    const LpTokens after = token_.next();
    if (!after.is(":")) return {};
    if (LpTokens word = token_; after.next().starts_line && take_lp_keyword(word) > LpSection::rows)
      builder_.warn("a keyword with a colon is taken for the name of a row", token_.line);
    const std::string_view label = token_.text;
    token_ = after.next();
    return label;
  }

  /// sum ≤ sum, or number ≤ sum ≤ number.
  void read_row() {
    const std::size_t first_line = token_.line;
    const std::string_view label = take_label();
    if (token_.is(":") || (is_label() && token_.next().next().is(":")))
      fail("SOS constraints are not supported");
    const Sum first = read_sum(left, 1);
    const Relation relation = take_relation();
    const Sum second = first.has_variables ? read_sum(right, -1) : read_after_number();
    // The row holds the variables of the first sum less those of the second, or else those of the second.
    const bool is_flipped = !first.has_variables && second.has_variables;
    std::optional<double> lower, upper;
    const auto limit = [&](Relation how, double side, double constant) {
      if (is_nan(side - constant)) reject("infinities cancel in this row");
      if (how != at_most) lower = ModelBuilder::as_limit(side - constant);
      if (how != at_least) upper = ModelBuilder::as_limit(side - constant);
    };
    if (is_flipped) limit(flipped(relation), first.constant, second.constant);
    if (!is_flipped) limit(relation, second.constant, first.constant);
    if (token_.kind == LpTokens::relation && !first.has_variables) {
      take_second_relation(relation);
      const Sum third = read_sum(right, 0);
      if (third.has_variables) reject("a range must have numbers at both ends");
      if (!is_flipped) limit(flipped(relation), first.constant, second.constant);
      limit(relation, third.constant, second.constant);
    }
    if (token_.kind == LpTokens::relation) fail("a range must have numbers at both ends");
    ++row_;
    if (!label.empty() && !labels_.insert(label).second)
      builder_.warn("two rows have one name", builder_.line, label);
    builder_.file.row_names.push_back(label.empty() ? "R" + std::to_string(row_) : std::string(label));
    builder_.add_sides(lower.value_or(-infinity), upper.value_or(infinity), first_line);
  }

  /// What follows "number ≤" is another number, if the row is empty, or a sum over any number of lines.
  Sum read_after_number() {
    LpTokens ahead = token_;
    while (ahead.kind == LpTokens::sign) ahead.advance();
    const bool is_empty = ahead.kind == LpTokens::number && ahead.next().starts_line;
    if (token_.kind == LpTokens::relation) expected("a number or a variable");
    return read_sum(is_empty ? right : left, 1);
  }

  /// Adds `factor` times the terms with variables to the objective or to the current row.
  Sum read_sum(Place place, double factor) {
    Sum sum;
    if (place == left && token_.kind == LpTokens::relation) return sum;
    if (place == objective && begins_section()) return sum;
    do {
      read_term(place, factor, sum);
    } while (token_.kind == LpTokens::sign && !(place == right && token_.starts_line));
    if (sum.has_variables && !is_finite(sum.constant)) reject("a sum of variables has an infinite constant");
    return sum;
  }

  void read_term(Place place, double factor, Sum& sum) {
    double value = take_signs();
    if (token_.is("[")) {
      if (place != objective) fail("quadratic constraints are not supported");
      return read_quadratic(value);
    }
    if (token_.kind == LpTokens::number || is_infinity()) {
      value *= take_number();
      if (!take("*") && !is_factor(place)) return void(sum.constant += value);
    }
    if (!is_finite(value)) fail("the coefficient of " + quoted(token_.text) + " is not a finite number");
    if (place == right && is_label()) reject("this row has no right side");
    if (place == right && token_.kind == LpTokens::name && !builder_.has_column(token_.text))
      fail(quoted(token_.text) + " is neither a number nor a variable that has occurred before");
    const int column = take_variable("a number or a variable");
    if (token_.is("*") && token_.next().kind == LpTokens::number) fail("a number goes before its variable");
    if (token_.is("^") || token_.is("*"))
      fail(place == objective ? "a product belongs in [ ] / 2" : "quadratic constraints are not supported");
    sum.has_variables = true;
    if (place == objective) builder_.column(column).cost += value;
    if (place != objective && value != 0) builder_.add_to_matrix(row_, column, factor * value);
  }

  /// Whether the number before this token is its coefficient.
  bool is_factor(Place place) const {
    if (token_.kind != LpTokens::name || (place == right && token_.starts_line) || is_label()) return false;
    return place == right ? !is_keyword() : !begins_section();
  }

  /// [ a x^2 + b x * y ] / d. As the objective has ½xᵀPx, each term goes to both P(x, y) and P(y, x).
  void read_quadratic(double sign) {
    std::vector<Eigen::Triplet<double>> terms;
    for (token_.advance(); !take("]");) {
      if (!terms.empty() && token_.kind != LpTokens::sign) expected("+, - or ]");
      double value = sign * take_signs();
      if (token_.kind == LpTokens::number) value *= take_number(), take("*");
      if (!is_finite(value)) fail("the coefficient of " + quoted(token_.text) + " is not a finite number");
      const int i = take_variable("a variable");
      const bool is_square = take("^");
      if (is_square && take_number() != 2) reject("the only power is 2");
      if (!is_square && !take("*")) expected("^ 2 or * and a variable");
      terms.emplace_back(i, is_square ? i : take_variable("a variable"), value);
    }
    const double divisor = take("/") ? take_number() : 1;
    if (divisor == 0 || !is_finite(divisor)) reject("the divisor of [ ] must be finite and not 0");
    for (const auto& term : terms) {
      if (term.value() == 0) continue;
      builder_.add_to_hessian(term.row(), term.col(), term.value() / divisor);
      builder_.add_to_hessian(term.col(), term.row(), term.value() / divisor);
    }
  }

  /// x free, x ≤ u, l ≤ x, or l ≤ x ≤ u, with any relations.
  void read_bound() {
    const bool starts_with_number = token_.kind != LpTokens::name || is_infinity();
    const double first = starts_with_number ? take_limit() : 0;
    Relation relation = starts_with_number ? take_relation() : equal;
    ModelBuilder::Column& column = builder_.column(take_declared_variable());
    column.line = builder_.line;
    const auto limit = [&](Relation how, double value) {
      if (how != at_most) column.lower = value;
      if (how != at_least) column.upper = value;
    };
    if (starts_with_number) {
      limit(flipped(relation), first);
      if (token_.kind != LpTokens::relation) return;
      take_second_relation(relation);
    } else if (take("FREE")) {
      return limit(at_least, -infinity), limit(at_most, infinity);
    } else {
      relation = take_relation();
    }
    limit(relation, take_limit());
  }

  static Relation flipped(Relation relation) {
    return relation == at_most ? at_least : relation == at_least ? at_most : equal;
  }

  Relation take_relation() {
    if (token_.kind == LpTokens::name && token_.starts_line)
      reject("this line is no keyword, and lacks <=, >= or =");
    if (token_.kind != LpTokens::relation) expected("<=, >= or =");
    const std::size_t bracket = token_.text.find_first_of("<>");
    const Relation relation = bracket == std::string_view::npos ? equal
                              : token_.text[bracket] == '<'     ? at_most
                                                                : at_least;
    token_.advance();
    return relation;
  }

  void take_second_relation(Relation first) {
    if (take_relation() != first || first == equal) reject("a range must have <= twice, or >= twice");
  }

  double take_signs() {
    double sign = 1;
    for (; token_.kind == LpTokens::sign; token_.advance()) sign = token_.is("-") ? -sign : sign;
    return sign;
  }

  double take_number() {
    if (token_.kind != LpTokens::number && !is_infinity()) expected("a number");
    const std::optional<double> value = is_infinity() ? infinity : parse_number(token_.text);
    if (!value) fail(quoted(token_.text) + " is not a number");
    token_.advance();
    return *value;
  }

  double take_limit() {
    const double sign = take_signs();
    return ModelBuilder::as_limit(sign * take_number());
  }

  int take_variable(const char* what) {
    if (token_.kind != LpTokens::name) expected(what);
    const std::size_t known = builder_.file.column_names.size();
    const int column = builder_.index_of(token_.text);
    if (builder_.file.column_names.size() > known && looks_like_arithmetic(token_.text))
      builder_.warn("what looks like arithmetic or punctuation is read as the name of a variable",
                    token_.line, token_.text);
    token_.advance();
    return column;
  }

  /// A new name among the bounds or in a list may be a slip of the pen.
  int take_declared_variable() {
    if (!builder_.has_column(token_.text)) builder_.warn_of_unused_column(token_.text);
    return take_variable("a variable");
  }

  LpTokens token_;
  LpTokens header_ = token_;  // Of the current section.
  LpSection section_ = LpSection::none;
  ModelBuilder builder_;
  std::unordered_set<std::string_view> labels_;
  int row_ = 0;
};

}  // namespace minty::detail
