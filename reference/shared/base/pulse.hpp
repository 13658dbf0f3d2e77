// Lets one thread tell whether another is slow or has hung.
#pragma once

#include <atomic>
#include <cstdint>

namespace aam {

// Goes up whenever its thread makes a Budget, or has one look at the clock.
inline thread_local std::atomic<std::uint64_t> thread_pulse = 0;

}  // namespace aam
