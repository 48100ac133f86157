// Runs both stages of a Dictionary over a stretch of the text, in O(bytes).
#pragma once

#include "engines/auto/kernels/dictionary.h"

namespace regatta {

struct MarkedWords {
  uint64_t windows = 0;  // A bit for each that has a mark.
  size_t looked_up = 0;  // The offsets that reached the dictionary's second stage.
};
inline constexpr size_t kMostWordWindows = 64;

// Fills `marks` with the offsets at which a word may begin, for successive windows from `from`.
// Each must begin inside the text.
MarkedWords mark_words(const Dictionary& dictionary, const StartBytes& starts,
                       std::string_view text, size_t from, std::span<uint64_t> marks);

}  // namespace regatta
