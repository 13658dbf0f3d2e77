// Infers the sort of each position of a judgment or a metafunction, and finds what is out of place.
//
// The heads of its rules say what a position takes. Where they are all metavariables, its callers
// do, apart from its own rules: those are where a slip would otherwise vouch for itself.
#include <fmt/format.h>

#include <algorithm>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {
namespace {

// A term is of one of these. With none, nothing is known yet.
using SortSet = std::set<std::uint32_t>;

class Signatures {
 public:
  explicit Signatures(const Spec& spec)
      : spec_(spec),
        anything_{spec.any_sort},
        places_(spec.metafunctions.size()),
        is_open_(spec.metafunctions.size()) {
    for (std::uint32_t sort = 0; sort < spec.any_sort; ++sort) {
      for (const auto& [form, id, held] : spec.sorts[sort].productions) {
        std::uint32_t& home = homes_.try_emplace({form, id}, sort).first->second;
        if (spec.sorts[sort].productions.size() < spec.sorts[home].productions.size()) home = sort;
      }
    }
    for (std::size_t id = 0; id < places_.size(); ++id) read_heads(id);
  }

  std::map<Position, std::string> run() {
    // Each pass takes what is known one call further. Any number of them is safe.
    constexpr int kPasses = 4;
    for (int count = 0; count < kPasses; ++count) pass();
    for (std::size_t id = 0; id < places_.size(); ++id) check_heads(id);
    is_last_pass_ = true;
    pass();
    return found_;
  }

 private:
  using Slots = std::vector<SortSet>;
  struct Place {
    std::map<std::uint32_t, int> heads = {};  // how many rules take a term of each sort apart
    bool takes_anything = false;              // some rule does
    SortSet given = {};                       // by callers; of an output, by the rules
  };

  bool is_written(std::size_t id) const { return !spec_.metafunctions[id].name.starts_with('%'); }

  // The smallest sort that has it. A list could be of any sort of lists.
  SortSet home_of(Production::Form form, std::uint32_t id) const {
    const auto found = homes_.find({form, id});
    return found != homes_.end() ? SortSet{found->second} : anything_;
  }
  SortSet of_literal(std::uint32_t id) const {
    const Term& literal = spec_.literals[id];
    if (literal.is(Kind::kScalar))
      return home_of(Production::Form::kExternal, literal.scalar().external);
    return anything_;
  }
  SortSet demanded(const Pattern& pattern) const {
    switch (pattern.form) {
      case Pattern::Form::kName: return demanded(pattern.parts[0]);
      case Pattern::Form::kVariant: return home_of(Production::Form::kVariant, pattern.id);
      case Pattern::Form::kExternal: return home_of(Production::Form::kExternal, pattern.id);
      case Pattern::Form::kLiteral: return of_literal(pattern.id);
      default: return anything_;
    }
  }

  bool is_known(const SortSet& sorts) const {
    return !sorts.empty() && !sorts.contains(spec_.any_sort);
  }
  bool is_list(std::uint32_t sort) const {
    return spec_.production_in(sort, Production::Form::kVariant, spec_.nil) != nullptr;
  }
  bool overlap(std::uint32_t one, std::uint32_t other) {
    const auto [entry, is_new] = overlaps_.try_emplace({one, other});
    if (is_new)
      entry->second = std::ranges::any_of(spec_.sorts[one].productions, [&](const Production& own) {
        return spec_.production_in(other, own.form, own.id) != nullptr;
      });
    return entry->second;
  }
  bool fits(const SortSet& found, const SortSet& wanted) {
    return is_known(found) && is_known(wanted) && std::ranges::any_of(found, [&](std::uint32_t a) {
             return std::ranges::any_of(wanted, [&](std::uint32_t b) { return overlap(a, b); });
           });
  }
  bool clashes(const SortSet& found, const SortSet& wanted) {
    return is_known(found) && is_known(wanted) && !fits(found, wanted);
  }

  // The inputs come first, and then the outputs, or the result.
  void read_heads(std::size_t id) {
    const Metafunction& function = spec_.metafunctions[id];
    if (!is_written(id)) return;
    places_[id].resize(function.is_relation ? function.modes.size() : function.arity + 1);
    for (const Rule& rule : function.rules) {
      for (std::size_t i = 0; i < function.arity; ++i) {
        const SortSet sorts = demanded(rule.pattern.parts[i]);
        places_[id][i].takes_anything |= !is_known(sorts);
        if (is_known(sorts)) ++places_[id][i].heads[*sorts.begin()];
      }
    }
  }

