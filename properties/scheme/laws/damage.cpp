#include "aam/properties/scheme/laws/damage.hpp"

#include <fmt/format.h>

#include "aam/properties/scheme/laws/laws.hpp"
#include "aam/properties/scheme/laws/vandal.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

std::optional<Position> read_as_program(const std::string& text) try {
  parse(text);
  return std::nullopt;
} catch (const InputError& error) {
  return error.position;
}

// The grammar does not know what a macro makes of its operands.
bool may_use_a_defined_macro(const std::string& text) {
  Sexp forms = read_sexp(text);
  const std::vector<Sexp*> all = forms.subtrees();
  return std::ranges::any_of(all, [&](const Sexp* form) {
    return form->is_form("define-syntax") && form->items.size() > 1 &&
           std::ranges::count(all, form->items[1].text, &Sexp::text) > 1;
  });
}

}  // namespace

const FormGrammar& scheme_grammar() {
  static const FormGrammar kGrammar = [] {
    FormGrammar grammar{std::string(law_file("syntax"))};
    for (const auto table : {core_forms, binding_forms, conditional_forms, quotation_forms,
                             record_forms, control_forms, dynamic_forms, library_forms}) {
      for (const Keyword& keyword : table()) {
        if (keyword.applies_to == nullptr) grammar.add("<keyword>", {std::string(keyword.name)});
      }
    }
    return grammar;
  }();
  return kGrammar;
}

std::string specimen_program(Random& random) {
  static const Sexp kSpecimens = read_sexp(std::string(law_file("specimens")));
  const std::string text = program_text(random.pick(kSpecimens.items));
  return fmt::format("{}{}\n", text, random.below(10'000));
}

oracle::Judge damage_is_placed() {
  return {{}, [](oracle::Subject& subject, const Allocator& /*allocator*/) {
            const std::string& text = subject.program.source().text;
            if (may_use_a_defined_macro(text))
              return oracle::Verdict::skipped("damage to a macro shows where it is used");
            const bool has_libraries = text.find("(import") != std::string::npos;
            return Vandal(text, read_as_program, has_libraries).damage_anywhere(scheme_grammar());
          }};
}

}  // namespace aam::properties
