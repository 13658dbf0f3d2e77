// Lists, ellipses, `if`, classes of terms and contexts, as metafunctions of the core.
//
// Names that begin with % are the translation's own, so no definition of the user's can hide them.
#include <array>

#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::limp {
namespace {

// Each is a list of clauses.
const std::map<std::string_view, std::string_view> kHelpers = {
    {"equal?", "([(%equal? %x %x) #t] [(%equal? _ _) #f])"},
    {"append",
     "([(%append (%nil) %b) %b] [(%append (%cons %x %a) %b) (%cons %x (%append %a %b))])"},
    {"length", "([(%length (%nil)) 0] [(%length (%cons _ %a)) (%+ (%length %a) 1)])"},
    {"member?",
     "([(%member? _ (%nil)) #f] [(%member? %x (%cons %x _)) #t] [(%member? %x (%cons _ %a)) "
     "(%member? %x %a)])"},
    {"onto", "([(%onto (%nil) %b) %b] [(%onto (%cons %x %a) %b) (%onto %a (%cons %x %b))])"},
    {"splits",
     "([(%splits %a) (%list (%nil) %a)] [(%splits (%cons %x %a)) (%list (%cons %x %b) %c) (where "
     "(%list %b %c) (%splits %a))])"}};

const Syntax* filled(Reading& reading, const Syntax& at, const Syntax& pattern,
                     const std::vector<const Syntax*>& parts) {
  const auto part_at = [&](const Syntax& word, std::size_t signs) -> const Syntax* {
    const bool is_one = word.is_identifier() && word.name().size() == signs + 1 &&
                        word.name().find_first_not_of('$') == signs;
    return is_one ? parts.at(static_cast<std::size_t>(word.name().back() - '0')) : nullptr;
  };
  if (const Syntax* part = part_at(pattern, 1)) return part;
  if (!pattern.is_list()) return reading.pool.atom(at.position, pattern.atom);
  std::vector<const Syntax*> items;
  for (const Syntax* item : pattern.items) {
    if (const Syntax* many = part_at(*item, 2)) {
      std::ranges::copy(many->items, std::back_inserter(items));
    } else {
      items.push_back(filled(reading, at, *item, parts));
    }
  }
  return reading.list(at, items);
}

// Each name in it, with the fewest ellipses that it is under there.
void add_names(const Syntax& form, int depth, std::map<std::string, int>& names) {
  if (form.is_identifier()) {
    int& least = names.try_emplace(form.name(), depth).first->second;
    least = std::min(least, depth);
  }
  for (std::size_t i = keyword_of(form).empty() ? 0 : 1;
       i < form.items.size() && keyword_of(form) != "quote"; ++i)
    add_names(form[i], depth + (i + 1 < form.items.size() && is_ellipsis(form[i + 1]) ? 1 : 0),
              names);
}

std::string context_named(const Reading& reading, const Syntax& name) {
  const std::string stem = name.is_identifier() ? name.name().substr(0, name.name().find('_')) : "";
  return reading.contexts.contains(stem) ? stem : "";
}

// An alternative of a context, as a pattern that names all its parts and the expression that puts
// them together again.
struct Frame {
  Reading& reading;
  std::vector<const Syntax*> inner_contexts = {};

  std::pair<const Syntax*, const Syntax*> of(const Syntax& form) {
    if (is_word(form, "hole") || !context_named(reading, form).empty()) {
      inner_contexts.push_back(&form);
      return {reading.word(form, "%inner"), reading.word(form, "%context")};
    }
    const std::size_t before = inner_contexts.size();
    std::vector<const Syntax*> taken = form.items;
    std::vector<const Syntax*> rebuilt = form.items;
    for (std::size_t i = 1; i < form.items.size(); ++i) {
      if (!is_ellipsis(form[i])) std::tie(taken[i], rebuilt[i]) = of(form[i]);
    }
    if (inner_contexts.size() > before)
      return {reading.list(form, taken), reading.list(form, rebuilt)};
    const Syntax* name = reading.hidden(form);
    return {is_word(form, "_") ? name : &reading.fill(form, "(%name $0 $1)", {name, &form}), name};
  }
};

}  // namespace

const Syntax& Reading::fill(const Syntax& at, std::string_view pattern,
                            const std::vector<const Syntax*>& parts) {
  return *filled(*this, at, *Reader(pattern, pool, heap).read(), parts);
}

