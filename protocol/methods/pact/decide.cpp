#include "protocol/methods/pact/decide.hpp"

#include "protocol/methods/pact/grant.hpp"
#include "protocol/methods/pact/push/push.hpp"

namespace fleetpact::pact {
namespace {

/// From the highest rank down.
std::vector<Claim> live_claims(const View& view) {
  std::vector<Claim> claims;
  for (const OtherRobot& other : view.others) {
    if (other.report == nullptr) continue;
    if (const auto& personal = other.report->personal; personal && !personal->transition.empty())
      claims.push_back({{personal->priority, 0, other.body.id}, view.now, &personal->transition, &other});
    if (const auto& forced = other.report->forced; forced && view.now - forced->as_of <= view.lease())
      claims.push_back(
          {{forced->priority, forced->depth, other.body.id}, forced->as_of, &forced->way, &other});
  }
  std::ranges::sort(claims, std::greater{}, &Claim::rank);
  return claims;
}

/// The robot's forced request with the latest news of its origin, unless that has been served.
std::optional<ForcedRequest> renewed(RobotId robot, const Report& report, const View& view) {
  std::optional<ForcedRequest> forced = report.forced;
  const auto learn_from = [&](RobotId id, const Report& theirs) {
    if (id == forced->priority.origin) {
      forced->as_of = view.now;
      if (!theirs.personal || theirs.personal->priority != forced->priority) forced.reset();
    } else if (theirs.forced && theirs.forced->priority == forced->priority) {
      forced->as_of = std::max(forced->as_of, theirs.forced->as_of);
    }
  };
  if (forced) learn_from(robot, report);
  for (const OtherRobot& other : view.others) {
    if (forced && other.report != nullptr) learn_from(other.body.id, *other.report);
  }
  return forced;
}

/// Those of a higher rank in which the robot stands, the highest first.
std::vector<Claim> claims_on(const Report& report, const std::optional<Rank>& rank,
                             std::span<const Claim> claims, const View& view) {
  std::vector<Claim> pushing;
  for (const Claim& claim : claims) {
    if (claim.rank < rank) break;
    const double radii = report.radius + claim.other->body.radius;
    if (distance(report.position, *claim.way) > view.apart(radii) + (kHeadway * view.radius())) continue;
    if (runs_into(*claim.way, report.position, view.apart(radii, *claim.way, report.position)))
      pushing.push_back(claim);
  }
  return pushing;
}

}  // namespace

Ruling decide(RobotId robot, const Report& report, const View& view) {
  Ruling ruling{.forced = renewed(robot, report, view)};
  const auto rank = [&]() -> std::optional<Rank> {
    if (ruling.forced) return Rank{ruling.forced->priority, ruling.forced->depth, robot};
    return report.personal ? std::optional(Rank{report.personal->priority, 0, robot}) : std::nullopt;
  };
  const std::vector<Claim> claims = live_claims(view);

  if (const std::vector<Claim> pushing = claims_on(report, rank(), claims, view); !pushing.empty()) {
    if (std::optional<Polyline> way = way_out({robot, report, view, claims, pushing})) {
      const Claim& pusher = pushing.front();
      ruling.forced = {pusher.rank.priority, pusher.rank.depth + 1, pusher.rank.robot, pusher.as_of,
                       std::move(*way)};
      ruling.is_new_way = true;
    }
  }
  // Once a forced request has lapsed, the robot first has to find back to its own way.
  if (const std::optional<Rank> own = rank(); own && (ruling.forced || !report.forced))
    grant(report, view, *own, claims, ruling);
  // Without a lease it can push nobody, so it goes on only while its way is free.
  if (ruling.forced && view.now - ruling.forced->as_of > view.lease() && ruling.grant == 0)
    ruling.forced.reset();
  return ruling;
}

}  // namespace fleetpact::pact
