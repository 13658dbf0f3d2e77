#include "aam/oracle/outside/witness.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "aam/optimized/cek/cek.hpp"
#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/outside/outline.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::outside {
namespace {

// The program, rewritten so that it evaluates in the given order, and so that each value of
// interest is bound to a variable. Every expression keeps its position.
class WatchedProgram {
 public:
  WatchedProgram(const oracle::Subject& subject, bool fold_case, Reversed order,
                 const std::vector<Place>& expressions)
      : subject_(subject), outline_(subject.program.source(), fold_case) {
    for (const Variable& variable : program().variables()) {
      places_.emplace_back();
      if (variable.visible)
        places_.back() = {Field::kBindings, variable.position, std::string(variable.name)};
    }
    std::vector<std::pair<Label, Place>> probes = {{program().root(), {Field::kResult}}};
    for (const Place& place : expressions) {
      for (const Label label :
           outline_.expressions_at(place.position).value_or(std::vector<Label>()))
        probes.emplace_back(label, place);
    }
    for (Label label = 0, end = program().size(); label < end; ++label) reorder(label, order);
    for (const auto& [label, place] : probes) probe(label, place);
  }

  const Program& program() const { return outline_.program(); }
  // By variable: where its values show.
  std::span<const std::optional<Place>> places() const { return places_; }

  Run run(optimized::RunWatcher& watcher) const {
    const Limits limits = subject_.budgets.for_run(Machine::Pace::kOptimized, Allocator::fresh());
    return watch_cek(program(), subject_.options(Allocator::fresh(), limits), watcher);
  }

 private:
  VariableId temporary(Position at, std::optional<Place> place = {}) {
    places_.push_back(std::move(place));
    return outline_.program().add(Variable{.name = "value", .position = at});
  }
  Label add(Position at, Expr::Form form) {
    return outline_.program().add(Expr{std::move(form), at});
  }

  // Makes the expression (let ((v e)) v).
  void probe(Label label, const Place& place) {
    const Position at = program()[label].position;
    const VariableId variable = temporary(at, place);
    const Label moved = add(at, program()[label].form);
    outline_.program().replace(label, Let{variable, moved, add(at, Reference{variable})});
  }

  // Makes the expression evaluate the parts in turn, and then what `finish` makes of references to
  // their values.
  template <typename Finish>
  void evaluate_first(Label label, std::vector<Label> parts, std::span<const std::size_t> turns,
                      const Finish& finish) {
    const Position at = program()[label].position;
    std::vector<Let> lets;
    for (const std::size_t turn : turns) {
      const VariableId variable = temporary(at);
      lets.push_back({variable, std::exchange(parts[turn], add(at, Reference{variable})), 0});
    }
    lets.back().body = finish(parts);
    for (std::size_t i = lets.size() - 1; i > 0; --i) lets[i - 1].body = add(at, lets[i]);
    outline_.program().replace(label, lets[0]);
  }

  static std::vector<std::size_t> turns(std::size_t count, std::size_t first_reversed) {
    std::vector<std::size_t> all;
    for (std::size_t i = 0; i < count; ++i)
      all.push_back(i < first_reversed ? i : count - 1 - (i - first_reversed));
    return all;
  }

  // The core language binds the variables of a `let` one by one, but a run that leaves between two
  // of them has in Scheme bound neither.
  void bind_together(Label label, bool is_reversed) {
    const Position at = program()[label].position;
    std::vector<VariableId> variables;
    std::vector<Label> values;
    Label body = label;
    while (const Let* let = program()[body].as<Let>()) {
      const bool is_inner =
          body != label && (program()[body].visible || program()[body].position != at);
      if (is_inner || !program()[let->value].visible) break;
      variables.push_back(let->variable);
      values.push_back(let->value);
      body = let->body;
    }
    if (values.size() < 2) return;
    evaluate_first(label, values, turns(values.size(), is_reversed ? 0 : values.size()),
                   [&](const std::vector<Label>& held) {
                     for (std::size_t i = held.size(); i-- > 0;)
                       body = add(at, Let{variables[i], held[i], body});
                     return body;
                   });
  }

