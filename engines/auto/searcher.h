// `auto`'s searcher. A call first checks the text's length and its anchored ends, and then enters
// the loop of the guard's chosen strategy through one indirect call. Strategies and automata are
// built when they are first needed.
#pragma once

#include "engines/auto/strategies/strategy.h"

namespace regatta {

class AutoSearcher final : public Searcher {
 public:
  explicit AutoSearcher(const AutoProgram& program);

  Statistics statistics() const override { return matcher_->statistics(); }

  // All that the guard has counted.
  Work work() const { return guard_.work(); }

 private:
  void begin(std::string_view /*text*/) override { ++search_.text_number; }
  bool search(std::string_view text, size_t from, Match& match) override;
  size_t search_all(std::string_view text, const MatchVisitor& visit) override;
  bool search_any(std::string_view text) override;

  bool may_match(std::string_view text) const;
  bool has_required_bytes(std::string_view text) const;
  size_t run(std::string_view text, size_t from, const MatchVisitor* visit, bool any);
  bool run_for_any(std::string_view text);
  void follow_guard();

  // What a whole text must be like. Bit 0 of an entry allows the byte first, and bit 1 last.
  size_t min_length_;
  size_t spare_length_ = SIZE_MAX;  // The longest less the shortest, so one comparison tests both.
  std::array<uint8_t, 256> end_bytes_{};
  bool has_anchor_;
  bool matches_every_text_;
  size_t short_text_;
  // For each byte, a bit for each required set that has it; and all of those bits.
  std::array<uint8_t, 256> required_sets_{};
  unsigned all_required_sets_ = 0;

  const AutoProgram& program_;
  Search search_;
  Guard guard_;
  std::optional<FixedGroups> fixed_groups_;
  Budget strategies_budget_;
  Budget matcher_budget_;
  std::unique_ptr<Matcher> matcher_;
  std::array<std::unique_ptr<Strategy>, Guard::kMostStrategies> strategies_;
  Strategy* strategy_ = nullptr;
};

}  // namespace regatta
