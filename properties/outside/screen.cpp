#include "aam/properties/outside/screen.hpp"

#include <deque>

#include "aam/properties/outside/portable.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

struct Screen::Candidate {
  Candidate(const std::string& text, const oracle::Budgets& budgets,
            std::optional<oracle::Verdict>& result)
      : subject(parse(text), budgets), portable(subject), verdict(result) {}

  oracle::Subject subject;
  Portable portable;
  std::optional<oracle::Verdict>& verdict;
};

class Screen::Batch {
 public:
  Batch(const Screen& screen, std::size_t size, bool is_search)
      : screen_(screen), runs_left_(8 + size / 4), is_search_(is_search) {}

  void run(std::span<Candidate* const> some) {
    if (some.size() < 2 || runs_left_ == 0) return;
    --runs_left_;
    const outside::Finished finished = run_together(some);
    const std::string end = std::string(kEndOfProgram) + '\n';
    std::size_t done = 0;
    std::string_view rest = finished.out;
    for (std::size_t at = 0; done < some.size() && (at = rest.find(end)) != std::string::npos;
         ++done) {
      if (agrees(some[done]->portable, rest.substr(0, at + end.size())))
        some[done]->verdict = oracle::Verdict::pass();
      rest.remove_prefix(at + end.size());
    }
    // Nothing says whose fault a bad ending is, so then one program is left to be run alone.
    if (done == some.size() && !(finished.succeeded() && rest.empty()))
      some.back()->verdict.reset();
    some = some.subspan(done);
    // A tool that is killed loses what it had not flushed, so the cause may be any later program.
    if (done == 0 || finished.ending != outside::Finished::Ending::kExited) {
      run(some.first(some.size() / 2));
      run(some.subspan(some.size() / 2));
    } else if (!some.empty() && !is_search_) {
      run(some.subspan(1));
    }
  }

 private:
  outside::Finished run_together(std::span<Candidate* const> some) const {
    outside::Tool tool = screen_.tool_.value();
    std::atomic<double>& most_seconds = *screen_.most_seconds_;
    if (most_seconds > 0)
      tool.limits.seconds = std::min(tool.limits.seconds, 0.5 + 5 * most_seconds);
    std::string text;
    for (const Candidate* one : some) text += one->portable.text;
    outside::Finished finished = tool.run(screen_.vocabulary_.preface_to(text) + text);
    if (finished.succeeded()) most_seconds = std::max(most_seconds.load(), finished.seconds);
    return finished;
  }

  bool agrees(const Portable& portable, std::string_view printed) const {
    return outside::means_the_same(portable.output, printed) ||
           outside::means_the_same(portable.output, printed,
                                   portable.strictness(screen_.vocabulary_).leeway);
  }

  const Screen& screen_;
  std::size_t runs_left_;
  bool is_search_;
};

Screen::Verdicts Screen::operator()(std::span<const std::string> texts,
                                    const oracle::Budgets& budgets, bool is_search) const {
  Verdicts verdicts(texts.size());
  std::deque<Candidate> all;
  std::vector<Candidate*> sharing;
  for (const std::string& text : texts) {
    Candidate& one = all.emplace_back(text, budgets, verdicts[all.size()]);
    one.verdict = one.portable.refusal;
    if (!one.verdict && is_search) one.verdict = one.portable.strictness(vocabulary_).objection;
    if (!one.verdict && one.portable.can_share_a_process()) sharing.push_back(&one);
  }
  Batch(*this, sharing.size(), is_search).run(sharing);
  return verdicts;
}

}  // namespace aam::properties
