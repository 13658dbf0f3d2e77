#include "aam/properties/scheme/laws/vandal.hpp"

#include <fmt/format.h>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {

using oracle::Verdict;

Vandal::Vandal(const std::string& text, Read read, bool is_interdependent)
    : forms_(read_sexp(text)),
      read_(read),
      is_interdependent_(is_interdependent),
      random_(rc::Random(mix_text(0, program_text(forms_)))) {}

Verdict Vandal::Damaged::failure(const std::optional<Position>& at) const {
  return Verdict::fail(fmt::format("with {} on line {}, it is {}", change, line,
                                   at ? "refused at " + to_string(*at) : "still accepted"));
}

auto Vandal::damaged(const IsTarget& is_target, const std::function<void(Sexp&)>& edit)
    -> std::optional<Damaged> {
  Sexp forms = forms_;
  std::vector<std::pair<std::size_t, Sexp*>> targets;
  for (std::size_t line = 1; Sexp & top : forms.items) {
    // A list is as likely as it is long.
    for (Sexp* list : top.subtrees()) {
      if (!list->items.empty() && is_target(top, *list))
        targets.insert(targets.end(), list->items.size(), {line, list});
    }
    ++line;
  }
  // Whole forms can be missing, or be there twice.
  if (is_interdependent_ && is_target(forms, forms))
    targets.insert(targets.end(), 3 * forms.items.size(), {1, &forms});
  if (targets.empty()) return std::nullopt;
  const auto [line, list] = random_.pick(targets);
  const std::string before = line_of(*list);
  edit(*list);
  return Damaged{program_text(forms), line, line_of(*list) + " in place of " + before};
}

void Vandal::edit_at_random(Sexp& list) {
  static constexpr const char* kJunk[] = {"()",   ".",     "...",        "0",
                                          "(x)",  "(0 0)", "#()",        "(x . x)",
                                          "else", "\"s\"", kUnboundName, kUnboundName};
  enum class Edit : std::uint8_t {
    kDrop,
    kCut,
    kRepeat,
    kCopy,
    kSwap,
    kWrap,
    kUnwrap,
    kDot,
    kAdd,
    kReplace
  };
  using enum Edit;
  std::vector<Sexp>& items = list.items;
  const auto place = items.begin() + static_cast<std::ptrdiff_t>(random_.below(items.size()));
  const Sexp old = *place;
  switch (random_.pick(std::array{kDrop, kDrop, kCut, kRepeat, kCopy, kSwap, kWrap, kUnwrap, kDot,
                                  kAdd, kReplace, kReplace, kReplace})) {
    case kDrop: items.erase(place); break;
    case kCut: items.erase(place, items.end()); break;
    case kRepeat: items.insert(place, old); break;
    case kCopy: *place = Sexp(random_.pick(items)); break;
    case kSwap: std::swap(*place, items[random_.below(items.size())]); break;
    case kWrap: *place = {random_.one_of({"(", "(", "#("}), {old}}; break;
    case kUnwrap: items.insert(items.erase(place), old.items.begin(), old.items.end()); break;
    case kDot: items.insert(items.end(), {{"."}, {"x"}}); break;
    case kAdd: items.insert(place + 1, {random_.pick(kJunk)}); break;
    case kReplace: *place = {random_.pick(kJunk)}; break;
  }
}

Verdict Vandal::unbalance() {
  const Position end{static_cast<std::uint32_t>(forms_.items.size() + 1), 3};
  const char* stray = random_.one_of({")", "]", "(", "#(", "'", "\"", "#|", "#;", "|", "#\\no"});
  const std::optional<Position> at = read_(program_text(forms_) + "  " + stray);
  if (at == end) return Verdict::pass();
  return Verdict::fail(fmt::format("with a stray {} at {}, it is {}", stray, to_string(end),
                                   at ? "refused at " + to_string(*at) : "still accepted"));
}

Verdict Vandal::damage_anywhere(const FormGrammar& grammar) {
  using enum FormGrammar::Answer;
  constexpr int kEdits = 24;
  const bool is_in_grammar = grammar.recognize(forms_) == kInside;
  for (int count = 0; count < kEdits; ++count) {
    const auto made = damaged([](const Sexp&, const Sexp&) { return true; },
                              [&](Sexp& list) { edit_at_random(list); });
    if (!made) break;
    const std::optional<Position> at = read_(made->text);
    if (at && (at->line == made->line || is_interdependent_)) continue;
    const FormGrammar::Answer answer =
        is_in_grammar ? grammar.recognize(read_sexp(made->text)) : kRebindsAKeyword;
    if (at ? answer != kRebindsAKeyword : answer == kOutside) return made->failure(at);
  }
  return unbalance();
}

Verdict Vandal::insert_misfit(const IsTarget& is_target,
                              std::span<const std::string_view> misfits) {
  const auto made = damaged(
      [&](const Sexp& top, const Sexp& list) {
        return list.items.size() > 1 && is_target(top, list);
      },
      [&](Sexp& list) {
        list.items[1 + random_.below(list.items.size() - 1)] = {std::string(random_.pick(misfits))};
      });
  if (!made) return Verdict::skipped("it has nothing to damage");
  const std::optional<Position> at = read_(made->text);
  return at && at->line == made->line ? Verdict::pass() : made->failure(at);
}

}  // namespace aam::properties
