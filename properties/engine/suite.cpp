#include "aam/properties/engine/suite.hpp"

#include <algorithm>
#include <set>

#include "aam/properties/core/registry.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {

namespace {

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverlength-strings"
constexpr std::pair<const char*, const char*> kSuiteFile[] = {
#include "suite.inc"
};
#pragma GCC diagnostic pop
constexpr std::string_view kCaseStart = ";; aam-case ";
constexpr int kHeaderLines = 3;

}  // namespace

const std::vector<Counterexample>& distilled_suite() {
  static const auto kAll = [] {
    std::vector<Counterexample> all;
    const std::string_view text = kSuiteFile[0].second;
    for (std::size_t start = text.find(kCaseStart); start != std::string::npos;) {
      std::size_t body = start;
      for (int line = 0; line < kHeaderLines; ++line) body = text.find('\n', body) + 1;
      all.push_back(
          read_case_header({"suite", std::string(text.substr(start, body - start))}).value());
      start = text.find(kCaseStart, body);
      all.back().program = text.substr(body, start - body);
    }
    return all;
  }();
  return kAll;
}

void Distiller::add(const std::string& family, const Counterexample& input,
                    std::span<const Feature> features) {
  // A branch counts once for each family, however often it runs.
  const std::uint64_t of_family = mix_text(0, family);
  const auto candidate = std::make_shared<Candidate>(Candidate{input, {}});
  for (const Feature feature : features)
    candidate->keys.push_back(mix(of_family, block_of(feature)));
  for (const std::uint64_t key : candidate->keys) {
    auto& best = smallest_[key];
    if (!best || input.program.size() < best->input.program.size()) best = candidate;
  }
}

std::string Distiller::suite(std::size_t most_bytes) const {
  // The largest go first, since each is the only way to some branch, and covers many others.
  std::set<const Candidate*> unique;
  for (const auto& [key, best] : smallest_) unique.insert(best.get());
  std::vector all(unique.begin(), unique.end());
  std::ranges::sort(all, std::greater(), [](const Candidate* one) {
    return std::pair(one->input.program.size(), std::string_view(one->input.program));
  });
  std::set<std::uint64_t> covered;
  std::erase_if(all, [&](const Candidate* one) {
    const std::size_t before = covered.size();
    covered.insert(one->keys.begin(), one->keys.end());
    return covered.size() == before;
  });
  std::string text;
  std::ranges::reverse(all);
  for (const Candidate* one : all) {
    const std::string entry = case_file_text(one->input);
    if (text.size() + entry.size() <= most_bytes) text += entry;
  }
  return text;
}

}  // namespace aam::properties
