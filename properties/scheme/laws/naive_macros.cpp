#include "aam/properties/scheme/laws/naive_macros.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <span>

#include "aam/properties/scheme/laws/form_grammar.hpp"

namespace aam::properties {
namespace naive {
namespace {

using Items = std::span<const Sexp>;

const Sexp kEmptyList{"("};

bool is_pair(const Sexp& form) { return form.text == "(" && !form.items.empty(); }
bool is_proper(const Sexp& form) {
  return form.text == "(" && std::ranges::count(form.items, ".", &Sexp::text) == 0;
}
const Sexp& car(const Sexp& pair) { return pair.items[0]; }
Sexp cdr(const Sexp& pair) {
  if (pair.items.size() > 1 && pair.items[1].text == ".") return pair.items[2];
  return {"(", {pair.items.begin() + 1, pair.items.end()}};
}
Sexp cons(const Sexp& first, Sexp rest) {
  if (rest.text != "(") rest = {"(", {{"."}, rest}};
  rest.items.insert(rest.items.begin(), first);
  return rest;
}
std::size_t pairs_in(const Sexp& form) { return is_pair(form) ? 1 + pairs_in(cdr(form)) : 0; }

// An identifier that a template inserts is renamed to NAME@NUMBER.
Sexp as_written(Sexp form) {
  for (Sexp* part : form.subtrees()) {
    if (is_identifier(*part)) part->text = part->text.substr(0, part->text.find('@'));
  }
  return form;
}

struct Scope;

struct Macro {
  std::string ellipsis;
  std::set<std::string> literals;
  std::vector<Sexp> rules;
  const Scope* scope;

  bool is_ellipsis(const Sexp& form) const {
    return !literals.contains(form.text) &&
           (ellipsis.empty() ? as_written(form).text == "..." : form.text == ellipsis);
  }
  bool repeats(const Sexp& list) const {
    return is_pair(list) && is_pair(cdr(list)) && is_ellipsis(car(cdr(list)));
  }
  bool is_variable(const Sexp& form) const {
    return is_identifier(form) && !literals.contains(form.text) && as_written(form).text != "_";
  }
};

// A variable or a free identifier, by its name in the output; or else a macro.
struct Meaning {
  std::string name = {};
  const Macro* macro = nullptr;
  bool operator==(const Meaning&) const = default;
};

struct Scope {
  const Scope* parent;
  std::map<std::string, Meaning> meanings = {};
};

// What a pattern variable has matched: a form, or at a depth above 0 a match for each repetition.
struct Match {
  int depth = 0;
  Sexp form = {};
  std::vector<Match> each = {};
};
using Matches = std::map<std::string, Match>;

// The variables of a pattern, each with its depth and no repetitions.
void add_variables(const Macro& macro, const Sexp& pattern, int depth, Matches& found) {
  if (pattern.text == "#(") return add_variables(macro, {"(", pattern.items}, depth, found);
  if (macro.is_ellipsis(pattern)) throw MacroError("an ellipsis follows no pattern");
  if (macro.is_variable(pattern) && !found.emplace(pattern.text, Match{depth}).second)
    throw MacroError("a pattern variable occurs twice");
  if (!is_pair(pattern)) return;
  const bool repeats = macro.repeats(pattern);
  const auto is_ellipsis = [&](const Sexp& item) { return macro.is_ellipsis(item); };
  if (std::ranges::count_if(pattern.items, is_ellipsis) > 1)
    throw MacroError("a list in a pattern has two ellipses");
  add_variables(macro, car(pattern), depth + (repeats ? 1 : 0), found);
  add_variables(macro, repeats ? cdr(cdr(pattern)) : cdr(pattern), depth, found);
}

// Each variable is followed by as many ellipses as in the pattern, unless that is none. Returns the
// greatest depth of a variable in it.
int check_template(const Macro& macro, const Sexp& form, const Matches& variables, int depth,
                   bool is_escaped) {
  if (!is_escaped && macro.is_ellipsis(form)) throw MacroError("an ellipsis follows no template");
  if (const auto found = variables.find(form.text); found != variables.end()) {
    const int own = found->second.depth;
    if (own > depth) throw MacroError("a variable is followed by too few ellipses");
    if (own > 0 && own < depth) throw BeyondNaiveMacros("a variable has ellipses to spare");
    return own;
  }
  if (!is_escaped && is_proper(form) && form.items.size() == 2 && macro.is_ellipsis(car(form)))
    return check_template(macro, form.items[1], variables, depth, true);
  int deepest = 0;
  for (std::size_t i = 0; i < form.items.size(); ++i) {
    const Sexp& item = form.items[i];
    int ellipses = 0;
    for (; !is_escaped && item.text != "." && i + 1 < form.items.size() &&
           macro.is_ellipsis(form.items[i + 1]);
         ++i)
      ++ellipses;
    const int own = check_template(macro, item, variables, depth + ellipses, is_escaped);
    if (ellipses > 0 && own == 0) throw MacroError("an ellipsis has no variable to repeat");
    deepest = std::max(deepest, own);
  }
  return deepest;
}

class Expansion {
 public:
  Sexp expression(const Sexp& form, const Scope* scope) {
    if (++steps_ > kMostSteps) throw BeyondNaiveMacros("it may not end");
    if (is_identifier(form)) return variable(form, scope);
    if (form.text != "(") return as_written(form);
    const Meaning head =
        is_pair(form) && is_identifier(car(form)) ? meaning(car(form).text, scope) : Meaning();
    if (head.macro != nullptr) return expression(transcribed(*head.macro, form, scope), scope);
    require(is_pair(form) && is_proper(form));
    const Items parts = Items(form.items).subspan(1);
    if (head.name == "quote" && parts.size() == 1) return {"(", {{"quote"}, as_written(parts[0])}};
    if (head.name == "lambda" && parts.size() > 1) return lambda(parts[0], parts.subspan(1), scope);
    if (head.name == "let" && parts.size() > 1) return let(parts[0], parts.subspan(1), scope);
    if ((head.name == "let-syntax" || head.name == "letrec-syntax") && parts.size() > 1) {
      Scope& inner = scopes_.emplace_back(Scope{scope});
      require(is_proper(parts[0]));
      for (const Sexp& binding : parts[0].items)
        bind_macro(binding, inner, head.name == "let-syntax" ? scope : &inner);
      require(parts.size() == 2);
      return expression(parts[1], &inner);
    }
    const bool is_plain = (head.name == "if" && parts.size() == 3) ||
                          (head.name == "begin" && !parts.empty()) ||
                          (head.name == "set!" && parts.size() == 2 && is_identifier(parts[0]));
    Sexp made{"(", {is_plain ? Sexp{head.name} : expression(car(form), scope)}};
    for (const Sexp& part : parts) made.items.push_back(expression(part, scope));
    return made;
  }

