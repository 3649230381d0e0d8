// Replays a plan to see who is in contact when.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/discof/group/contact.hpp"
#include "protocol/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

class Audit {
 public:
  explicit Audit(const GroupProblem& problem);

  /// Whether `steps`, made from `cells`, keep the contact that a GroupPlan promises.
  bool keeps_contact(Path cells, std::span<const std::vector<Hop>> steps);
  GroupPlan plan_of(const History& history);

 private:
  struct Touch {
    bool holds = true;
    std::vector<bool> members;  ///< Who is in contact with the party.
  };

  /// For the members on `cells`, when `done` of the steps are over.
  Touch touch(const Path& cells, std::span<const std::vector<Hop>> steps, std::size_t done);

  const GroupProblem& problem_;
  std::optional<Contact> contact_;
};

Path starts_of(const GroupProblem& problem);
void play(std::span<const Hop> step, Path& cells);

}  // namespace fleetpact::discof::push
