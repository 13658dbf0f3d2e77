#include "aam/reference/shared/syntax/text/reader.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/text/lookalike_characters.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam {
namespace {

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr bool is_delimiter(char c) {
  return is_blank(c) || c == '(' || c == ')' || c == '[' || c == ']' || c == '"' || c == ';' ||
         c == '|';
}

void check_length(std::string_view name, Position start) {
  if (name.size() > kMaxNameBytes)
    throw SyntaxError(start, fmt::format("this name is longer than {} bytes", kMaxNameBytes));
}

// How many words a number takes in the heap.
std::size_t words_of(Datum number) {
  if (number.is(Type::kRatio)) return words_of(number.slots()[0]) + words_of(number.slots()[1]);
  return number.is_cell_of(Type::kInteger) ? number.cell().length : 0;
}

// No text reads as a mark, which is the unspecified value with the label for its column.
std::optional<std::uint64_t> label_of(const Syntax& form) {
  const bool is_marked = form.kind == Syntax::Kind::kVector && !form.items.empty() &&
                         form[0].kind == Syntax::Kind::kAtom && form[0].atom.is(Type::kVoid);
  return is_marked ? std::optional(form[0].position.column) : std::nullopt;
}

std::optional<char32_t> parse_code_point(std::string_view hex) {
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(hex.begin(), hex.end(), code, 16);
  if (error != std::errc() || end != hex.end() || !is_scalar_value(code)) return std::nullopt;
  return code;
}

}  // namespace

bool Reader::take(std::string_view expected) {
  if (!text_.substr(offset_).starts_with(expected)) return false;
  offset_ += expected.size();
  position_.column += static_cast<std::uint32_t>(expected.size());
  return true;
}

char32_t Reader::next() {
  LengthyWork::spend(4);
  const char byte = text_[offset_];
  position_.line += byte == '\n' ? 1 : 0;
  position_.column = byte == '\n' ? 1 : position_.column + 1;
  return next_char(text_, offset_);
}

std::string_view Reader::token() {
  const std::size_t start = offset_;
  while (!at_end() && !is_delimiter(text_[offset_])) {
    const Position position = position_;
    const bool is_first = offset_ == start;
    const char32_t code = next();
    if (code > ' ' && code < 0x80) continue;
    if (const auto advice = lookalike_advice(code, is_first)) throw SyntaxError(position, *advice);
  }
  return text_.substr(start, offset_ - start);
}

void Reader::skip_line() {
  while (!at_end() && text_[offset_] != '\r' && next() != '\n') {
  }
}

void Reader::skip_block_comment(Position start) {
  for (std::size_t depth = 1; depth > 0;) {
    if (at_end()) throw SyntaxError(start, "this comment is never closed by |#");
    if (take("|#")) {
      --depth;
    } else if (take("#|")) {
      ++depth;
    } else {
      next();
    }
  }
}

void Reader::skip_blanks() {
  while (!at_end()) {
    const Position start = position_;
    if (is_blank(text_[offset_])) {
      next();
    } else if (text_[offset_] == ';') {
      skip_line();
    } else if (take("#|")) {
      skip_block_comment(start);
    } else if (take("#!fold-case")) {
      fold_case_ = true;
    } else if (take("#!no-fold-case")) {
      fold_case_ = false;
    } else {
      return;
    }
  }
}

void Reader::count(std::size_t data, Position where) {
  constexpr unsigned kWorkOfADatum = 64;
  constexpr unsigned kDataBetweenChecks = 4096;
  LengthyWork::spend(kWorkOfADatum);
  data_count_ += data;
  if (data_count_ % kDataBetweenChecks < data) Deadline::check();
  if (data_count_ > kMaxData) {
    throw SyntaxError(where, fmt::format("there are more than {} atoms and lists", kMaxData));
  }
}

