// A file as people save it gives the same result as a clean one.
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

std::string with_line_ends(std::string_view text, std::string_view end) {
  std::string changed;
  for (const char c : text) changed += c == '\n' ? end : std::string_view(&c, 1);
  return changed;
}

// The text must have no character beyond Latin-1 if the width is 1, or beyond U+FFFF at all.
std::string in_units(std::string_view text, unsigned width, bool big_endian) {
  std::string bytes;
  for (const char32_t code : from_utf8(text)) {
    for (unsigned i = 0; i < width; ++i)
      bytes += static_cast<char>(code >> (8 * (big_endian ? width - 1 - i : i)));
  }
  return bytes;
}

std::map<std::string, std::string> ways_to_save(const std::string& text) {
  return {{"a byte-order mark", "\uFEFF" + text},
          {"UTF-16 and CRLF", in_units("\uFEFF" + with_line_ends(text, "\r\n"), 2, false)},
          {"big-endian UTF-16", in_units("\uFEFF" + text, 2, true)},
          {"UTF-16 with no mark", in_units(text, 2, false)},
          {"UTF-32", in_units("\uFEFF" + text, 4, false)},
          {"Latin-1", in_units(text, 1, false)},
          {"CRLF", with_line_ends(text, "\r\n")},
          {"CR", with_line_ends(text, "\r")},
          {"form feeds", "\f\n" + text + "\f\n"},
          {"no final newline", text.substr(0, text.size() - 1)},
          {"a script's first line", "#!/usr/bin/env scheme\n" + text},
          {"Guile's first lines", "#!/usr/bin/guile \\\n-s\n!#\n" + text},
          {"a language", "#lang r5rs\n" + text},
          {"a language on the first line of code", "#lang r5rs " + text},
          {"R6RS's flag on the first line of code", "#!r6rs " + text}};
}

TEST_F(Command, RunsAProgramHoweverItWasSaved) {
  const std::string text = "(define (naïve s) ; café\n  (string-length s))\n(naïve \"dé\njà\")\n";
  for (const auto& [way, bytes] : ways_to_save(text)) {
    EXPECT_EQ(aam({"run", "--print-value", file("mon été.scm", bytes)}), 0) << way << err;
    EXPECT_EQ(out, "5\n") << way;
  }
}

TEST_F(Command, ReadsASpecificationHoweverItWasSaved) {
  const std::string text =
      "(limp 1) ; café\n(define-language [s ::= (début) (fin string)])\n(define-input s s)\n"
      "(define-reduction (--> (début) (fin \"déjà\")))\n";
  for (const auto& [way, bytes] : ways_to_save(text)) {
    ASSERT_EQ(aam({"limp", "--json", file("mon été.limp", bytes), "(début)"}), 0) << way << err;
    EXPECT_EQ(json()["finals"], Json::array({"(fin \"déjà\")"})) << way;
  }
}

TEST_F(Command, RunsUpperCaseCodeOrSaysHow) {
  for (const std::string text :
       {"(DEFINE (F X) (CAR X)) (F '(A))", "(define (First x) (car x)) (first '(a))",
        "(define (f X) (car x)) (f '(a))", "(LET () 'A)"}) {
    EXPECT_NE(aam({"run", "-"}, text), 0);
    EXPECT_NE(err.find("use --fold-case"), std::string::npos) << err;
    EXPECT_EQ(aam({"run", "--print-value", "--fold-case", "-"}, text), 0);
    EXPECT_EQ(out, "a\n");
    EXPECT_EQ(aam({"run", "--print-value", "-"}, "#!fold-case\n" + text), 0);
    EXPECT_EQ(out, "a\n");
  }
}

}  // namespace
}  // namespace aam::cli
