// The states, the first state and the reductions of a generated specification.
#include <fmt/format.h>

#include "aam/properties/limp/generator/rule_writer.hpp"
#include "aam/properties/limp/generator/specs.hpp"

namespace aam::properties {
namespace spec_writing {
namespace {

using enum Feature;

// A state is in one of a few phases, each a variant, and each rule leads to the next phase. So
// every run ends. In a loop the last phase leads to the first, and a last field says how often.
// Where that field is a cell, an analysis comes back to a term with a store that has grown.
class MachineWriter {
 public:
  MachineWriter(Mix& mix, Random& random)
      : mix_(mix), random_(random), signature_(mix, random), rules_(signature_, mix, random) {
    if (mix.has(kCountdown)) fuel_ = kInteger;
    if (mix.has(kSyntaxWalk) && (fuel_.empty() || random.percent(50))) fuel_ = kSyntax;
    if (mix.has(kLoopThroughCell) && (fuel_.empty() || random.percent(50)))
      fuel_ = address_of(kInteger);
    counts_up_ = random.percent(50);
    // An analysis with one store widens only after eight turns.
    const bool may_double = mix.has(kPairs) || mix.has(kLists) || mix.has(kText);
    turns_ = mix.has(kBranching) || may_double ? 2 : random.percent(35) ? 11 : random.between(2, 4);
    for (const Feature feature : {kCountdown, kSyntaxWalk, kLoopThroughCell, kStacks})
      mix.note_written(feature);
    const int steps = random.percent(mix.has(kCells) && !loops() ? 40 : 65)
                          ? 1
                          : random.between(2, 2 + mix.growth() / 2);
    phases_ = {signature_.state_fields(random)};
    while (std::ssize(phases_) < steps + (loops() ? 0 : 1))
      phases_.push_back(random.percent(mix.has(kCells) ? 90 : 70)
                            ? phases_.back()
                            : signature_.state_fields(random));
  }

  bool loops() const { return !fuel_.empty(); }

  std::string write() {
    std::string reductions;
    for (std::size_t phase = 0; phase < phases_.size() - (loops() ? 0 : 1); ++phase)
      reductions += reductions_from(phase);
    const auto [input, start] = first_state();
    std::string states;
    for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
      states += fmt::format("{} (s{}", phase == 1 ? "]\n [later ::=" : "", phase);
      for (const Sort& field : phases_[phase]) states += ' ' + signature_.use(field);
      states += loops() ? ' ' + signature_.use(fuel_) + ')' : ")";
    }
    const char* stack = mix_.has(kStacks) ? "(define-stack t)\n" : "";
    if (mix_.has(kStacks)) signature_.use(kTerm);
    const int format = mix_.has(kWrongSorts) || random_.percent(15) ? 1 : 2;
    return fmt::format(
        "(limp {})\n(define-language\n [{} ::={}]{}{})\n{}{}{}(define-reduction{})\n", format,
        kFirstRandomSort, states, input, signature_.grammar(random_),
        start.empty() && format == 1 ? fmt::format("(define-input {0} {0})\n", kFirstRandomSort)
                                     : start,
        stack, rules_.definitions(), reductions);
  }

 private:
  std::string reductions_from(std::size_t phase) {
    const bool branches = mix_.has(kBranching) && (phase == 0 || random_.percent(40));
    if (branches) mix_.note_written(kBranching);
    const int count = branches ? random_.between(2, 3) : 1;
    const int first_may_fail = loops() ? 15 : 45;
    std::string text;
    for (int nth = 0; nth < count; ++nth) {
      // A rule that skips a phase makes runs of different lengths meet.
      const bool skips = nth > 0 && phase + 2 < phases_.size() && random_.percent(50);
      text += reduction(phase, (phase + (skips ? 2 : 1)) % phases_.size(),
                        random_.percent(nth > 0 ? 70 : first_may_fail));
    }
    return text;
  }

  std::string reduction(std::size_t phase, std::size_t next, bool may_fail) {
    rules_.begin_rule();
    std::string left;
    const std::size_t tested = random_.below(phases_[phase].size());
    for (std::size_t i = 0; i < phases_[phase].size(); ++i) {
      const bool is_tested = may_fail && (i == tested || random_.percent(25));
      left += ' ' + rules_.pattern(phases_[phase][i], is_tested ? random_.between(1, 2) : 0);
    }
    const Turn turn = loops() ? fuel_in_rule(/*is_spent=*/next == 0) : Turn();
    std::string clauses = turn.clauses + rules_.clauses(may_fail);
    if (const std::string key = rules_.any_name();
        !key.empty() && random_.percent(loops() ? 30 : 10))
      clauses += " (tick " + key + ')';
    std::string right;
    for (const Sort& field : phases_[next])
      right += ' ' + rules_.expr(field, random_.percent(25 + 10 * mix_.growth()) ? 2
                                        : random_.percent(70)                    ? 1
                                                                                 : 0);
    return fmt::format("\n (--> (s{}{}{}) (s{}{}{}){})", phase, left, turn.before, next, right,
                       turn.after, clauses);
  }

