// Programs with contracts. The contracts come first, and say how to write values and their uses.
#include <fmt/format.h>

#include <deque>

#include "aam/oracle/contracts/judges.hpp"
#include "aam/properties/contracts/generators.hpp"
#include "aam/properties/contracts/machine_scheme.hpp"
#include "aam/properties/contracts/temporal_writer.hpp"

namespace aam::properties {
namespace contract_writing {
namespace {

enum class Use : std::uint8_t {
  kBranches,
  kCallbacks,
  kLoops,
  kFlat,
  kKept,
  kRewrapping,
  kPairs,
  kFunctionResults,
  kArities,
  kRecursion,
  kLaterMonitors,
  kFaults,
  kTimelines,
  kEscapes,
  kCounters,
  kCore,
};

// A structural contract.
struct Shape {
  enum class Form : std::uint8_t { kAny, kFlat, kPair, kFunction };
  Form form = Form::kAny;
  std::string text = "any/c";
  std::vector<const Shape*> parts = {};  // of a function: its arguments, then its result
};

class ProgramWriter {
 public:
  ProgramWriter(std::uint64_t index, int growth, Random& random)
      : index_(index), mix_(index, growth, random), random_(random) {
    if (mix_.has(Use::kKept))
      mix_.allow(random.percent(70) ? Use::kCallbacks : Use::kFunctionResults);
    if (random.percent(mix_.has(Use::kCounters) ? 80 : 45)) mix_.allow(Use::kBranches);
  }

  std::string write() {
    std::vector<const Shape*> exports = {&function_shape(1)};
    if (random_.percent(35)) exports.push_back(&function_shape(1));
    std::string text;
    for (const Shape* shape : exports) {
      const std::string name = new_name();
      text += fmt::format("(define {} (smon 'server 'client {} {}))\n", name, shape->text,
                          value(*shape, 1));
      scope_.emplace_back(name, shape);
    }
    if (random_.percent(90)) text += monitor() + '\n';
    for (int count = random_.between(1, 2 + mix_.growth() / 2); count > 0; --count)
      text += statement(2) + '\n';
    std::string globals = "(define timeline (new-timeline))\n";
    if (mix_.has(Use::kTimelines)) globals += "(define other (new-timeline))\n";
    for (const auto& [name, shape] : kept_) globals += fmt::format("(define {} #f)\n", name);
    if (mix_.has(Use::kCounters)) globals += "(define n 0)\n";
    if (has_turns_)
      globals +=
          "(define turns '(1 2))\n"
          "(define (more?) (and (pair? turns) (begin (set! turns (cdr turns)) (flip))))\n";
    return globals + text;
  }

 private:
  using Named = std::pair<std::string, const Shape*>;

  std::string new_name() { return fmt::format("v{}", names_++); }
  const char* timeline() {
    return mix_.has(Use::kTimelines) && random_.percent(40) ? "other" : "timeline";
  }
  // The one place at which the program breaks a structural contract, or misuses a form.
  bool errs_here() {
    if (!mix_.still_wants(Use::kFaults) || !random_.percent(15)) return false;
    mix_.note_written(Use::kFaults);
    return true;
  }

  const Shape& function_shape(int depth) {
    const std::string label(1, static_cast<char>('f' + labels_.size() % 8));
    const std::size_t arity = mix_.has(Use::kArities) ? random_.below(4) : 1;
    labels_.push_back({label, arity});
    Shape made{Shape::Form::kFunction, fmt::format("(-> '{} {}", label, timeline())};
    for (std::size_t i = 0; i <= arity; ++i) {
      made.parts.push_back(&shape(depth, i < arity ? Use::kCallbacks : Use::kFunctionResults));
      made.text += ' ' + made.parts.back()->text;
    }
    made.text += ')';
    return shapes_.emplace_back(std::move(made));
  }

  const Shape& shape(int depth, Use function_here) {
    if (depth >= 0 && mix_.has(function_here) && random_.percent(depth > 0 ? 70 : 15))
      return function_shape(depth - 1);
    if (depth >= 0 && mix_.has(Use::kPairs) && random_.percent(depth > 0 ? 50 : 20)) {
      const Shape& first = shape(depth - 1, function_here);
      const Shape& rest = shape(depth - 1, function_here);
      return shapes_.emplace_back(Shape{Shape::Form::kPair,
                                        fmt::format("(cons/c {} {})", first.text, rest.text),
                                        {&first, &rest}});
    }
    if (!random_.percent(mix_.has(Use::kFlat) ? 70 : mix_.has(Use::kFaults) ? 40 : 0))
      return shapes_.emplace_back();
    const char* test = random_.one_of({"integer?", "integer?", "(lambda (n) (memv n '(0 1)))"});
    return shapes_.emplace_back(Shape{Shape::Form::kFlat, fmt::format("(flat {})", test)});
  }

