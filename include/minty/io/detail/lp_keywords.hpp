// The words that begin a section of a file in LP format.
#pragma once

#include <minty/io/detail/lp_tokens.hpp>

namespace minty::detail {

enum class LpSection { none, minimise, maximise, rows, bounds, general, binary, semi, sos, unsupported, end };

/// If the tokens spell a keyword here, moves past it. Whether it is meant as one is for the caller to say.
inline LpSection take_lp_keyword(LpTokens& tokens) {
  using enum LpSection;
  // A longer keyword stands before one that it starts with.
  static constexpr auto keywords =
      std::to_array<std::pair<std::string_view, LpSection>>({{"MINIMIZE", minimise},
                                                             {"MINIMISE", minimise},
                                                             {"MINIMUM", minimise},
                                                             {"MIN", minimise},
                                                             {"MAXIMIZE", maximise},
                                                             {"MAXIMISE", maximise},
                                                             {"MAXIMUM", maximise},
                                                             {"MAX", maximise},
                                                             {"SUBJECT TO", rows},
                                                             {"SUCH THAT", rows},
                                                             {"ST", rows},
                                                             {"ST.", rows},
                                                             {"S.T.", rows},
                                                             {"S.T", rows},
                                                             {"LAZY CONSTRAINTS", rows},
                                                             {"USER CUTS", rows},
                                                             {"BOUNDS", bounds},
                                                             {"BOUND", bounds},
                                                             {"GENERAL CONSTRAINTS", unsupported},
                                                             {"GENCONS", unsupported},
                                                             {"PWLOBJ", unsupported},
                                                             {"PWL", unsupported},
                                                             {"GENERALS", general},
                                                             {"GENERAL", general},
                                                             {"GEN", general},
                                                             {"INTEGERS", general},
                                                             {"INTEGER", general},
                                                             {"INT", general},
                                                             {"BINARIES", binary},
                                                             {"BINARY", binary},
                                                             {"BIN", binary},
                                                             {"SEMI - CONTINUOUS", semi},
                                                             {"SEMIS", semi},
                                                             {"SEMI", semi},
                                                             {"SOS", sos},
                                                             {"END", end}});
  if (tokens.kind != LpTokens::name) return none;
  for (auto [words, section] : keywords) {
    if (!spells(tokens.text.substr(0, 1), words.substr(0, 1)) || !tokens.is(take_word(words))) continue;
    LpTokens ahead = tokens.next();
    std::string_view word = take_word(words);
    for (; !word.empty() && !ahead.starts_line && ahead.is(word); word = take_word(words)) ahead.advance();
    if (!word.empty()) continue;
    tokens = ahead;
    return section;
  }
  return none;
}

/// No MPS file starts with a backslash, or with a keyword of the LP format.
inline bool starts_like_lp(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  LpTokens tokens(text);
  return (start != std::string_view::npos && text[start] == '\\') ||
         take_lp_keyword(tokens) != LpSection::none;
}

}  // namespace minty::detail
