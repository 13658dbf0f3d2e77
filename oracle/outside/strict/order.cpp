// Expressions may run in any order if none writes what another reads or writes. Their effects are
// summed over the procedures that the run really called.
#include <fmt/core.h>

#include <algorithm>
#include <bitset>

#include "aam/oracle/outside/strict/parts.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::outside {
namespace {

// Variables and call/cc sites share bits, which can only make more expressions seem to conflict.
using Resources = std::bitset<256>;
constexpr std::size_t kData = 0;
constexpr std::size_t kPorts = 1;
constexpr std::size_t kControl = 2;  // read by any call, which a jump could skip or repeat
constexpr std::size_t resource(std::uint32_t id) { return 3 + id % (Resources().size() - 3); }

struct Effects {
  Resources reads;
  Resources writes;
  Resources mentions;  // variables, even those that never change
  Resources captures;
  Resources jumps;  // to what was captured there

  bool operator==(const Effects&) const = default;
  void add(const Effects& more) {
    reads |= more.reads;
    writes |= more.writes;
    mentions |= more.mentions;
    captures |= more.captures;
    jumps |= more.jumps;
  }
  bool conflicts_with(const Effects& other) const {
    return (writes & (other.reads | other.writes)).any() || (reads & other.writes).any();
  }
};

class OrderAnalysis {
 public:
  OrderAnalysis(const ProbedRun& probed, const Features& features)
      : features_(features),
        probed_(probed),
        program_(probed.program),
        effects_(program_.size()),
        users_(program_.size()) {
    // Linking leaves some expressions outside the tree, and those have no probes.
    std::vector<Label> pending = {program_.root()};
    for (std::size_t i = 0; i < pending.size(); ++i) {
      add_own_effects(pending[i]);
      for_each_child(program_[pending[i]], [&](Label child) { pending.push_back(child); });
    }
    while (!pending.empty()) {
      const Label label = pending.back();
      pending.pop_back();
      for (const Label user : users_[label]) {
        const Effects before = effects_[user];
        effects_[user].add(effects_[label]);
        if (effects_[user] != before) pending.push_back(user);
      }
    }
    const std::string& text = program_.source().text;
    for (std::size_t offset = 0; offset < text.size(); ++offset) {
      if (text[offset] == '\n') line_starts_.push_back(offset + 1);
    }
  }

  const char* why_unspecified(Label label) const {
    const Expr& expr = program_[label];
    if (const auto* call = expr.as<Call>(); call != nullptr && conflict(call->parts))
      return "the order of evaluation matters here";
    if (is_winding_thunk(expr) && (effects_[label].captures | effects_[label].jumps).any())
      return "a continuation may enter or leave the before or after thunk of a dynamic-wind";
    if (expr.as<Let>() != nullptr && conflict(values_bound_at_once(label)))
      return "the order of these bindings matters";
    const auto* letrec = expr.as<Letrec>();
    const bool is_top_level = label == program_.root() && !expr.visible;
    const auto is_redefined = [&](const Letrec& scope) {
      const std::vector<Label> steps = steps_of(scope.body);
      return std::ranges::count_if(steps, [&](Label step) {
               return program_[step].as<Assign>() != nullptr &&
                      program_.get<Assign>(step).is_definition;
             }) > std::ssize(scope.variables);
    };
    if (letrec != nullptr && !is_top_level && is_redefined(*letrec))
      return "a body defines one name twice";
    const bool is_ordered = letrec != nullptr && features_.is_r7rs &&
                            (!opens_with(label, "letrec") || opens_with(label, "letrec*"));
    if (letrec != nullptr && !is_top_level && !is_ordered && depends_on_order(*letrec))
      return "the order of these definitions matters";
    return nullptr;
  }

  // A top-level form that jumps back into an earlier one.
  std::optional<Label> reentry() const {
    const auto* top = program_[program_.root()].as<Letrec>();
    Resources captured;
    for (const Label step : steps_of(top != nullptr ? top->body : program_.root())) {
      if ((effects_[step].jumps & captured).any()) return step;
      captured |= effects_[step].captures;
    }
    return std::nullopt;
  }

 private:
  bool is_winding_thunk(const Expr& expr) const {
    const auto* call = expr.as<Call>();
    const auto* callee = call != nullptr ? program_[call->parts[0]].as<Reference>() : nullptr;
    if (callee == nullptr || program_.variables()[callee->variable].visible) return false;
    const std::string_view name = program_.variables()[callee->variable].name;
    return name == "before" || name == "after";
  }