 private:
  static constexpr int kMostSteps = 2'000;

  static void require(bool is_known_form) {
    if (!is_known_form) throw BeyondNaiveMacros("it has a form that is not known here");
  }

  // A renamed identifier that nothing has bound means what its original does at the macro.
  Meaning meaning(const std::string& name, const Scope* scope) const {
    for (; scope != nullptr; scope = scope->parent) {
      if (scope->meanings.contains(name)) return scope->meanings.at(name);
    }
    const auto renamed = origins_.find(name);
    if (renamed == origins_.end()) return {name};
    return meaning(name.substr(0, name.rfind('@')), renamed->second);
  }

  Sexp variable(const Sexp& identifier, const Scope* scope) const {
    const Meaning found = meaning(identifier.text, scope);
    if (found.macro != nullptr) throw MacroError("a macro is used as a variable");
    require(found.name.starts_with("variable-") || found.name == "list");
    return {found.name};
  }

  Sexp bind(const Sexp& identifier, Scope& scope) {
    const std::string name = "variable-" + std::to_string(++names_);
    require(is_identifier(identifier) &&
            scope.meanings.emplace(identifier.text, Meaning{name}).second);
    return {name};
  }

  // Of (name (syntax-rules ...)).
  void bind_macro(const Sexp& binding, Scope& into, const Scope* scope) {
    require(is_proper(binding) && binding.items.size() == 2 && is_identifier(car(binding)));
    const Sexp& rules = binding.items[1];
    require(is_proper(rules) && rules.items.size() > 1 &&
            meaning(car(rules).text, scope).name == "syntax-rules");
    const bool names_ellipsis = is_identifier(rules.items[1]);
    const Items rest = Items(rules.items).subspan(names_ellipsis ? 2 : 1);
    require(!rest.empty() && is_proper(rest[0]) &&
            std::ranges::all_of(rest[0].items, is_identifier));
    Macro& macro = macros_.emplace_back(Macro{
        names_ellipsis ? rules.items[1].text : "", {}, {rest.begin() + 1, rest.end()}, scope});
    for (const Sexp& literal : rest[0].items) macro.literals.insert(literal.text);
    for (const Sexp& rule : macro.rules) {
      require(is_proper(rule) && rule.items.size() == 2 && is_pair(car(rule)));
      Matches variables;
      add_variables(macro, cdr(car(rule)), 0, variables);
      check_template(macro, rule.items[1], variables, 0, false);
    }
    require(into.meanings.emplace(car(binding).text, Meaning{.macro = &macro}).second);
  }

  Sexp lambda(const Sexp& formals, Items body, const Scope* scope) {
    require(is_proper(formals));
    Scope& parameters = scopes_.emplace_back(Scope{scope});
    Sexp made{"(", {{"lambda"}, kEmptyList}};
    for (const Sexp& name : formals.items) made.items[1].items.push_back(bind(name, parameters));
    // Every definition is in the scope of every other.
    Scope& inner = scopes_.emplace_back(Scope{&parameters});
    std::vector<std::pair<Sexp, Sexp>> definitions;
    for (; body.size() > 1 && is_proper(body[0]) && body[0].items.size() == 3;
         body = body.subspan(1)) {
      const std::string keyword = meaning(car(body[0]).text, &inner).name;
      if (keyword == "define-syntax") {
        bind_macro(cdr(body[0]), inner, &inner);
      } else if (keyword == "define") {
        definitions.emplace_back(bind(body[0].items[1], inner), body[0].items[2]);
      } else {
        break;
      }
    }
    for (const auto& [name, value] : definitions)
      made.items.push_back({"(", {{"define"}, name, expression(value, &inner)}});
    for (const Sexp& form : body) made.items.push_back(expression(form, &inner));
    return made;
  }

