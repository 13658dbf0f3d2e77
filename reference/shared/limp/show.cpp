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

  std::string term(const Term& shown, int depth = 0) {
    constexpr int kDeepest = 500;
    if (parts_left_ == 0 || depth > kDeepest) return "…";
    --parts_left_;
    if (shown.is(Kind::kScalar)) return scalar(shown.scalar());
    if (shown.has_address()) return address(shown, depth);
    if (is_list(shown))
      return fmt::format("({}{})", spec_.name_of(spec_.nil), elements(shown, depth));
    std::vector<std::string> parts;
    const bool is_variadic = shown.is(Kind::kVariant) && spec_.variants[shown.head()].is_variadic;
    for (const Term& part : shown.parts())
      parts.push_back(is_variadic && &part == &shown.parts().back() ? elements(part, depth)
                                                                    : " " + term(part, depth + 1));
    if (shown.is(Kind::kVariant))
      return fmt::format("({}{})", spec_.name_of(static_cast<std::uint32_t>(shown.head())),
                         fmt::join(parts, ""));
    if (shown.is(Kind::kChoice)) {
      std::ranges::sort(parts);
      return fmt::format("(either{})", fmt::join(parts, ""));
    }
    std::string text = "(map";
    for (std::size_t i = 0; i < parts.size(); i += 2)
      text += fmt::format(" [{}{}]", parts[i].substr(1), parts[i + 1]);
    return text + ")";
  }

  // Showing one cell may name more.
  std::string cells() {
    std::string text;
    for (std::size_t i = 0; i < named_.size() && parts_left_ > 0; ++i) {
      const Cell& cell = store_.at(named_[i]);
      text += fmt::format(" [a{} {}", i, cell.is_used ? "used" : "fresh");
      for (const Term& member : cell.contents.members()) text += " " + term(member);
      text += ']';
    }
    return text.empty() ? "" : " (store" + text + ")";
  }

 private:
  bool is_list(const Term& term) const {
    return term.is(Kind::kVariant) && (term.head() == spec_.nil || term.head() == spec_.cons);
  }

  // Each after a space. A tail that is not known to be one list comes last, with an ellipsis.
  std::string elements(Term list, int depth) {
    std::string text;
    for (std::set<Term> followed; parts_left_ > 0;) {
      if (list.stands_for_cell() && is_list(store_.at(list.address()).contents) &&
          followed.insert(list).second)
        list = Term(store_.at(list.address()).contents);
      if (!is_list(list)) return text + " " + term(list, depth + 1) + " ...";
      if (list.head() == spec_.nil) return text;
      text += " " + term(list.parts()[0], depth + 1);
      list = Term(list.parts()[1]);
    }
    return text + " …";
  }

  std::string scalar(const Scalar& value) const {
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

  std::string address(const Term& shown, int depth) {
    const Term& place = shown.address();
    const Term& contents = store_.at(place).contents;
    if (shown.stands_for_cell() && !contents.is(Kind::kChoice) && open_.insert(place).second) {
      std::string text = term(contents, depth + 1);
      open_.erase(place);
      return text;
    }
    const auto [entry, is_new] = numbers_.emplace(place, named_.size());
    if (is_new) named_.push_back(place);
    if (!shown.is(Kind::kImplicit))
      return fmt::format("({} a{})", shown.is(Kind::kDelay) ? "delayed" : "explicit",
                         entry->second);
    constexpr std::string_view kLookups[] = {"resolve", "deref", "delay"};
    return fmt::format("(implicit a{} {})", entry->second, kLookups[shown.head()]);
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
  SpecPrinter shower(spec, state.store);
  const std::string text = shower.term(state.term);
  return with_cells ? text + shower.cells() : text;
}

}  // namespace aam::limp
