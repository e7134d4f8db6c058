// The MPS reader.
#include <minty/io/mps.hpp>
#include <sstream>

#include "problems/model_text.hpp"
#include "support/catch.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr std::string_view sample = R"(* A comment
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  COST
 N  SPARE
 L  LIM
 G  LOW
 E  UP
 E  DOWN
COLUMNS
    M         'MARKER'                 'INTORG'
    A         COST                1.   LIM              1.5e1
    M         'MARKER'                 'INTEND'
    B         SPARE               9.   LOW                -2.
    B         UP                  3.
    C         DOWN               +4.
    D         COST                5.
    E         COST                6.
    F         COST                7.
    G         COST                8.
RHS
    RHS       COST              -10.   LIM                 4.
    RHS       LOW                 1.   UP                  2.
    RHS       DOWN                2.
    OTHER     LIM                99.
RANGES
    RNG       LIM                -3.   LOW                -3.
    RNG       UP                  3.   DOWN               -3.
BOUNDS
 UP BND       A                  -1.
 MI BND       B
 UI BND       B                   2.
 FX BND       C                   3.
 BV BND       D
 FR BND       E
 LO BND       F                   2.
 SC BND       F                   5.
 LI BND       G                  -1.
 UP BND       G                 1e30
QUADOBJ
    A         A                  -2.
    A         B                   1.
ENDATA
)";

MpsFile read(std::string_view text) {
  std::istringstream in{std::string(text)};
  return read_mps(in);
}

}  // namespace

TEST_CASE("every section and type of bound has its meaning") {
  const MpsFile file = read(sample);
  CHECK(spelled(file.model) ==
        "1 10;1 0 0 5 6 7 8;-inf -inf 3 0 -inf 0 -1;-1 2 3 1 inf 5 inf;1 1 2 -1;4 4 5 2;"
        "0,0=15 1,1=-2 2,1=3 3,2=4 0,0=-2 1,0=1 0,1=1 ");
  CHECK(file.name == "SAMPLE");
  CHECK(file.row_names == std::vector<std::string>{"LIM", "LOW", "UP", "DOWN"});
  REQUIRE(file.warnings.size() == 4);
  CHECK_THAT(file.warnings[0], contains("line 13: integer"));
  CHECK_THAT(file.warnings[3], contains("line 32: a negative upper bound"));
}

TEST_CASE("how a file was written or saved changes nothing") {
  std::string wide = "\xff\xfe";
  for (const char c : sample) wide += {c, '\0'};
  std::string lower_case(sample);
  std::ranges::transform(lower_case, lower_case.begin(), [](unsigned char c) { return std::tolower(c); });
  const std::string spaced = replaced(replaced(sample, "LIM", "L M"), "RNG", "R G");
  for (const std::string& variant :
       {replaced(sample, "\n", "\r\n"),
        replaced(sample, "\n", "\r"),
        "\xef\xbb\xbf" + std::string(sample),
        wide,
        lower_case,
        replaced(sample, " ", "\t"),
        replaced(replaced(sample, "\n    ", "\n"), "\n ", "\n"),
        replaced(sample, "1.5e1", "15D+0"),
        replaced(sample, "OBJSENSE\n   ", "OBJSENSE"),
        replaced(replaced(sample, "BND", "   "), "RNG", "   "),
        spaced,
        replaced(spaced, "    B         UP", "              UP"),
        replaced(replaced(sample, "QUADOBJ", "QMATRIX"), "ENDATA", " B A 1\nENDATA"),
        replaced(sample, "+4.", "+4. $ a remark"),
        replaced(sample, "+4.", "+4. *remark"),
        replaced(sample, "ENDATA", " B A 1\nENDATA"),
        replaced(sample, "QUADOBJ", "ENDATA\nNAME SAMPLE\nQUADOBJ"),
        replaced(sample, "ENDATA", " A A 3\nQMATRIX\n A A -3\nENDATA"),
        std::string(sample) + std::string(sample),
        replaced(sample, " SC ", " SI "),
        replaced(sample, "LIM", "$IM"),
        replaced(spaced, "L M", "$ M"),
        replaced(sample, "1e30", "1.79769313486232e+308"),
        replaced(sample, "+4.", "+4. COST 1e-400")}) {
    INFO(variant);
    CHECK(spelled(read(variant).model) == spelled(read(sample).model));
  }
}