  Sexp let(const Sexp& bindings, Items body, const Scope* scope) {
    require(is_proper(bindings));
    Sexp names = kEmptyList;
    Sexp values = kEmptyList;
    for (const Sexp& binding : bindings.items) {
      require(is_proper(binding) && binding.items.size() == 2);
      names.items.push_back(car(binding));
      values.items.push_back(expression(binding.items[1], scope));
    }
    return cons(lambda(names, body, scope), values);
  }

  Sexp transcribed(const Macro& macro, const Sexp& use, const Scope* scope) {
    for (const Sexp& rule : macro.rules) {
      Matches matches;
      if (match(macro, cdr(car(rule)), cdr(use), scope, matches)) {
        ++uses_;
        return filled(macro, rule.items[1], matches, false);
      }
    }
    throw MacroError("no rule matches");
  }

  bool match(const Macro& macro, const Sexp& pattern, const Sexp& form, const Scope* scope,
             Matches& found) {
    if (macro.literals.contains(pattern.text))
      return is_identifier(form) && meaning(form.text, scope) == meaning(pattern.text, macro.scope);
    if (macro.is_variable(pattern)) found[pattern.text] = {0, form};
    if (is_identifier(pattern)) return true;
    if (pattern.text == "#(")
      return form.text == "#(" &&
             match(macro, {"(", pattern.items}, {"(", form.items}, scope, found);
    if (!is_pair(pattern)) return form.text == pattern.text && form.items.empty();
    if (!macro.repeats(pattern))
      return is_pair(form) && match(macro, car(pattern), car(form), scope, found) &&
             match(macro, cdr(pattern), cdr(form), scope, found);
    // The ellipsis takes all the elements that the patterns after it do not need.
    const Sexp after = cdr(cdr(pattern));
    add_variables(macro, car(pattern), 1, found);
    Sexp rest = form;
    for (; pairs_in(rest) > pairs_in(after); rest = cdr(rest)) {
      Matches one;
      if (!match(macro, car(pattern), car(rest), scope, one)) return false;
      for (const auto& [name, matched] : one) found[name].each.push_back(matched);
    }
    return match(macro, after, rest, scope, found);
  }

  // The matches for each repetition of a template that an ellipsis follows.
  static std::vector<Matches> repetitions(Sexp form, const Matches& matches) {
    std::optional<std::vector<Matches>> all;
    for (const Sexp* part : form.subtrees()) {
      const auto found = matches.find(part->text);
      if (found == matches.end() || found->second.depth == 0) continue;
      const std::vector<Match>& each = found->second.each;
      if (!all) all.emplace(each.size(), matches);
      if (all->size() != each.size()) throw MacroError("variables repeat unequally often");
      for (std::size_t i = 0; i < each.size(); ++i) (*all)[i][part->text] = each[i];
    }
    return all.value();
  }

  Sexp filled(const Macro& macro, const Sexp& form, const Matches& matches, bool is_escaped) {
    if (++steps_ > kMostSteps) throw BeyondNaiveMacros("it may not end");
    if (matches.contains(form.text)) return matches.at(form.text).form;
    if (is_identifier(form)) {
      const std::string renamed = form.text + '@' + std::to_string(uses_);
      origins_[renamed] = macro.scope;
      return {renamed};
    }
    if (form.text == "#(")
      return {"#(", filled(macro, {"(", form.items}, matches, is_escaped).items};
    if (!is_pair(form)) return form;
    if (!is_escaped && macro.is_ellipsis(car(form)))
      return filled(macro, form.items[1], matches, true);
    std::vector<Matches> turns = {matches};
    Sexp rest = cdr(form);
    for (; !is_escaped && is_pair(rest) && macro.is_ellipsis(car(rest)); rest = cdr(rest)) {
      for (const Matches& outer : std::exchange(turns, {}))
        std::ranges::move(repetitions(car(form), outer), std::back_inserter(turns));
    }
    Sexp made = filled(macro, rest, matches, is_escaped);
    for (; !turns.empty(); turns.pop_back())
      made = cons(filled(macro, car(form), turns.back(), is_escaped), made);
    return made;
  }

  std::deque<Scope> scopes_;
  std::deque<Macro> macros_;
  std::map<std::string, const Scope*> origins_;  // of renamed identifiers: the scope of the macro
  int names_ = 0;
  int uses_ = 0;
  int steps_ = 0;
};

}  // namespace
}  // namespace naive

Sexp expanded_naively(const Sexp& expression) {
  return naive::Expansion().expression(expression, nullptr);
}

}  // namespace aam::properties
