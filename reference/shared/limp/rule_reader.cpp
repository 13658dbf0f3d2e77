// Patterns, expressions, clauses and rules.
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

std::optional<Term> literal_in(const Syntax& form) {
  if (keyword_of(form) == "quote") {
    expect_parts(form, 1);
    return Term(scalar_of(form[1]));
  }
  if (form.is_list() || form.is_identifier()) return std::nullopt;
  return Term(scalar_of(form));
}

}  // namespace

Rule RuleReader::reduction(const Syntax& form) {
  if (keyword_of(form) != "-->" || form.items.size() < 3)
    refuse(form, "expected (--> pattern result clause ... name)");
  Forms clauses = form.from(3);
  std::string name = fmt::format("line-{}", form.position.line);
  if (!clauses.empty() && clauses.back()->kind == Syntax::Kind::kAtom) {
    name = scalar_of(*clauses.back()).text;
    if (name.empty()) refuse(*clauses.back(), "the name of a rule is a symbol or a string");
    if (number_of(reading_.reductions, name))
      refuse(*clauses.back(), "there is already a rule named {}", name);
    clauses = clauses.first(clauses.size() - 1);
  }
  reading_.reductions.emplace(name, spec_.rules.size());
  tag_count_ = static_cast<std::uint32_t>(mix(0, spec_.rules.size()));
  Rule rule = finish(pattern(form[1]), form[2], clauses, true);
  rule.name = name;
  rule.position = form.position;
  return rule;
}

Rule RuleReader::metafunction_clause(const Syntax& form, std::size_t metafunction) {
  const std::string name = spec_.metafunctions[metafunction].name;
  const std::size_t earlier = spec_.metafunctions[metafunction].rules.size();
  if (!form.is_proper_list() || form.items.size() < 2 || keyword_of(form[0]) != name)
    refuse(form, "expected [({} pattern ...) result clause ...]", name);
  expect_parts(form[0], spec_.metafunctions[metafunction].arity);
  Pattern left{Pattern::Form::kVariant, spec_.head_of_call(metafunction)};
  for (const Syntax* part : form[0].from(1)) {
    if (!name.starts_with('%')) check_name(*part, spec_.any_sort);
    left.parts.push_back(pattern(*part));
  }
  tag_count_ = static_cast<std::uint32_t>(mix(1 + metafunction, earlier));
  Rule rule = finish(std::move(left), form[1], form.from(2), false);
  rule.name = fmt::format("{} clause {}", name, earlier + 1);
  rule.position = form.position;
  return rule;
}

Rule RuleReader::start(const Syntax& name, const Syntax& result) {
  return finish(named(name, {}), result, {}, true);
}

Rule RuleReader::finish(Pattern left, const Syntax& result, Forms clauses, bool is_reduction) {
  Rule rule{.pattern = std::move(left)};
  const auto is_tick = [](const Syntax* form) { return keyword_of(*form) == "tick"; };
  for (auto next = clauses.begin();;) {
    const auto tick = std::find_if(next, clauses.end(), is_tick);
    read_clauses({next, tick}, rule.clauses);
    if (tick == clauses.end()) break;
    if (!is_reduction || rule.tick.are_chosen || (*tick)->items.size() < 2)
      refuse(**tick, "a reduction may have one (tick name ...), and a metafunction none");
    rule.tick = keys((*tick)->from(1));
    next = tick + 1;
  }
  if (!rule.tick.are_chosen) rule.tick = keys({});
  rule.result = single(result);
  rule.name_count = name_count_;
  rule.number = spec_.rule_count++;
  return rule;
}

void RuleReader::read_clauses(Forms forms, std::vector<Clause>& into) {
  if (!pending_.empty()) read_clauses(std::exchange(pending_, {}), into);
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const Syntax& form = *forms[i];
    const bool repeats = i + 1 < forms.size() && is_ellipsis(*forms[i + 1]);
    into.push_back(clause(repeats ? repeated(form) : form));
    into.back().position = form.position;
    depths_.clear();
    read_clauses({}, into);
    i += repeats ? 1 : 0;
  }
}

void RuleReader::refuse_head(const Syntax& form, std::string_view cause) const {
  if (find(form[0].name()) != nullptr || is_word(form[0], "_") ||
      (form.items.size() > 1 && is_ellipsis(form[1])))
    refuse_bare_list(spec_, form, cause);
  refuse(form[0], "{}", cause);
}

