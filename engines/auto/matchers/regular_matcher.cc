#include "engines/auto/matchers/regular_matcher.h"

#include <fmt/format.h>

#include "engines/auto/captures/group_finder.h"
#include "engines/auto/matchers/dfa_search.h"
#include "engines/auto/matchers/nfa_search.h"
#include "engines/thompson/construction.h"

namespace regatta {
namespace {

constexpr size_t kMaxBitParallelStates = 512;
constexpr double kGroupsShare = 0.25;
constexpr size_t kCostOfDfaState = 100;  // In steps.
constexpr size_t kCostOfDfaSetUp = 10'000;

class RegularMatcher final : public Matcher {
 public:
  RegularMatcher(const RegularProgram& program, Guard& guard, const Budget& budget)
      : program_(program),
        guard_(guard),
        finds_groups_(program.whole.finds_groups),
        span_budget_(budget.share(finds_groups_ ? 1 - kGroupsShare : 1)),
        groups_(program, guard, budget, kGroupsShare),
        retry_dfa_at_(program.uses_dfa ? 0 : UINT64_MAX) {}

  bool match_at(Search& search) override {
    guard_.count_steps(kCostOfStartingWalk);
    if (finds_groups_ && !search.any) {
      if (const std::optional<bool> found = groups_.try_match_at(search)) return *found;
    }
    begin(search);
    const auto by_dfa = [&](DfaSearch& dfa) { return dfa.match_at(search); };
    return find_span(search, search.from, by_dfa) && add_groups(search);
  }

  bool find(Search& search, size_t last) override {
    guard_.count_steps(kCostOfStartingWalk);
    begin(search);
    const auto by_dfa = [&](DfaSearch& dfa) { return dfa.find(search, last); };
    return find_span(search, last, by_dfa) && add_groups(search);
  }

  bool is_match(Search& search) override {
    if (dfa_) {
      if (const std::optional<bool> found = dfa_->known_answer(search.text)) return *found;
    }
    return find(search, search.text.size());
  }

  Statistics statistics() const override {
    const Statistics now = dfa_ ? dfa_->statistics() : Statistics{};
    return {std::max(now.states, dropped_.states), now.cache_flushes + dropped_.cache_flushes};
  }

 private:
  void begin(const Search& search) {
    if (std::exchange(text_number_, search.text_number) == search.text_number) return;
    if (dfa_) dfa_->begin(search.text);
    if (nfa_) nfa_->begin();
  }

  template <class ByDfa>
  bool find_span(Search& search, size_t last, const ByDfa& by_dfa) {
    // The NFA stays until it has caught up with what it has read, so that it never rereads much.
    if (dfa_ || (guard_.work() >= retry_dfa_at_ && (!nfa_ || search.from >= nfa_->furthest()))) {
      try {
        if (!dfa_) {
          nfa_.reset();
          dfa_.emplace(program_, guard_, span_budget_).begin(search.text);
        }
        return by_dfa(*dfa_);
      } catch (const Refusal&) {
        drop_dfa(search.text);
      }
    }
    if (!nfa_) nfa_.emplace(program_, guard_, span_budget_);
    return nfa_->find(search, last);
  }

  // Its memory goes to the NFA.
  void drop_dfa(std::string_view text) {
    const size_t states = dfa_ ? dfa_->statistics().states : 0;
    retry_dfa_at_ = guard_.retry_time(kWorkPerStep *
                                      (kCostOfDfaSetUp + kCostOfDfaState * states + text.size()));
    dropped_ = statistics();
    dfa_.reset();
  }

  bool add_groups(Search& search) {
    if (finds_groups_ && !search.any) groups_.fill_in(search.text, search.match);
    return true;
  }

  const RegularProgram& program_;
  Guard& guard_;
  bool finds_groups_;
  Budget span_budget_;
  GroupFinder groups_;
  std::optional<DfaSearch> dfa_;
  std::optional<NfaSearch> nfa_;
  Work retry_dfa_at_;
  uint64_t text_number_ = 0;
  Statistics dropped_;
};

}  // namespace

RegularProgram::RegularProgram(const AutoProgram& program, Budget& budget)
    : whole(program),
      policy(program.options().policy),
      nfa(build_thompson_nfa(program.lowered, budget)),
      searches_from_the_end(allows(Accelerator::from_the_end) && program.facts.anchored_at_end &&
                            !nfa.anchored),
      needs_starts(program.options().detail >= Detail::spans || program.facts.lengths.min == 0),
      uses_dfa(allows(Accelerator::lazy_dfa)),
      uses_table_backtracker(program.finds_groups && allows(Accelerator::table_backtracker) &&
                             TableBacktracker::suits(nfa, program.tree(), {})),
      // A search reads past its match by less than the longest match, so all of them stay linear.
      uses_bits(allows(Accelerator::bit_parallel) && program.facts.lengths.max != kInfinite &&
                nfa.states.size() <= kMaxBitParallelStates) {
  const bool wants_characters =
      nfa.unicode_words || (program.tree().unicode() && forces(Accelerator::character_dfa));
  if (uses_dfa && wants_characters && allows(Accelerator::character_dfa)) {
    // It refuses a pattern with too many classes of characters, which the NFA then takes.
    static_cast<void>(attempt([&] { return &characters.emplace(program.tree(), budget); }));
  }
  uses_dfa = uses_dfa && (characters || !nfa.unicode_words) &&
             !(uses_bits && forces(Accelerator::bit_parallel));
  // A pattern that is anchored keeps to one DFA, which is_match() walks directly.
  if (!characters && !nfa.anchored && allows(Accelerator::open_counts))
    open_counts = OpenCounts::of(program.lowered, forces(Accelerator::open_counts));
}

std::unique_ptr<Matcher> RegularProgram::make_matcher(Guard& guard, const Budget& budget) const {
  return std::make_unique<RegularMatcher>(*this, guard, budget);
}

void RegularProgram::explain(std::vector<std::string>& lines) const {
  const char* simulation = uses_bits ? "bit-parallel positions" : "Thompson's simulation";
  if (!uses_dfa) {
    lines.push_back(fmt::format("matcher: {}, since no DFA can be used", simulation));
  } else {
    lines.push_back(fmt::format(
        "matcher: lazy DFAs over {}, from an NFA of {} states; {} while their caches thrash",
        characters ? "characters" : "bytes", (characters ? characters->nfa : nfa).states.size(),
        simulation));
    if (open_counts)
      lines.push_back(fmt::format(
          "open-counts: for {} bytes from a known start, large counts need no upper bound",
          open_counts->reach));
    if (searches_from_the_end)
      lines.emplace_back(
          "from-the-end: every match ends with the text, so one walk backwards finds it");
  }
  if (!whole.finds_groups) return;
  lines.emplace_back(uses_table_backtracker
                         ? "groups: in one pass by a table of moves, or where that backs up too "
                           "far, by a memoising backtracker within the match"
                         : "groups: by a memoising backtracker within the match, or if that is "
                           "long, by the Pike VM");
}

}  // namespace regatta