  void add_own_effects(Label label) {
    const Expr& expr = program_[label];
    Effects& own = effects_[label];
    if (const auto* reference = expr.as<Reference>()) {
      own.mentions.set(resource(reference->variable));
      if (program_.variables()[reference->variable].is_assigned) own.reads = own.mentions;
    } else if (const auto* assign = expr.as<Assign>();
               assign != nullptr && !assign->is_definition) {
      own.writes = own.mentions.set(resource(assign->variable));
    }
    if (expr.as<Lambda>() != nullptr) return;
    for_each_child(expr, [&](Label child) { users_[child].push_back(label); });
    if (expr.as<Call>() == nullptr) return;
    own.reads.set(kControl);
    for (const Atom callee : probed_.callees(label)) {
      if (const Primitive* primitive = probed_.primitive(callee)) {
        add_effects_of(*primitive, label);
      } else if (const auto* lambda = program_[callee.id].as<Lambda>()) {
        for (const Clause& clause : lambda->clauses) users_[clause.body].push_back(label);
      } else {
        own.jumps.set(resource(callee.id));
        own.writes.set();
      }
    }
  }

  void add_effects_of(const Primitive& primitive, Label site) {
    Effects& own = effects_[site];
    const std::string_view name = primitive.name;
    const bool captures = transfers_control(primitive) && name != "apply";
    if (captures) own.captures.set(resource(site));
    if (captures || name == "error" || name == "%uncaught") own.writes.set();
    if (name.ends_with('!')) own.writes.set(kData);
    const Signature& takes = primitive.signature;
    if (takes.at(0) == types::kInputPort || takes.at(0) == types::kOutputPort ||
        takes.at(1) == types::kOutputPort || name.find("port") != std::string::npos)
      own.writes.set(kPorts);
    for (const Label operand : std::span(program_.get<Call>(site).parts).subspan(1)) {
      if ((probed_.types(operand) & (types::kObject | types::kString | types::kBytevector)) != 0)
        own.reads.set(kData);
    }
  }

  bool conflict(std::span<const Label> group) const {
    Effects earlier;
    for (const Label label : group) {
      if (earlier.conflicts_with(effects_[label])) return true;
      earlier.add(effects_[label]);
    }
    return false;
  }

  std::vector<Label> steps_of(Label body) const {
    const auto* sequence = program_[body].as<Sequence>();
    return sequence != nullptr ? sequence->steps : std::vector{body};
  }

  bool opens_with(Label label, std::string_view keyword) const {
    const Position position = program_[label].position;
    const std::string_view text = program_.source().text;
    std::size_t offset = line_starts_.at(position.line - 1);
    for (std::uint32_t column = 0; column < position.column && offset < text.size(); ++column)
      next_char(text, offset);
    return text.substr(offset).starts_with(keyword);
  }

  // One `let` is a chain of core bindings with one position. So is a `let*`, which has an order.
  std::vector<Label> values_bound_at_once(Label label) const {
    const Position position = program_[label].position;
    std::vector<Label> values;
    if (opens_with(label, "let*")) return values;
    for (const Let* let = nullptr;
         program_[label].position == position && (let = program_[label].as<Let>()) != nullptr;
         label = let->body)
      values.push_back(let->value);
    return values;
  }

  // R5RS has no letrec*: no value of a body's definitions may need another.
  bool depends_on_order(const Letrec& letrec) const {
    Resources defined;
    for (const VariableId variable : letrec.variables) defined.set(resource(variable));
    std::vector<Label> values;
    for (const Label step : steps_of(letrec.body)) {
      const auto* assign = program_[step].as<Assign>();
      if (assign != nullptr && assign->is_definition) values.push_back(assign->value);
    }
    return conflict(values) || std::ranges::any_of(values, [&](Label value) {
             return (effects_[value].mentions & defined).any() || effects_[value].captures.any();
           });
  }

  Features features_;
  const ProbedRun& probed_;
  const Program& program_;
  std::vector<Effects> effects_;
  std::vector<std::vector<Label>> users_;  // whose effects include those of a label
  std::vector<std::size_t> line_starts_ = {0};
};

}  // namespace

std::optional<std::string> unspecified_order(const ProbedRun& probed, const Features& features) {
  const OrderAnalysis analysis(probed, features);
  const auto at = [&](Label label, std::string_view why) {
    return fmt::format("{}: {}", to_string(probed.program[label].position), why);
  };
  for (Label label = 0; label < probed.program.size(); ++label) {
    if (!probed.run().facts.reached[label]) continue;
    if (const char* why = analysis.why_unspecified(label)) return at(label, why);
  }
  if (const auto step = analysis.reentry())
    return at(*step, "this may jump back into an earlier top-level form");
  return std::nullopt;
}

}  // namespace aam::outside
