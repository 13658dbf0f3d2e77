// Each draws programs until one will do. Should none, the judge deals with the last.
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/outside/calls.hpp"
#include "aam/properties/outside/portable.hpp"
#include "aam/properties/outside/subjects.hpp"
#include "aam/properties/scheme/generator/control_mix.hpp"
#include "aam/properties/scheme/generator/primitive_programs.hpp"
#include "aam/properties/scheme/generator/typed_programs.hpp"
#include "aam/properties/scheme/laws/templates.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using Draw = std::function<std::string(Random&, const Case&)>;

Generator drawing(Draw draw, std::function<bool(const std::string&)> will_do) {
  return {
      [draw = std::move(draw), will_do = std::move(will_do)](Random& random, const Case& wanted) {
        constexpr int kAttempts = 100;
        std::string text;
        for (int attempt = 0; attempt < kAttempts; ++attempt) {
          text = in_standard_spelling(draw(random, wanted));
          if (!text.empty() && !wanted.avoids(text, random) && will_do(text)) break;
        }
        return text;
      }};
}

Draw typed_or_mutated(const Vocabulary& vocabulary) {
  return [=](Random& random, const Case& wanted) {
    if (!wanted.nodes && !wanted.corpus.empty() && wanted.index % 8 == 7 && random.percent(90))
      return mutated_program(random.pick(wanted.corpus), random);
    return typed_program(vocabulary, wanted.nodes.value_or(random.between(20, 100)), random);
  };
}

auto is_portable(const Vocabulary& vocabulary) {
  return [=](const std::string& text) {
    oracle::Subject subject(parse(text), oracle::Budgets::for_fuzzing());
    const Portable portable(subject);
    return !portable.refusal && !portable.ends_in_error &&
           !portable.strictness(vocabulary).objection;
  };
}

// A small expression costs less than the program round it, so one program writes several.
Generator in_batches(const Vocabulary& vocabulary,
                     const std::function<std::string(Random&)>& expression) {
  return {[=, will_do = is_portable(vocabulary)](Random& random, const Case& wanted) {
    constexpr int kAttempts = 12;
    const std::string note = "(define note (lambda (x) (write x) x))\n";
    const auto with_note = [&](const std::string& lines) {
      return (lines.find("(note ") == std::string::npos ? "" : note) + lines;
    };
    std::string text;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const std::string drawn = expression(random);
      if (drawn.empty() || wanted.avoids(drawn, random)) continue;
      const std::string line = in_standard_spelling("(write " + drawn + ") (newline)");
      if (will_do(with_note(line))) text += line;
    }
    return with_note(text) + "0\n";
  }};
}

std::string corner_or_template(const Vocabulary& vocabulary, Random& random) {
  if (vocabulary.has("cond-expand") && random.percent(2)) return feature_test(random).expression;
  if (random.percent(75)) return corner_case(vocabulary, random);
  const WithValue made =
      random.percent(60) ? macro_use(vocabulary.is_r7rs(), random) : quasiquotation(random);
  // A quotation within a value has no standard spelling.
  const bool can_print = made.datum.find_first_of("`,") == std::string::npos;
  const std::string text = can_print ? made.expression : made.claim();
  return vocabulary.allows_words_of(text) ? text : "";
}

bool can_batch(const Vocabulary& vocabulary) {
  return vocabulary.allows_words_of("define write newline");
}

}  // namespace

Generator portable_programs(const Vocabulary& supported) {
  // What a Scheme does after an error is its own affair, unless it has handlers.
  const Vocabulary vocabulary =
      supported.has("guard") ? supported : supported.without(std::array{std::string("error")});
  const Generator whole = drawing(typed_or_mutated(vocabulary), is_portable(vocabulary));
  const Generator corners = in_batches(
      vocabulary, [=](Random& random) { return corner_or_template(vocabulary, random); });
  const Generator control =
      in_batches(vocabulary, [=](Random& random) { return control_mix(&vocabulary, random); });
  return {[=](Random& random, const Case& wanted) {
    const bool is_batch = wanted.index % 2 == 1 && !wanted.nodes && can_batch(vocabulary);
    if (is_batch && wanted.index % 4 == 3)
      return (vocabulary.is_r7rs() && wanted.index % 32 != 7 ? control : whole)
          .write(random, wanted);
    return (is_batch ? corners : whole).write(random, wanted);
  }};
}

Generator portable_calls(const Vocabulary& vocabulary) {
  std::vector supported = primitives_to_draw_from();
  std::erase_if(supported, [&](const Primitive* primitive) {
    return primitive->name.starts_with('%') || primitive->name == "error" ||
           !vocabulary.has(primitive->name);
  });
  if (supported.empty()) return {};
  const auto call = [=](Random& random) {
    return call_showing(*random.pick(supported), vocabulary, random);
  };
  if (!can_batch(vocabulary))
    return drawing([=](Random& random, const Case& /*wanted*/) { return call(random); },
                   is_portable(vocabulary));
  Generator batches = in_batches(vocabulary, call);
  if (!vocabulary.allows_words_of("map quote")) return batches;
  return {[=, will_do = is_portable(vocabulary)](Random& random, const Case& wanted) {
    constexpr int kAttempts = 4;
    constexpr std::uint64_t kStride = 7919;  // a prime, so it meets them all
    for (int attempt = 0; attempt < kAttempts && wanted.index % 4 != 0; ++attempt) {
      // In turn, so that none waits long for its first table.
      const Primitive& next =
          attempt == 0 ? *supported[(wanted.index - wanted.index / 4) * kStride % supported.size()]
                       : *random.pick(supported);
      const std::string table = table_of_calls(next, vocabulary, random);
      if (!table.empty() && !wanted.avoids(table, random) && will_do(table)) return table + '\n';
    }
    return batches.write(random, wanted);
  }};
}

Generator programs_within(const Vocabulary& vocabulary) {
  return drawing(typed_or_mutated(vocabulary), [=](const std::string& text) {
    const Program program = parse(text);
    return program.warnings().empty() && !vocabulary.first_outside(read_sexp(text), program);
  });
}

}  // namespace aam::properties