  std::string monitor() {
    TemporalWriter writer(labels_, index_ / 2, random_.between(0, 2), random_);
    const char* where = timeline();
    return fmt::format("(tmon {} '{})", where,
                       writer.protocol(random_.between(1, 3 + mix_.growth())));
  }

  // It keeps to the contract, unless the program errs here.
  std::string value(const Shape& shape, int depth) {
    if (shape.form != Shape::Form::kAny && errs_here())
      return random_.one_of({"'a", "(cons 'a 0)", "car", "(lambda () 0)", "(lambda (a b) 0)"});
    std::vector<std::string> known;
    for (const auto& [name, its] : scope_) {
      if (its == &shape || shape.form == Shape::Form::kAny) known.push_back(name);
    }
    if (!known.empty() && random_.percent(shape.form == Shape::Form::kAny ? 30 : 60))
      return random_.pick(known);
    if (shape.form == Shape::Form::kFunction) return procedure(shape, depth);
    if (shape.form == Shape::Form::kPair) {
      const std::string first = value(*shape.parts[0], depth);
      return fmt::format("(cons {} {})", first, value(*shape.parts[1], depth));
    }
    if (shape.form == Shape::Form::kFlat || random_.percent(70))
      return kSimpleValues[random_.below(2)];
    return random_.percent(50)
               ? random_.pick(kSimpleValues)
               : random_.one_of({"(cons 0 1)", "(cons 1 1)", "(vector)", "(list 0)"});
  }

  std::string procedure(const Shape& shape, int depth) {
    const std::size_t outer = scope_.size();
    std::string parameters;
    std::string body;
    for (const Shape* part : std::span(shape.parts).first(shape.parts.size() - 1)) {
      const std::string name = scope_.emplace_back(new_name(), part).first;
      parameters += parameters.empty() ? name : ' ' + name;
      if (!part->parts.empty() && random_.percent(85)) body += use(name, *part, depth - 1) + ' ';
    }
    if (depth >= 0 && outer > 0 && random_.percent(25)) body += statement(0) + ' ';
    body += value(*shape.parts.back(), depth - 1);
    scope_.resize(outer);
    const std::size_t style = random_.below(mix_.has(Use::kArities) ? 4 : 1);
    std::string text = fmt::format("(lambda ({}) {})", parameters, body);
    if (style == 2) text = fmt::format("(case-lambda ((a b c d) 0) (({}) {}))", parameters, body);
    if (style == 3 && !parameters.empty())
      text = fmt::format("(lambda ({} . rest) {})", parameters, body);
    return text;
  }

  // Of a value that has that shape: a call of each function in it, now or later.
  std::string use(const std::string& text, const Shape& shape, int depth) {
    if (shape.parts.empty()) return text;
    if (shape.form == Shape::Form::kPair) {
      const std::size_t side = random_.below(2);
      return use(fmt::format("({} {})", side == 0 ? "car" : "cdr", text), *shape.parts[side],
                 depth);
    }
    if (mix_.has(Use::kKept) && !scope_.empty() && text != scope_[0].first && random_.percent(50))
      return fmt::format("(set! {} {})", kept_.emplace_back(new_name(), &shape).first, text);
    std::string call = '(' + text;
    if (mix_.has(Use::kRewrapping) && random_.percent(50))
      call = fmt::format("((smon 'outer 'inner {} {})", shape.text, text);
    const bool miscounts = errs_here();
    const std::size_t count = shape.parts.size() - 1;
    for (std::size_t i = miscounts ? 1 : 0; i < count; ++i)
      call += ' ' + value(*shape.parts[i], depth);
    return use(call + (miscounts && count == 0 ? " 0)" : ")"), *shape.parts.back(), depth);
  }

  std::string simple_statement(int depth) {
    // Blame that only some runs reach is what a verifier has to find.
    if (conditions_ > 0 && random_.percent(12)) return "(smon 'branch 'b (flat not) 0)";
    if (mix_.has(Use::kCounters) && random_.percent(35))
      return random_.one_of({"(set! n (+ n 1))", "(set! n (+ n 1))", "(set! n (- 3 n))"});
    if (errs_here())
      return random_.one_of({"(smon 'a 'b 0 0)", "(smon 0 'b any/c 0)", "(smon 'a 0 any/c 0)",
                             "(cons/c any/c 0)", "(cons/c 0 any/c)", "(-> 'f 0 any/c)",
                             "(-> 'f timeline any/c 0)", "(tmon 0 '...)", "(car 0)",
                             "(error \"stop\")"});
    if (!kept_.empty() && random_.percent(45)) {
      const auto [name, shape] = random_.pick(kept_);
      return fmt::format("(when {} {})", name, use(name, *shape, -1));
    }
    std::vector<Named> usable = scope_;
    std::erase_if(usable, [](const Named& one) { return one.second->parts.empty(); });
    if (usable.empty()) return "0";
    const auto& [name, shape] = random_.pick(usable);
    return use(name, *shape, depth);
  }

