#include "protocol/methods/precedence/arbiters/hybrid.hpp"

#include <utility>

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/precedence/arbiters/local.hpp"

namespace fleetpact::precedence {
namespace {

class HybridArbiter final : public Arbiter<Report, Ruling> {
 public:
  HybridArbiter(const Rules& rules, RobotId self, Epoch epoch)
      : local_(local_arbiter(rules, self, epoch)), centre_(epoch, rules.setting.rounds, rules.period) {}

  void submit(Tick tick, Report report, Effects& effects) override {
    open(tick, effects);
    if (report.course) course_ = report.course;
    if (centre_.wants_report()) centre_.submit(for_centre(report), effects);
    local_->submit(tick, std::move(report), effects);
  }

  void skip(Tick tick, Effects& effects) override {
    open(tick, effects);
    local_->skip(tick, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    if (centre_.hear(round, inbox, effects)) local_->advise(centre_.advice(), /*is_new=*/true);
    local_->hear(round, inbox, effects);
  }

  const Ruling* ruling() const override { return local_->ruling(); }
  std::int64_t lag() const override { return local_->lag(); }

 private:
  void open(Tick tick, Effects& effects) {
    centre_.open(tick, effects);
    local_->advise(centre_.advice(), /*is_new=*/false);
  }

  Report for_centre(Report report) const {
    const Ruling* advice = centre_.advice();
    report.heeds = advice != nullptr || centre_.is_new();
    report.lag = centre_.link().lag();
    const bool has_course = advice != nullptr && advice->grant && advice->course == report.progress.course;
    report.course = has_course || !report.heeds ? std::nullopt : course_;
    return report;
  }

  std::unique_ptr<AdvisableArbiter> local_;
  AdviceLink<Report, Ruling> centre_;
  std::optional<Course> course_;
};

}  // namespace

std::unique_ptr<Arbiter<Report, Ruling>> hybrid_arbiter(const Rules& rules, RobotId self, Epoch epoch) {
  return std::make_unique<HybridArbiter>(rules, self, epoch);
}

}  // namespace fleetpact::precedence
