// Generators of programs for your own RapidCheck tests. They shrink as `aam fuzz` does: each
// smaller program is well formed, and has no new unbound name.
//
//   RC_GTEST_PROP(MyAnalysis, IsSound, (const aam::gen::SchemeProgram& program)) { ... }
#pragma once

#include <rapidcheck.h>

#include <ostream>
#include <string>

#include "aam/reference/shared/machine/allocator.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"

namespace aam::gen {

// The text of a closed program, which aam::parse takes. Most run to a value; a few fail or diverge.
// It grows with RapidCheck's size, from 4 expressions to about 100; `rc::gen::scale` changes that.
rc::Gen<std::string> program(Language language = Language::kScheme);

// k-CFA, m-CFA, one cell, or arbitrary collisions of addresses. It shrinks to 0CFA.
rc::Gen<Allocator> finite_allocator();

// A program as a parameter of a property. RapidCheck shows it as source text.
template <Language In>
struct ProgramIn {
  std::string text;
  friend std::ostream& operator<<(std::ostream& out, const ProgramIn& shown) {
    return out << shown.text;
  }
};
using SchemeProgram = ProgramIn<Language::kScheme>;
using LambdaProgram = ProgramIn<Language::kLambda>;
using LambdaIfProgram = ProgramIn<Language::kLambdaIf>;

}  // namespace aam::gen

namespace aam {

// How RapidCheck shows one.
inline void showValue(const Allocator& allocator, std::ostream& out) { out << allocator.name(); }

}  // namespace aam

template <aam::Language In>
struct rc::Arbitrary<aam::gen::ProgramIn<In>> {
  static Gen<aam::gen::ProgramIn<In>> arbitrary() {
    return gen::map(aam::gen::program(In),
                    [](std::string text) { return aam::gen::ProgramIn<In>{std::move(text)}; });
  }
};
