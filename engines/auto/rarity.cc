#include "engines/auto/rarity.h"

#include <algorithm>
#include <numeric>
#include <string_view>

namespace regatta {
namespace {

// Each byte is rated for the kind of text that has it at all: whoever searches for Cyrillic
// searches a text in which every other byte is D0 or D1. So the ratings sum to more than one.
constexpr std::array<double, 256> kTypical = [] {
  std::array<double, 256> table{};
  const auto rate = [&](size_t low, size_t high, double value) {
    for (size_t byte = low; byte <= high; ++byte) table[byte] = value;
  };
  rate(0x00, 0x7F, 0.001);
  rate('!', '~', 0.003);
  rate('0', '9', 0.008);
  rate(0x80, 0xBF, 0.008);  // Continuation bytes.
  rate(0xB0, 0xBF, 0.025);  // Those of most small Cyrillic and Greek letters.
  rate(0x80, 0x83, 0.025);
  rate(0xC0, 0xFF, 0.004);  // Lead bytes.
  rate(0xE3, 0xED, 0.04);   // Chinese, Japanese and Korean.
  rate(0xCE, 0xD1, 0.25);
  double share = 0.1;
  for (const char letter : std::string_view("etaoinsrhldcumfpgwybvkxjqz")) {
    table[static_cast<uint8_t>(letter)] = share;
    table[static_cast<uint8_t>(letter - 'a' + 'A')] = 0.0005 + share / 25;
    share *= 0.87;
  }
  for (const char mark : std::string_view("\n.,_-/()\"")) table[static_cast<uint8_t>(mark)] = 0.015;
  table[' '] = 0.16;
  return table;
}();

}  // namespace

Frequencies::Frequencies(const std::array<double, 256>& shares) {
  std::partial_sum(shares.begin(), shares.end(), below_.begin() + 1);
}

const Frequencies& Frequencies::typical() {
  static const Frequencies kGuess(kTypical);
  return kGuess;
}

double Frequencies::of(const ByteSet& set) const {
  double sum = 0;
  set.for_each_range([&](uint8_t low, uint8_t high) { sum += below_[high + 1U] - below_[low]; });
  // The ratings sum to more than one, but every kind of text has its spaces.
  return std::min(sum, set.contains(' ') ? 1 : 1 - kTypical[' ']);
}

}  // namespace regatta
