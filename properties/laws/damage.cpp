#include "aam/properties/laws/damage.hpp"

#include <fmt/format.h>

#include "aam/properties/shrinking/sexp.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

// Says where the text is wrong, if it is.
using Read = std::optional<Position> (*)(const std::string&);

std::optional<Position> read_as_program(const std::string& text) try {
  parse(text);
  return std::nullopt;
} catch (const InputError& error) {
  return error.position;
}

std::optional<Position> read_as_spec(const std::string& text) try {
  const auto errors = limp::sort_errors(limp::read_spec({"", text}));
  return errors.empty() ? std::nullopt : std::optional(errors[0].position);
} catch (const InputError& error) {
  return error.position;
}

class Vandal {
 public:
  Vandal(const std::string& text, Read read)
      : forms_(read_sexp(text)), read_(read), random_(rc::Random(mix_text(0, text))) {}

  // Damages a list for which `is_target` holds. If that `must_show`, it has to be refused.
  Verdict edit(const std::function<bool(const Sexp& top, const Sexp& list)>& is_target,
               std::span<const std::string_view> junk, bool must_show) {
    Sexp damaged = forms_;
    std::vector<std::pair<std::size_t, Sexp*>> targets;
    for (std::size_t line = 1; Sexp & top : damaged.items) {
      for (Sexp* list : top.subtrees()) {
        if (list->items.size() > 1 && is_target(top, *list)) targets.emplace_back(line, list);
      }
      ++line;
    }
    if (targets.empty()) return Verdict::skipped("it has nothing to damage");
    const auto [line, list] = random_.pick(targets);
    const std::string before = line_of(*list);
    list->items[1 + random_.below(list->items.size() - 1)] = {std::string(random_.pick(junk))};
    const std::optional<Position> at = read_(program_text(damaged));
    // The parts of a specification lean on each other, so any of them may show the damage.
    if (at ? at->line == line || (!must_show && read_ == read_as_spec) : !must_show)
      return Verdict::pass();
    return Verdict::fail(fmt::format("with {} in place of {} on line {}, it is {}", line_of(*list),
                                     before, line,
                                     at ? "refused at " + to_string(*at) : "still accepted"));
  }

  Verdict unbalance() {
    const std::string text = program_text(forms_);
    const Position end{static_cast<std::uint32_t>(forms_.items.size() + 1), 3};
    const char* stray = random_.one_of({")", "]", "(", "#(", "'", "\"", "#|", "#;", "|", "#\\no"});
    const std::optional<Position> at = read_(text + "  " + stray);
    if (at == end) return Verdict::pass();
    return Verdict::fail(fmt::format("with a stray {} at {}, it is {}", stray, to_string(end),
                                     at ? "refused at " + to_string(*at) : "still accepted"));
  }

 private:
  Sexp forms_;
  Read read_;
  Random random_;
};

constexpr std::string_view kJunk[] = {"",    "",      "()",  ".",       "...",  "0",    "x",
                                      "(x)", "(0 0)", "#()", "(x . x)", "else", "\"s\""};
constexpr int kEdits = 12;

Verdict damage_anywhere(Vandal& vandal) {
  // To define else, say, changes what other lines mean.
  const auto keeps_names = [](const Sexp& top, const Sexp& list) {
    return !top.is_form("define") || (&list != &top && &list != &top.items[1]);
  };
  Verdict worst = vandal.unbalance();
  for (int count = 0; count < kEdits; ++count)
    worst = worse(worst, vandal.edit(keeps_names, kJunk, false));
  return worst;
}

}  // namespace

oracle::Judge damage_is_placed() {
  return {{}, [](oracle::Subject& subject, const Allocator& /*allocator*/) {
            const std::string& text = subject.program.source().text;
            if (text.find("define-syntax") != std::string::npos)
              return Verdict::skipped("damage to a macro shows where it is used");
            Vandal vandal(text, read_as_program);
            return damage_anywhere(vandal);
          }};
}

TextJudge damage_to_spec_is_noticed() {
  return [](const Source& text, const Allocator& /*allocator*/, const oracle::Budgets& /*budgets*/,
            oracle::Exercised& /*exercised*/) {
    const limp::Spec spec = limp::read_spec(text);
    if (!limp::sort_errors(spec).empty()) return Verdict::skipped("it is ill-sorted as it is");
    Vandal vandal(text.text, read_as_spec);
    Verdict worst = damage_anywhere(vandal);
    const auto is_variant_in_rule = [&](const Sexp& top, const Sexp& list) {
      return top.is_form("define-reduction") &&
             std::ranges::count(spec.variants, list.items[0].text, &limp::Variant::name) > 0;
    };
    constexpr std::string_view kMisfits[] = {"", "\"text\"", "(no-such-variant)"};
    const bool has_strings =
        text.text.find("string") != std::string::npos || text.text.find("...") != std::string::npos;
    for (int count = 0; count < kEdits && !has_strings; ++count)
      worst = worse(worst, vandal.edit(is_variant_in_rule, kMisfits, true));
    return worst;
  };
}

}  // namespace aam::properties