  void reorder(Label label, Reversed order) {
    const Position at = program()[label].position;
    const std::string_view keyword = outline_.keyword_at(at);
    if (keyword == "let" && program()[label].visible) bind_together(label, order.let_values);
    const auto* call = program()[label].as<Call>();
    if (call == nullptr) return;
    const bool is_written = call->is_written;
    const bool is_loop = keyword == "let" || keyword == "do";
    if (is_written ? !order.operands : !(is_loop && order.loop_values)) return;
    evaluate_first(label, call->parts, turns(call->parts.size(), order.operator_too ? 0 : 1),
                   [&](const std::vector<Label>& held) {
                     return add(at, Call{held, is_written});
                   });
  }

  const oracle::Subject& subject_;
  Outline outline_;
  std::vector<std::optional<Place>> places_;
};

Value value_of(const Program& program, Datum datum) {
  oracle::ShownAtom shown = oracle::show(program, program.atom_of(datum));
  if (contains(kManyValued, datum.type())) shown.value = write(datum);
  return {std::string(shown.kind), std::move(shown.value), shown.position};
}

// The values that are claimed of one place, in a form that is quick to ask about millions of times.
class Allowance {
 public:
  Allowance(Place at, const Values& claimed, Heap& heap) : place(std::move(at)), claimed_(claimed) {
    // Multiple values are no value, and how to show them is each analyzer's own affair.
    for (unsigned number = 0; number < kTypeCount && place.field != Field::kCertain; ++number) {
      const auto type = static_cast<Type>(number);
      if (type == Type::kValues || covers(claimed, {std::string(kind_name(type))}))
        whole_ |= bit(type);
    }
    for (const Value& value : claimed) {
      if (value.range) ranges_.emplace_back(*value.range, heap);
    }
  }

  Place place;

  bool has(const Program& program, Datum datum, Heap& scratch) {
    if (contains(whole_, datum.type())) return true;
    if (contains(types::kNumber, datum.type())) {
      scratch.clear();
      for (const NumberSet& range : ranges_) {
        if (range.has(datum, scratch)) return true;
      }
    }
    // An object is known by where it was made, and a scalar in a cell only by what it holds.
    const bool has_key = !datum.is_cell() || !contains(types::kScalar, datum.type());
    const std::uint64_t key = datum.is_cell() ? (std::uint64_t{datum.cell().site} * kTypeCount +
                                                 static_cast<std::uint64_t>(datum.type())) *
                                                    8
                                              : datum.bits();
    if (has_key && !asked_.insert(key).second) return true;
    return covers(claimed_, value_of(program, datum));
  }

 private:
  const Values& claimed_;
  Types whole_ = 0;
  std::vector<NumberSet> ranges_;
  absl::flat_hash_set<std::uint64_t> asked_;  // the first that is not allowed ends the run
};

// Throws a Miss.
class Examiner final : public optimized::RunWatcher {
 public:
  Examiner(const WatchedProgram& watched, const Claims& claims) : program_(watched.program()) {
    for (const auto& place : watched.places()) {
      const bool is_claimed =
          place && (place->field == Field::kCertain || claims.fields.contains(place->field));
      of_variable_.push_back(is_claimed ? allowance(*place, claims) : nullptr);
    }
    for (const auto& [place, values] : claims.values) {
      if (place.field != Field::kContents) continue;
      const std::size_t part = place.name == "car" ? 0 : place.name == "cdr" ? 1 : 2;
      of_contents_[place.position][part] = allowance(place, claims);
    }
  }

  void bound(VariableId variable, Datum value) override {
    if (of_variable_[variable] == nullptr) return;
    examine(*of_variable_[variable], value);
    examine_contents(value);
  }

  void called(const ConcreteCall& call, Datum /*result*/) override {
    if (of_contents_.empty() || !call.self.changes_an_argument) return;
    examine_contents(call[0]);
    if (call.self.name == "vector-set!" && call[0].is(Type::kVector))
      examine_slot(call[0], static_cast<std::size_t>(call[1].as_fixnum()));
  }

 private:
  static constexpr std::size_t kMostParts = 64;  // of one value, each time that it is seen

