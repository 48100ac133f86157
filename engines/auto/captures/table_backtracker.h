// Finds a match and its groups from a known start, with one table look-up a byte.
//
// It runs a MoveTable. Where each cell has just one transition, that is a one-pass or tagged DFA.
// Where there are more, the others wait on a stack, and the search gives up once it has backed up
// for several times the length that it has seen. So it is O(bytes). A row that loops on a wide
// class is crossed a vector at a time.
#pragma once

#include "engines/auto/captures/move_table.h"
#include "engines/auto/guard.h"
#include "engines/engine.h"
#include "engines/look_around/oracle.h"
#include "engines/syntax/utf8.h"

namespace regatta {

class TableBacktracker {
 public:
  // The oracle is needed for look-around that one byte does not decide.
  TableBacktracker(const Nfa& nfa, const Tree& tree, Guard& guard, Budget& budget,
                   std::span<const Subpattern> looks = {}, LookOracle* oracle = nullptr);

  static bool suits(const Nfa& nfa, const Tree& tree, std::span<const Subpattern> looks);

  enum class Answer : uint8_t { match, no_match, gave_up };

  // Looks for the preferred match that starts at `start` and ends by `end`, and fills it in.
  // Throws a Refusal if the budget is spent.
  Answer run(std::string_view text, size_t start, size_t end, Match& match);

 private:
  using Slot = MoveTable::Slot;

  struct Saved {
    size_t offset;
    std::array<Slot, 2> slots;
  };
  struct Waiting {
    uint32_t transition;
    size_t offset;
    size_t log_size;
  };

  Side side_before(std::string_view text, size_t at) const {
    return at == 0 ? table_.alphabet().edge() : table_.alphabet().side(byte_at(text, at - 1));
  }
  bool passes(const NfaState& condition, std::string_view text, size_t& at);
  Span logged_group(size_t start_slot);
  size_t wait_for_reference(const MoveTable::Transition& failed, std::string_view text, size_t at,
                            size_t end);
  size_t follow_moves(std::string_view text, size_t end, uint32_t& row, size_t at);
  void reserve_log(size_t more);
  void read_log(Match& match);

  const Nfa& nfa_;
  const Tree& tree_;
  Guard& guard_;
  std::span<const Subpattern> looks_;
  LookOracle* oracle_;
  MoveTable table_;
  const VectorLoops& simd_ = vector_loops();

  // Saves are logged, and not made, so that backing up has only to shorten the log.
  Vector<Saved> log_;
  size_t log_size_ = 0;
  Vector<Waiting> waiting_;
  Vector<Span> groups_;  // Each is two slots. The first is the sink.
};

}  // namespace regatta
