#include "aam/properties/scheme/one_file.hpp"

#include <algorithm>

#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

class Inliner {
 public:
  Inliner(const Program& program, bool fold_case) : program_(program), fold_case_(fold_case) {}

  Sexp forms_of(const Source& file, bool fold_case = false) {
    Sexp forms = read_sexp(file.text, fold_case || fold_case_);
    under_way_.push_back(&file);
    if (!program_.parts.empty()) replace_includes(forms);
    under_way_.pop_back();
    return forms;
  }

 private:
  // Of two files with one name, the one that lies beside the form.
  const Source* included_as(const std::string& literal) const {
    const Source* found = nullptr;
    Heap heap;
    for (const auto& [source, name] : program_.parts) {
      if (name.empty() || write(heap.string(name)) != literal ||
          std::ranges::count(under_way_, source) > 0)
        continue;
      const auto beside = std::filesystem::path(under_way_.back()->name).parent_path() / name;
      if (found == nullptr || beside.lexically_normal() == source->name) found = source;
    }
    return found;
  }

  void replace_includes(Sexp& form) {
    if (form.is_form("quote")) return;
    for (Sexp& item : form.items) replace_includes(item);
    const bool declares = form.is_form("include-library-declarations");
    if (!declares && !form.is_form("include") && !form.is_form("include-ci") &&
        !form.is_form("load"))
      return;
    Sexp whole{"(", {{declares ? "else" : "begin"}}};
    for (const Sexp& name : std::span(form.items).subspan(1)) {
      const Source* file = included_as(name.text);
      if (file == nullptr) return;
      std::ranges::copy(forms_of(*file, form.is_form("include-ci")).items,
                        std::back_inserter(whole.items));
    }
    form = declares ? Sexp{"(", {{"cond-expand"}, whole}} : whole;
  }

  const Program& program_;
  bool fold_case_;
  std::vector<const Source*> under_way_;
};

}  // namespace

Sexp as_one_file(const Program& program, bool fold_case) {
  Inliner inliner(program, fold_case);
  Sexp whole{"("};
  for (const auto& [source, name] : program.parts) {
    if (!name.empty()) continue;
    std::ranges::copy_if(inliner.forms_of(*source).items, std::back_inserter(whole.items),
                         [](const Sexp& form) { return form.is_form("define-library"); });
  }
  std::ranges::copy(inliner.forms_of(program.source()).items, std::back_inserter(whole.items));
  return whole;
}

}  // namespace aam::properties
