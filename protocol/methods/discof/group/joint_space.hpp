// The space that the joint search explores: positions of a group, and the rules for a step between two.
#pragma once

#include <optional>
#include <vector>

#include "protocol/methods/discof/group/contact.hpp"
#include "protocol/methods/discof/group/joint_search.hpp"

namespace fleetpact::discof {

/// One cell for each member.
using Positions = std::vector<Vertex>;

inline constexpr int kNoMember = -1;

/// The member that stands on `cell`, or kNoMember.
int member_on(const Positions& positions, Vertex cell);

class JointSpace {
 public:
  JointSpace(const GroupProblem& problem, const SearchLimits& limits);

  const Graph& graph() const { return problem_.graph; }
  int size() const { return static_cast<int>(problem_.members.size()); }
  Positions starts() const;
  bool has_goal(int member) const { return distances_[member] != nullptr; }
  /// Steps to the member's goal, or 0 if it has none.
  int distance(int member, Vertex cell) const { return has_goal(member) ? (*distances_[member])(cell) : 0; }
  /// Steps until the member is within its bound.
  int remaining(int member, Vertex cell) const;
  bool is_goal(const Positions& positions) const;
  /// The neighbours of `cell` that may be entered.
  FewVertices exits(Vertex cell) const;

  bool needs_contact() const { return contact_.has_value(); }
  bool in_range(Vertex a, Vertex b) { return !contact_ || contact_->in_range(a, b); }
  /// Which members are in contact with those that moved since `before` and those still on their way.
  /// Nothing if these are not all in contact with each other.
  std::optional<std::vector<bool>> in_touch(const Positions& before, const Positions& now);

 private:
  const GroupProblem& problem_;
  std::vector<Vertex> avoid_;  ///< Sorted.
  std::vector<int> within_;
  std::vector<std::shared_ptr<const StepsTo>> distances_;
  std::optional<Contact> contact_;
};

}  // namespace fleetpact::discof
