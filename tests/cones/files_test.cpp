// read_cbf and read_sdpa, against values that are worked out by hand.
#include <minty/io/cbf.hpp>
#include <minty/io/sdpa.hpp>
#include <sstream>

#include "support/catch.hpp"

namespace {
namespace cone_files {

using namespace minty;
using minty::test::contains;
using Numbers = std::vector<double>;
using Cones = std::vector<Cone>;
using enum ConeKind;

constexpr double root2 = std::numbers::sqrt2;

/// A bar ends a line.
ConeFile read_lines(ConeFile (*read)(std::istream&), std::string text) {
  std::ranges::replace(text, '|', '\n');
  std::istringstream in(text);
  return read(in);
}

ConeFile cbf(const std::string& sections) { return read_lines(read_cbf, "VER|4|OBJSENSE|MIN|" + sections); }
ConeFile sdpa(const std::string& text) { return read_lines(read_sdpa, text); }

Numbers numbers(const Eigen::VectorXd& vector) { return {vector.data(), vector.data() + vector.size()}; }

/// Row by row.
Numbers entries(const detail::Sparse auto& matrix) {
  Numbers all;
  for (Index i = 0; i < matrix.rows(); ++i)
    for (Index j = 0; j < matrix.cols(); ++j) all.push_back(matrix.coeff(i, j));
  return all;
}

/// The cones, and b − Ax at a point.
void check_cones(const ConeFile& file, const Cones& cones, const Numbers& x, const Numbers& expected) {
  REQUIRE(file.constraints.size() == 1);
  const ConeConstraint& constraint = file.constraints[0];
  CHECK(constraint.cones == cones);
  REQUIRE(file.model.cost.size() == std::ssize(x));
  REQUIRE(constraint.A.cols() == std::ssize(x));
  Numbers slack = numbers(constraint.b);
  detail::for_entries(constraint.A, [&](Index i, Index j, double value) {
    slack[static_cast<std::size_t>(i)] -= value * x[static_cast<std::size_t>(j)];
  });
  CHECK_THAT(slack, Catch::Matchers::Approx(expected).epsilon(1e-14));
}

/// All of a file's numbers.
Numbers contents(const ConeFile& file) {
  const Model& model = file.model;
  Numbers all;
  for (const Numbers& part : {numbers(model.cost), entries(model.A), numbers(model.row_lower),
                              entries(file.constraints.at(0).A), numbers(file.constraints.at(0).b)})
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const std::string matrices_cbf =
    "# Both kinds of matrix.|VER|1||OBJSENSE|MIN||PSDVAR|2|1|2||VAR|1 1|F 1||PSDCON|1|2||CON|1 1|L= 1||"
    "OBJFCOORD|2|1 1 0 3|1 1 1 4||FCOORD|2|0 0 0 0 5|0 1 0 1 6||ACOORD|1|0 0 7||BCOORD|1|0 8||"
    "HCOORD|2|0 0 0 0 2|0 0 1 0 3||DCOORD|2|0 1 0 -1|0 1 1 9";

const std::string plain_sdpa = "2|2|2 -2|10 20|0 1 1 2 3|0 2 2 2 4|1 1 1 1 5|1 2 1 1 6|2 1 2 1 7|2 2 2 2 8";

TEST_CASE("CBF's linear cones become bounds and rows") {
  const ConeFile file = read_lines(read_cbf,
                                   "VER|2|OBJSENSE|MAX|VAR|4 4|F 1|L+ 1|L- 1|L= 1|CON|4 4|L= 1|L+ 1|L- 1|F 1|"
                                   "OBJACOORD|2|0 1.5|3 -2|OBJBCOORD|7|ACOORD|4|3 0 4|0 1 1|1 2 2|2 3 3|"
                                   "BCOORD|4|0 10|1 20|2 -30|3 40");
  const Model& model = file.model;
  CHECK(model.maximise);
  CHECK(model.constant == 7);
  CHECK(numbers(model.cost) == Numbers{1.5, 0, 0, -2});
  CHECK(numbers(model.lower) == Numbers{-infinity, 0, -infinity, 0});
  CHECK(numbers(model.upper) == Numbers{infinity, infinity, 0, 0});
  CHECK(entries(model.A) == Numbers{0, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 4, 0, 0, 0});
  CHECK(numbers(model.row_lower) == Numbers{-10, -20, -infinity, -infinity});
  CHECK(numbers(model.row_upper) == Numbers{-10, infinity, 30, infinity});
  CHECK(file.constraints.empty());
  CHECK(file.warnings.empty());
}

TEST_CASE("CBF's cones of variables come before its cones of rows") {
  const ConeFile file =
      cbf("VAR|4 2|L+ 1|QR 3|CON|4 3|Q 2|L+ 1|Q 1|ACOORD|4|0 0 2|1 1 3|2 2 4|3 3 5|BCOORD|2|1 100|2 6");
  check_cones(file, {{rotated, 3}, {second_order, 2}, {nonnegative, 1}}, {1, 2, 3, 4}, {2, 3, 4, 2, 106, 20});
  CHECK(entries(file.model.A) == Numbers{0, 0, 4, 0});
  CHECK(numbers(file.model.row_lower) == Numbers{-6});
}

TEST_CASE("CBF's exponential cones are reversed") {
  check_cones(cbf("VAR|3 1|EXP 3"), {{exponential}}, {1, 2, 3}, {3, 2, 1});
  // On the dual's boundary t = −r·exp(s/r − 1), with r = −2 and s = −6. So 2·exp(4/2) = t.
  const double t = 2 * std::exp(2);
  check_cones(cbf("VAR|3 1|EXP* 3"), {{exponential}}, {t, -6, -2}, {4, 2, t});
  check_cones(cbf("VAR|1 1|F 1|CON|3 1|EXP* 3|ACOORD|2|1 0 5|2 0 1|BCOORD|3|0 9|1 -1|2 -3"), {{exponential}},
              {1}, {-6, 2, 9});
}

TEST_CASE("CBF's power cones have any weights and any size") {
  const std::string weights = "POWCONES|3 6|2|1|3|3|2|1|5|1|7|POW*CONES|1 2|2|4|4|";
  check_cones(cbf(weights + "VAR|3 1|@0:POW 3"), {{power, 3, 0.25}}, {1, 2, 3}, {1, 2, 3});
  // 2√(xy) ≥ |z|.
  check_cones(cbf(weights + "VAR|3 1|@0:POW* 3"), {{power, 3, 0.5}}, {1, 2, 3}, {1, 2, 1.5});
  check_cones(cbf(weights + "VAR|2 1|@0:POW 2"), {{nonnegative, 2}}, {1, 2}, {1, 2});
  check_cones(cbf(weights + "VAR|3 1|@2:POW 3"), {{second_order, 3}}, {1, 2, 3}, {1, 2, 3});
  // ‖(x3, x4)‖ ≤ x5 ≤ x0^(1/4)·x6^(3/4), and x6 ≤ x1^(1/6)·x2^(5/6).
  const ConeFile wide = cbf(weights + "VAR|5 1|@1:POW 5|OBJACOORD|1|4 1");
  check_cones(wide, {{second_order, 3}, {power, 3, 1.0 / 6}, {power, 3, 0.25}}, {10, 11, 12, 13, 14, 15, 16},
              {15, 13, 14, 11, 12, 16, 10, 16, 15});
  CHECK(numbers(wide.model.cost) == Numbers{0, 0, 0, 0, 1, 0, 0});
  CHECK(numbers(wide.model.lower) == Numbers(7, -infinity));
  CHECK(cbf("POWCONES|1 2|2|1|1e-30|VAR|3 1|@0:POW 3").constraints[0].cones[0].alpha < 1);
}

TEST_CASE("The cones of CBF's version 4 are rewritten") {
  check_cones(cbf("VAR|3 1|SVECPSD 3"), {{semidefinite, 2}}, {1, 2, 3}, {1, 2, 3});
  check_cones(cbf("VAR|3 1|ONENORM 3"), {{nonnegative, 5}}, {100, 1, 2, 10, 20}, {9, 11, 18, 22, 70});
  check_cones(cbf("VAR|3 1|INFNORM 3"), {{nonnegative, 5}}, {100, 1, 2, 10}, {9, 11, 8, 12, 90});
  check_cones(cbf("VAR|3 1|GMEANABS 3"), {{power}}, {1, 2, 3}, {1, 2, 3});
  check_cones(cbf("VAR|3 1|GMEANABS* 3"), {{power}}, {1, 2, 3}, {1, 2, 1.5});
  check_cones(cbf("VAR|3 1|GMEAN 3"), {{nonnegative, 1}, {power}}, {1, 2, 3, 10}, {7, 1, 2, 10});
  check_cones(cbf("VAR|3 1|GMEAN* 3"), {{nonnegative, 1}, {power}}, {1, 2, -3}, {3, 1, 2, -1.5});
  check_cones(cbf("POWCONES|1 2|2|3|1|VAR|3 1|@0:POWH 3"), {{nonnegative, 1}, {power, 3, 0.75}},
              {1, 2, 3, 10}, {7, 1, 2, 10});
}

TEST_CASE("CBF's matrices are packed, and an entry off the diagonal counts twice") {
  const ConeFile file = read_lines(read_cbf, matrices_cbf);
  // With X₁₀ = x3/√2, the term 2·3·X₁₀ is 3√2·x3.
  CHECK(numbers(file.model.cost) == Numbers{0, 0, 0, 3 * root2, 4});
  CHECK(entries(file.model.A) == Numbers{7, 5, 0, 6 * root2, 0});
  CHECK(numbers(file.model.row_upper) == Numbers{-8});
  check_cones(file, {{semidefinite, 1}, {semidefinite, 2}, {semidefinite, 2}}, {10, 1, 2, 3, 4},
              {1, 2, 3, 4, 20, 29 * root2, 9});
  CHECK(file.warnings.empty());
}

TEST_CASE("What read_cbf changes in a program, it warns of once") {
  const ConeFile file = cbf("VAR|2 1|F 2|INT|2|0|1|OBJACOORD|3|0 1|0 2|0 4|CHANGE|OBJACOORD|1|0 9");
  CHECK(numbers(file.model.cost) == Numbers{7, 0});
  CHECK(file.warnings ==
        std::vector<std::string>{"line 10: integer variables are relaxed to continuous ones",
                                 "line 17: only the first program is read, and the changes to it are not",
                                 "line 15: entries that are given twice are added up"});
  CHECK_THAT(cbf("VAR|1 1|F 1|CON|1 1|L= 1").warnings.at(0), contains("cut short"));
}

TEST_CASE("A broken CBF file is refused with its line and its cause") {
  const std::pair<std::string, std::string> cases[] = {
      {"", "line 4: the file has no VAR"},
      {"VARS", "line 5: \"VARS\" is no keyword"},
      {"OBJSENSE|MAX", "line 5: OBJSENSE is given twice"},
      {"VAR", "line 5: the file ends inside VAR"},
      {"VAR|3 2|F 2", "line 7: the file ends after 1 of the 2 entries of VAR"},
      {"VAR|3 1|F 2", "line 7: the cones have 2 entries, but VAR declares 3"},
      {"VAR|3 1|CUBE 3", "line 7: \"CUBE\" is no cone"},
      {"VAR|4 1|EXP 4", "line 7: the size of the cone is \"4\""},
      {"VAR|4 1|SVECPSD 4", "line 7: the size of the cone is 4"},
      {"VAR|3 1|@0:POW 3", "line 7: \"@0:POW\" names no weights"},
      {"POWCONES|1 2|2|1|0", "line 9: the weight is 0"},
      {"POWCONES|1 3|2|1|1", "line 9: the cones have 2 weights, but POWCONES declares 3"},
      {"VAR|1 1|F 1|OBJACOORD|1|1 2", "line 10: the variable is \"1\", but must be 0"},
      {"VAR|1 1|F 1|OBJACOORD|2|0 2|OBJBCOORD|1", "line 11: OBJACOORD ends after 1 of the 2 entries"},
      {"VAR|1 1|F 1|OBJACOORD|1|0.5 2", "line 10: the variable is \"0.5\", but must be a whole number"},
      {"VAR|1 1|F 1|OBJACOORD|1|0 1,5", "line 10: the value is \"1,5\", but must be a finite number"},
      {"VAR|1 1|F 1|OBJACOORD|1|0", "line 10: the value is missing. Is the file cut short?"},
      {"VAR|1 1|F 1|OBJACOORD|1|0 2 3", "line 10: the line should end before \"3\""},
      {"VAR|1 1|F 1|OBJACOORD|1|0 2|0 3", "line 11: OBJACOORD has more lines than it declares"},
      {"VAR|1 1|F 1|OBJACOORD|2|0 8e307|0 8e307", "line 11: the value is too large"},
      {"VAR|1 1|F 1|BCOORD|1|0 2", "line 10: the constraint is \"0\", but none is declared"},
      {"PSDVAR|1|2|OBJFCOORD|2|0 1 0 1|0 0 1 1", "line 11: line 10 has this entry in the other triangle"},
      {"PSDVAR|1|2|OBJFCOORD|1|0 1 0 1|VAR|1 1|F 1", "VAR must come before the coefficients"},
      {"VAR|500000000 1|F 500000000", "line 6: the sizes come to 500000000"},
      {"PSDCON|1|100000", "line 7: the sizes come to 5000050000"},
      {"VAR|1 1|F 1|ACOORD|500000000", "line 9: the file ends after 0 of the 500000000 entries"}};
  for (const auto& [text, cause] : cases) CHECK_THROWS_WITH(cbf(text), contains(cause));
  CHECK_THROWS_WITH(read_lines(read_cbf, ""), contains("line 1: the file is empty"));
  CHECK_THROWS_WITH(read_lines(read_cbf, "NAME"), contains("line 1: a CBF file starts with VER"));
  CHECK_THROWS_WITH(read_lines(read_cbf, "VER|5"), contains("line 2: the version is \"5\""));
  CHECK_THROWS_WITH(read_lines(read_cbf, "VER|1|VAR|1 1|F 1"), contains("line 5: the file has no OBJSENSE"));
}

TEST_CASE("SDPA's diagonal blocks become rows, and its constant changes sign") {
  const ConeFile file = sdpa(plain_sdpa);
  CHECK(!file.model.maximise);
  CHECK(numbers(file.model.cost) == Numbers{10, 20});
  CHECK(numbers(file.model.lower) == Numbers(2, -infinity));
  CHECK(entries(file.model.A) == Numbers{6, 0, 0, 8});
  CHECK(numbers(file.model.row_lower) == Numbers{0, 4});
  CHECK(numbers(file.model.row_upper) == Numbers(2, infinity));
  check_cones(file, {{semidefinite, 2}}, {1, 2}, {5, 11 * root2, 0});
  CHECK(file.warnings.empty());
}

TEST_CASE("SDPA's header may have comments, labels and punctuation, and lists of any length") {
  const std::string body = plain_sdpa.substr(plain_sdpa.find("|0 1 1 2"));
  for (const std::string header :
       {"\"A title, 3 x 3\"|* more|2 = mDIM|2=nBLOCK|(2, -2) = bLOCKsTRUCT|{+1.0D1,2e1}", "2|2|2|-2||10|20",
        "2.0e0 2|2 -2|10 20"})
    CHECK(contents(sdpa(header + body)) == contents(sdpa(plain_sdpa)));
  std::string costs;
  for (int j = 0; j < 40'000; ++j) costs += "2 ";
  CHECK(numbers(sdpa("40000|1|1|" + costs + "|40000 1 1 1 1").model.cost) == Numbers(40'000, 2));
}

TEST_CASE("read_sdpa warns of integers, repeats and an empty last matrix") {
  CHECK_THAT(sdpa(plain_sdpa + "|*INTEGER|*1").warnings.at(0), contains("line 11: integer variables"));
  const ConeFile repeated = sdpa(plain_sdpa + "|2 2 2 2 1");
  CHECK(entries(repeated.model.A) == Numbers{6, 0, 0, 9});
  CHECK_THAT(repeated.warnings.at(0), contains("line 11: entries that are given twice"));
  CHECK_THAT(sdpa("2|1|1|1 0|1 1 1 1 1").warnings.at(0), contains("line 5: the matrix 2 has no entry"));
}

TEST_CASE("A broken SDPA file is refused with its line and its cause") {
  const std::pair<std::string, std::string> cases[] = {
      {"* only this", "line 1: the file is empty"},
      {"2", "line 1: the file ends inside its header"},
      {"2|2|3", "line 3: the file ends after 1 of the 2 block sizes"},
      {"2|1|3 3|1 1", "line 3: there are more block sizes than the 1 declared"},
      {"2|1|0", "line 3: the block size is 0"},
      {"2|1|3|1", "line 4: the file ends after 1 of the 2 costs"},
      {"2|1|3|1|0 1 1 1 1",
       "line 5: the 2 costs that begin on line 4 end inside this line. Are there too few"},
      {"2|1|3|1 1|1 1 1 1 1", "line 5: the matrix 2 has no entry. Is the file cut short?"},
      {plain_sdpa + "|3 1 1 1 1", "line 11: the matrix is \"3\", but must be from 0 to 2"},
      {plain_sdpa + "|1 0 1 1 1", "line 11: the block is \"0\", but must be from 1 to 2"},
      {plain_sdpa + "|1 1 1 3 1", "line 11: the column is \"3\", but must be from 1 to 2"},
      {plain_sdpa + "|1 2 1 2 1", "line 11: the block is diagonal"},
      {plain_sdpa + "|1 1 2 2 nan", "line 11: the value is \"nan\""},
      {plain_sdpa + "|1 1 2", "line 11: the column is missing"},
      {plain_sdpa + "|2 1 1 2 7", "line 11: line 9 has this entry in the other triangle"},
      {"1|1|60000|1|1 1 1 1 1", "line 3: the sizes come to 1800030001"},
      {"400000000|1|1", "line 1: the sizes come to 400000000"}};
  for (const auto& [text, cause] : cases) CHECK_THROWS_WITH(sdpa(text), contains(cause));
}

TEST_CASE("A cone file reads the same however it is saved") {
  for (const auto& [read, text] : {std::pair(&read_cbf, matrices_cbf), std::pair(&read_sdpa, plain_sdpa)}) {
    std::string wide = "\xff\xfe";
    for (const char c : replaced(text, "|", "\r\n")) wide += {c, '\0'};
    for (const std::string& saved : {replaced(text, "|", " \r\n"), replaced(text, "|", "\r"),
                                     replaced(text, " ", "\t"), "\xef\xbb\xbf" + text + "||", wide})
      CHECK(contents(read_lines(read, saved)) == contents(read_lines(read, text)));
  }
}

}  // namespace cone_files
}  // namespace
