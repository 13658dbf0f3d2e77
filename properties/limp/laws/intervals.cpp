#include "aam/properties/limp/laws/intervals.hpp"

#include <fmt/format.h>

#include <sstream>

#include "aam/oracle/domains/laws.hpp"
#include "aam/oracle/domains/own_domain.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::properties {
namespace {

using domains::Operation;
using domains::Term;
using limp::Scalar;
using oracle::Verdict;

constexpr int kLargestEnd = 40;

const limp::Spec& spec_with_literals() {
  static const limp::Spec kSpec = limp::read_spec(
      {"", "(limp 2) (define-language [n ::= integer]) (define-reduction (--> 9 -20))"});
  return kSpec;
}

const limp::Mode& analysis_mode() {
  static const limp::Mode kMode =
      with_scaled_integers({.allocator = Allocator::kcfa(0)}, spec_with_literals(), {});
  return kMode;
}

// A result of over 64 bits stops a run, so there is none.
std::vector<Scalar> abstract_results(const char* name, const std::array<Scalar, 2>& operands) try {
  const limp::Spec& spec = spec_with_literals();
  return apply(spec, analysis_mode(), limp::number_of(spec.externals.operations, name).value(),
               operands);
} catch (const LimitReached& limit) {
  if (limit.resource != Resource::kOther) throw;
  return {};
}

Verdict judge_operation(Operation operation, const std::array<int, 4>& ends) {
  domains::OwnDomain domain{LimpIntervals()};
  domains::Session session(domain);
  if (!session.offers(operation)) return Verdict::skipped("there is no such operation");
  const Term left{Operation::kJoin, {Term::of(ends[0]), Term::of(ends[1])}};
  const Term right{Operation::kJoin, {Term::of(ends[2]), Term::of(ends[3])}};
  const domains::Element none = session.apply(Operation::kBottom);
  domains::Element real = none;
  for (int x = ends[0]; x <= ends[1]; ++x) {
    for (int y = ends[2]; y <= ends[3]; ++y) {
      Verdict verdict =
          judge(session, {domains::law_named(name_of(operation)), {left, right}, {x, y}});
      if (verdict.failed()) return Verdict::fail(std::move(verdict.detail));
      if (const auto result = result_of(operation, x, y, {}))
        real = session.join(real, session.of(*result));
      // The cases of a comparison may be wider than the best, but its truth may not.
      if (is_assume(operation) && comparison_holds(operation, x, y))
        real = session.apply(Operation::kTop);
    }
  }
  if (real == none && !is_assume(operation))
    return Verdict::skipped("no pair of these integers has a result");
  const domains::Element result = session.evaluate({operation, {left, right}});
  // A remainder is bounded by its operands alone.
  return session.leq(result, session.apply(Operation::kWiden, none, real)) ||
                 operation == Operation::kRemainder
             ? Verdict::pass()
             : Verdict::fail("the abstract result is not the best one");
}

// A comparison is tried both as holding and as failing.
Verdict judge_operation(const std::string& name, const std::array<int, 4>& ends) {
  static const std::map<std::string, Operation> kOpposites = {
      {"<", Operation::kGreaterOrEqual}, {"<=", Operation::kGreater}, {"=", Operation::kNotEqual}};
  if (kOpposites.contains(name)) {
    return worse(judge_operation(domains::operation_named("assume " + name).value(), ends),
                 judge_operation(kOpposites.at(name), ends));
  }
  const auto operation = domains::operation_named(name);
  return operation && is_arithmetic(*operation) ? judge_operation(*operation, ends)
                                                : Verdict::skipped("there is no such operation");
}

}  // namespace

bool LimpIntervals::leq(In a, In b) {
  return !a || (b && b->least() <= a->least() && a->most() <= b->most());
}

LimpIntervals::Element LimpIntervals::join(In a, In b) {
  if (!a || !b) return a ? a : b;
  return Scalar::between(std::min(a->least(), b->least()), std::max(a->most(), b->most()));
}

LimpIntervals::Element LimpIntervals::widen(In a, In b) {
  const Element both = join(a, b);
  return both ? analysis_mode().integers->around(both->least(), both->most()) : both;
}

std::string LimpIntervals::show(In a) {
  return a ? fmt::format("[{}, {}]", a->least(), a->most()) : "nothing";
}

LimpIntervals::Element LimpIntervals::compute(const char* name, In a, In b) {
  Element all;
  if (!a || !b) return all;
  for (const Scalar& result : abstract_results(name, {*a, *b})) all = join(all, result);
  return all;
}

LimpIntervals::Both LimpIntervals::assume(const char* comparison, bool truth, In a, In b) {
  const auto may_be_so = [&](const std::array<Scalar, 2>& operands) {
    return std::ranges::count(abstract_results(comparison, operands), Scalar::boolean(truth)) > 0;
  };
  if (!a || !b || !may_be_so({*a, *b})) return {};
  Both kept;
  for (const auto& one : analysis_mode().integers->cases(comparison, *a, *b)) {
    if (may_be_so(one)) kept = {join(kept.first, one[0]), join(kept.second, one[1])};
  }
  // An analysis that does not split goes by the truth alone, so the first result has to show it.
  return {kept.first ? kept.first : a, kept.second};
}

Generator operations_on_intervals() {
  return {[](Random& random, const Case& /*wanted*/) {
    std::string text = "'(";
    text += random.one_of({"+", "-", "*", "quotient", "remainder", "=", "<", "<="});
    for (const int least_width : {1, 0}) {
      const int low = random.percent(50) ? random.between(-6, 6) : random.between(-25, 25);
      const int width = random.percent(50) ? least_width : random.between(1, 15);
      text += fmt::format(" {} {}", low, low + width);
    }
    return text + ")\n";
  }};
}

oracle::Judge intervals_match_brute_force() {
  return {{}, [](oracle::Subject& subject, const Allocator& /*allocator*/) {
            const std::string& text = subject.program.source().text;
            const std::size_t start = text.rfind("'(");
            std::istringstream words(start == std::string::npos ? "" : text.substr(start + 2));
            std::string name;
            std::array<int, 4> ends{};
            words >> name >> ends[0] >> ends[1] >> ends[2] >> ends[3];
            if (!words || ends[0] >= ends[1] || ends[2] > ends[3] ||
                std::ranges::any_of(ends, [](int end) { return std::abs(end) > kLargestEnd; }))
              return Verdict::skipped("it is not an operation on two small intervals");
            return judge_operation(name, ends);
          }};
}

}  // namespace aam::properties
