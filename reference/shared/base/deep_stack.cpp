#include "aam/reference/shared/base/deep_stack.hpp"

#include <pthread.h>

#include <cstddef>
#include <exception>

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"

namespace aam {
namespace {

// Only the pages that are touched take memory.
constexpr std::size_t kStackBytes = std::size_t{128} << 20U;

thread_local bool is_on_deep_stack = false;

struct Job {
  const std::function<void()>& work;
  std::exception_ptr thrown;
};

void* run_job(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  is_on_deep_stack = true;
  try {
    job.work();
  } catch (...) {
    job.thrown = std::current_exception();
  }
  return nullptr;
}

}  // namespace

void with_deep_stack(const std::function<void()>& work) {
  if (is_on_deep_stack) return work();
  // The new thread stands in for this one, which waits.
  const std::function<void()> in_our_place = [&, deadline = Deadline::innermost(),
                                              budget = LengthyWork::current] {
    Deadline::innermost() = deadline;
    LengthyWork::current = budget;
    work();
  };
  Job job{in_our_place, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, run_job, &job);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw LimitReached("the system has no room for a 128 MB stack");
  pthread_join(thread, nullptr);
  if (job.thrown) std::rethrow_exception(job.thrown);
}

}  // namespace aam
