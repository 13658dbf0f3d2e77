// Text to Syntax. It serves both programs and the `read` procedure.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "aam/reference/shared/syntax/text/syntax.hpp"
#include "aam/reference/shared/values/heap.hpp"

namespace aam {

// In all that one Reader reads. A large number counts once for each of its words.
inline constexpr std::size_t kMaxData = 4'000'000;
inline constexpr std::size_t kMaxNameBytes = 10'000;

inline constexpr std::pair<std::string_view, char32_t> kCharacterNames[] = {
    {"space", ' '},  {"newline", '\n'},   {"tab", '\t'},    {"return", '\r'},  {"null", 0},
    {"alarm", '\a'}, {"backspace", '\b'}, {"delete", 0x7F}, {"escape", 0x1B},  {"page", '\f'},
    {"nul", 0},      {"linefeed", '\n'},  {"rubout", 0x7F}, {"altmode", 0x1B}, {"esc", 0x1B}};

class Reader {
 public:
  // Strings and large numbers go to `heap`.
  Reader(std::string_view text, SyntaxPool& pool, Heap& heap, bool fold_case = false)
      : text_(text), pool_(pool), heap_(heap), fold_case_(fold_case) {}

  void set_file(const Source* file) { position_.file = file; }

  // The next datum, or null at the end of the text. Throws SyntaxError.
  const Syntax* read();
  // Every datum of a file, whose first line may be `#!...` or `#lang ...`.
  std::vector<const Syntax*> read_file();

  // How many bytes have been consumed.
  std::size_t offset() const { return offset_; }
  // How many atoms and lists.
  std::size_t data_count() const { return data_count_; }
  // As the last #!fold-case or #!no-fold-case has left it.
  bool folds_case() const { return fold_case_; }

 private:
  // A datum that has begun, and waits for others.
  struct Open {
    enum class Kind : std::uint8_t {
      kList,
      kVector,
      kBytevector,
      kAbbreviation,
      kLabelled,
      kComment
    };
    Kind kind;
    Position position;
    std::size_t first_item;  // in `items_`
    char closer = 0;
    std::optional<Position> dot = {};
    const Syntax* tail = nullptr;
    bool is_ended = false;  // what follows the dot has been read

    bool awaits_tail() const { return dot && !is_ended; }
  };

  bool at_end() const { return offset_ == text_.size(); }
  bool take(std::string_view expected);
  char32_t next();
  std::string_view token();
  void skip_line();
  void skip_blanks();
  void skip_block_comment(Position start);
  void skip_preamble();

  void count(std::size_t data, Position where);
  std::optional<Open> opener();
  const Syntax* finish(const Open& done);
  const Syntax* label_mark(char ending);
  const Syntax* close(std::vector<Open>& open);
  const Syntax* deliver(std::vector<Open>& open, const Syntax* datum);
  Datum atom();
  Datum character(Position start);
  std::u32string quoted(char quote, Position start);
  void escape(std::u32string& text);
  Datum word(std::string_view text, Position start);

  std::string_view text_;
  SyntaxPool& pool_;
  Heap& heap_;
  bool fold_case_;
  std::set<std::int64_t> labels_;  // those that the outermost datum has defined so far
  std::size_t offset_ = 0;
  Position position_;
  std::vector<const Syntax*> items_;  // of everything that is open
  std::size_t data_count_ = 0;
  std::optional<Position> curly_quote_;  // the first within a string
};

// #0=datum is read as a vector of a mark and the datum, and #0# as a vector of the mark alone.
bool has_datum_labels(const Syntax& syntax);

// The value that `syntax` is the notation of. `site` is recorded as where its parts were made.
Datum to_datum(const Syntax& syntax, Heap& heap, Label site);

}  // namespace aam
