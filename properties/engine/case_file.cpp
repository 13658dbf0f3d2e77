#include "aam/properties/engine/case_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "aam/properties/core/registry.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {
namespace {

constexpr int kCaseFormat = 1;

}  // namespace

std::string case_file_text(const Counterexample& counterexample) {
  return fmt::format(";; aam-case {}\n;; property: {}\n;; allocator: {}\n{}", kCaseFormat,
                     counterexample.property->name, counterexample.allocator.name(),
                     counterexample.program);
}

std::string case_file_name(const Counterexample& counterexample) {
  const std::uint64_t hash = mix_text(0, case_file_text(counterexample));
  std::string name = counterexample.property->name;
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
  return fmt::format("{}-{:08x}.{}", name, static_cast<std::uint32_t>(hash),
                     kind_of(*counterexample.property).extension);
}

std::string likeness(const Counterexample& counterexample) {
  return fmt::format("{} {} {}", counterexample.property->name, counterexample.symptom,
                     kind_of(*counterexample.property).essence(counterexample.program));
}

bool have_one_cause(const Counterexample& first, const Counterexample& second) {
  return first.property->input == second.property->input &&
         kind_of(*first.property).have_one_cause(first, second);
}

const InputKind& checked_kind(const Source& source) {
  const auto saved = read_case_header(source);
  const InputKind& kind = saved ? kind_of(*saved->property) : kind_recognizing(source);
  kind.check(source);
  return kind;
}

std::optional<Counterexample> read_case_header(const Source& source) {
  std::istringstream lines(source.text.substr(0, 4096));
  Counterexample header;
  bool is_case = false;
  std::uint32_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    const Position here{++number, 1};
    std::string comment;
    std::string key;
    std::string value;
    std::istringstream(line) >> comment >> key >> value;
    if (!comment.empty() && !comment.starts_with(';')) break;
    if (key == "aam-case") {
      is_case = true;
      if (value != std::to_string(kCaseFormat)) {
        throw InputError(source, here,
                         fmt::format("this case has format {}, and this aam reads format {}", value,
                                     kCaseFormat));
      }
    } else if (is_case && key == "property:") {
      header.property = find_property(value);
      if (header.property == nullptr)
        throw InputError(source, here, "no property is named " + value);
    } else if (is_case && key == "allocator:") {
      const auto allocator = Allocator::parse(value);
      if (!allocator) throw InputError(source, here, "no allocator is named " + value);
      header.allocator = *allocator;
    }
  }
  if (is_case && header.property == nullptr)
    throw InputError(source, {}, "this case has no \";; property:\" line");
  return is_case ? std::optional(header) : std::nullopt;
}

}  // namespace aam::properties
