#include "aam/reference/shared/syntax/analyses/early_references.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace aam {
namespace {

// The steps of a Letrec run in order. A step is passive if it is a definition that calls no
// procedure and changes nothing: the lambdas in it can then be reached only through the variable
// that it defines. They may run from the time at which code that may run mentions that variable.

constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

struct Mention {
  Label label;
  VariableId variable;
  bool is_under_lambda;
};

struct Step {
  std::vector<Mention> mentions;
  std::optional<VariableId> passively_defines;
  std::size_t may_run_from = kNever;
};

struct Group {
  std::size_t depth;
  std::vector<Step> steps = {};
};

struct Member {
  Group* group = nullptr;
  std::size_t defined_at = kNever;
  bool is_exposed = false;
  std::vector<std::size_t> passive_steps;
};

class Marker {
 public:
  explicit Marker(Program& program) : program_(program), members_(program.variables().size()) {}

  std::vector<EarlyReference> mark() {
    walk(program_.root());
    return std::move(early_);
  }

 private:
  // Returns whether evaluating the expression may call a procedure or change something.
  bool walk(Label label) {
    const Expr& expr = program_[label];
    if (const auto* letrec = expr.as<Letrec>()) return walk_group(*letrec);
    if (const auto* reference = expr.as<Reference>()) {
      if (Group* group = members_[reference->variable].group) {
        group->steps.back().mentions.push_back({label, reference->variable, depth_ > group->depth});
      }
      return false;
    }
    const std::size_t lambdas = expr.as<Lambda>() != nullptr ? 1 : 0;
    bool acts = false;
    depth_ += lambdas;
    for_each_child(expr, [&](Label child) { acts |= walk(child); });
    depth_ -= lambdas;
    if (const auto* call = expr.as<Call>()) return acts || !is_passive(*call);
    if (const auto* assign = expr.as<Assign>()) return acts || !assign->is_definition;
    return (acts && lambdas == 0) || expr.as<Shift>() != nullptr;
  }

  bool is_passive(const Call& call) const {
    const auto* literal = program_[call.parts[0]].as<Literal>();
    if (literal == nullptr || !literal->value.is_primitive()) return false;
    const Primitive& called = literal->value.as_primitive();
    return !called.changes_an_argument && !transfers_control(called);
  }

  bool walk_group(const Letrec& letrec) {
    Group group{depth_};
    for (const VariableId variable : letrec.variables) members_[variable].group = &group;
    const auto* sequence = program_[letrec.body].as<Sequence>();
    bool acts = false;
    for (const Label label :
         sequence != nullptr ? std::span(sequence->steps) : std::span(&letrec.body, 1)) {
      group.steps.emplace_back();
      const bool step_acts = walk(label);
      acts |= step_acts;
      const auto* assign = program_[label].as<Assign>();
      if (assign == nullptr || !assign->is_definition) continue;
      Member& defined = members_[assign->variable];
      defined.defined_at = std::min(defined.defined_at, group.steps.size() - 1);
      if (!step_acts) group.steps.back().passively_defines = assign->variable;
    }
    schedule(group.steps);
    judge(group.steps);
    return acts;
  }

  void schedule(std::vector<Step>& steps) {
    for (std::size_t now = 0; now < steps.size(); ++now) {
      const auto defined = steps[now].passively_defines;
      if (defined && !members_[*defined].is_exposed) {
        members_[*defined].passive_steps.push_back(now);
        continue;
      }
      for (std::vector<std::size_t> running = {now}; !running.empty();) {
        Step& step = steps[running.back()];
        running.pop_back();
        step.may_run_from = now;
        for (const Mention& mention : step.mentions) {
          Member& member = members_[mention.variable];
          member.is_exposed = true;
          running.insert(running.end(), member.passive_steps.begin(), member.passive_steps.end());
          member.passive_steps.clear();
        }
      }
    }
  }

  void judge(const std::vector<Step>& steps) {
    for (std::size_t index = 0; index < steps.size(); ++index) {
      for (const Mention& mention : steps[index].mentions) {
        const std::size_t earliest = mention.is_under_lambda ? steps[index].may_run_from : index;
        const bool is_early = earliest <= members_[mention.variable].defined_at;
        std::get<Reference>(program_.edit(mention.label).form).may_be_early = is_early;
        if (is_early) early_.push_back({mention.label, !mention.is_under_lambda});
      }
    }
  }

  Program& program_;
  std::vector<Member> members_;  // by variable
  std::size_t depth_ = 0;        // in lambdas
  std::vector<EarlyReference> early_;
};

}  // namespace

std::vector<EarlyReference> mark_early_references(Program& program) {
  return Marker(program).mark();
}

}  // namespace aam
