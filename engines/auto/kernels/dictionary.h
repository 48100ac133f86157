// A filter for the places where one of many words may begin, by hashed q-grams (Wu and Manber,
// 1994). Its cost for a byte of text does not depend on the number of words.
//
// Stage one picks out offsets a vector at a time. For few words it can be WordBuckets, or a test of
// the first byte. Otherwise it samples every second offset, so a word is met at its first byte or
// at its second. The three bytes there hash to an entry, which says what may stand beside them:
//
//   "Watson" met at W:  [wat] then s o        met at a:  w [ats] then o
//
// One look-up thus tests five bytes at each of two offsets. In stage two, the first four bytes hash
// to the length of the shortest word that begins so, up to eight, and that many bytes hash to a
// bit. Stage one ignores ASCII case, and stage two does if any word does. Neither misses a word,
// and an automaton checks what they let through.
#pragma once

#include <bit>
#include <cstring>
#include <optional>

#include "engines/auto/kernels/word_buckets.h"
#include "engines/budget.h"

namespace regatta {

class Dictionary {
 public:
  static constexpr uint32_t kMultiplier = 0x9E3779B1;
  static constexpr uint32_t kTrigramBits = 0x1F1F1F;

  enum class FirstStage : uint8_t { trigrams, buckets, start_bytes };

  Dictionary(std::span<const WordPrefix> prefixes, FirstStage first_stage, Budget& budget);

  FirstStage first_stage() const { return first_stage_; }
  std::span<const WordBuckets::Group> bucket_groups() const {
    return buckets_ ? buckets_->groups() : std::span<const WordBuckets::Group>();
  }

  static uint64_t load(const uint8_t* at) {
    uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    return word;
  }

  // Stage one. An entry is four sets of bytes, each with a bit for a byte's value modulo 8: the
  // first and fifth bytes of words met at their second, then the fourth and fifth of the others.
  const uint32_t* entries() const { return entries_.data(); }
  int entry_shift() const { return entry_shift_; }

  // Stage two, for the eight bytes at an offset. It has no branch, since the answer is hard to
  // predict.
  bool may_begin(uint64_t word) const {
    const size_t length = prefix_lengths_[slot_for(word)];
    const size_t bit = bit_for(word, length);
    return ((bits_[bit / 64] >> (bit % 64)) & uint64_t{length != 0}) != 0;
  }

 private:
  static constexpr uint64_t kCaseBits = 0x2020202020202020;

  void add_trigram(uint64_t bytes, size_t known, uint32_t neighbours);

  size_t slot_for(uint64_t word) const {
    return ((static_cast<uint32_t>(word) | ignored_bits_) * kMultiplier) >> shift_;
  }
  size_t bit_for(uint64_t word, size_t length) const {
    // The bytes beyond `length` are shifted out.
    const uint64_t mixed = ((word | case_bits_) << ((64 - 8 * length) % 64));
    return ((mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15) >> (shift_ + 30);
  }

  FirstStage first_stage_;
  std::optional<WordBuckets> buckets_;
  int entry_shift_;
  Vector<uint32_t> entries_;
  uint64_t case_bits_;
  uint32_t ignored_bits_;  // Those, and the bytes that a word may lack.
  int shift_;
  Vector<uint8_t> prefix_lengths_;
  Vector<uint64_t> bits_;  // Four for each slot.
};

}  // namespace regatta
