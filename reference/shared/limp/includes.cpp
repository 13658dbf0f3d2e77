// (include "file"). A file is taken in once, however often it is named.
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::limp {
namespace {

class Includer {
 public:
  // Gets each form, and the text from it to the next.
  using Visit = std::function<void(const Syntax&, std::string_view)>;

  Includer(const Source& main, SyntaxPool& pool, Heap& heap, Visit visit)
      : pool_(pool), heap_(heap), visit_(std::move(visit)) {
    std::error_code error;
    seen_.insert(std::filesystem::weakly_canonical(main.name, error));
  }

  void take(const Source& source, Forms forms) {
    std::size_t offset = 0;
    Position here;
    const auto advance_to = [&](Position wanted) {
      while (offset < source.text.size() &&
             std::pair(here.line, here.column) < std::pair(wanted.line, wanted.column))
        here = next_char(source.text, offset) == '\n' ? Position{here.line + 1, 1}
                                                      : Position{here.line, here.column + 1};
    };
    for (std::size_t i = 0; i < forms.size(); ++i) {
      advance_to(forms[i]->position);
      const std::size_t start = offset;
      advance_to(i + 1 < forms.size() ? forms[i + 1]->position : Position{UINT32_MAX});
      if (keyword_of(*forms[i]) == "include") {
        include(source, *forms[i]);
      } else if (i > 0 || forms[i]->position.file == nullptr || keyword_of(*forms[i]) != "limp") {
        visit_(*forms[i], std::string_view(source.text).substr(start, offset - start));
      }
    }
  }

 private:
  void include(const Source& from, const Syntax& form) {
    expect_parts(form, 1);
    if (!form[1].atom.is(Type::kString))
      refuse(form[1], "expected the name of a file, as a string");
    const auto path =
        (std::filesystem::path(from.name).parent_path() / display(form[1].atom)).lexically_normal();
    std::error_code error;
    if (!is_regular_file(path, error)) refuse(form[1], "there is no file {}", path.string());
    if (!seen_.insert(weakly_canonical(path, error)).second) return;
    const Source* source = kept(load_source(path));
    Reader reader(source->text, pool_, heap_);
    reader.set_file(source);
    const std::vector<const Syntax*> forms = reader.read_file();
    check_nesting(forms);
    take(*source, forms);
  }

  SyntaxPool& pool_;
  Heap& heap_;
  Visit visit_;
  std::set<std::filesystem::path> seen_;
};

}  // namespace

std::vector<const Syntax*> with_includes(const Source& source, Forms forms, Reading& reading) {
  std::vector<const Syntax*> all;
  Includer(source, reading.pool, reading.heap, [&](const Syntax& form, std::string_view /*text*/) {
    all.push_back(&form);
  }).take(source, forms);
  return all;
}

std::string standalone_text(const Source& source, bool drops_witnesses) {
  std::string whole;
  with_forms(source, [&](Forms forms) {
    SyntaxPool pool;
    Heap heap;
    Includer(source, pool, heap, [&](const Syntax& form, std::string_view text) {
      if (drops_witnesses && keyword_of(form) == "define-witness") return;
      whole += text;
      if (!whole.ends_with('\n')) whole += '\n';
    }).take(source, forms);
  });
  return whole;
}

}  // namespace aam::limp
