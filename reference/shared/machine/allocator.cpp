#include "aam/reference/shared/machine/allocator.hpp"

#include <fmt/core.h>

#include <charconv>

#include "aam/reference/shared/base/mix.hpp"

namespace aam {
namespace {

template <typename Number>
std::optional<Number> parse_whole(std::string_view text) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return number;
}

}  // namespace

std::optional<Allocator> Allocator::parse(std::string_view name) {
  if (name == "fresh") return fresh();
  if (name == "single") return single();
  if (name.ends_with("cfa")) {
    const auto depth = parse_whole<unsigned>(name.substr(0, name.size() - 3));
    if (depth && *depth <= kMaxDepth) return kcfa(*depth);
  }
  if (name.starts_with('m')) {
    const auto depth = parse_whole<unsigned>(name.substr(1));
    if (depth && *depth >= 1 && *depth <= kMaxDepth) return mcfa(*depth);
  }
  constexpr std::string_view kHash = "hash:";
  if (name.starts_with(kHash)) {
    name.remove_prefix(kHash.size());
    const auto colon = name.find(':');
    if (colon == std::string_view::npos) return std::nullopt;
    const auto cells = parse_whole<std::uint32_t>(name.substr(0, colon));
    const auto seed = parse_whole<std::uint64_t>(name.substr(colon + 1));
    if (cells && seed && *cells > 0) return hash(*cells, *seed);
  }
  return std::nullopt;
}

std::string Allocator::name() const {
  switch (kind_) {
    case Kind::kFresh: return "fresh";
    case Kind::kFlat: return fmt::format("m{}", depth_);
    case Kind::kSingle: return "single";
    case Kind::kHash: return fmt::format("hash:{}:{}", cells_, seed_);
    default: return fmt::format("{}cfa", depth_);
  }
}

Slot Allocator::place(Slot wanted) const {
  if (!merges_slots()) return wanted;
  const std::uint64_t hashed = mix(seed_, static_cast<std::uint64_t>(wanted.role), wanted.owner,
                                   wanted.index, bit(wanted.type), wanted.part);
  // Meta-continuations have a table of their own (§4.4.2).
  return {.owner = static_cast<std::uint32_t>(hashed % cells_),
          .part = wanted.role == Slot::Role::kPrompt};
}

}  // namespace aam