  static SortSet taken_by(const Place& place) {
    SortSet sorts;
    for (const auto& [sort, count] : place.heads) sorts.insert(sort);
    return sorts.empty() ? place.given : sorts;
  }

  void report(Position at, std::size_t id, std::size_t index, const SortSet& wanted,
              const SortSet& found, bool seems_swapped) {
    const Metafunction& function = spec_.metafunctions[id];
    const auto named = [&](const SortSet& sorts) {
      std::set<std::string> names;
      for (const std::uint32_t sort : sorts)
        names.insert(is_list(sort) && spec_.sorts[sort].name.starts_with('(')
                         ? "list"
                         : spec_.sorts[sort].name);
      return fmt::to_string(fmt::join(names, " or "));
    };
    std::vector<std::size_t> written;
    for (const char wanted_mode : {'i', 'o'}) {
      for (std::size_t i = 0; i < function.modes.size(); ++i) {
        if (function.modes[i] == wanted_mode) written.push_back(i);
      }
    }
    found_.emplace(at, fmt::format("argument {} of {} is elsewhere of the sort {}, but this is of "
                                   "the sort {}{}",
                                   1 + (written.empty() ? index : written[index]), function.name,
                                   named(wanted), named(found),
                                   seems_swapped ? "; are two arguments swapped?" : ""));
  }

  // A head that has a sort in one position, where its callers and most rules have it in another.
  void check_heads(std::size_t id) {
    const Metafunction& function = spec_.metafunctions[id];
    for (const Rule& rule : is_written(id) ? std::span(function.rules) : std::span<const Rule>()) {
      for (std::size_t i = 0; i < function.arity; ++i) {
        Place& own = places_[id][i];
        const SortSet sorts = demanded(rule.pattern.parts[i]);
        const std::uint32_t sort = *sorts.begin();
        const auto is_its_place = [&](const Place& other) {
          int rules = 0;
          for (const auto& [taken, count] : other.heads) rules += overlap(taken, sort) ? count : 0;
          return fits(sorts, other.given) && rules >= own.heads[sort];
        };
        if (!clashes(sorts, own.given) || std::ranges::none_of(places_[id], is_its_place)) continue;
        report(rule.pattern.parts[i].position, id, i, own.given, sorts, true);
        if (--own.heads[sort] == 0) own.heads.erase(sort);
      }
    }
  }

  void pass() {
    caller_ = SIZE_MAX;
    for (const Claim& claim : spec_.claims) {
      Slots slots(claim.name_count);
      for (std::size_t i = 0; i < claim.variables.size(); ++i)
        slots[i] = {claim.variables[i].second};
      clauses(claim.given, slots);
      of(claim.input, slots);
      for (const Conclusion& conclusion : claim.conclusions) {
        bind(conclusion.state, anything_, slots);
        clauses(conclusion.clauses, slots);
      }
    }
    apply(spec_.start, {{spec_.input_sort}}, true);
    for (const Rule& rule : spec_.rules) apply(rule, {anything_}, true);
    for (caller_ = 0; caller_ < places_.size(); ++caller_) {
      if (is_written(caller_)) visit_rules(spec_.metafunctions[caller_], places_[caller_]);
    }
  }

  void visit_rules(const Metafunction& function, std::vector<Place>& places) {
    Slots inputs;
    for (const Place& place : std::span(places).first(function.arity)) {
      const SortSet taken = taken_by(place);
      const bool has_lists =
          std::ranges::any_of(taken, [&](std::uint32_t one) { return is_list(one); });
      inputs.push_back(has_lists || place.takes_anything ? place.given : taken);
    }
    for (const Rule& rule : function.rules) {
      Slots slots = apply(rule, inputs, false);
      const Expr* rest = &rule.result;
      for (Place& output : std::span(places).subspan(function.arity)) {
        output.given.merge(of(function.is_relation ? rest->parts[0] : *rest, slots));
        if (function.is_relation) rest = &rest->parts[1];
      }
    }
  }

  // A reduction's pattern is that of its one input.
  Slots apply(const Rule& rule, const Slots& inputs, bool is_reduction) {
    Slots slots(rule.name_count);
    for (std::size_t i = 0; i < inputs.size(); ++i)
      bind(is_reduction ? rule.pattern : rule.pattern.parts[i], inputs[i], slots);
    clauses(rule.clauses, slots);
    if (is_reduction) of(rule.result, slots);
    return slots;
  }

  // What the lists, the maps or the addresses among these hold.
  SortSet held_in(const SortSet& holders, Production::Form form) const {
    SortSet held;
    for (const std::uint32_t sort : holders) {
      if (const Production* one = spec_.production_in(sort, form, spec_.cons))
        held.insert(one->sort);
    }
    return held;
  }

