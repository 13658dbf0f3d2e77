// A domain that is a command. It reads one JSON array a line, and answers each with one line.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <functional>
#include <memory>

#include "aam/oracle/domains/domain.hpp"
#include "aam/oracle/outside/tool.hpp"

namespace aam::domains {

// The process starts at the first request, and again after it has misbehaved. Whatever asks may
// also throw outside::CannotRun, or LimitReached at a Deadline.
class CommandDomain final : public Domain {
 public:
  explicit CommandDomain(outside::Tool tool);

  const Description& description() override;
  void answer(std::span<const Request> requests, std::span<Answer> answers) override;
  std::string show(Element element) const override { return texts_[element]; }
  void forget_elements() override;
  bool is_remote() const override { return true; }

 private:
  // Sends the lines, and hands over each answer as it comes. `take` may throw InputError.
  void exchange(std::string_view lines, const std::function<void(std::string_view)>& take);
  void start();
  void write_request(const Request& request, std::string& lines) const;
  Answer read_answer(Operation operation, std::string_view line);
  Element element_of(std::string_view text);

  outside::Tool tool_;
  std::unique_ptr<outside::Server> server_;
  std::size_t batch_size_ = 1;
  std::optional<Description> description_;
  std::deque<std::string> texts_;  // by element, just as the domain wrote them
  absl::flat_hash_map<std::string_view, Element> elements_;
};

}  // namespace aam::domains