void RuleReader::check_name(const Syntax& form, std::uint32_t place) {
  if (keyword_of(form) == "%name") return check_name(form[2], place);
  if (const Production* list = spec_.production_in(place, Production::Form::kVariant, spec_.cons);
      list != nullptr && reading_.is_list_word(keyword_of(form))) {
    for (const Syntax* element : form.from(1)) check_name(*element, list->sort);
  }
  if (is_in_class_ || !form.is_identifier() || find(form.name()) != nullptr) return;
  const std::string stem = form.name().substr(0, form.name().find('_'));
  const bool has_suffix = stem != form.name();
  const auto sort = number_of(spec_.sorts, stem);
  const auto test = number_of(reading_.metafunctions, stem);
  // Whether it has some terms of that sort, and some others.
  const auto is_wider = [&](const Sort& other) {
    const auto is_in_sort = [&](const Production& one) {
      return spec_.production_in(*sort, one.form, one.id) != nullptr;
    };
    return &other != &spec_.sorts[*sort] && &other != &spec_.sorts[spec_.any_sort] &&
           std::ranges::any_of(other.productions, is_in_sort) &&
           !std::ranges::all_of(other.productions, is_in_sort);
  };
  const bool misleads =
      !sort ? has_suffix && test && spec_.metafunctions[*test].derived_from == "define-pattern"
      : place != spec_.any_sort ? is_wider(spec_.sorts[place])
                                : has_suffix && std::ranges::any_of(spec_.sorts, is_wider);
  if (!misleads || !reading_.misleading_names.insert(form.position).second) return;
  spec_.misleading_names.push_back(
      {form.position,
       fmt::format("{0} matches any term here, whatever its name; ({1} {0}) matches only {2} {1}",
                   form.name(), stem, sort ? "the sort" : "the class")});
}

Pattern RuleReader::named(const Syntax& name, Pattern inner, int depth) {
  if (name_at(name) == "_") return inner;
  if (is_ellipsis(name)) refuse(name, "an ellipsis belongs in a list, after what it repeats");
  if (number_of(reading_.variants, name.name()) &&
      spec_.variants[*number_of(reading_.variants, name.name())].fields.empty())
    refuse(name, "{0} is a variant; write it as ({0})", name.name());
  if (const Name* found = find(name.name()))
    return {Pattern::Form::kName, found->slot, {std::move(inner)}, true};
  scope_.push_back(
      {name.name(), name_count_, depths_.contains(name.name()) ? depths_[name.name()] : depth});
  return {Pattern::Form::kName, name_count_++, {std::move(inner)}};
}

Pattern RuleReader::pattern(const Syntax& form) {
  Pattern made = plain_pattern(form);
  made.position = form.position;
  return made;
}

Pattern RuleReader::plain_pattern(const Syntax& form) {
  using enum Pattern::Form;
  if (form.is_identifier()) return named(form, {});
  if (const auto term = literal_in(form)) return {kLiteral, literal(*term).id};
  const std::string_view keyword = keyword_of(form);
  if (keyword.empty())
    refuse_bare_list(spec_, form, "a pattern in brackets begins with the name of a variant");
  if (const auto variant = number_of(reading_.variants, keyword)) {
    const Syntax& fixed = with_list_field(form, *variant);
    expect_parts(fixed, spec_.variants[*variant].fields.size());
    Pattern whole{kVariant, *variant};
    for (const Syntax* part : fixed.from(1)) {
      if (*variant < spec_.nil)
        check_name(*part, spec_.variants[*variant].fields[whole.parts.size()].sort);
      whole.parts.push_back(pattern(*part));
    }
    return whole;
  }
  if (keyword == "name" || keyword == "%name") {
    expect_parts(form, 2);
    Pattern whole = named(form[1], {});
    (whole.form == kName ? whole.parts[0] : whole) = pattern(form[2]);
    return whole;
  }
  const auto external = number_of(spec_.externals.types, keyword);
  if (!external && keyword != "address") return derived_pattern(form);
  expect_parts(form, 1);
  return named(form[1], external ? Pattern{kExternal, *external} : Pattern{kAddress});
}

Clause RuleReader::clause(const Syntax& form) {
  const std::string_view keyword = keyword_of(form);
  if (keyword == "side-condition") {
    expect_parts(form, 1);
    return {
        {Pattern::Form::kLiteral, literal(Term(Scalar::boolean(true))).id}, {}, single(form[1])};
  }
  if (const Syntax* translated = premise(form)) return clause(*translated);
  if (keyword != "where" && keyword != "update")
    refuse(form,
           "expected (where pattern value), (side-condition test), (update address value) or a "
           "judgment");
  expect_parts(form, 2);
  if (keyword == "update") return {{}, single(form[1]), single(form[2])};
  Expr value = expr(form[2]);
  return {pattern(form[1]), {}, std::move(value)};
}

auto RuleReader::find(std::string_view name) const -> const Name* {
  const auto found = std::ranges::find(scope_, name, &Name::text);
  return found == scope_.end() ? nullptr : &*found;
}

std::uint32_t RuleReader::bound(const Syntax& name) const {
  if (is_ellipsis(name)) refuse(name, "an ellipsis belongs in a list, after what it repeats");
  if (find(name_at(name)) == nullptr)
    refuse(name, "the metavariable {} is not bound here", name.name());
  return find(name.name())->slot;
}

