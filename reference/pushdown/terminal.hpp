// §4.3: the states at which a relation stops, from a first one. This is how a metafunction that
// recurs down the stack is run when the stack is a graph.
#pragma once

#include <set>

namespace aam::reference::pushdown {

template <typename State, typename Post>
std::set<State> terminal(const Post& post, const State& start) {
  std::set<State> seen;
  std::set<State> ends;
  for (std::set<State> frontier = {start}; !frontier.empty();) {
    seen.insert(frontier.begin(), frontier.end());
    std::set<State> next;
    for (const State& state : frontier) {
      const std::set<State> successors = post(state);
      if (successors.empty()) ends.insert(state);
      for (const State& successor : successors) {
        if (!seen.contains(successor)) next.insert(successor);
      }
    }
    frontier = std::move(next);
  }
  return ends;
}

}  // namespace aam::reference::pushdown
