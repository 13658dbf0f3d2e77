// Expressions may run in any order if none writes what another reads or writes. Their effects are
// summed over the procedures that the run really called.
#include <algorithm>
#include <bitset>

#include "aam/oracle/outside/strict/probed_run.hpp"
#include "aam/oracle/outside/strict/rules.hpp"

namespace aam::outside {
namespace {

// The data of each type are one resource, at that type's own bit. Variables and call/cc sites
// share the later bits, which can only make more expressions seem to conflict.
using Resources = std::bitset<256>;
constexpr Types kChangeable = types::kObject | types::kString | types::kBytevector;
constexpr std::size_t kPorts = kTypeCount;
constexpr std::size_t kControl = kPorts + 1;  // read by any call, which a jump could skip or repeat
constexpr std::size_t resource(std::uint32_t id) {
  return kControl + 1 + id % (Resources().size() - kControl - 1);
}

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
  OrderAnalysis(const ProbedRun& probed, bool is_r7rs)
      : is_r7rs_(is_r7rs),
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
  }

  const char* why_unspecified(Label label) const {
    const Expr& expr = program_[label];
    if (const auto* call = expr.as<Call>(); call != nullptr && conflict(call->parts))
      return "the order of evaluation matters here";
    if (is_winding_thunk(expr) && (effects_[label].captures | effects_[label].jumps).any())
      return "a continuation may enter or leave the before or after thunk of a dynamic-wind";
    if (conflict(values_bound_at_once(label))) return "the order of these bindings matters";
    if (const auto* lambda = expr.as<Lambda>(); lambda != nullptr && changes_what_it_walks(*lambda))
      return "the procedure may change what it is applied to the elements of";
    const auto* letrec = expr.as<Letrec>();
    if (letrec == nullptr || probed_.is_top_level(label)) return nullptr;
    const bool is_ordered = probed_.written.bindings_of("letrec", expr.position) == 0 &&
                            (is_r7rs_ || probed_.written.bindings_of("letrec*", expr.position) > 0);
    return !is_ordered && depends_on_order(*letrec) ? "the order of these definitions matters"
                                                    : nullptr;
  }

  std::optional<std::pair<Label, const char*>> at_top_level() const {
    const auto* top = program_[program_.root()].as<Letrec>();
    const std::optional<Position>& last_import = probed_.written.last_import;
    bool is_in_library = probed_.written.libraries > 0;
    Resources captured;
    for (const Label step : probed_.steps_of(top != nullptr ? top->body : program_.root())) {
      const Effects& effects = effects_[step];
      if ((effects.jumps & captured).any())
        return {{step, "this may jump back into an earlier top-level form"}};
      captured |= effects.captures;
      // The prelude's own definitions come first, and then the bodies of the libraries.
      const Expr& expr = program_[step];
      is_in_library = is_in_library && (!expr.visible || expr.position < last_import);
      if (is_in_library &&
          (effects.writes[kPorts] || (probed_.written.libraries > 1 && effects.writes.any())))
        return {{step, "when a library is loaded, and how often, is open"}};
    }
    return std::nullopt;
  }

 private:
  bool is_winding_thunk(const Expr& expr) const {
    const auto* call = expr.as<Call>();
    const auto* callee = call != nullptr ? program_[call->parts[0]].as<Reference>() : nullptr;
    if (callee == nullptr || program_.variables()[callee->variable].visible) return false;
    return is_listed(program_.variables()[callee->variable].name, "before after");
  }

  // Ours walk a copy, and others may not.
  bool changes_what_it_walks(const Lambda& lambda) const {
    if (!lambda.is_library || !is_listed(lambda.name, "vector-for-each string-for-each"))
      return false;
    const Type walked = lambda.name == "vector-for-each" ? Type::kVector : Type::kString;
    return std::ranges::any_of(lambda.clauses, [&](const Clause& clause) {
      return effects_[clause.body].writes[static_cast<std::size_t>(walked)];
    });
  }

  void add_own_effects(Label label) {
    const Expr& expr = program_[label];
    Effects& own = effects_[label];
    if (const auto* reference = expr.as<Reference>()) {
      own.mentions.set(resource(reference->variable));
      if (program_.variables()[reference->variable].is_assigned) own.reads = own.mentions;
    }
    // The prelude assigns only for parameterize and dynamic-wind, which undo that as they return.
    if (const auto* assign = expr.as<Assign>(); assign != nullptr && !assign->is_definition &&
                                                program_.variables()[assign->variable].visible)
      own.writes = own.mentions.set(resource(assign->variable));
    if (expr.as<Lambda>() != nullptr) return;
    for_each_child(expr, [&](Label child) { users_[child].push_back(label); });
    if (expr.as<Call>() != nullptr) add_effects_of_callees(label);
  }

