#include "aam/reference/shared/syntax/expander/macro.hpp"

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace aam {
namespace syntax_rules {

// Making a node is this much more work than copying a pointer to one.
constexpr std::uint64_t kNodeWork = 16;

struct Pattern {
  enum class Kind : std::uint8_t { kWildcard, kVariable, kLiteral, kConstant, kSequence };
  Kind kind;
  const Syntax* source;
  // The variables within are numbered from `first_variable` up to `end_variable`.
  std::size_t first_variable = 0;
  std::size_t end_variable = 0;
  std::vector<Pattern> items = {};
  std::optional<std::size_t> repeated = {};  // the item that an ellipsis follows
  std::vector<Pattern> tail = {};            // at most one
};

// What a variable matched: a form, or under an ellipsis one match for each repetition.
struct Match {
  const Syntax* form = nullptr;
  std::vector<Match> each;
};

// The uses of variables that one ellipsis steps through.
using Repetition = std::vector<std::size_t>;

struct Template {
  const Syntax* source;
  std::optional<std::size_t> use = {};  // if it is a use of a variable
  std::vector<Template> items = {};
  std::vector<Template> tail = {};        // at most one
  std::vector<Repetition> ellipses = {};  // those that follow it, outermost first
};

}  // namespace syntax_rules

using namespace syntax_rules;

struct Macro::Rule {
  Pattern pattern;
  Template output;
  std::vector<std::size_t> variable_of_use;
};

namespace {

class RuleCompiler {
 public:
  RuleCompiler(const Syntax* ellipsis, const std::set<std::uint64_t>& literals, const Scope& scope)
      : ellipsis_(ellipsis), literals_(literals), scope_(scope) {}

  Macro::Rule compile(const Syntax& rule) {
    if (!rule.is_proper_list() || rule.items.size() != 2 || !rule[0].is_list() ||
        rule[0].items.empty()) {
      throw SyntaxError(rule.position, "a rule must be ((keyword pattern ...) template)");
    }
    // The keyword's own place takes no part in matching.
    Pattern input = sequence(rule[0], rule[0].from(1), 0);
    input.items.insert(input.items.begin(), {Pattern::Kind::kWildcard, &rule[0][0]});
    if (input.repeated) ++*input.repeated;
    Template made = output(rule[1], /*is_escaped=*/false);
    return {std::move(input), std::move(made), std::move(variable_of_use_)};
  }

 private:
  struct Variable {
    std::size_t number;
    std::size_t depth;
  };

  bool is_literal(const Syntax& form) const { return literals_.contains(identity(form)); }

  bool is_ellipsis(const Syntax& form) const {
    if (!form.is_identifier() || is_literal(form)) return false;
    if (ellipsis_ != nullptr) return identity(form) == identity(*ellipsis_);
    return form.name() == "..." && std::holds_alternative<Free>(scope_.lookup(form));
  }

  Pattern pattern(const Syntax& form, std::size_t depth) {
    if (form.kind != Syntax::Kind::kAtom) return sequence(form, form.items, depth);
    if (!form.is_identifier()) return {Pattern::Kind::kConstant, &form};
    if (is_literal(form)) return {Pattern::Kind::kLiteral, &form};
    if (is_ellipsis(form))
      throw SyntaxError(form.position, "a pattern cannot have an ellipsis here");
    if (form.name() == "_") return {Pattern::Kind::kWildcard, &form};
    const std::size_t number = variables_.size();
    if (!variables_.emplace(identity(form), Variable{number, depth}).second) {
      throw SyntaxError(form.position, fmt::format("{} is in this pattern twice", form.name()));
    }
    return {Pattern::Kind::kVariable, &form, number, number + 1};
  }

  Pattern sequence(const Syntax& form, Forms items, std::size_t depth) {
    Pattern made{Pattern::Kind::kSequence, &form, variables_.size()};
    for (std::size_t i = 0; i < items.size(); ++i) {
      const bool repeats = !made.repeated && i + 1 < items.size() && is_ellipsis(*items[i + 1]);
      made.items.push_back(pattern(*items[i], depth + (repeats ? 1 : 0)));
      if (repeats) made.repeated = i++;
    }
    if (form.tail != nullptr) made.tail.push_back(pattern(*form.tail, depth));
    made.end_variable = variables_.size();
    return made;
  }

  // A variable of depth d is stepped through by the d innermost ellipses around its use.
  Template use_of(const Syntax& form, Variable variable) {
    if (variable.depth > enclosing_.size()) {
      throw SyntaxError(form.position,
                        fmt::format("{} needs another ellipsis after it", form.name()));
    }
    const std::size_t use = variable_of_use_.size();
    variable_of_use_.push_back(variable.number);
    for (Repetition& repetition : std::span(enclosing_).last(variable.depth))
      repetition.push_back(use);
    return {&form, use};
  }

  Template output(const Syntax& form, bool is_escaped) {
    const auto is_live_ellipsis = [&](const Syntax& part) {
      return !is_escaped && is_ellipsis(part);
    };
    if (is_live_ellipsis(form))
      throw SyntaxError(form.position, "nothing comes before this ellipsis");
    if (form.is_identifier()) {
      const auto found = variables_.find(identity(form));
      return found == variables_.end() ? Template{&form} : use_of(form, found->second);
    }
    if (form.is_proper_list() && form.items.size() == 2 && is_live_ellipsis(form[0])) {
      return output(form[1], /*is_escaped=*/true);
    }
    Template made{&form};
    for (std::size_t i = 0; i < form.items.size(); ++i) {
      const Syntax& item = form[i];
      const auto outer = static_cast<std::ptrdiff_t>(enclosing_.size());
      for (; i + 1 < form.items.size() && is_live_ellipsis(form[i + 1]); ++i)
        enclosing_.emplace_back();
      if (enclosing_.size() > kMaxNesting)
        throw SyntaxError(item.position, fmt::format("over {} ellipses repeat this", kMaxNesting));
      Template& part = made.items.emplace_back(output(item, is_escaped));
      part.ellipses.assign(enclosing_.begin() + outer, enclosing_.end());
      enclosing_.erase(enclosing_.begin() + outer, enclosing_.end());
      if (std::ranges::any_of(part.ellipses, &Repetition::empty)) {
        throw SyntaxError(item.position, "no pattern variable in this repeats so often");
      }
    }
    if (form.tail != nullptr) made.tail.push_back(output(*form.tail, is_escaped));
    return made;
  }

  const Syntax* ellipsis_;
  const std::set<std::uint64_t>& literals_;
  const Scope& scope_;
  std::map<std::uint64_t, Variable> variables_;
  std::vector<Repetition> enclosing_;
  std::vector<std::size_t> variable_of_use_;
};

// One use of a macro.
class Transcription {
 public:
  Transcription(const Syntax& use, const Scope& use_scope, const Scope& macro_scope,
                MacroWorkspace& workspace)
      : use_(use), use_scope_(use_scope), macro_scope_(macro_scope), workspace_(workspace) {}

  // Null if the rule does not match.
  const Syntax* apply(const Macro::Rule& rule) {
    workspace_.spend(rule.pattern.end_variable, use_);
    matches_.assign(rule.pattern.end_variable, {});
    if (!match(rule.pattern, use_)) return nullptr;
    workspace_.spend(rule.variable_of_use.size(), use_);
    for (const std::size_t variable : rule.variable_of_use) cursors_.push_back(&matches_[variable]);
    return build(rule.output);
  }

 private:
  bool match(const Pattern& pattern, const Syntax& form) {
    workspace_.spend(1, use_);
    switch (pattern.kind) {
      case Pattern::Kind::kWildcard: return true;
      case Pattern::Kind::kVariable: matches_[pattern.first_variable].form = &form; return true;
      case Pattern::Kind::kLiteral:
        return form.is_identifier() &&
               use_scope_.lookup(form) == macro_scope_.lookup(*pattern.source);
      case Pattern::Kind::kConstant:
        return form.kind == Syntax::Kind::kAtom && equal(form.atom, pattern.source->atom);
      default: return match_sequence(pattern, form);
    }
  }

  bool match_sequence(const Pattern& pattern, const Syntax& form) {
    const bool is_same_kind = form.kind == pattern.source->kind;
    // To (x ... . tail), what is not a list is a list of no items.
    if (!is_same_kind && pattern.tail.empty()) return false;
    Forms items = is_same_kind ? Forms(form.items) : Forms();
    const Syntax* tail = is_same_kind ? form.tail : &form;
    const std::size_t fixed = pattern.items.size() - (pattern.repeated ? 1 : 0);
    if (items.size() < fixed) return false;
    const std::size_t spare = items.size() - fixed;
    if (pattern.tail.empty() && (tail != nullptr || (spare > 0 && !pattern.repeated))) return false;
    for (std::size_t i = 0; i < pattern.items.size(); ++i) {
      const bool repeats = i == pattern.repeated;
      const Forms taken = items.first(repeats ? spare : 1);
      if (!(repeats ? match_each(pattern.items[i], taken) : match(pattern.items[i], *taken[0]))) {
        return false;
      }
      items = items.subspan(taken.size());
    }
    if (pattern.tail.empty()) return true;
    workspace_.spend(kNodeWork + items.size(), use_);
    const Position position = items.empty() ? form.position : items[0]->position;
    return match(pattern.tail[0],
                 *workspace_.pool.list(position, {items.begin(), items.end()}, tail));
  }

  bool match_each(const Pattern& pattern, Forms forms) {
    const auto inner =
        std::span(matches_).first(pattern.end_variable).subspan(pattern.first_variable);
    workspace_.spend(inner.size(), use_);
    std::vector<Match> gathered(inner.size());
    for (const Syntax* form : forms) {
      if (!match(pattern, *form)) return false;
      for (std::size_t i = 0; i < inner.size(); ++i) {
        gathered[i].each.push_back(std::exchange(inner[i], {}));
      }
    }
    std::ranges::move(gathered, inner.begin());
    return true;
  }

  const Syntax* build(const Template& part) {
    if (part.use) return cursors_[*part.use]->form;
    const Syntax& source = *part.source;
    workspace_.spend(kNodeWork, use_);
    if (source.is_identifier()) {
      const Renaming*& renaming = renamings_[identity(source)];
      if (renaming == nullptr) {
        renaming = &workspace_.renamings.emplace_back(Renaming{&source, &macro_scope_});
      }
      return workspace_.pool.atom(source.position, source.atom, renaming);
    }
    if (source.kind == Syntax::Kind::kAtom) return &source;
    std::vector<const Syntax*> items;
    for (const Template& item : part.items) repeat(item, item.ellipses, items);
    if (!source.is_list()) return workspace_.pool.vector(source.position, std::move(items));
    const Syntax* tail = part.tail.empty() ? nullptr : build(part.tail[0]);
    workspace_.spend(tail == nullptr ? 0 : tail->items.size(), use_);
    return workspace_.pool.list(source.position, std::move(items), tail);
  }

  void repeat(const Template& part, std::span<const Repetition> ellipses,
              std::vector<const Syntax*>& items) {
    workspace_.spend(1, use_);
    if (ellipses.empty()) return items.push_back(build(part));
    const Repetition& uses = ellipses[0];
    workspace_.spend(uses.size(), use_);
    std::vector<const Match*> outer;
    for (const std::size_t use : uses) {
      outer.push_back(cursors_[use]);
      if (outer.back()->each.size() != outer[0]->each.size()) {
        throw SyntaxError(use_.position,
                          "parts of this form that repeat together differ in number");
      }
    }
    for (std::size_t turn = 0; turn < outer[0]->each.size(); ++turn) {
      for (std::size_t i = 0; i < uses.size(); ++i) cursors_[uses[i]] = &outer[i]->each[turn];
      repeat(part, ellipses.subspan(1), items);
    }
    for (std::size_t i = 0; i < uses.size(); ++i) cursors_[uses[i]] = outer[i];
  }

  const Syntax& use_;
  const Scope& use_scope_;
  const Scope& macro_scope_;
  MacroWorkspace& workspace_;
  std::vector<Match> matches_;
  std::vector<const Match*> cursors_;  // by use
  std::map<std::uint64_t, const Renaming*> renamings_;
};

[[noreturn]] void runaway(const Syntax& use) {
  throw SyntaxError(use.position, "macro expansion does not end here, or is too much work");
}

}  // namespace

void MacroWorkspace::spend(std::uint64_t work, const Syntax& use) {
  constexpr std::uint64_t kWorkBetweenLooks = 1U << 18U;
  // Under `eval`, the run pays too.
  LengthyWork::spend(4 * work);
  work_since_check += work;
  if (work_since_check > kWorkBetweenLooks) {
    work_since_check = 0;
    Deadline::check();
  }
  work_left -= static_cast<std::int64_t>(work);
  if (work_left < 0) runaway(use);
}

Macro::Macro(const Syntax& rules, const Scope& scope) : scope_(scope) {
  Forms rest = rules.from(1);
  const Syntax* ellipsis = !rest.empty() && rest[0]->is_identifier() ? rest[0] : nullptr;
  if (ellipsis != nullptr) rest = rest.subspan(1);
  if (!rules.is_proper_list() || rest.empty() || !rest[0]->is_proper_list() ||
      !std::ranges::all_of(rest[0]->items, &Syntax::is_identifier)) {
    throw SyntaxError(rules.position,
                      "expected (syntax-rules (literal ...) (pattern template) ...)");
  }
  std::set<std::uint64_t> literals;
  for (const Syntax* literal : rest[0]->items) literals.insert(identity(*literal));
  for (const Syntax* rule : rest.subspan(1)) {
    rules_.push_back(RuleCompiler(ellipsis, literals, scope).compile(*rule));
  }
}

Macro::~Macro() = default;

const Syntax& Macro::expand(const Syntax& use, const Scope& use_scope,
                            MacroWorkspace& workspace) const {
  Transcription transcription(use, use_scope, scope_, workspace);
  for (const Rule& rule : rules_) {
    const Syntax* output = transcription.apply(rule);
    if (output == nullptr) continue;
    if (output->depth > kMaxNesting || std::cmp_greater(output->size, workspace.work_left))
      runaway(use);
    return *output;
  }
  throw SyntaxError(use.position, fmt::format("no rule of {} matches this form", use[0].name()));
}

}  // namespace aam
