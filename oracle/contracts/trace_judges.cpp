// The claims of §7.2.2, and the monitor, against the denotations.
#include <fmt/format.h>

#include "aam/optimized/contracts/monitor.hpp"
#include "aam/oracle/contracts/judges.hpp"

namespace aam::contracts {
namespace {

using Events = Denotation::Events;

Objection unless(bool holds, std::string why) {
  return holds ? Objection() : Objection(std::move(why));
}

// Whether `left` takes its trace just if `right` takes its own, in both denotations.
Objection alike(const Denotation& in, const Contract& left, Events left_trace,
                const Contract& right, Events right_trace) {
  const auto but = [&](std::string_view denotation, bool has) {
    return fmt::format("{} of {} {} what is left of it, unlike that of {}", denotation, show(right),
                       has ? "has" : "lacks", show(left));
  };
  if (const bool has = in.in_full(right, right_trace); has != in.in_full(left, left_trace))
    return but("F", has);
  if (const bool has = in.in_partial(right, right_trace); has != in.in_partial(left, left_trace))
    return but("P", has);
  return std::nullopt;
}

Contract negated(Contract contract, int times) {
  for (; times > 0; --times) contract = {Contract::Form::kNot, {contract}};
  return contract;
}

// The derivative of so many negations is every trace or none, by whether one event completes T.
Objection sees_one_event(const Denotation& in, const Contract& contract, Events trace, int times) {
  if (trace.empty()) return std::nullopt;
  const bool allows = is_nullable(derivative(contract, trace[0])) == (times % 2 == 0);
  return alike(in, derivative(negated(contract, times), trace[0]), trace.subspan(1),
               allows ? Contract::everything() : Contract::nothing(), trace.subspan(1));
}

Contract after(Contract contract, Events trace) {
  for (const Data& event : trace) contract = derivative(contract, event);
  return contract;
}

void add_closed_parts(const Contract& contract, std::vector<const Contract*>& parts) {
  parts.push_back(&contract);
  if (contract.form == Contract::Form::kBind) return;
  for (const Contract& part : contract.parts) add_closed_parts(part, parts);
}

}  // namespace

oracle::Verdict judge_sample(TraceJudge judge, const Sample& sample, const oracle::Budgets& budgets,
                             oracle::Exercised& exercised) {
  constexpr std::size_t kLongestTrace = 12;  // derivatives that are not simplified double in size
  Budget budget(budgets.for_run(Machine::Pace::kOptimized, Allocator::kcfa(1)));
  const Denotation denotation(budget);
  std::vector<const Contract*> contracts;
  add_closed_parts(sample.contract, contracts);
  for (const Trace& trace : sample.traces) {
    if (trace.size() > kLongestTrace) throw LimitReached("a trace of more than 12 events");
    for (std::size_t length = 0; length <= trace.size(); ++length) {
      for (const Contract* contract : contracts) {
        const Objection wrong = judge(denotation, *contract, Events(trace).first(length));
        if (!wrong) continue;
        std::string events;
        for (const Data& event : Events(trace).first(length)) events += " " + show(event);
        return oracle::Verdict::fail(
            fmt::format("with {} and (trace{}), {}", show(*contract), events, *wrong));
      }
    }
  }
  exercised.steps += budget.steps();
  return std::ranges::all_of(sample.traces, &Trace::empty)
             ? oracle::Verdict::skipped("it has no trace with an event")
             : oracle::Verdict::pass();
}

Objection is_prefix_closed(const Denotation& in, const Contract& contract, Events trace) {
  return unless(trace.empty() || !in.in_partial(contract, trace) ||
                    in.in_partial(contract, trace.first(trace.size() - 1)),
                "P has the trace, but not the one before its last event");
}

Objection full_is_partial(const Denotation& in, const Contract& contract, Events trace) {
  return unless(!in.in_full(contract, trace) || in.in_partial(contract, trace),
                "F has the trace and P does not");
}

// The second derivative is of a contract with environments in it: parts 3 and 4 of the theorem.
Objection derivative_is_correct(const Denotation& in, const Contract& contract, Events trace) {
  Contract before = contract;
  for (std::size_t done = 0; done < std::min<std::size_t>(trace.size(), 2); ++done) {
    Contract next = derivative(before, trace[done]);
    if (auto wrong = alike(in, before, trace.subspan(done), next, trace.subspan(done + 1)))
      return wrong;
    before = std::move(next);
  }
  return std::nullopt;
}

Objection nullability_is_correct(const Denotation& in, const Contract& contract, Events trace) {
  const Contract rest = after(contract, trace);
  return unless(is_nullable(rest) == in.in_full(rest, {}), "ν is wrong about " + show(rest));
}

Objection derivatives_decide(const Denotation& in, const Contract& contract, Events trace) {
  const Contract rest = after(contract, trace);
  if (is_nullable(rest) != in.in_full(contract, trace)) return "the derivative is wrong about F";
  return unless(is_violated(rest) != in.in_partial(contract, trace),
                "the derivative is wrong about P");
}

Objection double_negation_sees_one_event(const Denotation& in, const Contract& contract,
                                         Events trace) {
  return sees_one_event(in, contract, trace, 2);
}

Objection triple_negation_sees_one_event(const Denotation& in, const Contract& contract,
                                         Events trace) {
  return sees_one_event(in, contract, trace, 3);
}

Objection four_negations_are_two(const Denotation& in, const Contract& contract, Events trace) {
  if (trace.empty()) return std::nullopt;
  return alike(in, derivative(negated(contract, 2), trace[0]), trace.subspan(1),
               derivative(negated(contract, 4), trace[0]), trace.subspan(1));
}

Objection monitor_matches_derivatives(const Denotation& /*in*/, const Contract& contract,
                                      Events trace) {
  Monitor monitor(contract);
  for (const Data& event : trace) {
    const bool is_allowed = monitor.observe(event);
    if (is_allowed == monitor.is_violated())
      return is_allowed ? "the monitor allows what it blames" : "the monitor refuses without blame";
  }
  const Contract rest = after(contract, trace);
  if (monitor.is_violated() != is_violated(rest))
    return monitor.is_violated() ? "the monitor blames" : "the monitor does not blame";
  return unless(monitor.is_complete() == is_nullable(rest), "the monitor is wrong about F");
}

Objection simplification_keeps_meaning(const Denotation& in, const Contract& contract,
                                       Events trace) {
  Monitor monitor(contract);
  if (auto wrong = alike(in, contract, trace, monitor.residual(), trace)) return wrong;
  const std::size_t half = (trace.size() + 1) / 2;
  for (const Data& event : trace.first(half)) monitor.observe(event);
  return alike(in, contract, trace, monitor.residual(), trace.subspan(half));
}

}  // namespace aam::contracts
