// A machine under test runs in our own process, so its crash or its endless loop would end the
// campaign with no case to show. A vigil catches the thread in which that happens.
#pragma once

#include <functional>
#include <memory>

#include "aam/properties/engine/case_file.hpp"

namespace aam::properties {

// There may be one at a time. It leaves alone any signal that already has a handler.
class Vigil {
 public:
  // Is called on a thread of its own. The judge's thread is lost, and what it shared may be broken,
  // so this is to report what it can and end the process.
  using Alarm = std::function<void(Counterexample)>;

  // A judge hangs once it has used so many seconds of CPU without a look at its budget.
  Vigil(double hang_seconds, Alarm alarm);
  Vigil(const Vigil&) = delete;
  Vigil& operator=(const Vigil&) = delete;
  ~Vigil();

  // While this lives, its thread is writing or judging that case. The innermost one counts. It does
  // nothing if there is no vigil.
  class Watch {
   public:
    Watch(const Property& property, const Allocator& allocator, std::function<std::string()> text);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

   private:
    friend class Vigil;
    struct Entry;
    std::unique_ptr<Entry> entry_;
  };

  // Whether `work` dies of a signal, in a copy of the process that is given a second.
  static bool crashes(const std::function<void()>& work);
  // Runs `work` under a vigil, in a copy of the process. Gives its crash, its hang, or the failure
  // that it returns.
  static std::optional<oracle::Verdict> fate_of(
      const Property& property, const std::function<std::optional<oracle::Verdict>()>& work);

  static constexpr double kSecondsToHang = 15;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace aam::properties
