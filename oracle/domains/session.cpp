#include "aam/oracle/domains/session.hpp"

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::domains {
namespace {

constexpr Answer kNoAnswer = {kPending, kPending};

// A session is reset long before it has 2^28 elements.
std::uint64_t key_of(Operation operation, Element left, Element right) {
  return static_cast<std::uint64_t>(operation) << 56U | std::uint64_t{left} << 28U | right;
}

std::pair<std::uint64_t, std::uint64_t> key_of(Integer value) {
  return {static_cast<std::uint64_t>(value >> 64U), static_cast<std::uint64_t>(value)};
}

}  // namespace

Element Session::of(Integer value) {
  const auto [entry, is_new] = elements_of_.try_emplace(key_of(value), kNoAnswer);
  const Element element = is_new ? queue({.value = value}).left : entry->second.left;
  if (element == kPending) ++stand_ins_;
  return element;
}

Answer Session::ask(Operation operation, Element left, Element right) {
  if (left == kPending || right == kPending) return kNoAnswer;
  const auto [entry, is_new] = answers_.try_emplace(key_of(operation, left, right), kNoAnswer);
  const Answer answer = is_new ? queue({operation, left, right}) : entry->second;
  if (answer.left == kPending) ++stand_ins_;
  return answer;
}

Element Session::evaluate(const Term& term) {
  if (term.operation == Operation::kOf) return of(term.value);
  const Element left = term.parts.empty() ? 0 : evaluate(term.parts[0]);
  const Element right = term.parts.size() < 2 ? 0 : evaluate(term.parts[1]);
  const Answer answer = ask(term.operation, left, right);
  return term.is_right ? answer.right : answer.left;
}

Answer& Session::slot_of(const Request& request) {
  return request.operation == Operation::kOf
             ? elements_of_[key_of(request.value)]
             : answers_[key_of(request.operation, request.left, request.right)];
}

Answer Session::queue(const Request& request) {
  queued_.push_back(request);
  if (is_batched_) return kNoAnswer;
  send();
  return received_[0];
}

void Session::send() {
  if (queued_.empty()) return;
  received_.resize(queued_.size());
  try {
    domain_.answer(queued_, received_);
  } catch (const LimitReached&) {
    reset();
    throw;
  }
  for (std::size_t i = 0; i < queued_.size(); ++i) {
    slot_of(queued_[i]) = received_[i];
    if (queued_[i].operation == Operation::kLeq) continue;
    // A domain numbers its elements in the order in which it first gives them.
    if (received_[i].left == origins_.size()) origins_.push_back({queued_[i], false});
    if (received_[i].right == origins_.size()) origins_.push_back({queued_[i], true});
  }
  effort.requests += queued_.size();
  ++effort.round_trips;
  queued_.clear();
}

Term Session::term_of(const Origin& origin) const {
  const auto& [operation, left, right, value] = origin.request;
  Term term{.operation = operation, .value = value, .is_right = origin.is_right};
  if (arity(operation) > 0) term.parts.push_back(term_of(left));
  if (arity(operation) > 1) term.parts.push_back(term_of(right));
  return term;
}

Term Session::term_of(Element element) const { return term_of(origins_.at(element)); }

std::string Session::show(Element element) const {
  const std::string text = domain_.show(element);
  return text.empty() ? to_string(term_of(element)) : oracle::printable(text);
}

std::optional<Term> Session::last_request() const {
  if (queued_.empty()) return std::nullopt;
  return term_of({queued_[0], false});
}

void Session::reset(bool may_batch) {
  is_batched_ = may_batch && domain_.is_remote();
  answers_.clear();
  elements_of_.clear();
  origins_.clear();
  queued_.clear();
  domain_.forget_elements();
}

}  // namespace aam::domains
