// Damages a text in one place, and sees where a reader complains.
#pragma once

#include <fmt/format.h>
#include <functional>
#include <span>

#include "aam/oracle/verdict.hpp"
#include "aam/properties/core/random.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/source.hpp"

namespace aam::properties {

// Says where the text is wrong, if it is.
using Read = std::optional<Position> (*)(const std::string&);

class Vandal {
 public:
  static constexpr int kEdits = 12;

  // Where the parts of a text lean on each other, any of them may show the damage.
  Vandal(const std::string& text, Read read, bool is_interdependent = false)
      : forms_(read_sexp(text)),
        read_(read),
        is_interdependent_(is_interdependent),
        random_(rc::Random(mix_text(0, text))) {}

  // Damages a list for which `is_target` holds. If that `must_show`, it has to be refused.
  oracle::Verdict edit(const std::function<bool(const Sexp& top, const Sexp& list)>& is_target,
                       std::span<const std::string_view> junk, bool must_show) {
    Sexp damaged = forms_;
    std::vector<std::pair<std::size_t, Sexp*>> targets;
    for (std::size_t line = 1; Sexp & top : damaged.items) {
      for (Sexp* list : top.subtrees()) {
        if (list->items.size() > 1 && is_target(top, *list)) targets.emplace_back(line, list);
      }
      ++line;
    }
    if (targets.empty()) return oracle::Verdict::skipped("it has nothing to damage");
    const auto [line, list] = random_.pick(targets);
    const std::string before = line_of(*list);
    list->items[1 + random_.below(list->items.size() - 1)] = {std::string(random_.pick(junk))};
    const std::optional<Position> at = read_(program_text(damaged));
    if (at ? at->line == line || (!must_show && is_interdependent_) : !must_show)
      return oracle::Verdict::pass();
    return oracle::Verdict::fail(
        fmt::format("with {} in place of {} on line {}, it is {}", line_of(*list), before, line,
                    at ? "refused at " + to_string(*at) : "still accepted"));
  }

  oracle::Verdict unbalance() {
    const std::string text = program_text(forms_);
    const Position end{static_cast<std::uint32_t>(forms_.items.size() + 1), 3};
    const char* stray = random_.one_of({")", "]", "(", "#(", "'", "\"", "#|", "#;", "|", "#\\no"});
    const std::optional<Position> at = read_(text + "  " + stray);
    if (at == end) return oracle::Verdict::pass();
    return oracle::Verdict::fail(
        fmt::format("with a stray {} at {}, it is {}", stray, to_string(end),
                    at ? "refused at " + to_string(*at) : "still accepted"));
  }

  oracle::Verdict damage_anywhere() {
    static constexpr std::string_view kJunk[] = {
        "", "", "()", ".", "...", "0", "x", "(x)", "(0 0)", "#()", "(x . x)", "else", "\"s\""};

    // To define else, say, changes what other lines mean.
    const auto keeps_names = [](const Sexp& top, const Sexp& list) {
      return !top.is_form("define") || (&list != &top && &list != &top.items[1]);
    };
    oracle::Verdict worst = unbalance();
    for (int count = 0; count < kEdits; ++count)
      worst = worse(worst, edit(keeps_names, kJunk, false));
    return worst;
  }

 private:
  Sexp forms_;
  Read read_;
  bool is_interdependent_;
  Random random_;
};

}  // namespace aam::properties
