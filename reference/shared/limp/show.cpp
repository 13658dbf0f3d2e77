// States as text, in the notation of examples.
#include <fmt/format.h>

#include <algorithm>

#include "aam/reference/shared/limp/spec.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::limp {
namespace {

std::string written(const std::string& text, char quote) {
  std::string quoted(1, quote);
  for (const char c : text) {
    quoted += c == quote || c == '\\' ? std::string{'\\', c}
              : c >= 0 && c < ' '     ? fmt::format("\\x{:x};", static_cast<int>(c))
                                      : std::string(1, c);
  }
  return quoted + quote;
}

class SpecPrinter {
 public:
  SpecPrinter(const Spec& spec, const Store& store) : spec_(spec), store_(store) {}

  std::string text;

  void term(const Term& shown, int depth = 0) {
    constexpr int kDeepest = 500;
    if (is_full() || depth > kDeepest) return void(text += "…");
    --parts_left_;
    LengthyWork::spend(kWorkForAPart);
    if (shown.is(Kind::kScalar)) return void(text += scalar(shown.scalar()));
    if (shown.has_address()) return address(shown, depth);
    if (shown.is(Kind::kChoice)) return choice(shown, depth);
    if (shown.is(Kind::kTable)) return table(shown, depth);
    const Variant& variant = spec_.variants[shown.head()];
    text += '(';
    text += spec_.name_of(static_cast<std::uint32_t>(shown.head()));
    if (is_list(shown)) elements(shown, depth);
    for (std::size_t i = 0; i < shown.parts().size() && !is_list(shown); ++i) {
      if (variant.is_variadic && i + 1 == shown.parts().size()) {
        elements(shown.parts()[i], depth);
      } else {
        after(" ", shown.parts()[i], depth + 1);
      }
    }
    text += ')';
  }

  // Showing one cell may name more.
  void cells() {
    if (named_.empty() || is_full()) return;
    text += " (store";
    for (std::size_t i = 0; i < named_.size() && !is_full(); ++i) {
      const Cell& cell = store_.at(named_[i]);
      text += fmt::format(" [a{} {}", i, cell.is_used ? "used" : "fresh");
      for (const Term& member : cell.contents.members()) after(" ", member, 0);
      text += ']';
    }
    text += ')';
  }

 private:
  static constexpr std::uint64_t kWorkForAPart = 16;
  static constexpr std::size_t kLongestText = std::size_t{4} << 20U;

  bool is_full() const { return parts_left_ == 0 || text.size() > kLongestText; }
  bool is_list(const Term& term) const {
    return term.is(Kind::kVariant) && (term.head() == spec_.nil || term.head() == spec_.cons);
  }

  void after(std::string_view gap, const Term& shown, int depth) {
    text += gap;
    term(shown, depth);
  }

  void choice(const Term& shown, int depth) {
    const std::size_t start = text.size();
    std::vector<std::string> members;
    for (const Term& member : shown.parts()) {
      const std::size_t own = text.size();
      after(" ", member, depth + 1);
      members.push_back(text.substr(own));
    }
    std::ranges::sort(members);
    text.resize(start);
    text += fmt::format("(either{})", fmt::join(members, ""));
  }

  void table(const Term& shown, int depth) {
    text += "(map";
    for (std::size_t i = 0; i < shown.parts().size(); i += 2) {
      after(" [", shown.parts()[i], depth + 1);
      after(" ", shown.parts()[i + 1], depth + 1);
      text += ']';
    }
    text += ')';
  }

  // Each after a space. A tail that is not known to be one list comes last, with an ellipsis.
  void elements(Term list, int depth) {
    for (std::set<Term> followed; !is_full();) {
      if (list.stands_for_cell() && is_list(store_.at(list.address()).contents) &&
          followed.insert(list).second)
        list = Term(store_.at(list.address()).contents);
      if (list.is(Kind::kVariant) && list.head() == spec_.nil) return;
      after(" ", is_list(list) ? list.parts()[0] : list, depth + 1);
      if (!is_list(list)) return void(text += " ...");
      list = Term(list.parts()[1]);
    }
    text += " …";
  }

  std::string scalar(const Scalar& value) const {
    LengthyWork::spend(value.text.size());
    const std::string& type = spec_.externals.types[value.external].name;
    if (value.low != INT64_MIN && value.high != INT64_MAX)
      return fmt::format("(between {} {})", value.low, value.high);
    if (value.low != INT64_MIN) return fmt::format("(at-least {})", value.low);
    if (value.high != INT64_MAX) return fmt::format("(at-most {})", value.high);
    if (value.is_any) return fmt::format("(any {})", type);
    switch (value.external) {
      case Scalar::kInteger: return std::to_string(value.number);
      case Scalar::kBoolean: return value.number != 0 ? "#t" : "#f";
      case Scalar::kSymbol: return write(Datum::symbol(value.text));
      case Scalar::kString: return written(value.text, '"');
      default: return fmt::format("({} {} {})", type, value.number, written(value.text, '"'));
    }
  }

  void address(const Term& shown, int depth) {
    const Term& place = shown.address();
    const Term& contents = store_.at(place).contents;
    if (shown.stands_for_cell() && !contents.is(Kind::kChoice) && open_.insert(place).second) {
      term(contents, depth + 1);
      open_.erase(place);
      return;
    }
    const auto [entry, is_new] = numbers_.emplace(place, named_.size());
    if (is_new) named_.push_back(place);
    constexpr std::string_view kLookups[] = {"resolve", "deref", "delay"};
    text += shown.is(Kind::kImplicit)
                ? fmt::format("(implicit a{} {})", entry->second, kLookups[shown.head()])
                : fmt::format("({} a{})", shown.is(Kind::kDelay) ? "delayed" : "explicit",
                              entry->second);
  }

  const Spec& spec_;
  const Store& store_;
  std::set<Term> open_;
  std::map<Term, std::size_t> numbers_;
  std::vector<Term> named_;
  std::size_t parts_left_ = 20'000;
};

}  // namespace

std::string show(const Spec& spec, const State& state, bool with_cells) {
  SpecPrinter printer(spec, state.store);
  printer.term(state.term);
  if (with_cells) printer.cells();
  return std::move(printer.text);
}

}  // namespace aam::limp
