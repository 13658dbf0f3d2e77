// Each draws programs until one will do. Should none, the judge deals with the last.
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/outside/calls.hpp"
#include "aam/properties/outside/portable.hpp"
#include "aam/properties/outside/subjects.hpp"
#include "aam/properties/scheme/generator/programs.hpp"
#include "aam/properties/scheme/laws/macros.hpp"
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

Draw new_or_mutated(const Vocabulary& vocabulary, bool is_strict) {
  return [=, dialect = std::make_shared<const Dialect>(vocabulary, is_strict)](Random& random,
                                                                               const Case& wanted) {
    constexpr int kMostNodes = 120;
    if (wanted.nodes) return random_program(*dialect, *wanted.nodes, random);
    if (!wanted.corpus.empty() && wanted.index % 8 == 6 && random.percent(90)) {
      // A change may bring in a word that neither the program nor the vocabulary had.
      const std::string& original = random.pick(wanted.corpus);
      std::string changed = mutated_program(original, random);
      const auto is_allowed = [&](std::string_view word) { return vocabulary.has(word); };
      if (std::ranges::all_of(built_in_words(changed), is_allowed)) return changed;
    }
    if (!is_strict && wanted.index % 4 == 3) return program_of_ranges(*dialect, random);
    if (wanted.index % 4 == 0 && random.percent(90))
      return combination(*dialect, wanted.index / 4, kMostNodes, random);
    if (!is_strict && wanted.index % 4 == 1 && !dialect->builtins.empty())
      return program_calling(*dialect, builtin_in_turn(*dialect, wanted.index / 4, random), random);
    return random_program(*dialect, random.between(15, kMostNodes), random);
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

    std::string text;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const std::string drawn = expression(random);
      if (drawn.empty() || wanted.avoids(drawn, random)) continue;
      const std::string line = in_standard_spelling("(write " + drawn + ") (newline)");
      if (will_do(line)) text += line;
    }
    return text + "0\n";
  }};
}

std::string template_in(const Vocabulary& vocabulary, Random& random) {
  if (vocabulary.has("cond-expand") && random.percent(2)) return feature_test(random).expression;

  const WithValue made = random.percent(60)
                             ? WithValue{macro_expression(vocabulary.is_r7rs(), random), ""}
                             : quasiquotation(random);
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
  const Generator whole =
      drawing(new_or_mutated(vocabulary, /*is_strict=*/true), is_portable(vocabulary));
  const Generator templates =
      in_batches(vocabulary, [=](Random& random) { return template_in(vocabulary, random); });
  return {[=](Random& random, const Case& wanted) {
    const bool is_batch = wanted.index % 16 == 7 && !wanted.nodes && can_batch(vocabulary);
    return (is_batch ? templates : whole).write(random, wanted);
  }};
}

Generator portable_calls(const Vocabulary& vocabulary) {
  const auto dialect = std::make_shared<const Dialect>(
      vocabulary.without(std::array{std::string("error")}), /*is_strict=*/true);
  if (dialect->builtins.empty()) return {};
  const auto call = [=](Random& random) {
    return expression_calling(*dialect, builtin_in_turn(*dialect, random.below(SIZE_MAX), random),
                              random);
  };
  if (!can_batch(vocabulary))
    return drawing([=](Random& random, const Case& /*wanted*/) { return call(random); },
                   is_portable(vocabulary));
  Generator batches = in_batches(vocabulary, call);
  if (!vocabulary.allows_words_of("map quote list")) return batches;
  return {[=, will_do = is_portable(vocabulary)](Random& random, const Case& wanted) {
    constexpr std::uint64_t kAttempts = 4;
    for (std::uint64_t attempt = 0; attempt < kAttempts && wanted.index % 4 != 0; ++attempt) {
      // In turn, so that none waits long for its first table.
      const std::uint64_t turn = attempt == 0 ? 3 * (wanted.index - wanted.index / 4) : 1;
      const std::string table = table_of_calls(*dialect, builtin_in_turn(*dialect, turn, random),
                                               vocabulary.features(), random);
      if (!table.empty() && !wanted.avoids(table, random) && will_do(table)) return table + '\n';
    }
    return batches.write(random, wanted);
  }};
}

Generator programs_within(const Vocabulary& vocabulary) {
  return drawing(new_or_mutated(vocabulary, /*is_strict=*/false), [=](const std::string& text) {
    const Program program = parse(text);
    return program.warnings().empty() && !vocabulary.first_outside(read_sexp(text), program);
  });
}

}  // namespace aam::properties