std::uint32_t Reading::declare(const Syntax& name, std::size_t arity, std::string derived_from) {
  if (number_of(variants, name_at(name)) || number_of(metafunctions, name.name()))
    refuse(name, "there is already a variant or a metafunction named {}", name.name());
  metafunctions.emplace(name.name(), spec.metafunctions.size());
  spec.metafunctions.push_back({.name = name.name(),
                                .arity = arity,
                                .derived_from = std::move(derived_from),
                                .position = name.position});
  return static_cast<std::uint32_t>(spec.metafunctions.size() - 1);
}

void Reading::define(std::uint32_t metafunction, Forms clauses) {
  for (const Syntax* clause : clauses) {
    Rule rule = RuleReader(*this).metafunction_clause(*clause, metafunction);
    spec.metafunctions[metafunction].rules.push_back(std::move(rule));
  }
}

void Reading::define_class(std::uint32_t metafunction, const Syntax& at, Forms patterns) {
  const Syntax* name = word(at, spec.metafunctions[metafunction].name);
  std::vector<const Syntax*> clauses;
  for (const Syntax* pattern : patterns)
    clauses.push_back(&fill(*pattern, "[($0 $1) #t]", {name, pattern}));
  clauses.push_back(&fill(at, "[($0 _) #f]", {name}));
  define(metafunction, clauses);
}

// A relation from a term to each context and what is in its hole.
void Reading::define_context(const Syntax& form) {
  const Syntax* relation = word(form, "%in-" + form[1].name());
  std::vector<const Syntax*> clauses;
  for (const Syntax* alternative : form.from(2)) {
    Frame frame{*this};
    const auto [taken, rebuilt] = frame.of(*alternative);
    if (frame.inner_contexts.size() != 1)
      refuse(*alternative, "each alternative of a context has one hole, or one context");
    const std::string inner = context_named(*this, *frame.inner_contexts[0]);
    if (inner == form[1].name() && alternative->is_identifier())
      refuse(*alternative, "a context cannot be just itself");
    clauses.push_back(&fill(
        *alternative,
        inner.empty() ? "[($0 $1) (%list $2 %inner) (where %context (%hole))]"
                      : "[($0 $1) (%list $2 %redex) (where (%list %context %redex) ($3 %inner))]",
        {relation, taken, rebuilt, word(form, "%in-" + inner)}));
  }
  define(*number_of(metafunctions, relation->name()), clauses);
}

// The parts are what the rules' patterns call $0 to $4.
struct RuleReader::Lifted {
  std::uint32_t function;
  const Syntax* name;
  const Syntax* names;   // all that it takes
  const Syntax* ends;    // as patterns: (%nil) for each list that it goes through
  const Syntax* firsts;  // (%cons x %x) for each of those
  const Syntax* rests;   // %x
  std::map<std::string, int> depths;
};

auto RuleReader::lift(const Syntax& uses, std::string what, bool iterates) -> Lifted {
  std::map<std::string, int> used;
  add_names(uses, 0, used);
  std::array<std::vector<const Syntax*>, 4> lists;
  std::map<std::string, int> depths;
  for (const Name& name : scope_) {
    if (!used.contains(name.text)) continue;
    const bool is_list = iterates && name.depth > used[name.text];
    const Syntax* word = reading_.word(uses, name.text);
    const Syntax* rest = is_list ? reading_.word(uses, "%" + name.text) : word;
    lists[0].push_back(word);
    lists[1].push_back(is_list ? &reading_.fill(uses, "(%nil)") : word);
    lists[2].push_back(is_list ? &reading_.fill(uses, "(%cons $0 $1)", {word, rest}) : word);
    lists[3].push_back(rest);
    depths[name.text] = name.depth - (is_list ? 1 : 0);
  }
  if (iterates && lists[0] == lists[3])
    refuse(uses, "nothing here was bound under an ellipsis, so this cannot repeat");
  const Syntax* name = reading_.hidden(uses);
  const std::size_t arity = lists[0].size() + (what == "if" || what == "or" ? 1 : 0);
  return {reading_.declare(*name, arity, std::move(what)),
          name,
          reading_.list(uses, lists[0]),
          reading_.list(uses, lists[1]),
          reading_.list(uses, lists[2]),
          reading_.list(uses, lists[3]),
          depths};
}

void RuleReader::add_rule(const Lifted& function, std::string_view pattern,
                          const std::vector<const Syntax*>& parts) {
  std::vector all = {function.name, function.names, function.ends, function.firsts, function.rests};
  all.insert(all.end(), parts.begin(), parts.end());
  RuleReader inner(reading_);
  inner.depths_ = function.depths;
  Rule rule =
      inner.metafunction_clause(reading_.fill(*function.name, pattern, all), function.function);
  spec_.metafunctions[function.function].rules.push_back(std::move(rule));
}