Keys RuleReader::keys(Forms names) const {
  Keys chosen{{}, !names.empty()};
  for (const Syntax* name : names) chosen.names.push_back(bound(*name));
  if (names.empty()) {
    for (const auto& entry : scope_) chosen.names.push_back(entry.slot);
  }
  return chosen;
}

Expr RuleReader::literal(const Term& term) {
  spec_.literals.push_back(term);
  return Expr(Expr::Form::kLiteral, static_cast<std::uint32_t>(spec_.literals.size() - 1));
}

Expr RuleReader::with_operands(Expr::Form kind, std::uint32_t id, const Syntax& form,
                               std::size_t arity) {
  expect_parts(form, arity);
  Expr whole{kind, id};
  for (const Syntax* part : form.from(1)) whole.parts.push_back(single(*part));
  return whole;
}

Expr RuleReader::expr(const Syntax& form) {
  Expr made = plain_expr(form);
  made.position = form.position;
  return made;
}

Expr RuleReader::single(const Syntax& form) {
  Expr made = expr(form);
  if (spec_.is_relational(made))
    refuse(form, "{} is a judgment, so it is a clause; (holds? clause ...) makes a test of one",
           keyword_of(form));
  return made;
}

Expr RuleReader::plain_expr(const Syntax& form) {
  using enum Expr::Form;
  if (form.is_identifier()) return Expr(kRef, bound(form));
  if (const auto term = literal_in(form)) return literal(*term);
  const std::string_view keyword = keyword_of(form);
  if (keyword.empty())
    refuse_bare_list(spec_, form, "expected the name of a variant or a metafunction first");
  if (const auto variant = number_of(reading_.variants, keyword)) {
    Expr whole = with_operands(kVariant, *variant, with_list_field(form, *variant),
                               spec_.variants[*variant].fields.size());
    spec_.variants[*variant].is_built = true;
    whole.tag = std::exchange(tag_count_, tag_count_ + whole.parts.size());
    whole.keys = keys({});
    return whole;
  }
  if (const auto function = number_of(reading_.metafunctions, keyword))
    return with_operands(kCall, *function, form, spec_.metafunctions[*function].arity);
  if (const auto found =
          number_of(spec_.externals.operations, keyword.substr(keyword.starts_with('%') ? 1 : 0)))
    return with_operands(kOperation, *found, form,
                         spec_.externals.operations[*found].parameters.size());
  return application(form);
}

// The forms that are built in. A variant or a metafunction of the same name hides one.
Expr RuleReader::application(const Syntax& form) {
  using enum Expr::Form;
  const std::string_view keyword = keyword_of(form);
  const auto on_table = [&](TableOperation operation, std::size_t arity) {
    return with_operands(kTableOperation, static_cast<std::uint32_t>(operation), form, arity);
  };
  if (keyword == "lookup") return on_table(TableOperation::kLookup, 2);
  if (keyword == "has?") return on_table(TableOperation::kHas, 2);
  if (keyword == "remove") return on_table(TableOperation::kRemove, 2);
  if (keyword == "extend") return on_table(TableOperation::kExtend, 3);
  if (keyword == "insert") {
    Expr whole = on_table(TableOperation::kExtend, 2);
    whole.parts.push_back(literal(Term(Scalar::boolean(true))));
    return whole;
  }
  if (keyword == "empty") {
    expect_parts(form, 0);
    return literal(Term(Table<Term>()));
  }
  if (keyword == "alloc") {
    const auto sort =
        form.items.size() > 1 ? number_of(spec_.sorts, name_at(form[1])) : std::nullopt;
    if (!sort) refuse(form, "expected (alloc sort name ...), with the sort of what the cell holds");
    Expr whole(kAlloc, *sort);
    whole.tag = tag_count_++;
    whole.keys = keys(form.from(2));
    return whole;
  }
  if (keyword == "deref") {
    if (form.items.size() != 3) expect_parts(form, 1);
    const auto lookup = form.items.size() == 3 ? lookup_named(name_at(form[2])) : Lookup::kResolve;
    if (!lookup) refuse(form[2], "expected resolve, deref or delay");
    Expr whole(kDeref, static_cast<std::uint32_t>(*lookup));
    whole.parts.push_back(single(form[1]));
    return whole;
  }
  if (keyword != "let") return derived_expr(form);
  if (form.items.size() < 2) refuse(form, "expected (let clause ... result)");
  const std::size_t outer = scope_.size();
  Expr whole{kLet};
  read_clauses(form.from(1).first(form.items.size() - 2), whole.clauses);
  whole.parts.push_back(single(*form.items.back()));
  scope_.resize(outer);
  return whole;
}

}  // namespace aam::limp
