// The techniques that `auto` can use. Each can be switched off, to show what it buys, or forced on,
// to be tested where it would not pay.
#pragma once

#include <algorithm>
#include <array>

#include "engines/engine.h"

namespace regatta {

enum class Accelerator : uint8_t {
  literals,
  exact_literals,
  runs,
  rival_literals,
  bitstreams,
  lazy_dfa,
  character_dfa,
  start_bytes,
  from_the_end,
  loop_skipping,
  interleaved_walk,
  failed_states,
  bit_parallel,
  table_backtracker,
  backtracker,
  dictionary,
  inner,
  fixed_groups,
  guard,
  bound_references,
  word_buckets,
  whole_runs,
  open_counts,
  alternating_dfa,
};

// What users call them, in the same order. Released names stay, even where the code has a better
// one.
inline constexpr std::array kAcceleratorNames = {
    "literals",     "exact-literals", "runs",         "retuning",       "markers",
    "lazy-dfa",     "character-dfa",  "attempts",     "from-the-end",   "loop-skipping",
    "streams",      "failed-states",  "bit-parallel", "one-pass",       "backtracker",
    "dictionary",   "inner",          "fixed-groups", "guard",          "bound-references",
    "word-buckets", "whole-runs",     "open-counts",  "alternating-dfa"};

class Accelerators {
 public:
  explicit Accelerators(const Options& options)
      : disabled_(bits_of(options.disabled_accelerators)),
        forced_(bits_of(options.forced_accelerators) & ~disabled_) {}

  bool allows(Accelerator which) const { return !has(disabled_, which); }
  bool forces(Accelerator which) const { return has(forced_, which); }

 private:
  static bool has(unsigned bits, Accelerator which) {
    return ((bits >> static_cast<unsigned>(which)) & 1) != 0;
  }

  static unsigned bits_of(const std::vector<std::string>& names) {
    unsigned bits = 0;
    for (size_t i = 0; i < kAcceleratorNames.size() && !names.empty(); ++i) {
      if (std::ranges::find(names, kAcceleratorNames[i]) != names.end()) bits |= 1U << i;
    }
    return bits;
  }

  unsigned disabled_;
  unsigned forced_;
};

}  // namespace regatta
