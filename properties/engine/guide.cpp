#include "aam/properties/engine/guide.hpp"

#include <algorithm>
#include <bit>

#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {

KeptInput varied(std::span<const KeptInput> kept, Random& random) {
  // What was kept lately has been varied least.
  KeptInput input = kept[std::max(random.below(kept.size()), random.below(kept.size()))];
  std::string& bytes = input.choices;
  for (int edits = 1 << random.between(0, 3); edits > 0 && !bytes.empty(); --edits) {
    const std::size_t at = random.below(bytes.size());
    const std::size_t length = 1 + random.below(std::size_t{1} << random.between(0, 6));
    const std::string& other = random.pick(kept).choices;
    switch (random.below(8)) {
      case 0: bytes.erase(at, length); break;
      case 1: bytes.insert(at, other, random.below(other.size() + 1), length); break;
      case 2: bytes.resize(std::max(at, random.below(bytes.size()))); break;
      default: bytes[at] = static_cast<char>(random.below(256));
    }
  }
  return input;
}

std::vector<Feature> features_of(const oracle::Exercised& exercised) {
  const std::uint64_t size = mix(std::bit_width(exercised.steps), exercised.merged ? 1U : 0U);
  std::vector found = {static_cast<Feature>(size % kFeatureCount)};
  for (const auto& [machine, rules] : exercised.fired) {
    for (const Rule rule : members(rules))
      found.push_back(
          static_cast<Feature>(mix(mix_text(size, machine->name), bit(rule)) % kFeatureCount));
  }
  return found;
}

bool SeenFeatures::add(std::span<const Feature> features) {
  seen_.resize(kFeatureCount);
  bool is_new = false;
  for (const Feature feature : features) {
    is_new |= !seen_[feature];
    seen_[feature] = true;
  }
  return is_new;
}

}  // namespace aam::properties