  Allowance* allowance(const Place& place, const Claims& claims) {
    return &allowances_.try_emplace(place, place, claims.at(place), heap_).first->second;
  }

  void examine(Allowance& allowed, Datum value) {
    if (!allowed.has(program_, value, scratch_))
      throw Miss{allowed.place, value_of(program_, value)};
  }

  void examine_slot(Datum object, std::size_t slot) {
    const auto found = of_contents_.find(program_[object.cell().site].position);
    if (found == of_contents_.end()) return;
    if (Allowance* allowed = found->second[object.is_pair() ? slot : 2])
      examine(*allowed, object.slots()[slot]);
  }

  void examine_contents(Datum root) {
    if (of_contents_.empty()) return;
    pending_ = {root};
    for (std::size_t next = 0; next < std::min(pending_.size(), kMostParts); ++next) {
      const Datum object = pending_[next];
      if (!object.is_pair() && !object.is(Type::kVector)) continue;
      for (std::size_t i = 0; i < std::min(object.slots().size(), kMostParts); ++i) {
        examine_slot(object, i);
        pending_.push_back(object.slots()[i]);
      }
    }
  }

  const Program& program_;
  Heap heap_;
  Heap scratch_;
  std::map<Place, Allowance> allowances_;
  std::vector<Allowance*> of_variable_;
  std::map<Position, std::array<Allowance*, 3>> of_contents_;  // car, cdr and elements
  std::vector<Datum> pending_;
};

// Of the facts that a run gathers by itself.
std::optional<Miss> missed_fact(const Program& program, const Run& run, const Claims& claims) {
  for (const auto& [place, seen] : claims_of(program, run).values) {
    const bool is_gathered = place.field == Field::kCalls || place.field == Field::kErrors;
    if (!is_gathered || !claims.fields.contains(place.field)) continue;
    for (const Value& value : seen) {
      if (!covers(claims.at(place), value)) return Miss{place, value};
    }
  }
  for (Label label = 0; label < program.size(); ++label) {
    const Expr& expr = program[label];
    if (expr.visible && run.facts.reached[label] && claims.unreachable.contains(expr.position))
      return Miss{{Field::kUnreachable, expr.position}, {}};
  }
  return std::nullopt;
}

class Collector final : public optimized::RunWatcher {
 public:
  explicit Collector(const WatchedProgram& watched)
      : watched_(watched), looks_(watched.places().size()) {}

  std::map<Place, Values> values;

  void bound(VariableId variable, Datum value) override {
    constexpr std::size_t kMostLooks = 10'000;
    const auto& place = watched_.places()[variable];
    if (!place || !contains(kManyValued, value.type()) || ++looks_[variable] > kMostLooks) return;
    if (values[*place].size() < kMostValuesWitnessed && !excerpt(value).ends_with("..."))
      values[*place].insert(value_of(watched_.program(), value));
  }

 private:
  const WatchedProgram& watched_;
  std::vector<std::size_t> looks_;  // by variable
};

}  // namespace

Confronted confront(const Claims& claims, const oracle::Subject& subject, bool fold_case,
                    Reversed order) {
  std::vector<Place> expressions;
  for (const auto& [place, values] : claims.values) {
    if (place.field == Field::kExpressions) expressions.push_back(place);
  }
  for (const Position position : claims.certain) expressions.push_back({Field::kCertain, position});
  const WatchedProgram watched(subject, fold_case, order, expressions);
  Examiner examiner(watched, claims);
  try {
    const Run run = watched.run(examiner);
    return {missed_fact(watched.program(), run, claims), run.limit};
  } catch (const Miss& miss) {
    return {miss};
  }
}

Claims witnessed_by(const oracle::Subject& subject) {
  const WatchedProgram watched(subject, /*fold_case=*/false, {}, {});
  Collector collector(watched);
  Claims claims = claims_of(watched.program(), watched.run(collector));
  for (const auto& [place, values] : collector.values) {
    for (const Value& value : values) {
      claims.values[place].erase({value.kind});
      claims.values[place].insert(value);
    }
  }
  for (auto& entry : claims.values) entry.second.erase({"any"});
  return claims;
}

}  // namespace aam::outside
