// The few features that one generated case is made of.
//
// A case that leaves most of a language out is small, and meets what it has in more combinations
// (Groce and others, Swarm Testing, 2012).
#pragma once

#include <algorithm>
#include <bit>
#include <bitset>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

// `Feature` is an enumeration that ends with kCore, which every case has.
template <typename Feature>
class FeatureMix {
 public:
  static constexpr auto kCount = static_cast<std::size_t>(Feature::kCore);
  // In each round of so many cases, every two features are together at least once.
  static constexpr std::uint64_t kRound = kCount * (kCount / 2);
  static constexpr int kMostGrowth = 3;

  // The first round has just its pairs. In later ones, some cases add features and depth.
  static int growth_at(std::uint64_t index, Random& random) {
    const int most = std::min(kMostGrowth, static_cast<int>(std::bit_width(index / kRound)));
    return random.percent(50) ? 0 : random.between(0, most);
  }

  FeatureMix(std::uint64_t index, int growth, Random& random) : growth_(growth) {
    const std::uint64_t distance = 1 + index % kRound / kCount;
    chosen_.set(index % kCount).set((index + distance) % kCount).set(kCount);
    for (int count = 0; count < growth; ++count) chosen_.set(random.below(kCount));
    wanted_ = chosen_;
    wanted_.reset(kCount);
  }

  int growth() const { return growth_; }
  bool has(Feature feature) const { return chosen_[static_cast<std::size_t>(feature)]; }
  // The case may use it, and need not.
  void allow(Feature feature) { chosen_.set(static_cast<std::size_t>(feature)); }
  void forbid(Feature feature) {
    chosen_.reset(static_cast<std::size_t>(feature));
    wanted_.reset(static_cast<std::size_t>(feature));
  }

  void note_written(Feature feature) { wanted_.reset(static_cast<std::size_t>(feature)); }
  bool still_wants(Feature feature) const { return wanted_[static_cast<std::size_t>(feature)]; }
  bool is_all_written() const { return wanted_.none(); }

 private:
  int growth_;
  std::bitset<kCount + 1> chosen_;
  std::bitset<kCount + 1> wanted_;
};

// The ways to write one place of a case. That of a feature which is not yet written is the
// likeliest.
template <typename Feature>
class Alternatives {
 public:
  explicit Alternatives(FeatureMix<Feature>& mix) : mix_(mix) {}

  void offer(Feature feature, std::function<std::string()> write) {
    constexpr std::size_t kWeightOfWanted = 8;
    if (!mix_.has(feature)) return;
    total_ += mix_.still_wants(feature) ? kWeightOfWanted : feature == Feature::kCore ? 1 : 2;
    all_.push_back({feature, total_, std::move(write)});
  }

  bool empty() const { return all_.empty(); }

  std::string write_one(Random& random) {
    const std::size_t drawn = random.below(total_);
    const Offer* taken = all_.data();
    while (taken->end <= drawn) ++taken;
    mix_.note_written(taken->feature);
    return taken->write();
  }

 private:
  struct Offer {
    Feature feature;
    std::size_t end;  // the sum of the weights, as far as its own
    std::function<std::string()> write;
  };

  FeatureMix<Feature>& mix_;
  std::vector<Offer> all_;
  std::size_t total_ = 0;
};

}  // namespace aam::properties
