// Removes the atomic groups that make no difference, so that an automaton can run the pattern.
//
// An atomic group only forbids backtracking into itself. That changes nothing if the group can end
// in only one place, or if what follows cannot match what it would give back. Each test looks at a
// node and its neighbour, and keeps the group when in doubt, so matches and groups never change.
#pragma once

#include "engines/syntax/tree.h"

namespace regatta {

// The same matches and groups without those: (?>\d\d) can end in only one place, a++b can give
// nothing back that b could take, and a++ elsewhere is a+(?!a).
//
// With `for_searching`, the result is only searched with as it stands, under policy `first`. Then a
// group that ends the pattern goes too, (?>a+|b) is split into (?>a+)|(?>b), (?:ab|c)*+d loses its
// second +, and (?>\d+(?:\.\d+)?)% is a plain group.
Tree without_needless_atomic_groups(const Tree& tree, bool for_searching = false);

}  // namespace regatta
