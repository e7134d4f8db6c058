// The reader of the LP format.
#include <minty/io/lp.hpp>

#include "problems/model_text.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr std::string_view lp_sample = R"(\ A comment
Maximize
 gain: 3 x + 2 y - z + 10 + [ - 4 x ^ 2 + 2 x * y ] / 2
Subject To
 cap: x + 1e9 y <= 4
 band: -1 <= x - z <= 2
 y + 1e-9 w = 5
 - z >= -7
Bounds
 x free
 -inf <= y <= 3
 2 <= w <= 6
 z >= -1
General
 y
Binary
 z
Semi-continuous
 w
End
)";

MpsFile lp_of(std::string_view text) {
  std::istringstream in{std::string(text)};
  return read_lp(in);
}

using Changes = std::initializer_list<std::array<std::string_view, 2>>;

}  // namespace

TEST_CASE("every section of an LP file has its meaning") {
  const MpsFile file = lp_of(lp_sample);
  CHECK(spelled(file.model) ==
        "1 10;3 2 -1 0;-inf -inf 0 0;inf 3 1 6;-inf -1 5 -7;4 2 5 inf;"
        "0,0=1 1,0=1 0,1=1e+09 2,1=1 1,2=-1 3,2=-1 2,3=1e-09 0,0=-4 1,0=1 0,1=1 ");
  CHECK(file.row_names == std::vector<std::string>{"cap", "band", "R3", "R4"});
  CHECK(file.column_names == std::vector<std::string>{"x", "y", "z", "w"});
  REQUIRE(file.warnings.size() == 2);
  CHECK_THAT(file.warnings[0], contains("line 15: integer"));
  CHECK_THAT(file.warnings[1], contains("line 19: semicontinuous"));
  CHECK(spelled(lp_of("min\nend").model) == "0 0;;;;;;");
  CHECK(spelled(lp_of("min x st c: >= -1\n 0 <= 2\n bounds x <= -1 end").model) ==
        "0 0;1;0;-1;-1 -inf;inf 2;");
}

TEST_CASE("how an LP file is spelled changes nothing") {
  for (const auto& [from, to] : Changes{{"\n", "\r\n"},
                                        {"\n", "\r"},
                                        {"\n", " \\ note\n\n  "},
                                        {" ", "\t"},
                                        {" ", "\u00a0"},
                                        {"\n ", "\n"},
                                        {"Maximize\n gain:", "MAX"},
                                        {"Subject To", "s.t."},
                                        {"\nSubject To\n", " such that "},
                                        {"Subject To", "Subject to:"},
                                        {"Bounds\n", "bound "},
                                        {"General\n", "int "},
                                        {"Semi-continuous", "semis"},
                                        {"End", "sos\nend"},
                                        {" - z >=", "Lazy Constraints\n - z >="},
                                        {"cap:", "end :"},
                                        {"cap:", "1:"},
                                        {"<=", "=<"},
                                        {">=", ">"},
                                        {" = ", "=="},
                                        {" + ", "\n+"},
                                        {" - ", " + -"},
                                        {"3 x", "3x"},
                                        {"3 x", "3 * x"},
                                        {"3 x", "x + .2e1\n x"},
                                        {"x + 1e9 y <= 4", "x+1E+9y+1<=5"},
                                        {"x + 1e9 y <= 4", "4 >= x\n + 1e9 y"},
                                        {"x + 1e9 y <= 4", "x <=\n 4 - 1e9 y"},
                                        {"-1 <= x - z <= 2", "3 >= x + 1 - z >= 0"},
                                        {"- z >= -7", "-7 <= - z + 1e-400 x <= 1e30"},
                                        {"x free", "-Infinity <= x <= 1.79769313486232e+308"},
                                        {"2 <= w <= 6", "6 >= w w >= 2"},
                                        {"x ^ 2", "x*x"},
                                        {"+ [ - 4 x ^ 2 + 2 x * y ] / 2", "-[4x^2-x*y-y*x]/2"},
                                        {"[ - 4 x ^ 2 + 2 x * y ] / 2", "[ -2 x^2 ] + [ x * y ]"},
                                        {"w", "w[-1,a:b]"},
                                        {"w", "~w(1,'é')/#$.;"},
                                        {"w", "e1"},
                                        {"w", "bin"},
                                        {"w", "st"},
                                        {"w", "end"},
                                        {"w", "free"},
                                        {"w", "max"}}) {
    INFO(from << " becomes " << to);
    CHECK(spelled(lp_of(replaced(lp_sample, from, to)).model) == spelled(lp_of(lp_sample).model));
  }
}

