#include "aam/optimized/contracts/monitored_run.hpp"

#include "aam/optimized/contracts/event_values.hpp"
#include "aam/optimized/contracts/monitor.hpp"
#include "aam/optimized/interpreter/interpreter.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::contracts {
namespace {

constexpr std::size_t kEventsKept = 100'000;

bool is_tagged(Datum value, std::string_view tag) {
  return value.is(Type::kVector) && value.slots().size() == 2 &&
         value.slots()[0].is(Type::kSymbol) && value.slots()[0].as_symbol() == tag;
}

bool mentions(const Pattern& pattern, const std::function<bool(const Data&)>& is_dead) {
  const std::function<bool(const Data&)> has = [&](const Data& data) {
    return is_dead(data) || std::ranges::any_of(data.parts, has);
  };
  return (pattern.form == Pattern::Form::kValue && has(pattern.value)) ||
         (pattern.form == Pattern::Form::kConstructed &&
          std::ranges::any_of(pattern.parts,
                              [&](const Pattern& part) { return mentions(part, is_dead); }));
}

// No further event can have a dead value in it.
void forget(Contract& contract, const std::function<bool(const Data&)>& is_dead) {
  Pattern& action =
      contract.action.form == Pattern::Form::kNot ? contract.action.parts[0] : contract.action;
  if (mentions(action, is_dead)) action = {Pattern::Form::kNone};
  for (Contract& part : contract.parts) forget(part, is_dead);
}

// Answers (%monitor 'request part ...), as prelude/contracts.scm writes it.
class Supervisor {
 public:
  Supervisor(const ContractProgram& program, const Flipper& flip, Path& path)
      : program_(program), native_(*program.native), flip_(flip), path_(path) {}

  Datum answer(ConcreteCall& call) {
    if (values_.catch_up(call.world)) forget_the_dead();
    const std::string_view request = call[0].as_symbol();
    if (request == "enter") return enter(call);
    if (request == "here") return Datum::fixnum(call.site);
    if (request == "flip") return flip(call);
    if (request == "timeline") {
      timelines_.emplace_back();
      return Datum::fixnum(std::ssize(timelines_) - 1);
    }
    if (request == "call" || request == "return") send(call, request == "call");
    if (request == "expect") expect(call);
    if (request == "attach") attach(call);
    if (request == "wrap") wrap(call);
    if (request == "blame") blame(call, Blame::Kind::kValue, label_of(call[1]), call[2], call[3]);
    return {};
  }

 private:
  struct Watch {
    std::size_t site;
    std::unique_ptr<Monitor> monitor;
    bool binds;
    bool has_seen = false;
  };

  static Label label_of(Datum site) { return static_cast<Label>(site.as_fixnum()); }
  std::size_t site_of(Label label) const { return program_.first_native_site + label; }

  // No handler of the program's can catch this.
  [[noreturn]] static void stop() { throw LimitReached("the monitor has stopped the run"); }

  [[noreturn]] void malformed(const ConcreteCall& call) {
    path_.error = {site_of(call.site), "malformed-contract"};
    stop();
  }

  [[noreturn]] void blame(ConcreteCall& call, Blame::Kind kind, Label site, Datum party,
                          Datum value) {
    path_.blame = {kind, party.as_symbol(), site_of(site), site_of(call.site),
                   values_.data(call.world, value, false)};
    stop();
  }

  Datum flip(const ConcreteCall& call) {
    const std::optional<bool> result = flip_(site_of(call.site));
    if (!result) stop();
    path_.flips.push_back(*result);
    return Datum::boolean(*result);
  }

  // The last kind stands for all further parts.
  void expect(const ConcreteCall& call) {
    Datum kinds = call[1];
    for (std::size_t i = 2; i < call.count(); ++i) {
      const std::string& kind = kinds.car().as_symbol();
      if (kind == "symbol" ? !call[i].is(Type::kSymbol) : !is_tagged(call[i], "%" + kind))
        malformed(call);
      if (kinds.cdr().is_pair()) kinds = kinds.cdr();
    }
    if (call.count() - 2 < elements_of(call[1]).size()) malformed(call);
  }

  std::vector<Watch>& timeline_of(const ConcreteCall& call, Datum timeline) {
    const Datum number = is_tagged(timeline, "%timeline") ? timeline.slots()[1] : Datum();
    if (!number.is_fixnum() || number.as_fixnum() < 0 ||
        number.as_fixnum() >= std::ssize(timelines_))
      malformed(call);
    return timelines_[static_cast<std::size_t>(number.as_fixnum())];
  }

