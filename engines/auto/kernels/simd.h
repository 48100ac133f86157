// The vector loops. Each takes O(bytes / vector width), and none reads outside its text: near the
// end a vector slides back over bytes that were seen, and a short text takes narrower vectors.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <string_view>

#include "engines/syntax/byte_set.h"

namespace regatta {

using NibbleTable = std::array<uint8_t, 16>;

// Any set of bytes as two shuffle tables. A byte's low nibble picks the entry, its top bit the
// table, and its other three bits the bit.
struct ByteTable {
  ByteTable() = default;
  explicit ByteTable(const ByteSet& set) {
    set.for_each([&](uint8_t byte) { add(byte); });
  }

  void add(uint8_t byte) {
    halves[byte / 128][byte % 16] |= static_cast<uint8_t>(1U << (byte / 16 % 8));
  }
  void remove(uint8_t byte) {
    halves[byte / 128][byte % 16] &= static_cast<uint8_t>(~(1U << (byte / 16 % 8)));
  }
  void add(const ByteTable& other) {
    for (size_t half = 0; half < 2; ++half) {
      for (size_t i = 0; i < 16; ++i) halves[half][i] |= other.halves[half][i];
    }
  }
  bool contains(uint8_t byte) const {
    return ((halves[byte / 128][byte % 16] >> (byte / 16 % 8)) & 1) != 0;
  }
  bool is_empty() const { return halves == decltype(halves){}; }
  bool is_full() const {
    const auto words = std::bit_cast<std::array<uint64_t, 4>>(halves);
    return (words[0] & words[1] & words[2] & words[3]) == UINT64_MAX;
  }

  alignas(16) std::array<NibbleTable, 2> halves{};
};

// A set to scan a long text for. If the members, or the other bytes, are a few bytes with
// different low nibbles, one shuffle tests them: a byte is among the few if it looks itself up.
struct ScannedSet {
  enum class Form : uint8_t { table, few_members, few_others };

  explicit ScannedSet(const ByteSet& set);

  ByteTable table;
  alignas(16) NibbleTable few{};
  Form form = Form::table;
};

struct MarkedClass {
  ByteTable bytes;
  size_t stream;
  // If the class is one range, which is quicker to test.
  bool is_range;
  uint8_t low;
  uint8_t high;
};

inline constexpr size_t kLongestRun = 32;

// Candidates among 64 offsets: bit i stands for offset `at + i`. A scan returns the first window
// that has any, so no bits means that there are none in the rest of the text.
struct Window {
  size_t at;
  uint64_t bits;
};
inline constexpr size_t kWindow = 64;

inline size_t lowest_bit(uint64_t bits) { return static_cast<size_t>(std::countr_zero(bits)); }

// The offsets from `from` on that pass the literals' probes.
class LiteralSearch;
using LiteralScan = Window (*)(const LiteralSearch&, std::string_view text, size_t from);

// The bytes with which a match can begin, and those that can come just before it.
struct StartBytes {
  ScannedSet first;
  ScannedSet preceding;
  bool follows_anything = true;
};

// For a pattern like [a-z]\w*, whose match goes from a first byte to the end of a run of members.
struct RunSets {
  ScannedSet first;  // They are all members.
  ScannedSet others;
  bool any_member_is_first;
};

// The loops for one instruction set. Asking Highway for that set is a call into its library, which
// would cost as much as a short scan, so whoever scans keeps a reference to this.
struct VectorLoops {
  // The first offset that holds a member, or the text's size.
  size_t (*find_member)(const ScannedSet& set, std::string_view text);
  // The first offset from `from` on that holds no member, or `end`. It may read all before `end`.
  size_t (*skip_members)(const ByteTable& set, const char* text, size_t from, size_t end);
  // How many members follow one another at the end of the text.
  size_t (*count_trailing_members)(const ByteTable& set, std::string_view text);
  // Fills `words` words at `streams + stream * stride` for each class. Bit i tells whether the byte
  // at `last - i` is a member, where a byte outside the text is taken to be 0.
  void (*mark_classes_backwards)(std::span<const MarkedClass> classes, std::string_view text,
                                 size_t last, size_t words, uint64_t* streams, size_t stride);
  // Where the first run of at least `length` members begins, or npos. With `in_characters`, the
  // continuation bytes of UTF-8 do not count, though a run of over 64 bytes may pass regardless.
  size_t (*find_run)(const ByteTable& set, size_t length, bool in_characters, std::string_view text,
                     size_t from);
  LiteralScan (*literal_scan_for)(const LiteralSearch& search);
  Window (*scan_start_bytes)(const StartBytes& starts, std::string_view text, size_t from);
  // The offsets at which matches begin and end, in turn. `inside` says that one has begun before
  // `from`. A match that ends with the text may lack its second bit.
  Window (*scan_run_edges)(const RunSets& sets, std::string_view text, size_t from, bool inside);
};
const VectorLoops& vector_loops();

}  // namespace regatta
