// Finds spans with three lazy subset DFAs, each built when it is first needed.
//
// An anchored one tries a known start. An unanchored one finds where the leftmost match ends, and a
// backward one then finds where it starts. One search is O(bytes). A search may read far past the
// match that it settles for, and FailedStates keeps the next ones from doing so again. Where there
// are large counts, OpenDfas go first.
#pragma once

#include "engines/auto/matchers/failed_states.h"
#include "engines/auto/matchers/open_dfas.h"

namespace regatta {

// A search throws a Refusal when the NFA would do better. The object is then of no more use.
class DfaSearch {
 public:
  DfaSearch(const RegularProgram& program, Guard& guard, const Budget& budget);

  void begin(std::string_view text) {
    failed_.clear();
    furthest_ = 0;
    rereading_left_ = kMostRereadingPerByte * text.size();
  }

  // As the Matcher's, without groups.
  bool find(Search& search, size_t last);
  bool match_at(Search& search) {
    const size_t start = search.from;
    if (const std::optional<bool> found =
            open_.is_resting() ? std::nullopt : open_.match_at(search)) {
      if (*found) return true;
    } else if (!reader_ || !splits_character(search.text, start)) {
      Walk walk{.at = start, .stop = search.text.size(), .first_acceptance = search.any};
      anchored().walk<Direction::forward>(search.text, walk);
      search.match = {start, walk.accepted.offset, walk.accepted.pattern};
      if (walk.accepted.found()) return true;
    }
    search.from = program_.nfa.anchored ? search.text.size() + 1 : start + 1;
    return false;
  }

  // Whether a short text has a match, if the transitions that are already there can tell.
  std::optional<bool> known_answer(std::string_view text) {
    return whole_text_walker_ != nullptr ? whole_text_walker_->accepts_known(text) : std::nullopt;
  }

  Statistics statistics() const;

 private:
  static constexpr size_t kMostRereadingPerByte = 16;

  bool find_from_the_end(Search& search, size_t from);
  size_t start_of(std::string_view text, size_t from, size_t end);
  void note_overreading(const Walk& walk, bool states_are_stale);

  Walker& anchored() { return anchored_ ? *anchored_ : make(anchored_, Anchoring::anchored); }
  Walker& unanchored() {
    return unanchored_ ? *unanchored_ : make(unanchored_, Anchoring::unanchored);
  }
  Walker& make(std::optional<Walker>& walker, Anchoring anchoring);
  Walker& backward();

  const RegularProgram& program_;
  Guard& guard_;
  Budget reader_budget_;
  const Budget& whole_budget_;
  Budget backward_budget_;
  std::optional<CharacterReader> reader_;
  std::optional<Walker> anchored_;
  std::optional<Walker> unanchored_;
  std::optional<Nfa> backward_nfa_;
  std::optional<Walker> backward_;
  OpenDfas open_;
  Walker* whole_text_walker_ = nullptr;

  FailedStates failed_;
  size_t furthest_ = 0;        // That an unanchored walk has read to, in this text.
  size_t rereading_left_ = 0;  // In bytes.
};

}  // namespace regatta
