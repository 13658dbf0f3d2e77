#include "aam/oracle/outside/outline.hpp"

#include <algorithm>

#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/reference/shared/syntax/watched_parse.hpp"

namespace aam::outside {
namespace {

std::string_view head_of(const Syntax& datum) {
  const bool has_head = datum.is_list() && !datum.items.empty() && datum[0].is_identifier();
  return has_head ? std::string_view(datum[0].name()) : "";
}

// The forms that may expand to nothing but their last part.
bool may_be_its_last_part(const Syntax& datum) {
  constexpr std::string_view kWords[] = {"begin", "let", "let*", "letrec", "letrec*",
                                         "and",   "or",  "cond", "else",   "time"};
  return std::ranges::count(kWords, head_of(datum)) > 0 && datum.items.size() > 1;
}

}  // namespace

Outline::Outline(const Source& source, bool fold_case) : program_(parse(source, fold_case, this)) {
  std::vector<const Syntax*> pending =
      Reader(program_.source().text, pool_, heap_, fold_case).read_file();
  while (!pending.empty()) {
    const Syntax& datum = *pending.back();
    pending.pop_back();
    if (!data_.emplace(datum.position, &datum).second) continue;
    pending.insert(pending.end(), datum.items.begin(), datum.items.end());
    if (datum.tail != nullptr) pending.push_back(datum.tail);
    has_macros_ |= head_of(datum) == "syntax-rules";
    if (head_of(datum) != "define" || datum.items.size() < 2) continue;
    const Syntax* name = &datum[1];
    while (!name->items.empty()) name = name->items[0];
    defined_.insert(name->position);
  }
  has_macros_ |= !program_.parts.empty();
  for (Label label = 0; label < program_.size(); ++label) {
    std::vector<Label>& visible = code_[program_[label].position];
    if (program_[label].visible) visible.push_back(label);
  }
}

void Outline::form(std::string_view keyword, const Syntax& written, const Scope& /*scope*/) {
  keywords_.emplace(written.position, keyword);
}

const Syntax* Outline::datum_at(Position position) const {
  const auto found = data_.find(position);
  return found != data_.end() ? found->second : nullptr;
}

std::string_view Outline::keyword_at(Position position) const {
  const auto found = keywords_.find(position);
  return found != keywords_.end() ? std::string_view(found->second) : "";
}

std::optional<std::vector<Label>> Outline::expressions_at(Position position) const {
  const auto is_definition = [&](Label label) {
    const auto* assign = program_[label].as<Assign>();
    return assign != nullptr && assign->is_definition;
  };
  while (true) {
    if (const auto found = code_.find(position); found != code_.end() && !found->second.empty()) {
      return std::ranges::any_of(found->second, is_definition) ? std::vector<Label>()
                                                               : found->second;
    }
    const Syntax* datum = datum_at(position);
    if (datum == nullptr || !may_be_its_last_part(*datum)) return std::nullopt;
    position = datum->items.back()->position;
  }
}

}  // namespace aam::outside
