#include "protocol/methods/cocktail/navigator.hpp"

#include <algorithm>

namespace fleetpact::cocktail {

Navigator::Navigator(Point start, Point target, const Gait& gait, Side local_direction, std::uint64_t seed)
    : target_(target), gait_(gait), local_direction_(local_direction), random_(seed), here_(start) {}

std::optional<Point> Navigator::hit_point() const {
  return detour_ ? std::optional(detour_->m_line.hit_point()) : std::nullopt;
}

Navigator::Course Navigator::steer(Point here, std::span<const VisibleObject> objects) {
  walked_ += distance(here_, here);
  here_ = here;
  Boundary boundary(objects, gait_.widest_berth);
  Course course;
  if (sees_way_to_target(boundary)) {
    detour_.reset();
    course.way = target_ - here_;
  } else if (const VisibleObject* contact = detour_ ? keep_contact(objects, boundary, course) : nullptr) {
    course.way = follow(*contact, boundary, course);
  } else if (!course.is_cut_off) {
    detour_.reset();
    course.way = along_m_line(boundary, course);
  }
  if (detour_) course.round = detour_->robot;
  return course;
}

/// The M-line alone would never lead to a target that is nearer to an object than the berth.
bool Navigator::sees_way_to_target(const Boundary& boundary) const {
  const Point way = target_ - here_;
  const double needed = std::max(0.0, norm(way) - (0.8 * kGoalTolerance));
  return needed <= gait_.r_v && boundary.is_clear(needed * unit(way), boundary.berth() / 2);
}

Point Navigator::along_m_line(Boundary& boundary, Course& course) {
  const Point ahead = unit(target_ - here_);
  const VisibleObject* object = boundary.blocker(ahead);
  if (object == nullptr) {
    const Point far = std::min(2 * gait_.widest_berth, distance(here_, target_)) * ahead;
    return boundary.is_clear(far, boundary.berth()) ? far : std::min(norm(far), boundary.berth()) * ahead;
  }
  if (const std::optional<Point> aside = boundary.swerve(ahead, *object)) return boundary.berth() * *aside;

  // What led back here once would do so again. First hold on to H for longer, and then also toss a coin for
  // the side, which parts robots that mirror each other.
  const bool is_back = has_hit_here_before();
  course.has_circled = course.has_circled || is_back;
  const bool tosses = is_back && ++returns_ > 1;
  const Side tossed = random_.below(2) == 0 ? Side::left : Side::right;
  define_hit_point(*object, tosses ? tossed : local_direction_, is_back, course);
  return follow(*object, boundary, course);
}

void Navigator::define_hit_point(const VisibleObject& contact, Side side, bool is_steadfast, Course& course) {
  const Lap lap(side, std::min(gait_.widest_berth, gait_.reach));
  detour_ = Detour{MLine(here_, target_), lap, side, is_steadfast, contact.robot()};
  course.has_hit = true;
}

bool Navigator::has_hit_here_before() {
  const double near = 2 * gait_.widest_berth;
  const auto earlier =
      std::ranges::find_if(hits_, [&](const Visit& visit) { return distance(visit.place, here_) < near; });
  if (earlier == hits_.end()) {
    constexpr std::size_t kRemembered = 32;
    hits_.push_front({here_, walked_});
    if (hits_.size() > kRemembered) hits_.pop_back();
    return false;
  }
  if (walked_ - earlier->walked < 4 * near) return false;
  earlier->walked = walked_;
  return true;
}

const VisibleObject* Navigator::keep_contact(std::span<const VisibleObject> objects, const Boundary& boundary,
                                             Course& course) {
  Detour& detour = *detour_;
  const VisibleObject* contact = nullptr;
  const double touch = 3 * gait_.widest_berth;
  double least = detour.robot ? kInfinity : touch;
  for (const VisibleObject& object : objects) {
    if (object.is(Echo::Kind::shadow) || object.robot() != detour.robot) continue;
    if (detour.robot && object.d_min > touch) continue;
    const Point expected = detour.contact + (gait_.cycle_seconds * object.echo->velocity) - here_;
    if (const double error = std::abs(object.gap_along(expected, expected)); error < least) {
      least = error;
      contact = &object;
    }
  }
  if (contact == nullptr) return nullptr;

  detour.m_line.shift(gait_.cycle_seconds * contact->echo->velocity);
  if (detour.m_line.is_met(here_, boundary.berth() / 2)) return nullptr;
  const Point hit = detour.m_line.hit_point();
  const std::optional<Loop> loop =
      detour.lap.walk_to(here_ - hit, target_ - hit, boundary.is_certain() && !detour.robot);
  if (!loop) return contact;
  judge(*loop, course);
  return nullptr;
}

void Navigator::judge(const Loop& loop, Course& course) {
  course.has_circled = true;
  if (!loop.is_certain) return;
  // The target may lie between the loop and the wall, and a small loop may have missed its way out.
  const double berth = gait_.widest_berth;
  const bool is_fine_enough = detour_->lap.nearest_to_target() > 3 * berth && loop.length > 16 * berth;
  course.is_cut_off = loop.cuts_off_target && is_fine_enough;
  if (!is_fine_enough) gait_.widest_berth = std::max(berth / 2, std::min(berth, kNarrowest));
}

Point Navigator::follow(const VisibleObject& contact, Boundary& boundary, Course& course) {
  const std::optional<Boundary::Heading> way =
      boundary.first_open({contact.towards, &contact}, detour_->side);
  const VisibleObject& next = way ? *way->contact : contact;
  const bool all_at_rest = !contact.is_moving() && !next.is_moving();
  const bool switches = next.robot() != detour_->robot && !(detour_->is_steadfast && all_at_rest);
  // There is no getting round a robot that keeps pace, and a ring of such would chase each other for ever.
  const bool is_outrun = way && dot(next.echo->velocity, way->direction) > gait_.speed / 2;
  if (const Point ahead = unit(target_ - here_);
      (switches || is_outrun) && boundary.blocker(ahead) == nullptr) {
    detour_.reset();
    return boundary.berth() * ahead;
  }
  if (switches) {  // Rule 2 of section 3.4.
    const bool is_back = has_hit_here_before();
    course.has_circled = course.has_circled || is_back;
    define_hit_point(next, detour_->side, detour_->is_steadfast || is_back, course);
  }
  detour_->robot = next.robot();
  detour_->contact = here_ + (next.d_min * next.towards);
  return way ? boundary.berth() * way->direction : Point{};
}

}  // namespace fleetpact::cocktail
