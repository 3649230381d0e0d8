#pragma once

#include <map>
#include <optional>
#include <vector>

#include "protocol/core/mind.hpp"
#include "protocol/jobs/mail.hpp"
#include "protocol/jobs/site.hpp"

namespace fleetpact::jobs {

/// The central arbiter's part: it answers each offer. It knows only the last offers, so it may restart empty.
class Assigner {
 public:
  /// `site` must outlive it.
  explicit Assigner(const Site& site) : site_(site) {}

  /// `senses` has a board, and stays valid until the next call.
  void sense(const Senses& senses);
  void hear(const Packet& packet, const Mail& mail);
  /// After a round's mail.
  void answer(Effects& effects);

 private:
  const Site& site_;
  const Senses* senses_ = nullptr;
  std::map<RobotId, Offer> offers_;
  std::map<RobotId, Tick> expires_;
  std::vector<RobotId> unanswered_;
  std::map<RobotId, std::optional<JobId>> assigned_;
  std::vector<JobId> waiting_;  ///< As the board was when it last assigned.
  Tick review_due_;
};

}  // namespace fleetpact::jobs