TEST_CASE("a slip that is valid in an LP file gets a warning with its name") {
  for (const auto& [row, name] : Changes{{"2 (x + y) <= 4", "(x"},
                                         {"x/2 <= 1", "x/2"},
                                         {"1/2x <= 1", "/2x"},
                                         {"x + y; <= 1", "y;"},
                                         {"3·x <= 1", "·x"},
                                         {"x² <= 1", "x²"},
                                         {"x <= 1 c: x >= 0", "c"},
                                         {"x >= 1e21", "c"},
                                         {"x <= 1\nbounds\nX <= 1", "X"}}) {
    const MpsFile file = lp_of("min x\nst\nc: " + std::string(row) + "\nend");
    REQUIRE(file.warnings.size() == 1);
    CHECK_THAT(file.warnings[0], contains('"' + std::string(name) + '"'));
  }
  CHECK(lp_of("min x(1,2) + y[a/b] + kg/h + z.1\nend").warnings.empty());
}

TEST_CASE("a broken LP file gets its line and its cause") {
  for (const auto& [from, to, cause] : std::initializer_list<std::array<const char*, 3>>{
           {"Maximize", "Maximal", "line 2: there should be Minimize or Maximize"},
           {"+ 2 y", "2 y", "line 3: there should be +, - or Subject To"},
           {"3 x", "3 x^2", "line 3: a product belongs in"},
           {"x ^ 2", "x ^ 3", "line 3: the only power is 2"},
           {"3 x", "1e999 x", "line 3: the coefficient of \"x\""},
           {"3 x", "1e308 x + 1e308 x", "add up to more than"},
           {"] / 2", "] / 0", "line 3: the divisor"},
           {"] / 2", "] / 2 + inf", "line 3: a sum of variables has an infinite constant"},
           {"3 x", "x * 3", "line 3: a number goes before"},
           {" <= 4", "", "line 5: this line is no keyword, and lacks <="},
           {"<= 4", "<=", "line 5: this row has no right side"},
           {"Bounds", "Bonds", "line 9: this line is no keyword"},
           {"<= 4", "<= 4,5", "line 5: \"4,5\" is not a number"},
           {"<= 4", "<= nan", "line 5: \"nan\" is neither a number"},
           {"cap: x", "cap: inf + x", "line 5: a sum of variables has an infinite constant"},
           {"cap: x", "cap: [ x ^ 2 ]", "line 5: quadratic constraints"},
           {"cap: x", "cap: z = 1 -> x", "line 5: indicator constraints"},
           {"cap: x", "cap: S1 :: x:1", "line 5: SOS constraints"},
           {"z <= 2", "z >= 2", "line 6: a range must have <= twice"},
           {"z <= 2", "z <= y", "line 6: a range must have numbers"},
           {"End", "SOS\n s: S1 :: x:1\nEnd", "line 21: SOS constraints"},
           {"End", "General Constraints\n g: x = MAX ( y , z )\nEnd", "line 20: general and"},
           {"End", "End\nBounds", "line 21: \"Bounds\" comes after End"}})
    CHECK_THROWS_WITH(lp_of(replaced(lp_sample, from, to)), contains(cause));
  for (std::size_t length = 0; length + 2 < lp_sample.size(); ++length)
    REQUIRE_THROWS_WITH(lp_of(lp_sample.substr(0, length)), contains("line "));
}
