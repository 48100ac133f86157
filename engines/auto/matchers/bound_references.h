// Matches a pattern whose back-references all repeat one byte, which a group reads at a fixed
// distance from the start of the match: a quote, or a delimiter of the writer's choice.
//
//   (["'])(?:(?!\1).)*\1    where the text has ", is    (["'])[^"\n]*"
//
// With that byte known the pattern has no back-reference, so it gets a matcher of its own, built
// when the byte is first met. Each try is linear. All of them together are under the step budget.
#pragma once

#include "engines/auto/program.h"

namespace regatta {

class BoundReferences {
 public:
  // The group's distance from the start of a match. Nothing if the pattern is not of this kind.
  static std::optional<size_t> distance_of_group(const Tree& pattern);

  // How far from the start of every match the first reference lies, if that is fixed, as in (.)\1+.
  static std::optional<size_t> distance_of_reference(const Tree& pattern);

  BoundReferences(const AutoProgram& program, size_t distance, Guard& guard, const Budget& budget,
                  double share);

  // Whether a match starts at `start`. If so it fills in `search.match`. Throws a Refusal if the
  // matchers do not fit in memory.
  bool match_at(Search& search, size_t start);

 private:
  struct Binding {
    Binding(const Pattern& pattern, const Options& options, Guard& guard);

    AutoProgram program;
    std::unique_ptr<Matcher> matcher;
  };

  const AutoProgram& program_;
  size_t distance_;
  Guard& guard_;
  Options options_;
  std::array<std::unique_ptr<Binding>, 256> bindings_;
  Search own_;
};

}  // namespace regatta
