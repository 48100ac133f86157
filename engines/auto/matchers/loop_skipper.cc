#include "engines/auto/matchers/loop_skipper.h"

#include "engines/syntax/utf8.h"

namespace regatta {
namespace {

constexpr size_t kLongestDetour = 4;
constexpr size_t kSkipBeforeDetour = 32;  // Where detours are dense, a plain walk is quicker.

// The bytes over which the DFA leaves the state and comes straight back to loop again, as /\*.*?\*/
// does at a * that ends nothing. 0 if it does not.
size_t detour_length(const Dfa& dfa, StateId state, std::string_view ahead) {
  StateId current = state;
  for (size_t length = 1; length <= kLongestDetour && length < ahead.size() && !is_flagged(current);
       ++length) {
    current = dfa.next(current, byte_at(ahead, length - 1));
    if (current == state) return dfa.next(state, byte_at(ahead, length)) == state ? length : 0;
  }
  return 0;
}

}  // namespace

LoopSkipper::Loop LoopSkipper::loop_of(const LazyDfa& automaton, StateId state) {
  const Dfa& dfa = automaton.dfa();
  while (classes_.size() < dfa.classes)
    classes_.emplace_back(dfa.alphabet.members(classes_.size()));
  Loop loop{state, automaton.generation()};
  ByteSet exits;
  for (size_t index = 0; index < dfa.classes; ++index) {
    if (dfa.table[row_of(state) + index] == state) {
      loop.bytes.add(classes_[index]);
    } else {
      exits |= dfa.alphabet.members(index);
    }
  }
  if (exits.size() <= sizeof(NibbleTable)) loop.few_exits.emplace(exits);
  return loop;
}

size_t LoopSkipper::loop_length(const LazyDfa& automaton, StateId state, std::string_view ahead,
                                Direction direction) {
  const Dfa& dfa = automaton.dfa();
  const bool forward = direction == Direction::forward;
  const size_t size = ahead.size();
  Loop& loop = loops_[(row_of(state) * 0x9E3779B1U) >> 28];
  while (!ahead.empty()) {
    const auto next = static_cast<uint8_t>(forward ? ahead.front() : ahead.back());
    if (dfa.next(state, next) != state) break;
    if (loop.state != state || loop.generation != automaton.generation() ||
        !loop.bytes.contains(next))
      loop = loop_of(automaton, state);
    if (loop.bytes.is_full()) return size;  // As in (?s).*, every byte loops.
    if (forward && loop.few_exits) {
      const size_t skipped = simd_.find_member(*loop.few_exits, ahead);
      ahead.remove_prefix(skipped);
      if (skipped >= kSkipBeforeDetour) ahead.remove_prefix(detour_length(dfa, state, ahead));
    } else if (forward) {
      ahead.remove_prefix(simd_.skip_members(loop.bytes, ahead.data(), 0, ahead.size()));
    } else {
      ahead.remove_suffix(simd_.count_trailing_members(loop.bytes, ahead));
    }
  }
  return size - ahead.size();
}

}  // namespace regatta
