#include "aam/reference/pushdown/views.hpp"

namespace aam::reference::pushdown {

Term StackViewer::operator()(const Kont& kont) {
  const auto marked = [&](Term term, Marks marks) {
    return marks == Marks{}
               ? term
               : terms.make(Head::kMarked, (std::uint64_t{marks.granted} << 32U) | marks.denied,
                            {term});
  };
  Term term = kont.tail ? contexts_.term(terms, *kont.tail, kont.tail->closure.expr)
                        : marked(terms.make(Head::kHalt), kont.bottom);
  for (const Frame& frame : kont.frames)
    term = marked(terms.make(head_of(frame.side), frame.call, {(*this)(frame.closure), term}),
                  frame.marks);
  return term;
}

Term StackViewer::operator()(const Context& context) {
  return lambda::view_focus(terms, (*this)(context.control), (*this)(context.kont), context.time);
}

Changes StackViewer::entries(const Tables& tables, const Context& /*context*/) {
  Changes all;
  for (const auto& [entry, konts] : tables.konts) {
    for (const Kont& kont : konts)
      all.push_back({contexts_.term(terms, entry, entry.closure.expr), (*this)(kont)});
  }
  std::ranges::sort(all);
  return all;
}

Term DelimitedViewer::entry(const delimited::Entry& shown) {
  return contexts_.term(terms, shown,
                        std::visit([](const auto& either) { return either.closure.expr; }, shown));
}

Term DelimitedViewer::operator()(const delimited::Control& control) {
  const auto* captured = std::get_if<delimited::Captured>(&control);
  if (captured == nullptr) return view_closure(terms, std::get<Closure>(control));
  return terms.make(Head::kContinuation, captured->site, {(*this)(kont_of(*captured))});
}

Term DelimitedViewer::operator()(const delimited::Kont& kont) {
  const Term tail = kont.tail ? entry(*kont.tail) : terms.make(Head::kHalt);
  return kont.frame ? terms.make(head_of(kont.frame->side), kont.frame->call,
                                 {(*this)(kont.frame->held), tail})
                    : tail;
}

Term DelimitedViewer::operator()(const delimited::Meta& meta) {
  return meta ? contexts_.term(terms, *meta, delimited::Semantics::atom_of(meta->control).id)
              : terms.make(Head::kHalt);
}

Term DelimitedViewer::operator()(const delimited::Context& context) {
  return terms.make(
      Head::kUnder, 0,
      {lambda::view_focus(terms, (*this)(context.control), (*this)(context.kont), context.time),
       (*this)(context.meta)});
}

Changes DelimitedViewer::entries(const delimited::Tables& tables,
                                 const delimited::Context& context) {
  Changes all;
  for (const auto& [exact, konts] : tables.konts) {
    for (const delimited::Kont& kont : konts) all.push_back({entry(exact), (*this)(kont)});
    for (const auto& [address, stores] : context.closures) {
      const delimited::Approximate approximate{exact.closure, exact.time, address};
      if (stores.contains(exact.store) &&
          interpret(approximate, context.closures, tables).contains(exact))
        all.push_back({entry(approximate), entry(exact)});
    }
  }
  for (const auto& [prompt, saved] : tables.metas) {
    for (const auto& [kont, outer] : saved)
      all.push_back({(*this)(delimited::Meta(prompt)),
                     terms.make(Head::kPrompt, 0, {(*this)(kont), (*this)(outer)})});
  }
  std::ranges::sort(all);
  return all;
}

}  // namespace aam::reference::pushdown
