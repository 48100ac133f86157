// The strategies that leave nearly all to the matcher: general and anchored.
#include "engines/auto/strategies/strategy.h"

namespace regatta {
namespace {

class GeneralStrategy final : public Strategy {
 public:
  using Strategy::Strategy;

  bool run(Search& search) override {
    constexpr size_t kBytesBetweenReviews = 32 << 10;
    do {
      const size_t last = std::min(search.from + kBytesBetweenReviews, search.text.size());
      if (matcher().find(search, last) ? !search.report() : search.from > search.text.size())
        return true;
    } while (guard_approves(search, search.from));
    return false;
  }
};

class AnchoredStrategy final : public Strategy {
 public:
  explicit AnchoredStrategy(const StrategyParts& parts) : Strategy(parts) {
    if (parts.planned.probe_count > 0)
      scan_ = simd().literal_scan_for(literals_.emplace(parts.literal_search()));
  }

  bool run(Search& search) override {
    if (search.from == 0 && may_hold_literal(search.text) && matcher().match_at(search))
      search.report();
    return true;
  }

 private:
  // The matcher may fail long before the end of a long text, so only a line is scanned.
  bool may_hold_literal(std::string_view text) {
    constexpr size_t kLongestLine = 1024;
    if (!literals_ || text.size() > kLongestLine) return true;
    for (Window window = scan_(*literals_, text, 0); window.bits != 0;
         window = scan_(*literals_, text, window.at + kWindow)) {
      for (uint64_t bits = window.bits; bits != 0; bits &= bits - 1) {
        guard().count_steps(2 * kCostOfCandidate);
        if (literals_->length_at(text, window.at + lowest_bit(bits)) > 0) return true;
      }
    }
    return false;
  }

  std::optional<LiteralSearch> literals_;
  LiteralScan scan_ = nullptr;
};

}  // namespace

std::unique_ptr<Strategy> make_strategy(const StrategyParts& parts) {
  switch (parts.planned.kind) {
    case StrategyKind::general:
      return std::make_unique<GeneralStrategy>(parts);
    case StrategyKind::anchored:
      return std::make_unique<AnchoredStrategy>(parts);
    case StrategyKind::run:
    case StrategyKind::whole_run:
      return make_run_strategy(parts);
    case StrategyKind::inner:
      return make_inner_strategy(parts);
    case StrategyKind::bitstream:
      return make_bitstream_strategy(parts);
    default:
      return make_prefix_strategy(parts);
  }
}

}  // namespace regatta
