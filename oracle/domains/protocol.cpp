#include "aam/oracle/domains/protocol.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/outside/json_input.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::domains {
namespace {

std::string_view without_blanks(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

[[noreturn]] void refuse_answer(std::string_view why) { throw InputError({}, {}, why); }

// Of the first comma that is in no string and no brackets.
std::size_t outer_comma(std::string_view text) {
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') is_in_string = !is_in_string;
    if (is_in_string && c == '\\') ++i;
    if (is_in_string) continue;
    if (c == '[' || c == '{') ++depth;
    if (c == ']' || c == '}') --depth;
    if (c == ',' && depth == 0) return i;
  }
  return std::string_view::npos;
}

Description read_description(std::string_view line) {
  const Source source = decode_source("answer", line);
  const outside::JsonInput json(source);
  if (const auto format = json.find("format"); format && format->number() != 1)
    format->refuse(fmt::format("is {}, and this aam reads format 1", format->number()));
  const auto values = ValueType::named(json["values"].text());
  if (!values) json["values"].refuse("should be integer, s1 to s64, or u1 to u64");
  Description description{*values};
  const auto listed = json.find("operations");
  for (const outside::JsonInput& name : listed ? listed->items() : decltype(listed->items())()) {
    const auto operation = operation_named(name.text());
    if (operation && !is_required(*operation)) description.offered.insert(*operation);
    if (!operation && name.text() != "describe") description.unknown.push_back(name.text());
  }
  return description;
}

// The line with that index, for a message.
std::string nth_line(std::string_view lines, std::size_t index) {
  for (; index > 0; --index) lines.remove_prefix(lines.find('\n') + 1);
  return oracle::printable(lines.substr(0, lines.find('\n')));
}

}  // namespace

CommandDomain::CommandDomain(outside::Tool tool) : tool_(std::move(tool)) {}

void CommandDomain::exchange(std::string_view lines,
                             const std::function<void(std::string_view)>& take) {
  const auto count = static_cast<std::size_t>(std::ranges::count(lines, '\n'));
  std::size_t answered = 0;
  const auto nonsense = [&](std::string_view text, std::string_view why) {
    return Misbehaviour(
        outside::kNonsense,
        fmt::format("{} printed nonsense: {}\n  request: {}\n  answer:  {}", tool_.name, why,
                    nth_line(lines, std::min(answered, count - 1)), oracle::printable(text)));
  };
  std::size_t taken = 0;
  std::size_t searched = 0;
  const auto take_lines = [&](std::string_view out) {
    for (std::size_t end = out.find('\n', searched); answered < count && end != std::string::npos;
         end = out.find('\n', taken)) {
      const std::string_view line = without_blanks(out.substr(taken, end - taken));
      try {
        take(line);
      } catch (const InputError& error) {
        throw nonsense(line, error.cause);
      }
      taken = end + 1;
      ++answered;
    }
    searched = out.size();
    if (answered == count && taken < out.size())
      throw nonsense(out.substr(taken), "it gave more lines than there were requests");
    return answered == count;
  };
  // The process is kept only if all goes well.
  std::unique_ptr<outside::Server> server = std::move(server_);
  outside::Finished finished = server->exchange(lines, tool_.limits, take_lines);
  if (server->is_alive()) {
    server_ = std::move(server);
    return;
  }
  finished.out.erase(0, taken);
  const auto bad = tool_.misbehaviour(finished);
  const bool may_be_buffered = bad && bad->symptom == outside::kHang && !description_;
  throw Misbehaviour(
      bad ? bad->symptom : outside::kNonsense,
      fmt::format("{}{}\n  request: {}",
                  bad ? bad->detail : tool_.name + " exited, where an answer was due",
                  may_be_buffered ? "; does it end each answer with a line break, and flush?" : "",
                  nth_line(lines, answered)));
}

void CommandDomain::start() {
  server_ = std::make_unique<outside::Server>(tool_.command.words());
  exchange("[\"describe\"]\n", [&](std::string_view line) {
    Description description = read_description(line);
    if (!description_) description_ = std::move(description);
  });
}

const Description& CommandDomain::description() {
  if (!description_) start();
  return *description_;
}

void CommandDomain::write_request(const Request& request, std::string& lines) const {
  lines.append("[\"").append(name_of(request.operation)).append("\"");
  if (request.operation == Operation::kOf)
    fmt::format_to(std::back_inserter(lines), ",\"{}\"", request.value);
  if (arity(request.operation) > 0) lines.append(",").append(texts_[request.left]);
  if (arity(request.operation) > 1) lines.append(",").append(texts_[request.right]);
  lines.append("]\n");
}

Element CommandDomain::element_of(std::string_view text) {
  if (const auto found = elements_.find(text); found != elements_.end()) return found->second;
  if (!outside::is_json(text)) refuse_answer("an element should be one JSON value on one line");
  const auto element = static_cast<Element>(texts_.size());
  return elements_[texts_.emplace_back(text)] = element;
}

Answer CommandDomain::read_answer(Operation operation, std::string_view line) {
  if (operation == Operation::kLeq) {
    if (line != "true" && line != "false") refuse_answer("leq should give true or false");
    return line == "true" ? Answer{1, 1} : Answer{0, 0};
  }
  if (!is_assume(operation)) {
    const Element element = element_of(line);
    return {element, element};
  }
  const bool is_array = line.starts_with('[') && line.ends_with(']');
  const std::string_view both = is_array ? line.substr(1, line.size() - 2) : "";
  const std::size_t comma = outer_comma(both);
  if (comma == std::string::npos || outer_comma(both.substr(comma + 1)) != std::string::npos)
    refuse_answer("assume should give an array of two elements");
  return {element_of(without_blanks(both.substr(0, comma))),
          element_of(without_blanks(both.substr(comma + 1)))};
}

// The time limit is for a whole batch, so batches are kept to a small share of it.
void CommandDomain::answer(std::span<const Request> requests, std::span<Answer> answers) {
  constexpr std::size_t kLargestBatch = 4096;
  if (!server_) start();
  for (std::size_t next = 0; next < requests.size();) {
    Deadline::check();
    const std::size_t count = std::min(batch_size_, requests.size() - next);
    std::string lines;
    for (const Request& request : requests.subspan(next, count)) write_request(request, lines);
    const Stopwatch stopwatch;
    exchange(lines, [&](std::string_view line) {
      answers[next] = read_answer(requests[next].operation, line);
      ++next;
    });
    if (stopwatch.seconds() > tool_.limits.seconds / 20) {
      batch_size_ = std::max<std::size_t>(count / 2, 1);
    } else if (count == batch_size_) {
      batch_size_ = std::min(2 * count, kLargestBatch);
    }
  }
}

void CommandDomain::forget_elements() {
  elements_.clear();
  texts_.clear();
}

}  // namespace aam::domains
