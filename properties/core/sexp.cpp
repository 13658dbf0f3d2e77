#include "aam/properties/core/sexp.hpp"

#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::properties {
namespace {

Sexp convert(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::kAtom) return {write(syntax.atom)};
  const bool is_quotation =
      syntax.items.size() == 2 && syntax[0].is_identifier() && syntax[0].name() == "quote";
  if (Heap heap; is_quotation && has_datum_labels(syntax))
    return {"(", {{"quote"}, {write_shared(to_datum(syntax[1], heap, 0))}}};
  Sexp sexp{syntax.is_list() ? "(" : "#("};
  for (const Syntax* item : syntax.items) sexp.items.push_back(convert(*item));
  if (syntax.tail != nullptr) sexp.items.insert(sexp.items.end(), {{"."}, convert(*syntax.tail)});
  return sexp;
}

void print(const Sexp& sexp, std::string& out) {
  if (sexp.is_form("quote") && sexp.items.size() == 2) return print(sexp.items[1], out += '\'');
  out += sexp.text;
  for (const Sexp& item : sexp.items) print(item, &item == sexp.items.data() ? out : out += ' ');
  if (sexp.is_compound()) out += ')';
}

void list_subtrees(Sexp& sexp, std::vector<Sexp*>& found) {
  found.push_back(&sexp);
  for (Sexp& item : sexp.items) list_subtrees(item, found);
}

}  // namespace

std::size_t Sexp::size() const {
  std::size_t total = 1;
  for (const Sexp& item : items) total += item.size();
  return total;
}

std::vector<Sexp*> Sexp::subtrees() {
  std::vector<Sexp*> found;
  list_subtrees(*this, found);
  return found;
}

Sexp read_sexp(const std::string& program, bool fold_case) {
  SyntaxPool pool;
  Heap heap;
  Sexp forms{"("};
  for (const Syntax* form : Reader(program, pool, heap, fold_case).read_file())
    forms.items.push_back(convert(*form));
  return forms;
}

std::string line_of(const Sexp& form) {
  std::string text;
  print(form, text);
  return text;
}

std::string program_text(const Sexp& forms) {
  std::string text;
  for (const Sexp& form : forms.items) {
    print(form, text);
    text += '\n';
  }
  return text;
}

}  // namespace aam::properties
