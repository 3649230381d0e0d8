#include "geometry/plane/critical_section.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace fleetpact {
namespace {

constexpr double kGrain = 0.25;

Envelope disc_along(const std::vector<Point>& points) {
  const Shape disc = Shape::disc(0.5);
  return {disc, Path::through(disc, {points.front()}, points), kGrain};
}

Envelope random_envelope(std::mt19937& random) {
  const auto up_to = [&](double most) { return most * static_cast<double>(random() % 1000) / 1000; };
  const double size = 0.2 + up_to(0.5);
  const std::array shapes{
      Shape::disc(size), Shape::polygon({{-0.2, -size}, {1, -size}, {1, size}, {-0.2, size}}),
      Shape::polygon({{-size, -0.4}, {size, -0.4}, {size, 0}, {0, 0}, {0, 0.6}, {-size, 0.6}})};
  const Shape& shape = shapes[random() % shapes.size()];
  std::vector<Point> points(1 + (random() % 4));
  for (Point& point : points) point = {up_to(7), up_to(7)};
  return {shape, Path::through(shape, {points.front(), up_to(6)}, points), kGrain};
}

bool covers(const CriticalSection::Side& side, Stretch own, Stretch other) {
  if (own < side.first || own > side.last()) return false;
  const CriticalSection::Span span = side.overlaps[own - side.first];
  return span.first <= other && other <= span.last;
}

double middle_of(const Envelope& envelope, Stretch stretch) {
  return (envelope.from(stretch) + envelope.to(stretch)) / 2;
}

double gap_at(const Envelope& a, double on_a, const Envelope& b, double on_b) {
  return gap(a.shape(), a.path().pose_at(on_a), b.shape(), b.path().pose_at(on_b));
}

TEST_CASE("two straight paths that cross have one section, as wide as both bodies") {
  const Envelope a = disc_along({{0, 5}, {10, 5}});
  const auto sections = critical_sections(a, disc_along({{5, 0}, {5, 10}}), 0);
  REQUIRE(sections.size() == 1);
  CHECK(a.from(sections[0].sides[0].first) == Approx(4).margin(kGrain));
  CHECK(a.to(sections[0].sides[0].last()) == Approx(6).margin(kGrain));
}

TEST_CASE("paths that meet twice have two sections, and those that keep their clearance have none") {
  const Envelope lane = disc_along({{0, 0}, {12, 0}});
  CHECK(critical_sections(lane, disc_along({{2, -3}, {2, 3}, {9, 3}, {9, -3}}), 0).size() == 2);
  CHECK(critical_sections(lane, disc_along({{0, 1.1}, {12, 1.1}}), 0.05).empty());
  CHECK(critical_sections(lane, disc_along({{0, 1.1}, {12, 1.1}}), 0.15).size() == 1);
}

TEST_CASE("a body may follow another through a lane, but not enter it against one") {
  const Envelope east = disc_along({{0, 0}, {20, 0}});
  const Stretch halfway = east.stretch_at(10);
  const auto behind = critical_sections(east, east, 0).at(0).sides[0].first_blocked(0, halfway, east.size());
  CHECK(east.from(behind.value_or(0)) == Approx(9).margin(2 * kGrain));
  const auto against = critical_sections(east, disc_along({{20, 0}, {0, 0}}), 0);
  CHECK(against.at(0).sides[0].first_blocked(0, halfway, east.size()) == Stretch{0});
}

TEST_CASE("a rest that is just clear of another path parts the way there from the way back") {
  const Shape disc = Shape::disc(0.5);
  const Path aside({{{5, 0}}, {{5, 1.01}}, {{5, 0}}}, 0);
  const Envelope lane = disc_along({{0, 0}, {10, 0}});
  CHECK(critical_sections(Envelope(disc, aside, kGrain), lane, 0).size() == 1);
  const Envelope resting(disc, aside, kGrain, std::array{aside.arcs()[1]});
  const auto sections = critical_sections(resting, lane, 0);
  REQUIRE(sections.size() == 2);
  CHECK(resting.stretch_at(aside.arcs()[1]) == sections[0].sides[0].last() + 1);
}

TEST_CASE("critical sections agree with brute-force sampling of random paths and footprints") {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cases in every run
  int overlaps = 0;
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const Envelope a = random_envelope(random);
    const Envelope b = random_envelope(random);
    const auto sections = critical_sections(a, b, 0);

    constexpr int kSamples = 70;
    for (int sample = 0; sample < (kSamples + 1) * (kSamples + 1); ++sample) {
      const std::div_t place = std::div(sample, kSamples + 1);
      const double on_a = a.path().length() * place.quot / kSamples;
      const double on_b = b.path().length() * place.rem / kSamples;
      if (gap_at(a, on_a, b, on_b) > -1e-9) continue;
      ++overlaps;
      REQUIRE(std::ranges::any_of(sections, [&](const CriticalSection& section) {
        return covers(section.sides[0], a.stretch_at(on_a), b.stretch_at(on_b)) &&
               covers(section.sides[1], b.stretch_at(on_b), a.stretch_at(on_a));
      }));
    }

    // Within half a stretch no point of an outline moves more than a grain.
    const double slack = (2 * kGrain) + (0.05 * (a.shape().swing() + b.shape().swing()));
    for (const CriticalSection& section : sections) {
      const CriticalSection::Side& side = section.sides[0];
      for (Stretch own = side.first; own <= side.last(); ++own) {
        const auto [first, last] = side.overlaps[own - side.first];
        REQUIRE(gap_at(a, middle_of(a, own), b, middle_of(b, first)) < slack);
        REQUIRE(gap_at(a, middle_of(a, own), b, middle_of(b, last)) < slack);
      }
    }
  }
  CHECK(overlaps > 5000);
}

}  // namespace
}  // namespace fleetpact
