#include "tools/output/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {
namespace {

std::string size_in_words(std::uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size < 1e3) return counted(bytes, "byte");
  return size < 1e6 ? fmt::format("{:.1f} kB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

std::string headline(const Summary& summary) {
  const std::string ticks = counted(summary.ticks, "tick");
  const std::uint64_t jobs = summary.jobs_done + summary.pending_jobs.size();
  const std::string share =
      jobs > 0
          ? fmt::format("{} of {} done", with_commas(summary.jobs_done), counted(jobs, "job"))
          : fmt::format("{} of {} arrived", with_commas(summary.arrived), counted(summary.robots, "robot"));
  switch (summary.status) {
    case Status::arrived:
      return fmt::format("{} in {}, with no collision.", share, ticks);
    case Status::done:
      return fmt::format("{} in {}, with no collision.",
                         jobs > 0 ? share : counted(summary.goals_reached, "goal") + " reached", ticks);
    case Status::unsolvable:
      return fmt::format("Unsolvable: {} in {}, and not all can.", share, ticks);
    case Status::stuck:
      return fmt::format("Stuck: {} in {}, and the rest make no progress.", share, ticks);
    case Status::collision:
      return fmt::format("Collision: {}.", summary.collision);
    case Status::timeout:
      break;
  }
  if (summary.interrupted) return fmt::format("Interrupted: {} in {}.", share, ticks);
  return fmt::format("Out of time: {} in {}. Allow more with --max-ticks.", share, ticks);
}

std::string cost_in_words(const Summary& summary) {
  if (summary.lower_bound == 0) return with_commas(summary.sum_of_costs);
  return fmt::format("{}, which is {:.2f} times the lower bound of {}", with_commas(summary.sum_of_costs),
                     static_cast<double>(summary.sum_of_costs) / static_cast<double>(summary.lower_bound),
                     with_commas(summary.lower_bound));
}

template <class Entry>
std::string pending_in_words(std::string text, std::span<const Entry> pending) {
  if (pending.empty()) return {};
  constexpr std::size_t kMostShown = 10;
  for (const auto& [name, reason] : pending.first(std::min(pending.size(), kMostShown))) {
    text += fmt::format("  {}: {}\n", name, reason);
  }
  if (pending.size() > kMostShown)
    text += fmt::format("  and {} more, which --json lists\n", with_commas(pending.size() - kMostShown));
  return text;
}

}  // namespace

std::string with_commas(std::uint64_t number) { return fmt::format("{}", fmt::group_digits(number)); }

std::string rounded(double number) {
  if (number < 0) return '-' + rounded(-number);
  return number >= 100 ? with_commas(std::llround(number)) : fmt::format("{:.3g}", number);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

namespace {

/// Whatever makes the radio or the sensors less than perfect, each after a comma.
std::string imperfections(const Scenario& scenario) {
  std::string words;
  const auto add = [&words](double amount, std::string_view what) {
    if (amount > 0) words += fmt::format(", {:.10g}{}", amount, what);
  };
  add(scenario.radio.latency, " s latency");
  add(scenario.radio.jitter, " s jitter");
  add(scenario.radio.bitrate, " bit/s");
  add(100 * scenario.radio_loss, "% loss");
  if (scenario.setting.map.plane) add(scenario.setting.sensor_error, " m sensor error");
  return words;
}

std::string map_in_words(const Map& map) {
  if (map.lanes) return "a site of " + counted(map.lanes->nodes().size(), "node");
  if (map.grid) return fmt::format("a grid of {} by {}", map.grid->width(), map.grid->height());
  return fmt::format("a floor of {:.4g} by {:.4g} m", map.plane->bounds().size().x,
                     map.plane->bounds().size().y);
}

}  // namespace

std::string describe(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  return fmt::format("{} on {}, {}, {} arbiter, seed {}{}{}", counted(scenario.robots.size(), "robot"),
                     map_in_words(setting.map), scenario.method, name_of(setting.arbiter), setting.seed,
                     imperfections(scenario),
                     scenario.faults.empty() ? "" : ", " + counted(scenario.faults.size(), "fault"));
}

std::string describe(const Summary& summary, const Scenario& scenario) {
  std::string text = headline(summary) + '\n';
  std::size_t width = std::string_view("sum of costs").size();
  for (const auto& [name, count] : summary.counters) width = std::max(width, name.size());
  const auto row = [&](std::string label, std::string_view value) {
    std::ranges::replace(label, '_', ' ');
    text += fmt::format("  {:<{}}  {}\n", label, width, value);
  };
  const MessageCounts& messages = summary.messages;
  row("scenario", describe(scenario));
  const bool has_jobs = scenario.job_count() > 0;
  const bool is_lifelong = scenario.duration || std::ranges::any_of(scenario.robots, &Mission::endless);
  if (summary.sum_of_costs > 0 || (!has_jobs && !is_lifelong)) row("sum of costs", cost_in_words(summary));
  if (is_lifelong && (summary.goals_reached > 0 || !has_jobs)) {
    row("throughput", rounded(summary.throughput()) + " goals a tick");
    row("longest wait", counted(summary.longest_wait, "tick"));
  }
  if (has_jobs) {
    row("jobs", fmt::format("{} an hour, begun after {} ticks on average and {} at most",
                            rounded(summary.jobs_per_hour), rounded(summary.mean_job_wait),
                            with_commas(summary.longest_job_wait)));
  }
  row("messages", fmt::format("{} sent ({}), {} delivered, {} dropped", with_commas(messages.sent),
                              size_in_words(messages.bytes), with_commas(messages.delivered),
                              with_commas(messages.dropped)));
  for (const auto& [name, count] : summary.counters)
    row(name, count < 0 ? std::to_string(count) : with_commas(count));
  if (summary.breaches > 0)
    row("breaches", fmt::format("{}, the first at {}", with_commas(summary.breaches), summary.breach));
  if (summary.recovery_ticks)
    row("recovery", counted(*summary.recovery_ticks, "tick") + " after the last fault");
  for (const std::string& name : summary.lost_hosts) row("lost host", name);
  row("wall time", fmt::format("{:.2f} s", summary.wall_seconds));
  row("digest", fmt::format("{:016x}", summary.digest));
  if (summary.status != Status::done) text += pending_in_words("Not arrived:\n", std::span(summary.pending));
  return text + pending_in_words("Not done:\n", std::span(summary.pending_jobs));
}

}  // namespace fleetpact