  void attach(const ConcreteCall& call) {
    std::vector<Watch>& watches = timeline_of(call, call[1]);
    const std::string text = write(call[2]);
    auto known = contracts_.find(text);
    try {
      if (known == contracts_.end()) known = contracts_.emplace(text, read_contract(text)).first;
    } catch (const InputError&) {
      malformed(call);
    }
    values_.make_room_for(text);
    watches.push_back({site_of(call[2].is_pair() ? call[2].cell().site : call.site),
                       std::make_unique<Monitor>(known->second),
                       text.find("(bind") != std::string::npos});
  }

  void wrap(ConcreteCall& call) {
    const Datum inner = call[3];
    const auto count = static_cast<std::size_t>(call[6].as_fixnum());
    if (!inner.is(Type::kProcedure))
      blame(call, Blame::Kind::kValue, label_of(call[1]), call[2], inner);
    const Lambda* lambda = inner.is_cell() ? native_[inner.cell().site].as<Lambda>() : nullptr;
    const std::optional<std::size_t> guarded = values_.arity_of(inner);
    if (guarded ? guarded != count : lambda != nullptr && lambda->clause_for(count) == nullptr)
      blame(call, Blame::Kind::kArity, label_of(call[1]), call[2], inner);
    values_.add_wrapper(call.world, call[4], call[5], count);
  }

  // A wrapper that another one calls has the site of that one's call.
  Datum enter(ConcreteCall& call) {
    Label site = call.world.last_call.value_or(call.site);
    if (native_[site].position == passing_.first) site = passing_.second;
    if (values_.arity_of(call[1]) != elements_of(call[3]).size())
      blame(call, Blame::Kind::kArity, site, call[2], call[1]);
    return Datum::fixnum(site);
  }

  void send(ConcreteCall& call, bool is_call) {
    std::vector<Watch>& watches = timeline_of(call, call[3]);
    const bool binds = std::ranges::any_of(watches, &Watch::binds);
    Data event{is_call ? Data::Kind::kCall : Data::Kind::kReturn};
    event.parts.push_back(values_.data(call.world, call[4], binds));
    for (const Datum part : is_call ? elements_of(call[5]) : std::vector{call[5]})
      event.parts.push_back(values_.data(call.world, part, binds));
    passing_ = {native_[call.site].position, label_of(call[1])};
    if (path_.events.size() == 2 * kEventsKept)
      path_.events.erase(path_.events.begin(), path_.events.begin() + kEventsKept);
    const Event& sent = path_.events.emplace_back(Event{
        std::move(event), call[2].as_symbol(),
        static_cast<std::uint64_t>(call[3].slots()[1].as_fixnum()), site_of(label_of(call[1]))});
    for (Watch& watch : watches) {
      if (!std::exchange(watch.has_seen, true))
        path_.exercised.insert(program_.positions[watch.site]);
      if (watch.monitor->observe(sent.data)) continue;
      path_.blame = {Blame::Kind::kTemporal, sent.party, sent.site, watch.site};
      stop();
    }
    if (binds) busy_.insert(sent.timeline);
  }

  void forget_the_dead() {
    for (const std::uint64_t timeline : std::exchange(busy_, {})) {
      for (Watch& watch : timelines_[timeline]) {
        if (!watch.binds) continue;
        Contract rest = watch.monitor->residual();
        forget(rest, [&](const Data& data) { return values_.is_dead(data); });
        watch.monitor = std::make_unique<Monitor>(rest);
      }
    }
  }

  const ContractProgram& program_;
  const Program& native_;
  const Flipper& flip_;
  Path& path_;
  EventValues values_;
  std::vector<std::vector<Watch>> timelines_;
  std::set<std::uint64_t> busy_;  // the timelines that may have bound something since a collection
  std::map<std::string, Contract> contracts_;
  std::pair<std::optional<Position>, Label> passing_;
};

}  // namespace

Path run_monitored(const ContractProgram& program, const Limits& limits, const Flipper& flip,
                   Host host, optimized::Room room) {
  Path path;
  Supervisor supervisor(program, flip, path);
  host.monitor = [&](ConcreteCall& call) { return supervisor.answer(call); };
  const Run run = optimized::interpret(*program.native,
                                       {Allocator::fresh(), limits, std::move(host), false}, room);
  const Outcome& outcome = run.outcome.value();
  path.output = outcome.output;
  path.steps = run.steps;
  if (outcome.value || outcome.has_exited()) {
    path.value = {.text = outcome.value ? "'" + *outcome.value : "(void)"};
  } else if (outcome.failure) {
    path.error = {program.first_native_site + outcome.failure->site,
                  std::string(kind_name(outcome.failure->kind)), outcome.message};
  } else if (!path.blame && !path.error) {
    path.limit = run.limit;
  }
  return path;
}

Path run_monitored(const ContractProgram& program, const Limits& limits,
                   const std::vector<bool>& flips, optimized::Room room) {
  std::size_t used = 0;
  return run_monitored(
      program, limits, [&](std::size_t /*site*/) { return used < flips.size() && flips[used++]; },
      {}, room);
}

}  // namespace aam::contracts
