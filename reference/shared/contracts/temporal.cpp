#include "aam/reference/shared/contracts/temporal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace aam::contracts {
namespace {

template <typename Part>
std::strong_ordering compare_parts(const std::vector<Part>& left, const std::vector<Part>& right) {
  return std::lexicographical_compare_three_way(
      left.begin(), left.end(), right.begin(), right.end(),
      [](const Part& a, const Part& b) { return a.operator<=>(b); });
}

std::string_view constructor_name(Data::Kind kind) {
  if (kind == Data::Kind::kCons) return "cons";
  return kind == Data::Kind::kCall ? "call" : "ret";
}

std::string show(const Pattern& pattern);

template <typename Part>
std::string in_brackets(std::string_view head, const std::vector<Part>& parts) {
  std::string text = fmt::format("({}", head);
  for (const Part& part : parts) text += " " + show(part);
  return text + ")";
}

std::string show(const Pattern& pattern) {
  using enum Pattern::Form;
  switch (pattern.form) {
    case kAny: return "_";
    case kNone: return "(none)";
    case kValue: return show(pattern.value);
    case kBinder: return "?" + pattern.name;
    case kVariable:
    case kLabel: return pattern.name;
    default:
      std::string text =
          fmt::format("({}", pattern.form == kNot ? "!" : constructor_name(pattern.value.kind));
      for (const Pattern& part : pattern.parts) text += " " + show(part);
      return text + ")";
  }
}

}  // namespace

std::strong_ordering Data::operator<=>(const Data& other) const {
  const auto order =
      std::tie(kind, text, identity) <=> std::tie(other.kind, other.text, other.identity);
  return order != 0 ? order : compare_parts(parts, other.parts);
}

std::strong_ordering Pattern::operator<=>(const Pattern& other) const {
  const auto order = std::tie(form, name, value) <=> std::tie(other.form, other.name, other.value);
  return order != 0 ? order : compare_parts(parts, other.parts);
}

std::string show(const Data& data) {
  if (data.kind == Data::Kind::kAtom) return data.text;
  if (data.kind != Data::Kind::kFunction)
    return in_brackets(constructor_name(data.kind), data.parts);
  return fmt::format("(fn {}{}{})", data.identity, data.text.empty() ? "" : " ", data.text);
}

std::string show(const Contract& contract) {
  using enum Contract::Form;
  const std::vector<Contract>& parts = contract.parts;
  switch (contract.form) {
    case kAction: return show(contract.action);
    case kNot: return in_brackets("not", parts);
    case kStar: return in_brackets("star", parts);
    case kUnion: return in_brackets("or", parts);
    case kIntersection: return parts.empty() ? "..." : in_brackets("and", parts);
    case kBind: return in_brackets("bind " + show(contract.action), parts);
    case kEmpty: return "(seq)";
    case kSequence: {
      std::string text = "(seq";
      const Contract* rest = &contract;
      for (; rest->form == kSequence; rest = &rest->parts[1]) text += " " + show(rest->parts[0]);
      return fmt::format("{} {})", text, show(*rest));
    }
    default:
      std::string text = "(let (";
      for (const auto& [name, value] : contract.env)
        text += fmt::format("[{} {}]", name, show(value));
      return fmt::format("{}) {})", text, show(parts[0]));
  }
}

}  // namespace aam::contracts