const Syntax* RuleReader::helper(const Syntax& at, std::string_view name) {
  const Syntax* own = reading_.word(at, fmt::format("%{}", name));
  if (number_of(reading_.metafunctions, own->name())) return own;
  const Syntax& clauses = reading_.fill(at, kHelpers.at(name));
  const std::uint32_t function =
      reading_.declare(*own, clauses[0][0].items.size() - 1,
                       name == "splits" ? "a list with two ellipses" : std::string(name));
  spec_.metafunctions[function].is_relation = name == "splits";
  reading_.define(function, clauses.items);
  return own;
}

const Syntax& RuleReader::with_list_field(const Syntax& form, std::uint32_t variant) {
  if (!spec_.variants[variant].is_variadic) return form;
  const std::size_t fixed = spec_.variants[variant].fields.size();
  if (form.items.size() < fixed)
    refuse(form, "{} takes at least {}", form[0].name(), counted(fixed - 1, "part"));
  return reading_.fill(
      form, "($$0 (%list $$1))",
      {reading_.list(form, form.from(0).first(fixed)), reading_.list(form, form.from(fixed))});
}

// Matches `inner`, and leaves a clause about the term, which that calls $0.
Pattern RuleReader::checked_later(const Syntax& form, const Syntax& inner, std::string_view check,
                                  std::vector<const Syntax*> parts) {
  parts.insert(parts.begin(), reading_.hidden(form));
  Pattern whole = named(*parts[0], {}, 1);
  const bool was_in_class = std::exchange(is_in_class_, true);
  whole.parts[0] = pattern(inner);
  is_in_class_ = was_in_class;
  std::ranges::copy(reading_.fill(form, check, parts).items, std::back_inserter(pending_));
  return whole;
}

Pattern RuleReader::list_pattern(const Syntax& form, Forms items) {
  using enum Pattern::Form;
  if (items.empty()) return {kVariant, spec_.nil, {}, false, form.position};
  if (items.size() == 1 || !is_ellipsis(*items[1])) {
    Pattern first = pattern(*items[0]);
    return {kVariant,
            spec_.cons,
            {std::move(first), list_pattern(form, items.subspan(1))},
            false,
            form.position};
  }
  const Syntax& anything = *reading_.word(form, "_");
  const Forms after = items.subspan(2);
  if (after.empty() && items[0]->is_identifier()) return named(*items[0], {}, 1);
  if (after.empty()) return checked_later(form, anything, "((where $1 $0) ...)", {items[0]});
  const Syntax* rest = reading_.hidden(form);
  if (std::ranges::any_of(after, [](const Syntax* item) { return is_ellipsis(*item); }))
    return checked_later(form, anything, "((where (%list (%list $1 ...) (%list $$2)) ($3 $0)))",
                         {items[0], reading_.list(form, after), helper(form, "splits")});
  const std::vector backwards(after.rbegin(), after.rend());
  return checked_later(
      form, anything,
      "((where (%list $$2 $4 ...) ($3 $0 (%nil))) (where (%list $1 ...) ($3 $4 (%nil))))",
      {items[0], reading_.list(form, backwards), helper(form, "onto"), rest});
}

Pattern RuleReader::derived_pattern(const Syntax& form) {
  const std::string_view keyword = keyword_of(form);
  if (const auto test = number_of(reading_.metafunctions, keyword)) {
    expect_parts(form, 1);
    const Metafunction& function = spec_.metafunctions[*test];
    if (function.arity != 1 || function.modes.size() > 1)
      refuse(form[0], "{} is no test of one term, so it is no pattern", keyword);
    return checked_later(form, form[1],
                         function.is_relation ? "(($1 $0))" : "((side-condition ($1 $0)))",
                         {&form[0]});
  }
  const auto sort = number_of(spec_.sorts, keyword);
  if (reading_.is_list_word(keyword)) return list_pattern(form, form.from(1));
  if (keyword == "in-hole") {
    expect_parts(form, 2);
    const std::string context = context_named(reading_, form[1]);
    if (context.empty())
      refuse(form[1], "expected the name of a context, perhaps with a suffix such as _1");
    return checked_later(form, *reading_.word(form, "_"), "((where (%list $1 $2) ($3 $0)))",
                         {&form[1], &form[2], reading_.word(form, "%in-" + context)});
  }
  if (!sort && keyword != "or") refuse_head(form, fmt::format("no variant is named {}", keyword));
  return class_pattern(form, sort);
}

