#include "aam/properties/engine/one_case.hpp"

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/core/registry.hpp"
#include "aam/properties/engine/recipe.hpp"
#include "aam/properties/engine/shrink.hpp"
#include "aam/properties/engine/vigil.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

Sieve sieve_of(const Property& property, const oracle::Budgets& budgets) {
  if (!property.screen) return {};
  return [&](std::span<const std::string> texts) {
    std::vector<bool> is_cleared;
    for (const auto& verdict : property.screen(texts, budgets, true))
      is_cleared.push_back(verdict.has_value());
    return is_cleared;
  };
}

}  // namespace

Judged judge_text(const Property& property, const Allocator& allocator, const std::string& text,
                  const oracle::Budgets& budgets, const Host& host) {
  const Vigil::Watch watch(property, allocator, [&] { return text; });
  return kind_of(property).read(text, budgets, host)(property, allocator);
}

std::optional<oracle::Verdict> mishap_in(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const LimitReached& limit) {
    return oracle::Verdict::inconclusive(limit.what());
  } catch (const std::system_error&) {
    throw;
  } catch (const std::invalid_argument&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return oracle::Verdict::fail(std::string("the check threw: ") + error.what(), {}, kThrew);
  }
}

std::optional<oracle::Verdict> fatal_verdict(Source& source, const oracle::Budgets& budgets) {
  const auto saved = read_case_header(source);
  if (!saved) return std::nullopt;
  const Property& property = *saved->property;
  const auto replay = [&] {
    try {
      judge_text(property, saved->allocator,
                 input_from_recipe(property, source, budgets).value_or(source.text), budgets);
    } catch (const InputError& error) {
      // A file that cannot be read is bad input, but a text that we wrote just now is our fault.
      if (has_recipe(source.text) && error.file != source.name) throw;
    }
  };
  if (auto verdict = Vigil::fate_of(property, [&] { return mishap_in(replay); })) return verdict;
  with_deep_stack([&] {
    if (const auto made = input_from_recipe(property, source, budgets))
      source.text = case_file_text({&property, saved->allocator, *made});
  });
  return std::nullopt;
}

rc::Gen<std::string> inputs_of(const Property& property, const Case& wanted) {
  return [&property, wanted](const rc::Random& source, int /*size*/) {
    Random random(source);
    return kind_of(property).shrinkable(property.inputs.write(random, wanted));
  };
}

Counterexample minimized(const Property& property, const Allocator& allocator,
                         const std::string& program, const Judged& failure,
                         const oracle::Budgets& budgets, const Host& host,
                         const std::function<bool()>& is_interrupted) {
  const oracle::Verdict& first = failure.verdict;
  Counterexample whole{&property,     allocator,     program,     first.detail,
                       failure.nodes, first.symptom, first.traces};
  if (!property.can_shrink || has_recipe(program)) return whole;
  const InputKind& kind = kind_of(property);
  const Vigil::Watch watch(property, allocator, [&] { return program; });
  const auto judged = [&](const Allocator& under, const std::string& text) {
    Judged result;
    if (auto mishap = mishap_in([&] { result = judge_text(property, under, text, budgets, host); }))
      result = {std::move(*mishap), {}, failure.nodes};
    return result;
  };
  Counterexample smallest = whole;
  const auto is_alike = [&](const oracle::Verdict& verdict) {
    return verdict.failed() && verdict.symptom == first.symptom;
  };
  constexpr int kMostHangs = 12;  // each costs a whole time limit
  int hangs = 0;
  const auto fails = [&](const std::string& text) {
    if (hangs == kMostHangs || (is_interrupted && is_interrupted())) return false;
    const oracle::Verdict verdict = judged(smallest.allocator, text).verdict;
    hangs += verdict.symptom == outside::kHang ? 1 : 0;
    return is_alike(verdict);
  };
  const Sieve sieve = host.input.empty() ? sieve_of(property, budgets) : Sieve();
  with_deep_stack([&] {
    // Which addresses collide changes with every edit, so a plainer allocator is tried first.
    for (const Allocator& plainer : {Allocator::kcfa(0), Allocator::single(), allocator}) {
      smallest.allocator = plainer;
      if (plainer == allocator || (!allocator.is_fresh() && fails(program))) break;
    }
    // A tool that never works is found out in one step.
    const std::string trivial(kind.trivial());
    const bool always_fails = !trivial.empty() && !first.symptom.empty() && fails(trivial);
    smallest.program = property.shrink ? property.shrink(program, budgets, is_interrupted)
                       : always_fails
                           ? trivial
                           : shrink(kind.shrinkable(program), fails, is_interrupted, sieve);
    // Positions in the witness are to be those of the saved file.
    const Judged saved = judged(smallest.allocator, case_file_text(smallest));
    if (!is_alike(saved.verdict)) {
      smallest = whole;
      smallest.detail += " (not shrunk, since the saved case did not fail again)";
      return;
    }
    smallest.detail = saved.verdict.detail;
    smallest.traces = saved.verdict.traces;
    smallest.nodes = saved.nodes;
  });
  return smallest;
}

Counterexample minimized_apart(Counterexample lost, const oracle::Budgets& budgets,
                               const std::function<bool()>& must_stop) {
  constexpr double kMostSeconds = 2;
  const Property& property = *lost.property;
  const InputKind& kind = kind_of(property);
  if (has_recipe(lost.program)) return lost;
  const auto crashes = [&](const std::string& text) {
    return Vigil::crashes([&] { judge_text(property, lost.allocator, text, budgets); });
  };
  with_deep_stack([&] {
    // Shrinking reads the text in this process.
    if (Vigil::crashes([&] { kind.shrinkable(lost.program).shrinks().next(); })) return;
    const Stopwatch stopwatch;
    if (property.can_shrink && lost.symptom == outside::kCrash && crashes(lost.program)) {
      lost.program = shrink(kind.shrinkable(lost.program), crashes,
                            [&] { return must_stop() || stopwatch.seconds() > kMostSeconds; });
    }
    lost.nodes = kind.size(lost.program);
  });
  return lost;
}

}  // namespace aam::properties