  // What a rule does with the last field. Each text is empty, or starts with a space.
  struct Turn {
    std::string before = {};
    std::string after = {};
    std::string clauses = {};
  };

  Turn fuel_in_rule(bool is_spent) {
    // The other parts of a rule must not write to the cell.
    const bool is_in_cell = !held_at(fuel_).empty();
    const std::string name = is_in_cell ? "fuel" : rules_.bind(fuel_);
    if (!is_spent) return {' ' + name, ' ' + name};
    // Syntax that is bound tells addresses and times apart.
    if (fuel_ == kSyntax)
      return {fmt::format(" (next {} {})", random_.percent(70) ? rules_.bind(kSyntax) : "_", name),
              ' ' + name};
    const std::string count = is_in_cell ? rules_.bind(kInteger) : name;
    const std::string test = counts_up_ ? fmt::format(" (side-condition (< {} {}))", count, turns_)
                                        : fmt::format(" (side-condition (< 0 {}))", count);
    const std::string next = fmt::format("({} {} 1)", counts_up_ ? '+' : '-', count);
    if (!is_in_cell) return {' ' + name, ' ' + next, test};
    return {" fuel", " fuel",
            fmt::format(" (where {} (deref fuel)){} (update fuel {})", count, test, next)};
  }

  // A line of the grammar and a define-input, or neither if a state can be the input. An input has
  // what the cells of the first state hold, since it cannot have addresses.
  std::pair<std::string, std::string> first_state() {
    const auto is_address = [](const Sort& sort) { return !held_at(sort).empty(); };
    if (!loops() && std::ranges::none_of(phases_[0], is_address)) return {};
    std::string sorts;
    std::string names;
    std::string cells;
    std::string fields;
    for (int count = 0; const Sort& field : phases_[0]) {
      sorts += ' ' + signature_.use(is_address(field) ? held_at(field) : field);
      names += fmt::format(" y{}", ++count);
      fields += fmt::format(" {}{}", is_address(field) ? 'p' : 'y', count);
      if (is_address(field))
        cells += fmt::format(" (where p{0} (alloc {1})) (update p{0} y{0})", count,
                             cell_sort(held_at(field)));
    }
    if (fuel_ == kSyntax) {
      sorts += " e";
      names += " program";
      fields += " program";
    } else if (fuel_ == kInteger) {
      fields += fmt::format(" {}", counts_up_ ? 0 : turns_);
    } else if (loops()) {
      cells +=
          fmt::format(" (where fuel (alloc integer)) (update fuel {})", counts_up_ ? 0 : turns_);
      fields += " fuel";
    }
    return {fmt::format("\n [input ::= (start{})]", sorts),
            fmt::format("(define-input input (let (where (start{}) input){} (s0{})))\n", names,
                        cells, fields)};
  }

  Mix& mix_;
  Random& random_;
  Signature signature_;
  RuleWriter rules_;
  std::vector<std::vector<Sort>> phases_;  // the sorts of the fields of each
  Sort fuel_;                              // empty if it does not loop
  int turns_ = 0;
  bool counts_up_ = false;
};

}  // namespace
}  // namespace spec_writing

RandomSpec random_spec(Random& random, const Case& wanted, bool may_loop) {
  using spec_writing::Feature;
  using spec_writing::Mix;
  constexpr int kNodesForEachGrowth = 100;
  constexpr int kTries = 12;
  const int growth = wanted.nodes
                         ? std::min(*wanted.nodes / kNodesForEachGrowth, 2 * Mix::kMostGrowth)
                         : Mix::growth_at(wanted.index, random);
  Mix asked(wanted.index, growth, random);
  if (!may_loop) {
    asked.forbid(Feature::kCountdown);
    asked.forbid(Feature::kSyntaxWalk);
    asked.forbid(Feature::kLoopThroughCell);
  }
  for (int tries = 1;; ++tries) {
    Mix mix = asked;
    spec_writing::MachineWriter writer(mix, random);
    std::string text = writer.write();
    if (mix.is_all_written() || tries == kTries)
      return {std::move(text), writer.loops(), mix.is_all_written()};
  }
}

}  // namespace aam::properties
