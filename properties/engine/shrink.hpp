// Greedy shrinking of any kind of input.
#pragma once

#include <rapidcheck/Seq.h>
#include <rapidcheck/Shrinkable.h>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace aam::properties {

// Says of many programs at once which of them are sure not to fail.
using Sieve = std::function<std::vector<bool>(std::span<const std::string>)>;

// A local minimum among the programs that still fail, or the smallest so far once it must stop.
// Recurses, so wants with_deep_stack.
std::string shrink(const rc::Shrinkable<std::string>& program,
                   const std::function<bool(const std::string&)>& fails,
                   const std::function<bool()>& must_stop = {}, const Sieve& sieve = {});

}  // namespace aam::properties
