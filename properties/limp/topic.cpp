#include "aam/properties/limp/topic.hpp"

#include <filesystem>

#include "aam/properties/core/sexp.hpp"
#include "aam/properties/engine/case_file.hpp"
#include "aam/properties/limp/generator/specs.hpp"
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/scheme/shrinking.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::properties {

namespace {

class Specifications : public InputKind {
 public:
  Specifications() : InputKind("limp", Input::kSpec) {}

  void check(const Source& source) const override { limp::read_spec(source); }
  rc::Shrinkable<std::string> shrinkable(std::string text) const override {
    return shrinkable_forms(std::move(text), *this);
  }
  // Where it is not itself to be shrunk, it keeps its layout.
  std::string print(const Source& source, bool /*fold_case*/) const override {
    const std::string whole = limp::standalone_text(source);
    const limp::Spec spec = limp::read_spec(source);
    const bool is_kept = spec.format > 1 || !spec.claims.empty() || !spec.witnesses.empty();
    return is_kept ? whole : program_text(read_sexp(whole));
  }
  bool recognizes(const Source& source) const override {
    return to_lower(std::filesystem::path(source.name).extension().string()) == ".limp";
  }

  // The inputs that break one claim are not told apart, but its specifications are.
  bool have_one_cause(const Counterexample& first, const Counterexample& second) const override {
    const auto without_witness = [](Counterexample finding) {
      finding.program = finding.program.substr(0, finding.program.rfind("(define-witness "));
      return finding;
    };
    return InputKind::have_one_cause(without_witness(first), without_witness(second));
  }

  // From its own grammar, unless it is a saved case.
  Source with_examples(Source source, std::uint64_t seed) const override {
    constexpr int kExamplesOfEachKind = 8;
    const limp::Spec spec = limp::read_spec(source);
    Random random{rc::Random(seed)};
    source.text += '\n';
    if (read_case_header(source)) return source;
    for (int count = 0; count < kExamplesOfEachKind; ++count) {
      source.text += input_example(spec, random);
      if (!spec.beyond_analysis) source.text += state_example(spec, random);
    }
    return source;
  }
  oracle::Budgets budgets_for_files(const Limits& limits) const override {
    return oracle::Budgets::for_fuzzing(limits);
  }
};

}  // namespace

std::vector<Property> without_flat_closures(std::vector<Property> all) {
  for (Property& property : all) {
    if (!property.text_judge) continue;
    property.text_judge = [judge = property.text_judge](
                              const Source& text, const Allocator& allocator,
                              const oracle::Budgets& budgets, oracle::Exercised& exercised) {
      return allocator.has_flat_closures()
                 ? oracle::Verdict::skipped("the metalanguage has no flat closures")
                 : judge(text, allocator, budgets, exercised);
    };
  }
  return all;
}

Topic limp_topic() {
  static const Specifications kSpecifications;
  const auto properties = [] {
    std::vector<Property> all = limp_properties();
    std::ranges::move(properties_of_models(), std::back_inserter(all));
    return without_flat_closures(std::move(all));
  };
  return {{&kSpecifications}, properties, spec_property_named};
}

}  // namespace aam::properties