// (sort pattern), or with no sort (or pattern ...).
Pattern RuleReader::class_pattern(const Syntax& form, std::optional<std::uint32_t> sort) {
  const std::string_view keyword = keyword_of(form);
  if (sort) expect_parts(form, 1);
  std::vector<const Syntax*> alternatives(form.items.begin() + 1,
                                          sort ? form.items.begin() + 1 : form.items.end());
  for (const auto& [kind, id, held] :
       sort ? spec_.sorts[*sort].productions : std::vector<Production>()) {
    if (kind == Production::Form::kTable)
      refuse(form[0], "{} has maps, which no pattern tells from other terms", keyword);
    const bool is_variant = kind == Production::Form::kVariant;
    std::vector items(is_variant ? spec_.variants[id].fields.size() + 1 : 2,
                      reading_.word(form, "_"));
    items[0] =
        reading_.word(form, is_variant                           ? spec_.variants[id].name
                            : kind == Production::Form::kAddress ? "address"
                                                                 : spec_.externals.types[id].name);
    if (is_variant && spec_.variants[id].is_variadic) items.push_back(reading_.word(form, "..."));
    alternatives.push_back(reading_.list(form, items));
  }
  return checked_later(form, sort ? form[1] : *reading_.word(form, "_"),
                       "((side-condition (%matches $0 $$1)))", {reading_.list(form, alternatives)});
}

const Syntax& RuleReader::mapped(const Syntax& element) {
  if (element.is_identifier()) return element;
  const Lifted function = lift(element, "an ellipsis", true);
  add_rule(function, "[($0 $$2) (%nil)]", {});
  add_rule(function, "[($0 $$3) (%cons $5 ($0 $$4))]", {&element});
  return reading_.fill(element, "($0 $$1)", {function.name, function.names});
}

const Syntax& RuleReader::list_expr(const Syntax& form, Forms items) {
  if (items.empty()) return reading_.fill(form, "(%nil)");
  if (items.size() == 1 || !is_ellipsis(*items[1]))
    return reading_.fill(*items[0], "(%cons $0 $1)",
                         {items[0], &list_expr(form, items.subspan(1))});
  if (items.size() == 2) return mapped(*items[0]);
  return reading_.fill(
      form, "($0 $1 $2)",
      {helper(form, "append"), &mapped(*items[0]), &list_expr(form, items.subspan(2))});
}

// The clause, for each element of the lists that it names. It gives a list of what each one bound.
const Syntax& RuleReader::repeated(const Syntax& clause) {
  const Lifted function = lift(clause, "a judgment under an ellipsis", true);
  // A first reading tells what the clause binds, and whether it has several solutions.
  RuleReader trial(reading_);
  for (const auto& [name, depth] : function.depths)
    trial.scope_.push_back({name, trial.name_count_++, depth});
  std::vector<Clause> read;
  trial.read_clauses(std::array{&clause}, read);
  const bool is_relation =
      std::ranges::any_of(read, [&](const Clause& one) { return spec_.is_relational(one.value); });
  spec_.metafunctions[function.function].is_relation = is_relation;
  std::array<std::vector<const Syntax*>, 4> lists;
  for (const Name& name : std::span(trial.scope_).subspan(function.depths.size())) {
    std::map<std::string, int> written;
    add_names(clause, 0, written);
    if (!written.contains(name.text)) continue;
    lists[0].push_back(reading_.word(clause, name.text));
    lists[1].push_back(&reading_.fill(clause, "(%nil)"));
    lists[3].push_back(reading_.word(clause, "%" + name.text));
    lists[2].push_back(&reading_.fill(clause, "(%cons $0 $1)", {lists[0].back(), lists[3].back()}));
    depths_[name.text] = name.depth + 1;
  }
  add_rule(function, "[($0 $$2) (%list $$5)]", {reading_.list(clause, lists[1])});
  add_rule(function, "[($0 $$3) (%list $$5) $6 (where (%list $$7) ($0 $$4))]",
           {reading_.list(clause, lists[2]), &clause, reading_.list(clause, lists[3])});
  if (!is_relation) add_rule(function, "[($0 $$1) #f]", {});
  return reading_.fill(clause, "(where (%list $$0) ($1 $$2))",
                       {reading_.list(clause, lists[0]), function.name, function.names});
}