std::optional<Reader::Open> Reader::opener() {
  const Position start = position_;
  const std::size_t first = items_.size();
  if (take("(")) return Open{Open::Kind::kList, start, first, ')'};
  if (take("[")) return Open{Open::Kind::kList, start, first, ']'};
  if (take("#(")) return Open{Open::Kind::kVector, start, first, ')'};
  if (take("#;")) return Open{Open::Kind::kComment, start, first};
  if (take("#u8(") || take("#U8(")) return Open{Open::Kind::kBytevector, start, first, ')'};
  if (const Syntax* mark = label_mark('=')) {
    items_.push_back(mark);
    return Open{Open::Kind::kLabelled, start, first};
  }
  static constexpr std::pair<std::string_view, std::string_view> kAbbreviations[] = {
      {"'", "quote"}, {"`", "quasiquote"}, {",@", "unquote-splicing"}, {",", "unquote"}};
  for (const auto& [mark, keyword] : kAbbreviations) {
    if (take(mark)) {
      count(1, start);
      items_.push_back(pool_.atom(start, Datum::symbol(keyword)));
      return Open{Open::Kind::kAbbreviation, start, first};
    }
  }
  return std::nullopt;
}

// Takes #, digits and the ending, if they come next.
const Syntax* Reader::label_mark(char ending) {
  if (text_[offset_] != '#') return nullptr;
  std::uint32_t label = 0;
  const auto [end, error] = std::from_chars(text_.begin() + offset_ + 1, text_.end(), label);
  if (error != std::errc() || end == text_.end() || *end != ending) return nullptr;
  if (ending == '=') labels_.insert(label);
  if (!labels_.contains(label))
    throw SyntaxError(position_, fmt::format("no datum has the label {} yet", label));
  take({text_.begin() + offset_, end + 1});
  return pool_.atom({0, label}, Datum());
}

const Syntax* Reader::finish(const Open& done) {
  std::vector items(items_.begin() + static_cast<std::ptrdiff_t>(done.first_item), items_.end());
  items_.resize(done.first_item);
  if (done.kind == Open::Kind::kBytevector) {
    std::string bytes;
    for (const Syntax* item : items) {
      if (!item->atom.is_fixnum() || item->atom.as_fixnum() < 0 ||
          item->atom.as_fixnum() > UINT8_MAX)
        throw SyntaxError(item->position, "a bytevector holds only integers from 0 to 255");
      bytes += static_cast<char>(item->atom.as_fixnum());
    }
    return pool_.atom(done.position, heap_.bytevector(bytes));
  }
  if (done.kind == Open::Kind::kLabelled && label_of(*items[1]) && items[1]->items.size() == 1)
    throw SyntaxError(done.position, "a label cannot stand for just a label");
  if (done.kind == Open::Kind::kVector || done.kind == Open::Kind::kLabelled)
    return pool_.vector(done.position, std::move(items));
  return pool_.list(done.position, std::move(items), done.tail);
}

// Null if the list only goes on with the one around it.
const Syntax* Reader::close(std::vector<Open>& open) {
  const Position where = position_;
  const char closer = static_cast<char>(next());
  if (open.empty()) throw SyntaxError(where, fmt::format("this '{}' closes nothing", closer));
  const Open done = open.back();
  open.pop_back();
  if (done.closer == 0) throw SyntaxError(done.position, "a datum must follow this mark");
  if (done.closer != closer) {
    throw SyntaxError(where, fmt::format("expected '{}' to close the bracket at {}, but found '{}'",
                                         done.closer, to_string(done.position), closer));
  }
  if (done.awaits_tail()) throw SyntaxError(*done.dot, "a datum must follow the dot");
  if (done.kind != Open::Kind::kList || open.empty() || !open.back().awaits_tail())
    return finish(done);
  // The items stay where they are, or (a . (b . (c ...))) would copy them at every level.
  open.back().tail = done.tail;
  open.back().is_ended = true;
  return nullptr;
}

// Hands a finished datum to what waits for it. Returns the outermost datum once that is whole.
const Syntax* Reader::deliver(std::vector<Open>& open, const Syntax* datum) {
  for (; !open.empty() && open.back().closer == 0 && open.back().kind != Open::Kind::kComment;
       open.pop_back()) {
    items_.push_back(datum);
    datum = finish(open.back());
  }
  if (open.empty()) return datum;
  Open& parent = open.back();
  if (parent.kind == Open::Kind::kComment) {
    open.pop_back();
  } else if (!parent.dot) {
    items_.push_back(datum);
  } else if (parent.awaits_tail()) {
    parent.tail = datum;
    parent.is_ended = true;
  } else {
    throw SyntaxError(datum->position, "only one datum may follow a dot");
  }
  return nullptr;
}

