#include "protocol/methods/pact/grant.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "protocol/methods/pact/transition.hpp"

namespace fleetpact::pact {
namespace {

/// Shortens a grant along `way`, for one reason after another.
class Granting {
 public:
  Granting(const Report& report, const View& view, const Polyline& way, Ruling& ruling)
      : report_(report), view_(view), way_(way), ruling_(ruling) {
    ruling_.grant = report.horizon;
    gate_ = (ruling.forced ? gate_of(way, report.horizon + (3 * view.radius()), view.partition())
                           : report.personal->gate)
                .value_or(kInfinity);
    // A robot that is not pushed hangs back a little, which leaves the pushed room to get away.
    backoff_ = ruling.forced ? 0 : view.radius() / 4;
    const double length = std::min(length_of(way), report.horizon + backoff_);
    const int steps = static_cast<int>(std::ceil(8 * length / view.radius()));
    for (int step = 0; step <= steps; ++step) arcs_.push_back(length * step / std::max(steps, 1));
  }

  /// `space` is a point or a way. The robot does not stop for it in a capsule that it can stay out of.
  template <class Space>
  void keep_off(const Space& space, const OtherRobot& other, bool is_older) {
    const double radii = report_.radius + other.body.radius;
    double apart = view_.apart(radii);
    double before = distance(way_.front(), space);
    if (before > apart + (kHeadway * view_.radius()) + arcs_.back()) return;
    if constexpr (std::is_same_v<Space, Point>) apart = view_.apart(radii, way_, space);
    for (std::size_t at = 1; at < arcs_.size(); ++at) {
      constexpr double kRounding = 1e-6;
      const double gap = distance(point_at(way_, arcs_[at]), space);
      if (gap < apart && gap < before - kRounding) {
        const double share = std::max(0.0, (before - apart) / (before - gap));
        return limit(std::min(gate_, std::lerp(arcs_[at - 1], arcs_[at], share) - backoff_), other, is_older);
      }
      before = gap;
    }
  }

  /// Two robots that entered a junction from two lanes could wedge each other, with no way back. So a robot
  /// waits for whoever is in its capsule, and far enough back to let that one reverse out of it.
  void wait_at_gate(const OtherRobot& other, bool is_older) {
    const double wait = gate_ - (2 * view_.radius());
    if (wait >= report_.horizon) return;
    const Point body = other.body.centre;
    const auto segment = runs_into(way_, body, view_.apart(report_.radius + other.body.radius));
    if (!segment || distance(body, head_of(way_, gate_)) <= distance(body, way_)) return;
    const bool leads = other.report != nullptr && !other.report->forced &&
                       dot(other.velocity, way_[*segment + 1] - way_[*segment]) > 0;
    // Beyond the passage region, the pushed wait for nobody, and nobody waits for one that drives ahead.
    const bool may_follow = ruling_.forced || leads;
    if (!may_follow || is_in_passage(body)) limit(wait, other, is_older);
  }

  /// The same for two that are inside already: one that is crossing the other's way gets room to finish.
  void wait_inside(const OtherRobot& other, bool is_older) {
    const Point body = other.body.centre;
    if (distance(body, report_.position) > 4.5 * view_.radius()) return;
    const auto segment = runs_into(way_, body, view_.apart(report_.radius + other.body.radius));
    if (!segment || !is_in_passage(body) || !is_in_passage(report_.position)) return;
    const Point to_body = unit(body - report_.position);
    if (dot(heading_of(other), to_body) <= 0.3) limit(0, other, is_older);
  }

 private:
  /// Where it is about to go, or zero.
  static Point heading_of(const OtherRobot& other) {
    const Polyline* way = other.report != nullptr ? other.report->way() : nullptr;
    if (way == nullptr || way->empty()) return {};
    return unit(point_at(*way, other.body.radius / 2) - way->front());
  }

  bool is_in_passage(Point p) const { return view_.partition().is_in_passage(p); }

  void limit(double arc, const OtherRobot& other, bool is_older) {
    if (arc >= report_.horizon) return;
    ruling_.grant = std::clamp(arc, 0.0, ruling_.grant);
    ruling_.in_turn = ruling_.in_turn || is_older || other.velocity != Point{};
    if (std::ranges::count(ruling_.waiting_on, other.body.id) == 0)
      ruling_.waiting_on.push_back(other.body.id);
  }

  const Report& report_;
  const View& view_;
  const Polyline& way_;
  Ruling& ruling_;
  double backoff_;
  double gate_;
  std::vector<double> arcs_;
};

}  // namespace

void grant(const Report& report, const View& view, const Rank& rank, std::span<const Claim> claims,
           Ruling& ruling) {
  const Polyline& way = ruling.forced ? ruling.forced->way : report.personal->transition;
  if (way.size() < 2) return;
  Granting granting(report, view, way, ruling);
  for (const Claim& claim : claims) {
    if (claim.rank > rank) granting.keep_off(*claim.way, *claim.other, claim.rank.priority > rank.priority);
  }

  for (const OtherRobot& other : view.others) {
    const std::optional<Rank> theirs = other.rank();
    const bool is_older = theirs && theirs->priority > rank.priority;
    granting.keep_off(other.body.centre, other, is_older);
    granting.wait_at_gate(other, is_older);
    granting.wait_inside(other, is_older);
  }
}

}  // namespace fleetpact::pact