// A judgment, or a step of the machine, as a `where`. Null for any other form.
const Syntax* RuleReader::premise(const Syntax& form) {
  const std::string_view keyword = keyword_of(form);
  if (keyword == "-->" || keyword == "-->*") {
    expect_parts(form, 2);
    return &reading_.fill(form, keyword == "-->" ? "(where $1 (%step $0))" : "(where $1 (%run $0))",
                          {&form[1], &form[2]});
  }
  const auto judgment = number_of(reading_.metafunctions, keyword);
  if (!judgment || spec_.metafunctions[*judgment].modes.empty()) return nullptr;
  const std::string& modes = spec_.metafunctions[*judgment].modes;
  expect_parts(form, modes.size());
  std::array<std::vector<const Syntax*>, 2> sides;
  for (std::size_t i = 0; i < modes.size(); ++i)
    sides[modes[i] == 'i' ? 0 : 1].push_back(&form[i + 1]);
  return &reading_.fill(form, "(where (%list $$2) ($0 $$1))",
                        {&form[0], reading_.list(form, sides[0]), reading_.list(form, sides[1])});
}

Expr RuleReader::native(const Syntax& form, Native which, std::size_t arity) {
  const bool needs_binders = which == Native::kSubstitute || which == Native::kFree;
  if (needs_binders && spec_.binders.empty())
    refuse(form[0], "{} needs a define-binders", form[0].name());
  return with_operands(Expr::Form::kNative, static_cast<std::uint32_t>(which), form, arity);
}

Expr RuleReader::derived_expr(const Syntax& form) {
  const std::string_view keyword = keyword_of(form);
  const auto as = [&](std::size_t arity, std::string_view pattern, const Syntax* other = nullptr) {
    expect_parts(form, arity);
    return expr(reading_.fill(form, pattern, {other, reading_.list(form, form.from(1))}));
  };
  if (reading_.is_list_word(keyword)) return expr(list_expr(form, form.from(1)));
  if (keyword == ">") return as(2, "(%not (%<= $$1))");
  if (keyword == ">=") return as(2, "(%not (%< $$1))");
  if (keyword == "!=") return as(2, "(%not ($0 $$1))", helper(form, "equal?"));
  if (keyword == "reverse") return as(1, "($0 $$1 (%nil))", helper(form, "onto"));
  if (keyword == "equal?" || keyword == "append" || keyword == "member?")
    return as(2, "($0 $$1)", helper(form, keyword));
  if (keyword == "length") return as(1, "($0 $$1)", helper(form, keyword));
  if (keyword == "in-hole") return native(form, Native::kPlug, 2);
  if (keyword == "substitute") return native(form, Native::kSubstitute, 3);
  if (keyword == "alpha-equal?") return native(form, Native::kAlphaEqual, 2);
  if (keyword == "free?") return native(form, Native::kFree, 2);
  if (keyword == "fresh")
    return native(form, Native::kFresh, std::max<std::size_t>(form.items.size(), 3) - 1);
  if (keyword == "%step" || keyword == "%run")
    return native(form, keyword == "%step" ? Native::kStep : Native::kRun, 1);
  if (keyword == "holds?") {
    const Lifted function = lift(form, "holds?", false);
    add_rule(function, "[($0 $$1) #t $$5]", {reading_.list(form, form.from(1))});
    add_rule(function, "[($0 $$1) #f]", {});
    return expr(reading_.fill(form, "($0 $$1)", {function.name, function.names}));
  }
  if (keyword == "%matches") {
    // A name that is bound outside an alternative must be equal within it.
    const Lifted function =
        lift(reading_.fill(form, "(or $$0)", {reading_.list(form, form.from(2))}), "or", false);
    for (const Syntax* alternative : form.from(2))
      add_rule(function, "[($0 $5 $$1) #t]", {alternative});
    add_rule(function, "[($0 _ $$1) #f]", {});
    return expr(reading_.fill(form, "($0 $1 $$2)", {function.name, &form[1], function.names}));
  }
  if (keyword != "if")
    refuse_head(form, fmt::format("no variant or metafunction is named {}", keyword));
  expect_parts(form, 3);
  const Lifted function =
      lift(reading_.fill(form, "(if $0 $1)", {&form[2], &form[3]}), "if", false);
  add_rule(function, "[($0 #t $$1) $5]", {&form[2]});
  add_rule(function, "[($0 #f $$1) $5]", {&form[3]});
  return expr(reading_.fill(form, "($0 $1 $$2)", {function.name, &form[1], function.names}));
}

}  // namespace aam::limp