TEST_CASE("an integer with no bounds is binary, and a bound can declare a column") {
  const std::string text = replaced(sample, " UP BND       A                  -1.", " FR BND $new");
  const MpsFile file = read(text);
  CHECK((file.model.lower[0] == 0 && file.model.upper[0] == 1));
  CHECK((file.column_names.at(7) == "$new" && file.model.lower[7] == -infinity));
  CHECK_THAT(file.warnings.back(), contains("line 14: an integer variable with no bounds"));
  CHECK(read(replaced(text, "FR BND $new", "LO BND A 0")).model.upper[0] == infinity);
  CHECK(read(replaced(text, " MI BND       B\n UI BND       B ", " UI BND C")).model.upper[1] == infinity);
}

TEST_CASE("bounds that cross are read, with a warning that names the variable") {
  const MpsFile file = read(replaced(sample, "G                 1e30", "G                  -2."));
  CHECK((file.model.lower[6] == -1 && file.model.upper[6] == -2));
  CHECK_THAT(file.warnings.back(), contains("line 41: the bounds of the variable \"G\" cross"));
}

TEST_CASE("what a program will refuse gets a warning in the terms of the file") {
  const auto warnings = [](const std::string& text) {
    std::string all;
    for (const std::string& warning : read(text).warnings) all += warning + '\n';
    return all;
  };
  CHECK_THAT(warnings(replaced(sample, "LOW                 1.", "LOW               1e21")),
             contains("line 25: a side of 1e20 or more is infinite, so no point satisfies a row: \"LOW\""));
  const std::string one_triangle = replaced(sample, "QUADOBJ", "QMATRIX");
  CHECK_THAT(warnings(one_triangle), contains("line 44: QMATRIX must list both triangles"));
  CHECK(warnings(replaced(one_triangle, "ENDATA", " B A 1\nENDATA")) == warnings(std::string(sample)));
}

TEST_CASE("a broken file gets its line and its cause") {
  CHECK_THROWS_WITH(read(""), contains("empty"));
  CHECK_THROWS_WITH(read(replaced(sample, "ENDATA\n", "")),
                    contains("line 44: the file ends without ENDATA"));
  CHECK_THROWS_WITH(read(replaced(sample, "1.5e1", "1,5e1")),
                    contains("line 14: \"1,5e1\" is not a finite number"));
  CHECK_THROWS_WITH(read(replaced(sample, "1.5e1", "  nan")), contains("line 14"));
  CHECK_THROWS_WITH(read(replaced(sample, "C         DOWN", "C         NOPE")),
                    contains("line 18: there is no row \"NOPE\""));
  CHECK_THROWS_WITH(read(replaced(sample, "A         B ", "A         Z ")),
                    contains("line 44: there is no column \"Z\""));
  CHECK_THROWS_WITH(read(replaced(sample, " E  DOWN", " E  UP")),
                    contains("line 11: the row \"UP\" is declared twice"));
  CHECK_THROWS_WITH(read(replaced(sample, "RANGES", "SOS")),
                    contains("line 28: the section \"SOS\" is not supported"));
  CHECK_THROWS_WITH(read(replaced(sample, "ENDATA", " B A 2\nENDATA")), contains("line 45: an entry"));
  CHECK_THROWS_WITH(read(std::string(sample) + "NAME\nQMATRIX\n A A 1\n"), contains("without ENDATA"));
  CHECK_THROWS_WITH(read(std::string(sample) + "QCMATRIX LIM\n"), contains("line 46: the section"));
  CHECK_THROWS_WITH(read(std::string(100'000, 'x')), contains("line 1: it is longer than 64 KiB"));
  CHECK_THROWS_WITH(read(std::string("NAME\n\0\0\0", 8)), contains("line 2: it holds binary data"));
  for (std::size_t length = 0; length + 2 < sample.size(); ++length)
    REQUIRE_THROWS_WITH(read(sample.substr(0, length)), contains("line "));
}
