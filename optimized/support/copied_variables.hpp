// FlatClosures, with each lambda searched only once.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <vector>

#include "aam/reference/shared/machine/flat_closures.hpp"

namespace aam::optimized {

class CopiedVariables : public FlatClosures {
 public:
  using FlatClosures::FlatClosures;

  std::span<const VariableId> of(Label lambda) {
    const auto [entry, is_new] = known_.try_emplace(lambda);
    if (is_new) entry->second = copied_by(lambda);
    return entry->second;
  }

 private:
  absl::flat_hash_map<Label, std::vector<VariableId>> known_;
};

}  // namespace aam::optimized
