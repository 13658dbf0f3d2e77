#include "aam/optimized/contracts/path_recorder.hpp"

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/contracts/temporal_term.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::contracts {

using limp::Scalar;

std::string_view head_of(const limp::fast::TermHeap& heap, limp::fast::Id term) {
  const auto& variants = machine_spec().variants;
  // The call of a metafunction is a term too, with a head that comes after those of the variants.
  if (!heap.is(term, limp::Kind::kVariant) || heap[term].head >= variants.size()) return "";
  return variants[heap[term].head].name;
}

std::string_view PathRecorder::head_of(Id term) const { return contracts::head_of(heap_, term); }

void PathRecorder::add_watchers(const limp::fast::Point& point, std::set<std::size_t>& sites) {
  point_ = &point;
  if (head_of(point.term) != "send") return;
  for (Id monitors : heap_.members(contents(heap_.part(heap_.part(point.term, 2), 0)))) {
    for (; head_of(monitors) == "watched"; monitors = heap_.part(monitors, 2))
      sites.insert(site(heap_.part(monitors, 0)));
  }
}

auto PathRecorder::contents(Id address) const -> Id {
  return point_->cells.find(heap_.part(address, 0))->contents;
}

// What is past the first so many pairs, or is not known exactly, is shown as "...".
Data PathRecorder::data(Id value, int& room) {
  if (heap_.is(value, limp::Kind::kScalar)) return atom_of(heap_.scalar(value));
  const std::string_view head = head_of(value);
  if (head == "null" || head == "void") return {.text = head == "null" ? "'()" : "(void)"};
  if (head.empty() || (head == "pair" && --room < 0)) return {.text = "..."};
  if (head == "pair") {
    Data pair{Data::Kind::kCons};
    for (const Id address : heap_.parts(value)) pair.parts.push_back(data(contents(address), room));
    return pair;
  }
  Data function{Data::Kind::kFunction, "",
                functions_.try_emplace(value, functions_.size() + 1).first->second};
  const Id code = head == "proc" ? heap_.members(contents(heap_.part(value, 0)))[0] : value;
  if (head_of(code) == "guarded") function.text = heap_.scalar(heap_.part(code, 3)).text;
  return function;
}

Data PathRecorder::data(Id value) {
  int room = 100;
  return data(value, room);
}

void PathRecorder::display(Id value, int depth) {
  std::string& output = path_.output;
  if (output.size() > kMaxOutputBytes) throw LimitReached("the output is too long");
  limp::check_shape(static_cast<std::uint64_t>(depth), 0);
  const std::string_view head = head_of(value);
  if (heap_.is(value, limp::Kind::kScalar)) {
    const Scalar& scalar = heap_.scalar(value);
    output += scalar.external >= Scalar::kSymbol ? scalar.text : atom_of(scalar).text;
  } else if (head == "pair") {
    for (char before = '('; head_of(value) == "pair"; before = ' ') {
      output += before;
      display(contents(heap_.part(value, 0)), depth + 1);
      value = contents(heap_.part(value, 1));
    }
    if (head_of(value) != "null") {
      output += " . ";
      display(value, depth);
    }
    output += ')';
  } else {
    output += head == "null"
                  ? "()"
                  : "#<" + std::string(head == "proc" || head == "op" ? "procedure" : head) + ">";
  }
}

void PathRecorder::record(const limp::fast::Point& point) {
  point_ = &point;
  const std::string_view head = head_of(point.term);
  const auto part = [&](std::size_t index) { return heap_.part(point.term, index); };
  if (head == "send") {
    Data event{head_of(part(3)) == "call" ? Data::Kind::kCall : Data::Kind::kReturn};
    for (Id rest = heap_.part(part(3), 0); head_of(rest) == "more"; rest = heap_.part(rest, 1))
      event.parts.push_back(data(heap_.part(rest, 0)));
    path_.events.push_back({std::move(event), heap_.scalar(part(1)).text,
                            timelines_.try_emplace(part(2), timelines_.size() + 1).first->second,
                            site(part(0))});
  } else if (is_blame(point.term)) {
    using enum Blame::Kind;
    const Blame::Kind structural = head == "blame" ? kValue : kArity;
    path_.blame = {head == "temporal-blame" ? kTemporal : structural, heap_.scalar(part(1)).text,
                   site(part(0)), site(part(2))};
    if (path_.blame->kind != kTemporal) path_.blame->value = data(part(3));
  } else if (head == "print" && prints) {
    display(part(0), 0);
  } else if (head == "wrong") {
    path_.error = {site(part(0)), heap_.scalar(part(1)).text};
  } else if (head == "done") {
    path_.value = data(part(0));
  }
}

}  // namespace aam::contracts
