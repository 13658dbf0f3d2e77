#include "aam/reference/shared/syntax/text/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <variant>
#include <vector>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/reference/shared/values/numeral.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam {
namespace {

enum class Style : std::uint8_t { kDisplay, kWrite, kStrict };

constexpr unsigned kWorkOfAPart = 32;

bool has_parts(Datum value) {
  return contains(types::kPair | types::kVector | types::kValues, value.type());
}

std::string quoted(std::u32string_view text, char quote) {
  std::string out(1, quote);
  for (const char32_t code : text) {
    if (const auto which = std::u32string_view(U"\a\b\t\n\r").find(code);
        which != std::string::npos) {
      out += {'\\', "abtnr"[which]};
    } else if (code < ' ' || code == 0x7F) {
      out += fmt::format("\\x{:x};", std::uint32_t{code});
    } else {
      if (code == '\\' || code == static_cast<char32_t>(quote)) out += '\\';
      append_utf8(out, code);
    }
  }
  return out + quote;
}

std::string written_character(char32_t code) {
  for (const auto& [name, named] : kCharacterNames) {
    if (code == named) return fmt::format("#\\{}", name);
  }
  if (code < ' ' || is_whitespace(code)) return fmt::format("#\\x{:x}", std::uint32_t{code});
  return "#\\" + to_utf8({&code, 1});
}

std::string written_symbol(Datum symbol) {
  const std::string& name = symbol.as_symbol();
  SyntaxPool pool;
  Heap heap;
  try {
    const Syntax* read = Reader(name, pool, heap).read();
    // Other readers take a backslash for an escape, and what starts like an infinity for a number.
    const std::string lower = to_lower(name.substr(0, 6));
    const bool is_risky = name.find('\\') != std::string::npos ||
                          ((lower.starts_with('+') || lower.starts_with('-')) &&
                           (lower.ends_with("inf.0") || lower.ends_with("nan.0")));
    if (read != nullptr && read->atom == symbol && !is_risky) return name;
  } catch (const SyntaxError&) {
    // The bare name is not even a datum.
  }
  return quoted(from_utf8(name), '|');
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

std::string leaf(Datum value, Style style) {
  const bool is_write = style != Style::kDisplay;
  if (style == Style::kStrict && value.is(Type::kSymbol) && !is_ascii(value.as_symbol()))
    return quoted(from_utf8(value.as_symbol()), '|');
  switch (value.type()) {
    case Type::kFalse: return "#f";
    case Type::kTrue: return "#t";
    case Type::kNull: return "()";
    case Type::kChar:
      return is_write ? written_character(value.as_char())
                      : to_utf8(std::u32string{value.as_char()});
    case Type::kSymbol: return is_write ? written_symbol(value) : value.as_symbol();
    case Type::kString: return is_write ? quoted(text_of(value), '"') : to_utf8(text_of(value));
    case Type::kBytevector: return fmt::format("#u8({})", fmt::join(value.bytes(), " "));
    case Type::kRecord: return fmt::format("#<record {}>", record_name(value));
    case Type::kProcedure:
      return value.is_primitive() ? fmt::format("#<procedure {}>", value.as_primitive().name)
                                  : "#<procedure>";
    default:
      if (contains(types::kNumber, value.type())) return format_number(value);
      return fmt::format("#<{}>", kind_name(value.type()));
  }
}

// The cells that a walk from `root` meets again while it is still inside them, each without a
// number as yet.
std::unordered_map<const Cell*, std::optional<std::size_t>> cycle_entries(Datum root,
                                                                          bool labels_all_shared) {
  std::unordered_map<const Cell*, std::optional<std::size_t>> entries;
  std::unordered_map<const Cell*, bool> is_open = {{&root.cell(), true}};
  std::vector<std::pair<Datum, std::size_t>> path = {{root, 0}};
  while (!path.empty()) {
    LengthyWork::spend(kWorkOfAPart);
    auto& [parent, index] = path.back();
    if (index == parent.slots().size()) {
      is_open[&parent.cell()] = false;
      path.pop_back();
      continue;
    }
    const Datum child = parent.slots()[index++];
    if (!has_parts(child)) continue;
    const auto [seen, is_new] = is_open.emplace(&child.cell(), true);
    if (is_new) {
      path.emplace_back(child, 0);
    } else if (seen->second || labels_all_shared) {
      entries[&child.cell()];
    }
  }
  return entries;
}

class Printer {
 public:
  explicit Printer(Style style, bool labels_all_shared = false)
      : style_(style), labels_all_shared_(labels_all_shared) {}

  // Stops soon after `limit` bytes.
  std::string print(Datum root, std::size_t limit) {
    if (!has_parts(root)) return paid_for(leaf(root, style_));
    labels_ = cycle_entries(root, labels_all_shared_);
    for (pending_ = {root}; !pending_.empty() && out_.size() <= limit;) {
      LengthyWork::spend(kWorkOfAPart);
      const Task task = pending_.back();
      pending_.pop_back();
      std::visit([this](auto part) { emit(part); }, task);
    }
    return std::move(out_);
  }

 private:
  struct RestOfList {
    Datum cdr;
  };
  using Task = std::variant<Datum, RestOfList, const char*>;

  static std::string paid_for(std::string text) {
    LengthyWork::spend(4 * text.size());
    return text;
  }

  void emit(const char* text) { out_ += text; }

  void emit(RestOfList rest) {
    if (rest.cdr.is_null()) {
      out_ += ')';
    } else if (rest.cdr.is_pair() && !labels_.contains(&rest.cdr.cell())) {
      out_ += ' ';
      pending_.insert(pending_.end(), {RestOfList{rest.cdr.cdr()}, rest.cdr.car()});
    } else {
      out_ += " . ";
      pending_.insert(pending_.end(), {")", rest.cdr});
    }
  }

  void emit(Datum value) {
    if (!has_parts(value)) {
      out_ += paid_for(leaf(value, style_));
      return;
    }
    if (const auto entry = labels_.find(&value.cell()); entry != labels_.end()) {
      auto& number = entry->second;
      const bool is_defined = number.has_value();
      if (!number) number = next_label_++;
      out_ += fmt::format("#{}{}", *number, is_defined ? '#' : '=');
      if (is_defined) return;
    }
    if (value.is_pair()) {
      out_ += '(';
      pending_.insert(pending_.end(), {RestOfList{value.cdr()}, value.car()});
    } else if (value.is(Type::kValues)) {
      out_ += "#<values ";
      pending_.insert(pending_.end(), {">", value.slots()[0]});
    } else {
      out_ += "#(";
      pending_.emplace_back(")");
      for (std::size_t i = value.slots().size(); i-- > 0;) {
        pending_.emplace_back(value.slots()[i]);
        if (i > 0) pending_.emplace_back(" ");
      }
    }
  }

  Style style_;
  bool labels_all_shared_;
  std::string out_;
  std::vector<Task> pending_;
  std::unordered_map<const Cell*, std::optional<std::size_t>> labels_;
  std::size_t next_label_ = 0;
};

std::string print_whole(Datum value, Printer printer) {
  std::string text = printer.print(value, kMaxOutputBytes);
  if (text.size() > kMaxOutputBytes) {
    throw LimitReached(fmt::format("more than {} MB of text", kMaxOutputBytes >> 20U));
  }
  return text;
}

}  // namespace

std::string write(Datum value) { return print_whole(value, Printer(Style::kWrite)); }
std::string write_strictly(Datum value) { return print_whole(value, Printer(Style::kStrict)); }
std::string write_shared(Datum value) { return print_whole(value, Printer(Style::kStrict, true)); }
std::string display(Datum value) { return print_whole(value, Printer(Style::kDisplay)); }

std::string excerpt(Datum value) {
  constexpr std::size_t kCharacters = 60;
  const std::u32string text = from_utf8(Printer(Style::kWrite).print(value, 4 * kCharacters));
  return to_utf8(text.substr(0, kCharacters)) + (text.size() > kCharacters ? "..." : "");
}

}  // namespace aam