  void bind(const Pattern& pattern, const SortSet& term, Slots& slots) {
    if (pattern.form == Pattern::Form::kName) {
      const SortSet own = demanded(pattern);
      if (!pattern.is_repeat)
        slots[pattern.id] = is_known(own) && !is_list(*own.begin()) ? own : term;
      return bind(pattern.parts[0], term, slots);
    }
    for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
      bind(pattern.parts[i],
           pattern.id != spec_.cons ? SortSet{spec_.variants[pattern.id].fields[i].sort}
           : i == 0                 ? held_in(term, Production::Form::kVariant)
                                    : term,
           slots);
    }
  }

  void clauses(std::span<const Clause> all, Slots& slots) {
    for (const Clause& clause : all) {
      const SortSet value = of(clause.value, slots);
      const std::uint32_t id = clause.value.id;
      if (!spec_.is_relational(clause.value) || clause.value.form != Expr::Form::kCall ||
          !is_written(id)) {
        bind(clause.pattern, value, slots);
        continue;
      }
      const Pattern* rest = &clause.pattern;
      for (std::size_t i = spec_.metafunctions[id].arity;
           i < places_[id].size() && rest->parts.size() == 2; ++i, rest = &rest->parts[1]) {
        const Pattern& output = rest->parts[0];
        const SortSet wanted = output.is_repeat ? slots[output.id] : demanded(output);
        if (is_last_pass_ && clashes(wanted, places_[id][i].given))
          report(output.position, id, i, places_[id][i].given, wanted, false);
        bind(output, places_[id][i].given, slots);
      }
    }
  }

  // What a form was translated to is read in its place, with the sorts that it has there.
  SortSet of_translation(std::uint32_t id, const Slots& arguments) {
    if (is_open_[id]) return anything_;
    is_open_[id] = true;
    for (const Rule& rule : spec_.metafunctions[id].rules) {
      Slots slots = apply(rule, arguments, false);
      of(rule.result, slots);
    }
    is_open_[id] = false;
    return anything_;
  }

  SortSet of_call(const Expr& call, const Slots& arguments) {
    std::vector<Place>& places = places_[call.id];
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (call.id != caller_ && !is_last_pass_)
        places[i].given.insert(arguments[i].begin(), arguments[i].end());
      const SortSet wanted = taken_by(places[i]);
      if (!is_last_pass_ || !clashes(arguments[i], wanted)) continue;
      bool seems_swapped = false;
      for (std::size_t j = 0; j < arguments.size(); ++j)
        seems_swapped |= fits(arguments[j], wanted) && !fits(arguments[j], taken_by(places[j]));
      if (seems_swapped || !places[i].takes_anything)
        report(call.parts[i].position, call.id, i, wanted, arguments[i], seems_swapped);
    }
    return spec_.metafunctions[call.id].is_relation ? anything_ : places.back().given;
  }

  SortSet of(const Expr& expr, Slots& slots) {
    using enum Expr::Form;
    clauses(expr.clauses, slots);
    Slots parts;
    for (const Expr& part : expr.parts) parts.push_back(of(part, slots));
    switch (expr.form) {
      case kRef: return slots[expr.id];
      case kLiteral: return of_literal(expr.id);
      case kLet: return parts[0];
      case kDeref: return held_in(parts[0], Production::Form::kAddress);
      case kVariant:
        return expr.id < spec_.nil ? home_of(Production::Form::kVariant, expr.id) : anything_;
      case kOperation:
        return home_of(Production::Form::kExternal, spec_.externals.operations[expr.id].result);
      case kCall:
        return is_written(expr.id) ? of_call(expr, parts) : of_translation(expr.id, parts);
      default: return anything_;
    }
  }

  const Spec& spec_;
  const SortSet anything_;
  std::map<std::pair<Production::Form, std::uint32_t>, std::uint32_t> homes_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, bool> overlaps_;
  std::vector<std::vector<Place>> places_;
  std::vector<bool> is_open_;  // translations that are being read
  std::size_t caller_ = SIZE_MAX;
  bool is_last_pass_ = false;
  std::map<Position, std::string> found_;
};

}  // namespace

std::vector<Remark> warnings_about(const Spec& spec) {
  std::vector<Remark> all = spec.misleading_names;
  for (const auto& [position, text] : Signatures(spec).run()) all.push_back({position, text});
  std::ranges::stable_sort(all, {}, &Remark::position);
  return all;
}

}  // namespace aam::limp
