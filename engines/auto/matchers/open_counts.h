// Drops the upper bounds of large counts: [a-z]{1,63} becomes [a-z]+. It takes O(pattern).
//
// On the first 63 bytes of a text the two behave alike, and most walks end sooner than that. The
// second has one DFA state in place of 63, so it is built sooner, and its loads need not wait for
// one another.
#pragma once

#include <optional>

#include "engines/syntax/tree.h"

namespace regatta {

struct OpenCounts {
  // Nothing if the tree has no large count, or has a loop that can be empty. With `every_count`,
  // small counts are opened too.
  static std::optional<OpenCounts> of(const Tree& lowered, bool every_count);

  Tree opened(const Tree& lowered) const;

  uint32_t fewest_optional_copies;  // Of a large count.
  size_t reach;                     // For how many bytes the two trees behave alike.
};

}  // namespace regatta
