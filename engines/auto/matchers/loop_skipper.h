// Skips, a vector at a time, the bytes on which a DFA state loops to itself, as in [^"]* or .*.
// It costs O(length / vector width), and a pass over the state's row when it is not cached.
#pragma once

#include "engines/auto/kernels/simd.h"
#include "engines/automata/dfa.h"
#include "engines/search/lazy_dfa.h"

namespace regatta {

class LoopSkipper {
 public:
  // How many bytes at the near end of `ahead` keep the DFA in this state, but for short detours. It
  // is in this state before the last of them too.
  size_t loop_length(const LazyDfa& automaton, StateId state, std::string_view ahead,
                     Direction direction);

 private:
  // A lazy DFA's row is not complete, so this holds the bytes that are known to loop.
  struct Loop {
    StateId state = kUnknown;
    size_t generation = 0;
    ByteTable bytes = {};
    std::optional<ScannedSet> few_exits = {};  // The other bytes, if they are few.
  };

  Loop loop_of(const LazyDfa& automaton, StateId state);

  std::array<Loop, 16> loops_;  // By a hash of the state.
  std::vector<ByteTable> classes_;
  const VectorLoops& simd_ = vector_loops();
};

}  // namespace regatta