  void add_effects_of_callees(Label site) {
    Effects& own = effects_[site];
    own.reads.set(kControl);
    const AtomSet callees = probed_.callees(site);
    const auto indirections = std::ranges::count_if(callees, [&](Atom callee) {
      return probed_.primitive(callee) != nullptr && transfers_control(*probed_.primitive(callee));
    });
    // What apply applies is known, but not what that applies in turn.
    const std::vector<Label>& parts = program_.get<Call>(site).parts;
    for (const Atom applied :
         indirections > 0 && parts.size() > 1 ? probed_.values(parts[1]) : AtomSet()) {
      if (probed_.primitive(applied) != nullptr && transfers_control(*probed_.primitive(applied)))
        own.writes.set();
    }
    for (const Atom callee : callees) {
      if (const Primitive* primitive = probed_.primitive(callee)) {
        add_effects_of(*primitive, site, indirections == 0);
      } else if (const auto* lambda = program_[callee.id].as<Lambda>()) {
        for (const Clause& clause : lambda->clauses) {
          if (indirections > 0 || clause.accepts(parts.size() - 1))
            users_[clause.body].push_back(site);
        }
      } else {
        own.jumps.set(resource(callee.id));
        own.writes.set();
      }
    }
  }

  void add_effects_of(const Primitive& primitive, Label site, bool is_direct) {
    Effects& own = effects_[site];
    const std::string_view name = is_built_in(primitive) ? primitive.name : "";
    const bool captures = transfers_control(primitive) && name != "apply";
    if (captures) own.captures.set(resource(site));
    if (captures || is_listed(name, "error %uncaught")) own.writes.set();
    if (primitive.changes_an_argument) own.writes |= primitive.signature.at(0) & kChangeable;
    if (primitive.uses_a_port && !primitive.opens_a_port && !name.starts_with("current-"))
      own.writes.set(kPorts);
    if (primitive.tests != 0 || is_listed(name, "cons list vector values %list* eq? eqv? not"))
      return;
    const auto operands = std::span(program_.get<Call>(site).parts).subspan(1);
    for (std::size_t i = 0; i < operands.size(); ++i) {
      // An argument that may be anything is one whose parts may be looked at too.
      if ((probed_.types(operands[i]) & kChangeable) != 0)
        own.reads |= (is_direct ? primitive.signature.at(i) : types::kAny) & kChangeable;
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

  std::vector<Label> values_bound_at_once(Label label) const {
    const Position at = program_[label].position;
    const WrittenForms& written = probed_.written;
    std::vector<Label> values;
    // Each of these is a chain of core bindings with one position.
    if (program_[label].as<Let>() != nullptr &&
        written.bindings_of("let", at) + written.bindings_of("parameterize", at) > 0) {
      for (const Let* let = nullptr;
           program_[label].position == at && (let = program_[label].as<Let>()) != nullptr;
           label = let->body)
        values.push_back(let->value);
      return values;
    }
    // This is (apply (lambda formals REST) values), for each binding.
    for (std::size_t left = written.bindings_of("let-values", at); left > 0; --left) {
      const auto* call = program_[label].as<Call>();
      if (call == nullptr || call->is_written || call->parts.size() != 3) break;
      const auto* receiver = program_[call->parts[1]].as<Lambda>();
      if (receiver == nullptr || receiver->clauses.size() != 1) break;
      values.push_back(call->parts[2]);
      label = receiver->clauses[0].body;
    }
    return values;
  }

  // No value of a letrec, nor in R5RS of a body's definitions, may need another.
  bool depends_on_order(const Letrec& letrec) const {
    Resources defined;
    for (const VariableId variable : letrec.variables) defined.set(resource(variable));
    std::vector<Label> values;
    for (const Label step : probed_.steps_of(letrec.body)) {
      const auto* assign = program_[step].as<Assign>();
      if (assign != nullptr && assign->is_definition) values.push_back(assign->value);
    }
    return conflict(values) || std::ranges::any_of(values, [&](Label value) {
             return (effects_[value].mentions & defined).any() || effects_[value].captures.any();
           });
  }

  bool is_r7rs_;
  const ProbedRun& probed_;
  const Program& program_;
  std::vector<Effects> effects_;
  std::vector<std::vector<Label>> users_;  // whose effects include those of a label
};

}  // namespace

std::optional<std::pair<Label, const char*>> unspecified_order(const ProbedRun& probed,
                                                               bool is_r7rs) {
  const OrderAnalysis analysis(probed, is_r7rs);
  for (Label label = 0; label < probed.program.size(); ++label) {
    if (!probed.run().facts.reached[label]) continue;
    if (const char* why = analysis.why_unspecified(label)) return {{label, why}};
  }
  return analysis.at_top_level();
}

}  // namespace aam::outside
