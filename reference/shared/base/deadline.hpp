// A moment at which all the runs of a thread stop, whatever their own limits allow.
#pragma once

#include <functional>
#include <string>

#include "aam/reference/shared/base/error.hpp"

namespace aam {

// While this lives, every Budget that its thread spends from throws LimitReached, for lack of time,
// once `is_due` gives true. So does the expander. Deadlines nest, and the earliest counts.
class Deadline {
 public:
  // `is_due` is called often, and must not go back to false. `reason` is the message.
  explicit Deadline(std::function<bool()> is_due, std::string reason = "stopped before the end");
  // So many seconds from now, as --timeout asks. Never, if that is zero.
  static Deadline after(double timeout_seconds);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

  // For work that has no Budget. These are about the deadlines of the calling thread.
  static bool has_passed() { return first_passed() != nullptr; }
  static void check();

 private:
  friend void with_deep_stack(const std::function<void()>& work);

  static const Deadline* first_passed();
  static const Deadline*& innermost();

  std::function<bool()> is_due_;
  std::string reason_;
  const Deadline* outer_;
};

LimitReached out_of_time(double timeout_seconds);

}  // namespace aam
