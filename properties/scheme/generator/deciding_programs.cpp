#include "aam/properties/scheme/generator/deciding_programs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::properties {
namespace {

// Tests for the empty list, of a variable that is either that or a number.
constexpr const char* kGuards[] = {
    "(null? x)",      "(not (number? x))",       "(eq? x '())",
    "(equal? '() x)", "(let ((y (null? x))) y)", "(if (number? x) #f #t)"};

std::string guarded_by(const char* guard) {
  return fmt::format("(let ((x (if (odd? (random 2)) '() 0))) (if {} (null? x) (number? x)))\n",
                     guard);
}

}  // namespace

std::string program_deciding(Random& random) {
  if (random.percent(30)) return guarded_by(random.pick(kGuards));
  std::vector<const Primitive*> predicates;
  for (const Primitive& one : primitives()) {
    const bool compares = one.name.find_first_of("<=>") == 0;
    const bool asks_the_world =
        one.name.ends_with("-ready?") || one.name.ends_with("-open?") || one.name == "file-exists?";
    if ((compares || one.name.ends_with('?') || one.name == "not") && !asks_the_world &&
        !one.name.starts_with('%'))
      predicates.push_back(&one);
  }
  constexpr std::pair<Type, const char*> kConstants[] = {
      {Type::kFalse, "#f"},  {Type::kTrue, "#t"},      {Type::kNull, "'()"},
      {Type::kInteger, "0"}, {Type::kInteger, "1"},    {Type::kInteger, "-2"},
      {Type::kRatio, "1/2"}, {Type::kFloat, "2."},     {Type::kChar, "#\\a"},
      {Type::kChar, "#\\B"}, {Type::kString, "\"a\""}, {Type::kString, "\"B\""},
      {Type::kSymbol, "'a"}, {Type::kSymbol, "'b"}};
  const Primitive& predicate = *random.pick(predicates);
  std::string call(predicate.name);
  for (std::size_t i = 0; i < 2 && predicate.signature.at(i) != 0; ++i) {
    std::vector<const char*> fitting;
    for (const auto& [type, text] : kConstants) {
      if (contains(predicate.signature.at(i), type)) fitting.push_back(text);
    }
    call += fmt::format(" {}", random.pick(fitting));
  }
  return fmt::format("({})\n", call);
}

bool should_be_decided(const std::string& program) {
  const Sexp forms = read_sexp(program);
  const auto is_it = [&](const char* guard) {
    return program_text(read_sexp(guarded_by(guard))) == program_text(forms);
  };
  const auto is_simple = [](const Sexp& part) {
    return !part.is_compound() || part.is_form("quote");
  };
  return std::ranges::any_of(kGuards, is_it) ||
         (forms.items.size() == 1 && std::ranges::all_of(forms.items[0].items, is_simple));
}

}  // namespace aam::properties