const Syntax* Reader::read() {
  labels_.clear();
  std::vector<Open> open;
  while (true) {
    skip_blanks();
    const Position start = position_;
    if (at_end()) {
      if (open.empty()) return nullptr;
      throw SyntaxError(open.back().position, open.back().closer == 0
                                                  ? "a datum must follow this mark"
                                                  : "this bracket is never closed");
    }
    const char first = text_[offset_];
    const Syntax* datum = nullptr;
    if (first == ')' || first == ']') {
      datum = close(open);
    } else if (auto opened = opener()) {
      if (open.size() == kMaxNesting) {
        throw SyntaxError(start, fmt::format("nested more than {} deep", kMaxNesting));
      }
      count(1, start);
      open.push_back(*opened);
    } else if (const Syntax* mark = label_mark('#')) {
      count(1, start);
      datum = pool_.vector(start, {mark});
    } else if (first == '.' && (offset_ + 1 == text_.size() || is_delimiter(text_[offset_ + 1]))) {
      next();
      if (open.empty() || open.back().kind != Open::Kind::kList ||
          open.back().first_item == items_.size() || open.back().dot) {
        throw SyntaxError(start, "a dot belongs only before the last datum of a list");
      }
      open.back().dot = start;
    } else {
      datum = pool_.atom(start, atom());
      count(1 + words_of(datum->atom), start);
    }
    if (datum == nullptr) continue;
    if (const Syntax* whole = deliver(open, datum)) return whole;
  }
}

void Reader::skip_preamble() {
  if (text_.starts_with("#!/") || text_.starts_with("#! ") || text_.starts_with("#!\n")) {
    // Guile's scripts go on to close the line as a block comment.
    const auto end = text_.find("\n!#");
    if (end == std::string_view::npos) skip_line();
    while (end != std::string_view::npos && offset_ < end + 3) next();
  }
  skip_blanks();
  if (take("#lang ") || take("#lang\t") || take("#!r6rs") || take("#!r7rs")) {
    // The program may begin on the same line.
    while (!at_end() && std::string_view("\n([;").find(text_[offset_]) == std::string_view::npos)
      next();
  }
}

std::vector<const Syntax*> Reader::read_file() {
  skip_preamble();
  std::vector<const Syntax*> forms;
  while (const Syntax* form = read()) forms.push_back(form);
  return forms;
}

Datum Reader::atom() {
  const Position start = position_;
  if (take("\"")) return heap_.string(quoted('"', start));
  if (take("#\\")) return character(start);
  if (!take("|")) return word(token(), start);
  const std::string name = to_utf8(quoted('|', start));
  check_length(name, start);
  return Datum::symbol(name);
}

Datum Reader::character(Position start) {
  if (at_end()) throw SyntaxError(start, "a character must follow #\\");
  const std::size_t begin = offset_;
  const char32_t first = next();
  if (is_delimiter(text_[begin]) || token().empty()) return Datum::character(first);
  check_length(text_.substr(begin, offset_ - begin), start);
  const std::string name = to_lower(text_.substr(begin, offset_ - begin));
  for (const auto& [known, code] : kCharacterNames) {
    if (name == known) return Datum::character(code);
  }
  if (name[0] == 'x') {
    if (const auto code = parse_code_point(name.substr(1))) return Datum::character(*code);
  }
  throw SyntaxError(start, fmt::format("no character is named #\\{}", name));
}

std::u32string Reader::quoted(char quote, Position start) {
  std::u32string text;
  while (!take({&quote, 1})) {
    if (at_end()) {
      const std::string advice =
          curly_quote_ ? fmt::format("; the typographic quote at {} does not close a string",
                                     to_string(*curly_quote_))
                       : "";
      throw SyntaxError(start, fmt::format("this {} is never closed{}", quote, advice));
    }
    if (!curly_quote_ && text_.substr(offset_).starts_with("”")) curly_quote_ = position_;
    if (text_[offset_] == '\\' && offset_ + 1 < text_.size()) {
      escape(text);
    } else {
      text += next();
    }
  }
  return text;
}

