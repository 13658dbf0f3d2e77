#include "aam/properties/outside/screen.hpp"

#include <deque>

#include "aam/properties/outside/portable.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

struct Screen::Candidate {
  Candidate(const std::string& text, const oracle::Budgets& budgets,
            std::optional<oracle::Verdict>& result)
      : subject(parse(text), budgets), portable(subject), verdict(result) {}

  oracle::Subject subject;
  Portable portable;
  std::optional<oracle::Verdict>& verdict;
  std::string suffix;
  Portable::Renamed renamed;
};

class Screen::Batch {
 public:
  Batch(const Screen& screen, std::size_t size, bool is_search)
      : screen_(screen), runs_left_(8 + size / 4), is_search_(is_search) {}

  void run_all(std::span<Candidate* const> all) {
    while (!all.empty()) {
      std::size_t count = 0;
      for (std::size_t bytes = 0;
           count < all.size() && (count < 2 || bytes < screen_.pace_->batch_bytes); ++count)
        bytes += all[count]->renamed.body.size();
      // One that was left over would need a process of its own.
      if (count + 1 == all.size()) ++count;
      ++runs_left_;
      run(all.first(count));
      all = all.subspan(count);
    }
  }

 private:
  void run(std::span<Candidate* const> some) {
    if (some.size() < 2 || runs_left_ == 0 || has_suspect_ || Deadline::has_passed()) return;
    --runs_left_;
    const outside::Finished finished = run_together(some);
    const std::string end = std::string(kEndOfProgram) + '\n';
    const bool has_started = finished.out.starts_with(end);
    std::string_view rest =
        std::string_view(finished.out).substr(has_started ? end.size() : finished.out.size());
    std::size_t done = 0;
    for (std::size_t at = 0; done < some.size() && (at = rest.find(end)) != std::string::npos;
         ++done) {
      Candidate& one = *some[done];
      const std::string printed = outside::without(rest.substr(0, at + end.size()), one.suffix);
      rest.remove_prefix(at + end.size());
      if (agrees(one.portable, printed)) {
        one.verdict = oracle::Verdict::pass();
      } else if (is_search_) {
        has_suspect_ = true;
        return;
      }
    }
    // Nothing says whose fault a bad ending is, so then one program is left to be run alone.
    if (done == some.size() && !(finished.succeeded() && rest.empty()))
      some.back()->verdict.reset();
    some = some.subspan(done);
    // A compiler may refuse the whole file, and a tool that is killed loses what it had not
    // flushed. The cause may then be any later program.
    if (!has_started || finished.ending != outside::Finished::Ending::kExited) {
      run(some.first(some.size() / 2));
      run(some.subspan(some.size() / 2));
    } else if (!some.empty()) {
      has_suspect_ = is_search_;
      run(some.subspan(1));
    }
  }

  outside::Finished run_together(std::span<Candidate* const> some) const {
    outside::Tool tool = screen_.tool_.value();
    std::atomic<double>& most_seconds = screen_.pace_->most_seconds;
    if (most_seconds > 0)
      tool.limits.seconds = std::min(tool.limits.seconds, 0.5 + 5 * most_seconds);
    std::string text;
    for (const Candidate* one : some) text += one->renamed.imports;
    text += "(write '" + std::string(kEndOfProgram) + ")\n(newline)\n";
    for (const Candidate* one : some) text += one->renamed.body;
    outside::Finished finished = tool.run(screen_.vocabulary_.as_a_program(text));
    if (finished.succeeded()) most_seconds = std::max(most_seconds.load(), finished.seconds);
    adapt_size(text.size(), finished.seconds, finished.succeeded());
    return finished;
  }

  void adapt_size(std::size_t bytes, double seconds, bool has_ended_well) const {
    const double limit = screen_.tool_->limits.seconds > 0 ? screen_.tool_->limits.seconds
                                                           : outside::ProcessLimits().seconds;
    std::atomic<std::size_t>& most = screen_.pace_->batch_bytes;
    if (seconds > limit / 2) most = std::min(most.load(), bytes / 2);
    if (has_ended_well && seconds < limit / 5)
      most = std::max(most.load(), bytes * (seconds < limit / 20 ? 4 : 2));
  }

  bool agrees(const Portable& portable, std::string_view printed) const {
    return outside::means_the_same(portable.output, printed) ||
           outside::means_the_same(portable.output, printed,
                                   portable.strictness(screen_.vocabulary_).leeway);
  }

  const Screen& screen_;
  std::size_t runs_left_;
  bool is_search_;
  bool has_suspect_ = false;  // which is where a search stops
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
    if (one.verdict || !one.portable.can_share_a_process()) continue;
    one.suffix = "-aam" + std::to_string(sharing.size());
    one.renamed = one.portable.renamed(one.suffix);
    sharing.push_back(&one);
  }
  Batch(*this, sharing.size(), is_search).run_all(sharing);
  return verdicts;
}

}  // namespace aam::properties
