// The matcher for patterns of regular operators: lazy DFAs, and the NFA while their caches thrash.
//
// Where the start is known and groups are wanted, the table backtracker finds the match and its
// groups in one pass. Otherwise the automata find the span, and the groups are found within it.
#pragma once

#include "engines/auto/matchers/characters.h"
#include "engines/auto/matchers/open_counts.h"
#include "engines/auto/program.h"

namespace regatta {

struct RegularProgram final : MatcherProgram {
  // Called while `program` is being constructed, so it must not read `program.plan`.
  RegularProgram(const AutoProgram& program, Budget& budget);

  std::unique_ptr<Matcher> make_matcher(Guard& guard, const Budget& budget) const override;
  void explain(std::vector<std::string>& lines) const override;

  bool allows(Accelerator which) const { return whole.accelerators.allows(which); }
  bool forces(Accelerator which) const { return whole.accelerators.forces(which); }
  bool has_fixed_length() const { return whole.facts.lengths.min == whole.facts.lengths.max; }

  const AutoProgram& whole;
  Policy policy;
  Nfa nfa;
  std::optional<CharacterAutomaton> characters;
  bool searches_from_the_end;
  bool needs_starts;  // Or else only the ends need be right.
  bool uses_dfa;
  bool uses_table_backtracker;
  bool uses_bits;
  std::optional<OpenCounts> open_counts;
};

}  // namespace regatta