void Reader::escape(std::u32string& text) {
  const Position start = position_;
  next();
  const auto skip_indent = [&] {
    while (take(" ") || take("\t")) {
    }
  };
  if (is_blank(text_[offset_])) {
    skip_indent();
    // What a port holds may have any line ending.
    const bool has_return = take("\r");
    if (text_.substr(offset_).starts_with('\n')) {
      next();
    } else if (!has_return) {
      throw SyntaxError(start, "a line break must follow this \\");
    }
    skip_indent();
    return;
  }
  const char32_t letter = next();
  constexpr std::u32string_view kLetters = U"abtnvfr0\"\\|'";
  constexpr char32_t kMeanings[] = U"\a\b\t\n\v\f\r\0\"\\|'";
  if (const auto which = kLetters.find(letter); which != std::u32string_view::npos) {
    text += kMeanings[which];
    return;
  }
  if (letter == 'x' || letter == 'X') {
    const std::string_view digits = text_.substr(offset_, text_.substr(offset_, 9).find(';'));
    if (const auto code = parse_code_point(digits); code && take(digits) && take(";")) {
      text += *code;
      return;
    }
    throw SyntaxError(start, "\\x needs the hexadecimal code of a character, then ';'");
  }
  throw SyntaxError(start, fmt::format("unknown escape \\{}", to_utf8({&letter, 1})));
}

Datum Reader::word(std::string_view text, Position start) {
  try {
    if (const auto number = parse_number(heap_, text)) return *number;
  } catch (const LimitReached& limit) {
    if (limit.resource != Resource::kOther) throw;
    throw SyntaxError(start, fmt::format("this is {}", limit.what()));
  }
  check_length(text, start);
  if (text[0] != '#') return fold_case_ ? Datum::symbol(to_lower(text)) : Datum::symbol(text);
  const std::string lowered = to_lower(text);
  if (lowered == "#t" || lowered == "#true") return Datum::boolean(true);
  if (lowered == "#f" || lowered == "#false") return Datum::boolean(false);
  throw SyntaxError(start, fmt::format("unknown syntax {}", text));
}

bool has_datum_labels(const Syntax& syntax) {
  for (std::vector pending = {&syntax}; !pending.empty();) {
    const Syntax& part = *pending.back();
    pending.pop_back();
    if (label_of(part)) return true;
    pending.insert(pending.end(), part.items.begin(), part.items.end());
    if (part.tail != nullptr) pending.push_back(part.tail);
  }
  return false;
}

Datum to_datum(const Syntax& syntax, Heap& heap, Label site) {
  Datum whole;
  std::vector<std::pair<const Syntax*, Datum*>> pending = {{&syntax, &whole}};
  std::map<std::uint64_t, const Datum*> labelled;
  std::vector<std::pair<std::uint64_t, Datum*>> references;
  while (!pending.empty()) {
    auto [part, place] = pending.back();
    pending.pop_back();
    if (part->kind == Syntax::Kind::kAtom) {
      *place = part->atom;
    } else if (const auto label = label_of(*part); label && part->items.size() == 1) {
      references.emplace_back(*label, place);
    } else if (label) {
      labelled[*label] = place;
      pending.emplace_back(part->items[1], place);
    } else if (part->kind == Syntax::Kind::kVector) {
      *place = heap.allocate(Type::kVector, part->items.size(), site);
      for (std::size_t i = 0; i < part->items.size(); ++i) {
        pending.emplace_back(part->items[i], &place->slots()[i]);
      }
    } else {
      for (const Syntax* item : part->items) {
        *place = heap.cons({}, {}, site);
        pending.emplace_back(item, &place->car());
        place = &place->cdr();
      }
      *place = Datum::null();
      if (part->tail != nullptr) pending.emplace_back(part->tail, place);
    }
  }
  for (const auto& [label, place] : references) {
    if (!labelled.contains(label))
      throw SyntaxError(syntax.position, "a label is used outside the datum that has it");
    *place = *labelled[label];
  }
  return whole;
}

}  // namespace aam
