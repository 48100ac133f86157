// Drops the upper bounds of large counts: [a-z]{1,63} becomes [a-z]+. It takes O(pattern).
//
// On the first 63 bytes of a text the two behave alike, and most walks end sooner than that. The
// second has one DFA state in place of 63, so it is built sooner, and its loads need not wait for
// one another.
#pragma once

#include <optional>

#include "engines/syntax/tree.h"

namespace regatta {

// For how many bytes with_open_counts() behaves as the tree does. Nothing if it changes nothing.
std::optional<size_t> reach_of_open_counts(const Tree& lowered);

Tree with_open_counts(const Tree& lowered);

}  // namespace regatta
