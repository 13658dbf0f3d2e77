// Inputs, and examples with their abstract stores.
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::limp {
namespace {

// Reads terms of any sort. Given the addresses of a store, it reads abstract ones too.
class TermReader {
 public:
  explicit TermReader(const Spec& spec) : spec_(spec) {}

  std::optional<std::map<std::string, Term>> addresses;

  Term term(const Syntax& form, std::optional<std::uint32_t> sort, bool is_in_cell = false) const {
    Term made = unchecked(form, sort, is_in_cell);
    if (sort && !made.is_resolvable() && production_of(made, *sort) == nullptr)
      refuse(form, "expected a term of the sort {}{}", spec_.sorts[*sort].name,
             wants_list(sort) ? "; a list is written (" + spec_.name_of(spec_.nil) + " ...)" : "");
    return made;
  }

 private:
  bool wants_list(std::optional<std::uint32_t> sort) const {
    return sort && spec_.production_in(*sort, Production::Form::kVariant, spec_.nil) != nullptr;
  }

  const Production* production_of(const Term& term, std::uint32_t sort) const {
    using enum Production::Form;
    if (term.is(Kind::kVariant))
      return spec_.production_in(sort, kVariant, static_cast<std::uint32_t>(term.head()));
    if (term.is(Kind::kScalar)) return spec_.production_in(sort, kExternal, term.scalar().external);
    return spec_.production_in(sort, term.is(Kind::kExplicit) ? kAddress : kTable, 0);
  }

  Term unchecked(const Syntax& form, std::optional<std::uint32_t> sort, bool is_in_cell) const {
    if (!form.is_list()) return Term(scalar_of(form));
    const std::string_view keyword = keyword_of(form);
    if (keyword.empty())
      refuse_bare_list(spec_, form, "a term in brackets begins with the name of a variant");
    if (const auto variant = number_of(spec_.variants, keyword); variant && *variant < spec_.nil) {
      const auto& fields = spec_.variants[*variant].fields;
      const std::size_t fixed = fields.size() - (spec_.variants[*variant].is_variadic ? 1 : 0);
      if (fixed == fields.size() || form.items.size() <= fixed) expect_parts(form, fixed);
      std::vector<Term> parts;
      for (const Field& field : std::span(fields).first(fixed))
        parts.push_back(term(form[parts.size() + 1], field.sort, is_in_cell));
      if (fixed < fields.size())
        parts.push_back(list(form.from(fixed + 1), fields.back().sort, is_in_cell));
      return {Kind::kVariant, *variant, std::move(parts)};
    }
    if (keyword == spec_.name_of(spec_.nil)) return list(form.from(1), sort, is_in_cell);
    if (keyword == "map" || keyword == "set") return table(form, sort, is_in_cell);
    if (!addresses && wants_list(sort))
      refuse_bare_list(spec_, form, fmt::format("no variant is named {}", keyword));
    if (!addresses) refuse(form[0], "no variant is named {}", keyword);
    return abstract(form, sort, is_in_cell);
  }

  Term abstract(const Syntax& form, std::optional<std::uint32_t> sort, bool is_in_cell) const {
    const std::string_view keyword = keyword_of(form);
    if (keyword == "either") {
      if (form.items.size() < 2) refuse(form, "expected (either term ...)");
      std::set<Term> members;
      for (const Syntax* member : form.from(1)) members.insert(term(*member, sort, is_in_cell));
      return Term::choice(members);
    }
    if (keyword == "between" || keyword == "at-least" || keyword == "at-most")
      return interval(form);
    if (keyword == "any") {
      expect_parts(form, 1);
      const auto external = number_of(spec_.externals.types, name_at(form[1]));
      if (!external) refuse(form[1], "no external is named {}", form[1].name());
      return Term(Scalar::any(*external));
    }
    if (keyword != "explicit" && keyword != "implicit" && keyword != "delayed")
      refuse(form[0], "no variant is named {}", keyword);
    return address(form, is_in_cell);
  }

  static Term interval(const Syntax& form) {
    const std::string_view keyword = keyword_of(form);
    expect_parts(form, keyword == "between" ? 2 : 1);
    const auto bound = [](const Syntax& part) {
      if (scalar_of(part).external != Scalar::kInteger) refuse(part, "expected an integer");
      return scalar_of(part).number;
    };
    const std::int64_t low = keyword == "at-most" ? INT64_MIN : bound(form[1]);
    const std::int64_t high = keyword == "at-least" ? INT64_MAX : bound(*form.items.back());
    if (low > high) refuse(form, "no integer is between these");
    return Term(Scalar::between(low, high));
  }

  Term list(Forms items, std::optional<std::uint32_t> sort, bool is_in_cell) const {
    constexpr std::size_t kLongest = 9'000;
    if (items.size() > kLongest)
      refuse(*items[kLongest], "a list in an input has at most {} elements", kLongest);
    const Production* cons =
        sort ? spec_.production_in(*sort, Production::Form::kVariant, spec_.cons) : nullptr;
    Term made(Kind::kVariant, spec_.nil);
    for (std::size_t i = items.size(); i-- > 0;)
      made = {
          Kind::kVariant,
          spec_.cons,
          {term(*items[i], cons != nullptr ? std::optional(cons->sort) : std::nullopt, is_in_cell),
           made}};
    return made;
  }

  Term address(const Syntax& form, bool is_in_cell) const {
    const std::string_view keyword = keyword_of(form);
    expect_parts(form, keyword == "implicit" ? 2 : 1);
    const auto found = addresses->find(name_at(form[1]));
    if (found == addresses->end()) refuse(form[1], "the store has no cell {}", form[1].name());
    if (keyword == "explicit") return {Kind::kExplicit, 0, {found->second}};
    if (keyword == "delayed") {
      if (is_in_cell) refuse(form, "a cell of an example cannot hold a delayed lookup");
      return {Kind::kDelay, 0, {found->second}};
    }
    const auto lookup = lookup_named(name_at(form[2]));
    if (!lookup) refuse(form[2], "expected resolve, deref or delay");
    return {Kind::kImplicit, static_cast<std::uint64_t>(*lookup), {found->second}};
  }

  Term table(const Syntax& form, std::optional<std::uint32_t> sort, bool is_in_cell) const {
    Table<Term> made;
    const Production* shape = sort ? production_of(Term(made), *sort) : nullptr;
    const bool is_set = keyword_of(form) == "set";
    for (const Syntax* entry : form.from(1)) {
      if (!is_set && (!entry->is_proper_list() || entry->items.size() != 2))
        refuse(*entry, "expected [key value]");
      const Scalar key = scalar_of(is_set ? *entry : (*entry)[0]);
      if (shape != nullptr && key.external != shape->id)
        refuse(*entry, "expected a key of the sort {}", spec_.externals.types[shape->id].name);
      const auto held = shape != nullptr ? std::optional(shape->sort) : std::nullopt;
      const Term value = is_set ? Term(Scalar::boolean(true)) : term((*entry)[1], held, is_in_cell);
      if (value.stands_for_cell()) refuse(*entry, "a map cannot hold an implicit address");
      if (!made.entries.emplace(key, value).second) refuse(*entry, "this key is given twice");
    }
    return Term(made);
  }

  const Spec& spec_;
};

void read_store(TermReader& reader, const Syntax& form, State& state) {
  auto& addresses = reader.addresses.emplace();
  for (const Syntax* cell : form.from(1)) {
    if (keyword_of(*cell).empty() || cell->items.size() < 3 || !(*cell)[1].is_identifier() ||
        ((*cell)[1].name() != "fresh" && (*cell)[1].name() != "used"))
      refuse(*cell, "expected [name fresh term ...] or [name used term ...]");
    if (!addresses.emplace((*cell)[0].name(), Term(Kind::kLabel, addresses.size())).second)
      refuse(*cell, "this cell is given twice");
  }
  for (const Syntax* cell : form.from(1)) {
    std::set<Term> members;
    for (const Syntax* member : cell->from(2)) {
      members.merge(reader.term(*member, std::nullopt, true).members());
      if (std::ranges::any_of(members, &Term::stands_for_cell))
        refuse(*member, "a cell cannot hold just an implicit address");
    }
    state.store[addresses.at((*cell)[0].name())] = {Term::choice(members),
                                                    (*cell)[1].name() == "used"};
  }
  state.time = Term(Kind::kLabel, addresses.size());
}

void read_mode(const Syntax& form, Example& example) {
  for (const Syntax* word : form.from(1)) {
    const std::string& name = name_at(*word);
    if (const auto allocator = Allocator::parse(name)) {
      example.mode.allocator = *allocator;
    } else if (name == "gc") {
      example.mode.gc = true;
    } else if (name == "no-split") {
      example.mode.splits = false;
    } else if (name == "collecting") {
      example.way = Way::kCollecting;
    } else if (name == "global") {
      example.way = Way::kGlobal;
    } else if (name == "small" || name == "scaled") {
      example.scales_integers = name == "scaled";
    } else {
      refuse(*word, "expected an allocator, gc, no-split, collecting, global, small or scaled");
    }
  }
}

}  // namespace

std::optional<Lookup> lookup_named(std::string_view name) {
  if (name == "resolve") return Lookup::kResolve;
  if (name == "deref") return Lookup::kDeref;
  return name == "delay" ? std::optional(Lookup::kDelay) : std::nullopt;
}

Scalar scalar_of(const Syntax& form) {
  if (form.kind == Syntax::Kind::kAtom) {
    if (form.atom.is_fixnum()) return Scalar::integer(form.atom.as_fixnum());
    if (form.is_identifier()) return {Scalar::kSymbol, 0, form.name()};
    if (form.atom.is(Type::kString)) return {Scalar::kString, 0, display(form.atom)};
    if (form.atom.is(Type::kTrue) || form.atom.is_false())
      return Scalar::boolean(!form.atom.is_false());
  }
  refuse(form, "expected a boolean, a symbol, a string or an integer of at most 18 digits");
}

Term read_term(const Spec& spec, const Syntax& form, std::optional<std::uint32_t> sort) {
  return TermReader(spec).term(form, sort);
}

Example read_example(const Spec& spec, const Syntax& form) {
  if (form.items.size() < 3) refuse(form, "expected (define-example name term clause ...)");
  Example example{name_at(form[1]), {}};
  example.scales_integers = spec.format > 1;
  TermReader reader(spec);
  std::set<std::string_view> seen;
  for (const Syntax* clause : form.from(3)) {
    const std::string_view keyword = keyword_of(*clause);
    if (!seen.insert(keyword).second) refuse(*clause, "{} is given twice", keyword);
    if (keyword == "store") {
      read_store(reader, *clause, example.state);
    } else if (keyword == "under") {
      read_mode(*clause, example);
    } else if (keyword == "expect") {
      TermReader abstract = reader;
      if (!abstract.addresses) abstract.addresses.emplace();
      example.expected.emplace();
      for (const Syntax* term : clause->from(1))
        example.expected->push_back(abstract.term(*term, std::nullopt));
    } else {
      refuse(*clause, "expected (store cell ...), (under word ...) or (expect term ...)");
    }
  }
  example.is_state = reader.addresses.has_value();
  if (example.way == Way::kGlobal &&
      (example.is_state || example.mode.gc || example.mode.allocator.is_fresh()))
    refuse(form, "global needs an input and a finite allocator, and does not collect garbage");
  example.state.term =
      reader.term(form[2], example.is_state ? std::nullopt : std::optional(spec.input_sort));
  return example;
}

}  // namespace aam::limp
