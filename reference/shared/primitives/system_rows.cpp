// The system interface of R7RS §6.14. A program sees only what its Host shows it.
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam {
namespace {

using namespace types;

constexpr std::int64_t kJiffiesPerSecond = 1'000'000;

template <typename Items, typename Make>
Datum list_of(ConcreteCall& call, const Items& items, const Make& make) {
  std::vector<Datum> elements;
  for (const auto& item : items) elements.push_back(make(item));
  return call.heap().list(elements, call.site);
}

template <Types Elements>
void some_list(AbstractCall& call) {
  call.give(make_long_list(call, call.any(Elements), call.any(kNull)));
}

constexpr Primitive kSystemRows[] = {
    on_a_file(observing(
        {"file-exists?", takes(kString),
         [](ConcreteCall& c) { return Datum::boolean(c.world.file_exists(display(c[0]))); },
         yields<kBoolean>})),
    on_a_file(observing({"delete-file", takes(kString),
                         [](ConcreteCall& c) {
                           c.world.delete_file(display(c[0]));
                           return Datum();
                         },
                         yields<kVoid, ErrorKind::kInputOutput>})),
    observing({"current-second", takes(),
               [](ConcreteCall& c) { return c.heap().flonum(c.world.seconds()); }, yields<kFloat>}),
    observing({"current-jiffy", takes(),
               [](ConcreteCall& c) {
                 return Datum::fixnum(
                     static_cast<std::int64_t>(c.world.seconds() * kJiffiesPerSecond));
               },
               yields<kInteger>}),
    {"jiffies-per-second", takes(), [](ConcreteCall&) { return Datum::fixnum(kJiffiesPerSecond); },
     yields<kInteger>},
    {"features", takes(), [](ConcreteCall& c) { return list_of(c, kFeatures, Datum::symbol); },
     some_list<kSymbol>},
    observing({"command-line", takes(),
               [](ConcreteCall& c) {
                 return list_of(c, c.world.host().command_line,
                                [&](const std::string& word) { return c.heap().string(word); });
               },
               some_list<kString>}),
    observing({"get-environment-variable", takes(kString),
               [](ConcreteCall& c) {
                 const auto& all = c.world.host().environment;
                 const auto found = all.find(display(c[0]));
                 return found == all.end() ? Datum::boolean(false) : c.heap().string(found->second);
               },
               yields<kString | kFalse>}),
    observing({"get-environment-variables", takes(),
               [](ConcreteCall& c) {
                 return list_of(c, c.world.host().environment, [&](const auto& entry) {
                   return c.heap().cons(c.heap().string(entry.first), c.heap().string(entry.second),
                                        c.site);
                 });
               },
               [](AbstractCall& c) {
                 const Flow entry = c.make(kPairShape, 1);
                 c.store(entry, {Type::kPair}, c.any(kString));
                 c.give(make_long_list(c, entry, c.any(kNull)));
                 yields<kNull>(c);
               }}),
};

}  // namespace

Rows system_rows() { return kSystemRows; }

}  // namespace aam