  std::string statement(int depth) {
    using enum Use;
    if (depth <= 0) return simple_statement(0);
    const auto sometimes = [&] {
      ++conditions_;
      std::string text = statement(random_.between(0, depth - 1));
      --conditions_;
      return text;
    };
    const auto with_two = [&](std::string_view shape) {
      const std::string first = sometimes();
      return fmt::format(fmt::runtime(shape), first, sometimes());
    };
    Alternatives ways(mix_);
    for (int count = 0; count < 3; ++count) ways.offer(kCore, [&] { return simple_statement(1); });
    ways.offer(kCore, [&] {
      const std::string first = statement(depth - 1);
      return fmt::format("(begin {} {})", first, statement(depth - 1));
    });
    ways.offer(kCounters, [&] {
      const char* test = random_.one_of({"(= n 1)", "(= n 2)", "(< n 1)", "(> n 1)"});
      return fmt::format("(when {} {})", test, sometimes());
    });
    ways.offer(kBranches, [&] { return with_two("(if (flip) {} {})"); });
    ways.offer(kBranches, [&] {
      return random_.percent(50) ? "(when (flip) " + sometimes() + ')'
                                 : "(unless (flip) " + sometimes() + ')';
    });
    // Most loops end, since a judge can then try every run.
    ways.offer(kLoops, [&] {
      const bool is_endless = random_.percent(4);
      has_turns_ |= !is_endless;
      return fmt::format("(let again () {} (when {} (again)))", statement(depth - 1),
                         is_endless ? "(flip)" : "(more?)");
    });
    ways.offer(kRecursion, [&] {
      has_turns_ = true;
      return with_two("(let deeper () (when (more?) {} (deeper) {}))");
    });
    ways.offer(kLaterMonitors, [&] { return monitor(); });
    ways.offer(kEscapes, [&] { return "(guard (e (#t 0)) " + statement(depth - 1) + ')'; });
    ways.offer(kEscapes, [&] {
      return fmt::format("(call/cc (lambda (k) ((smon 'a 'b (-> 'f timeline any/c any/c) k) {})))",
                         statement(depth - 1));
    });
    return ways.write_one(random_);
  }

  std::uint64_t index_;
  FeatureMix<Use> mix_;
  Random& random_;
  std::deque<Shape> shapes_;
  std::vector<Labelled> labels_;
  std::vector<Named> scope_;
  std::vector<Named> kept_;  // variables that are #f until a function is put there
  int names_ = 0;
  int conditions_ = 0;  // that what is being written is under
  bool has_turns_ = false;
};

std::string contract_program(Random& random, std::uint64_t index) {
  return ProgramWriter(index, FeatureMix<Use>::growth_at(index, random), random).write();
}

// Statements that keep to the protocol of a lock, given whether it is held.
std::string lock_client(bool is_held, int depth, Random& random) {
  const std::size_t shape = depth == 0 ? 0 : random.below(5);
  if (shape == 0)
    return is_held ? random.one_of({"(use 0)", "(use 1)"}) : "(begin (acquire) (release))";
  const std::string first = lock_client(is_held || shape == 1, depth - 1, random);
  if (shape == 1) return is_held ? first : "(begin (acquire) " + first + " (release))";
  if (shape == 2) return "(let again () (when (flip) " + first + " (again)))";
  return (shape == 3 ? "(if (flip) " : "(begin ") + first + " " +
         lock_client(is_held, depth - 1, random) + ")";
}

}  // namespace
}  // namespace contract_writing

Generator contract_programs() {
  const auto write = [](Random& random, const Case& wanted) {
    return contract_writing::contract_program(random, wanted.index);
  };
  return {.write = write, .shares = 3, .family = "contract programs"};
}

Generator contract_and_scheme_programs() {
  const auto write = [](Random& random, const Case& wanted) {
    using namespace contract_writing;
    const std::uint64_t turn = wanted.index / 5;
    switch (wanted.index % 5) {
      case 0: return contract_program(random, turn);
      case 1: return observed_primitives(turn, random);
      case 2: return observed_forms(turn, random);
      default: return program_with_a_trace(wanted.index - 3 * turn, random);
    }
  };
  return {.write = write, .shares = 5};
}

Generator safe_contract_programs() {
  return {[](Random& random, const Case& /*wanted*/) {
    return std::string(contracts::kMustVerify) + R"scheme(
(define timeline (new-timeline))
(tmon timeline '(star (seq (call acquire) (ret acquire _) (star (seq (call use _) (ret use _)))
                           (call release) (ret release _))))
(define acquire (smon 'lock 'client (-> 'acquire timeline any/c) (lambda () #t)))
(define release (smon 'lock 'client (-> 'release timeline any/c) (lambda () #t)))
(define use (smon 'lock 'client (-> 'use timeline (flat integer?) any/c) (lambda (n) #t)))
)scheme" + contract_writing::lock_client(false, 2, random) +
           "\n";
  }};
}

}  // namespace aam::properties
