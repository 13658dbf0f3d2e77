#include "aam/properties/core/kind.hpp"

#include <atomic>

#include "aam/properties/core/sexp.hpp"

namespace aam::properties {

namespace {

Input new_input() {
  static std::atomic last = static_cast<std::uint8_t>(Input::kTraces);
  return static_cast<Input>(++last);
}

}  // namespace

InputKind::InputKind(std::string_view file_extension, std::optional<Input> released)
    : input(released ? *released : new_input()), extension(file_extension) {}

ReadInput InputKind::read(const std::string& text, const oracle::Budgets& budgets,
                          const Host& /*host*/) const {
  return [source = Source{"<text>", text}, budgets, nodes = size(text)](
             const Property& property, const Allocator& allocator) {
    Judged judged{{}, {}, nodes};
    judged.verdict = property.text_judge(source, allocator, budgets, judged.exercised);
    if (judged.exercised.searched.nodes > 0) judged.nodes = judged.exercised.searched.nodes;
    return judged;
  };
}

std::size_t InputKind::size(const std::string& text) const { return read_sexp(text).size(); }

std::string InputKind::print(const Source& source, bool fold_case) const {
  return program_text(read_sexp(source.text, fold_case));
}

bool InputKind::have_one_cause(const Counterexample& first, const Counterexample& second) const {
  return first.property->name == second.property->name && first.symptom == second.symptom &&
         first.program == second.program;
}

}  // namespace aam::properties
