#include "aam/properties/scheme/laws/damage.hpp"

#include <fmt/format.h>

#include "aam/properties/scheme/laws/vandal.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

std::optional<Position> read_as_program(const std::string& text) try {
  parse(text);
  return std::nullopt;
} catch (const InputError& error) {
  return error.position;
}

}  // namespace

oracle::Judge damage_is_placed() {
  return {{}, [](oracle::Subject& subject, const Allocator& /*allocator*/) {
            const std::string& text = subject.program.source().text;
            if (text.find("define-syntax") != std::string::npos)
              return Verdict::skipped("damage to a macro shows where it is used");
            Vandal vandal(text, read_as_program);
            return vandal.damage_anywhere();
          }};
}

}  // namespace aam::properties
