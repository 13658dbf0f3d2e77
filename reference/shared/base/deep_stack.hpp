// Room to recurse over the deepest input that the limits allow.
#pragma once

#include <functional>

namespace aam {

// Runs `work` on a large stack, whatever the caller's is, and passes on what it throws.
void with_deep_stack(const std::function<void()>& work);

}  // namespace aam
