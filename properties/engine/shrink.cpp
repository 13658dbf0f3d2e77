#include "aam/properties/engine/shrink.hpp"

#include <set>

namespace aam::properties {

std::string shrink(const rc::Shrinkable<std::string>& program,
                   const std::function<bool(const std::string&)>& fails,
                   const std::function<bool()>& must_stop, const Sieve& sieve) {
  const auto goes_on = [&] { return !must_stop || !must_stop(); };
  // Many edits come to the same text, and to judge one may be to start a slow tool.
  std::set<std::string> tried;
  std::string smallest = program.value();
  for (auto edits = program.shrinks(); goes_on();) {
    std::vector<rc::Shrinkable<std::string>> next;
    std::vector<std::string> texts;
    while (next.size() < (sieve ? 24 : 1)) {
      auto edit = edits.next();
      if (!edit) break;
      if (tried.contains(edit->value())) continue;
      texts.push_back(edit->value());
      next.push_back(std::move(*edit));
    }
    if (next.empty()) break;
    const std::vector<bool> is_cleared = sieve ? sieve(texts) : std::vector<bool>(1);
    for (std::size_t i = 0; i < next.size() && goes_on(); ++i) {
      if (!tried.insert(texts[i]).second || is_cleared[i] || !fails(texts[i])) continue;
      smallest = texts[i];
      edits = next[i].shrinks();
      break;
    }
  }
  return smallest;
}

}  // namespace aam::properties
