#include "engines/auto/kernels/dictionary.h"

#include <algorithm>

namespace regatta {
namespace {

// For a hash table with about 32 slots a word, and no more than 2^most.
int shift_for(size_t words, int most) {
  return 32 - std::clamp(static_cast<int>(std::bit_width(16 * words)), 12, most);
}

// Beyond its end a word admits any byte.
uint32_t set_of_byte(const WordPrefix& prefix, size_t index) {
  return index < prefix.length ? 1U << ((prefix.bytes >> (8 * index)) % 8) : 0xFF;
}

}  // namespace

Dictionary::Dictionary(std::span<const WordPrefix> prefixes, FirstStage first_stage, Budget& budget)
    : first_stage_(first_stage),
      entry_shift_(shift_for(prefixes.size(), 15)),
      entries_(first_stage == FirstStage::trigrams ? size_t{1} << (32 - entry_shift_) : 0, &budget),
      case_bits_(std::ranges::any_of(prefixes, &WordPrefix::has_other_case) ? kCaseBits : 0),
      ignored_bits_(static_cast<uint32_t>(case_bits_)),
      shift_(shift_for(prefixes.size(), 18)),
      prefix_lengths_(size_t{1} << (32 - shift_), &budget),
      bits_((size_t{4} << (32 - shift_)) / 64, &budget) {
  if (first_stage == FirstStage::buckets) buckets_.emplace(prefixes);
  for (const WordPrefix& prefix : prefixes) {
    if (prefix.length < sizeof(uint32_t)) ignored_bits_ |= UINT32_MAX << (8 * prefix.length);
    if (first_stage != FirstStage::trigrams) continue;
    add_trigram(prefix.bytes >> 8, prefix.length - 1,
                set_of_byte(prefix, 0) | set_of_byte(prefix, 4) << 8);
    add_trigram(prefix.bytes, prefix.length,
                set_of_byte(prefix, 3) << 16 | set_of_byte(prefix, 4) << 24);
  }
  for (const WordPrefix& prefix : prefixes) {
    uint8_t& length = prefix_lengths_[slot_for(prefix.bytes)];
    if (length == 0 || prefix.length < length) length = static_cast<uint8_t>(prefix.length);
  }
  for (const WordPrefix& prefix : prefixes) {
    const size_t bit = bit_for(prefix.bytes, prefix_lengths_[slot_for(prefix.bytes)]);
    bits_[bit / 64] |= uint64_t{1} << (bit % 64);
  }
}

// A short word has fewer than three known bytes, and is entered for every way to complete them.
void Dictionary::add_trigram(uint64_t bytes, size_t known, uint32_t neighbours) {
  if (known >= 3) {
    entries_[((static_cast<uint32_t>(bytes) & kTrigramBits) * kMultiplier) >> entry_shift_] |=
        neighbours;
    return;
  }
  for (uint64_t next = 0; next <= (kTrigramBits & 0xFF); ++next)
    add_trigram(bytes | next << (8 * known), known + 1, neighbours);
}

}  // namespace regatta
