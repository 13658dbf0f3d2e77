// What a program with contracts does, by a plain Scheme run: the forms of Figure 40 are defined as
// wrappers that write down each event. It shares nothing with contracts.limp, which it judges.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace aam::contracts {

// The program, after those definitions. It prints these, and ends at the first structural blame:
//
//   (attach TIMELINE CONTRACT)   (event TIMELINE PARTY EVENT)   (wrap PROVIDER)   (blame PARTY)
//
// Once `flips` are used up, (flip) is #f. If `probed` counts the wraps before some wrap, the
// program calls that procedure with as many arguments as its contract says, from kProbeLine, and
// then ends.
inline constexpr std::uint32_t kProbeLine = 2;
std::string instrumented(const std::string& program, const std::vector<bool>& flips,
                         std::optional<std::size_t> probed = {});

}  // namespace aam::contracts
