// Shrinking of programs and specifications, whether they were generated or written.
#pragma once

#include <rapidcheck/Shrinkable.h>

#include <functional>
#include <string>

#include "aam/properties/catalogue.hpp"

namespace aam::properties {

// A program and, for RapidCheck, the smaller ones to try in its place. Each of those is well
// formed, and has no unbound name that the program did not have.
rc::Shrinkable<std::string> shrinkable(std::string program, Input input = Input::kProgram);

// Says of many programs at once which of them are sure not to fail.
using Sieve = std::function<std::vector<bool>(std::span<const std::string>)>;

// A local minimum among the programs that still fail, or the smallest so far once it must stop.
// Recurses, so wants with_deep_stack.
std::string shrink(const rc::Shrinkable<std::string>& program,
                   const std::function<bool(const std::string&)>& fails,
                   const std::function<bool()>& must_stop = {}, const Sieve& sieve = {});

// The expressions that the user wrote.
std::size_t node_count(const Program& program);

}  // namespace aam::properties
