// The streams of a BitstreamProgram over one block of the text, in O(operations × length / 64).
//
// Bit i stands for the offset i before the block's end. A marker then moves towards the start of
// the text by a shift, and crosses a whole run of a class by the carry of one addition.
//
// What lies beyond the block is not known, so it is taken to match anything. A marker may therefore
// be false, but only for a path that reaches the block's end, or that looks ahead to it.
#pragma once

#include "engines/auto/kernels/bitstream_program.h"
#include "engines/budget.h"

namespace regatta {

class BitstreamBlock {
 public:
  using Stream = BitstreamProgram::Stream;

  // The offsets at both ends of a block and the byte before it need a bit each.
  static constexpr size_t bytes_in(size_t words) { return 64 * words - 2; }

  BitstreamBlock(const BitstreamProgram& plan, Budget& budget) : plan_(plan), bits_(&budget) {}

  // Makes room for blocks of up to this many words.
  void reserve(size_t words) { bits_.resize(plan_.stream_count * (words + 1) + 1); }

  void mark(std::string_view text, size_t begin, size_t end);

  // Bits below this one are guesses.
  ptrdiff_t floor() const { return static_cast<ptrdiff_t>(floor_); }

  bool has(Stream stream, ptrdiff_t bit) const {
    return ((words_of(stream)[bit >> 6] >> (bit & 63)) & 1) != 0;
  }

  // Bits run backwards, so next() moves forwards in the text, and previous() moves back.
  //
  // The highest bit up to this one that is set, or with `kClear`, clear. Negative if there is none.
  template <bool kClear = false>
  ptrdiff_t next(Stream stream, ptrdiff_t bit) const {
    for (; bit >= 0; bit -= 64) {
      // The 64 bits that end here, so that where the words meet costs no branch.
      const uint64_t* word = words_of(stream) + (bit >> 6);
      const uint64_t bits = word[0] << (63 - (bit & 63)) | word[-1] >> 1 >> (bit & 63);
      if (const uint64_t wanted = kClear ? ~bits : bits; wanted != 0) [[likely]]
        return bit - std::countl_zero(wanted);
    }
    return -1;
  }

  // The lowest bit from this one on that is set. There must be one.
  ptrdiff_t previous(Stream stream, ptrdiff_t bit) const {
    for (;; bit = (bit | 63) + 1) {
      const uint64_t bits = words_of(stream)[bit >> 6] >> (bit & 63);
      if (bits != 0) return bit + std::countr_zero(bits);
    }
  }

 private:
  // Each stream has a word before its first, for what lies beyond the block.
  const uint64_t* words_of(Stream stream) const { return bits_.data() + stream * stride_ + 1; }
  uint64_t* words_of(Stream stream) { return bits_.data() + stream * stride_ + 1; }

  template <size_t kWords>
  void run_operations(size_t length, bool begins_text);

  const BitstreamProgram& plan_;
  const VectorLoops& simd_ = vector_loops();
  Vector<uint64_t> bits_;
  size_t stride_ = 0;
  size_t floor_ = 0;  // It is 0 only if the block ends the text.
};

}  // namespace regatta
