#include "tools/experiments/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <ostream>
#include <set>

#include "scenarios/document/text.hpp"
#include "tools/output/csv.hpp"

namespace fleetpact {
namespace {

std::string failures_in_words(std::span<const Summary> runs) {
  std::map<Status, int> counts;
  for (const Summary& run : runs) ++counts[run.status];
  counts.erase(Status::arrived);
  counts.erase(Status::done);
  std::string words;
  for (const auto& [status, count] : counts)
    words += fmt::format("{}{} {}", words.empty() ? "" : ", ", count, name_of(status));
  return words;
}

/// The part that each axis plays in a plot.
struct Roles {
  std::optional<std::size_t> x;
  std::optional<std::size_t> series;
  std::vector<std::size_t> panels;
};

Roles cast_roles(const std::vector<Axis>& axes) {
  Roles roles;
  std::vector<std::size_t>& left = roles.panels;
  left.resize(axes.size());
  std::iota(left.begin(), left.end(), 0);
  const auto take_best = [&](const auto& merit) -> std::optional<std::size_t> {
    if (left.empty()) return std::nullopt;
    const std::size_t best =
        *std::ranges::max_element(left, {}, [&](std::size_t at) { return merit(axes[at]); });
    std::erase(left, best);
    return best;
  };
  const auto is_numeric = [](const Axis& axis) { return as_numbers(axis.values).has_value(); };
  roles.x = take_best([&](const Axis& axis) {
    return std::tuple(axis.values.size() > 1, is_numeric(axis), axis.values.size());
  });
  roles.series =
      take_best([&](const Axis& axis) { return std::pair(axis.values.size() > 1, !is_numeric(axis)); });
  return roles;
}

std::vector<std::string> names_of_series(const Sweep& sweep, const Roles& roles) {
  if (!roles.series) return {""};
  const Axis& axis = sweep.axes()[*roles.series];
  std::vector<std::string> names = axis.values;
  for (std::string& name : names) name.insert(0, axis.key + " = ");
  return names;
}

/// The curve of `plot` that a combination lies on. It adds the panel if that is new.
Plot::Curve& curve_of(std::size_t combination, const Sweep& sweep, const Roles& roles, Plot& plot) {
  std::string title;
  for (const std::size_t axis : roles.panels) {
    title += fmt::format("{}{} = {}", title.empty() ? "" : ", ", sweep.axes()[axis].key,
                         sweep.value_on(axis, combination));
  }
  auto panel = std::ranges::find(plot.panels, title, &Plot::Panel::title);
  if (panel == plot.panels.end())
    panel = plot.panels.insert(panel,
                               {title, std::vector(plot.series.size(), Plot::Curve(plot.x_values.size()))});
  return panel->curves[roles.series ? sweep.place_on(*roles.series, combination) : 0];
}

using Cells = std::vector<std::pair<std::string, std::string>>;

Cells cells_of(const Summary& run, const std::set<std::string>& counters) {
  Cells cells;
  const auto add = [&](std::string name, const auto& value) {
    cells.emplace_back(std::move(name), fmt::to_string(value));
  };
  add("status", name_of(run.status));
  add("robots", run.robots);
  add("arrived", run.arrived);
  add("ticks", run.ticks);
  add("sum_of_costs", run.sum_of_costs);
  add("lower_bound", run.lower_bound);
  add("makespan", run.makespan);
  add("collisions", run.collisions);
  add("messages_sent", run.messages.sent);
  add("messages_delivered", run.messages.delivered);
  add("messages_dropped", run.messages.dropped);
  add("bytes", run.messages.bytes);
  add("busiest_load", run.busiest_load);
  add("decision_rounds", run.decision_rounds);
  add("recovery_ticks", run.recovery_ticks ? std::to_string(*run.recovery_ticks) : "");
  add("digest", fmt::format("{:016x}", run.digest));
  add("wall_seconds", fmt::format("{:.4f}", run.wall_seconds));
  add("goals_reached", run.goals_reached);
  add("throughput", run.throughput());
  add("longest_wait", run.longest_wait);
  add("jobs_done", run.jobs_done);
  add("jobs_per_hour", run.jobs_per_hour);
  add("mean_job_wait", run.mean_job_wait);
  add("longest_job_wait", run.longest_job_wait);
  for (const std::string& name : counters)
    add("counters." + name, run.counters.contains(name) ? std::to_string(run.counters.at(name)) : "");
  return cells;
}

std::size_t letters_in(const std::string& text) { return code_points(text).value_or(U"").size(); }

}  // namespace

Table Comparison::table() const {
  Table rows(1 + sweep.combinations());
  const auto add_column = [&](std::string_view heading, const auto& cell_of) {
    rows.front().emplace_back(heading);
    for (std::size_t at = 0; at < sweep.combinations(); ++at) rows[at + 1].push_back(cell_of(at));
  };
  for (std::size_t axis = 0; axis < sweep.axes().size(); ++axis)
    add_column(sweep.axes()[axis].key, [&](std::size_t at) { return sweep.value_on(axis, at); });
  for (const Measure& measure : measures()) {
    if (!measure.over(summaries)) continue;
    add_column(measure.heading, [&](std::size_t at) { return measure.in_words(measure.over(runs_of(at))); });
  }
  if (!failures_in_words(summaries).empty())
    add_column("failures", [&](std::size_t at) { return failures_in_words(runs_of(at)); });
  return rows;
}

Plot Comparison::plot(const Measure& measure) const {
  const Roles roles = cast_roles(sweep.axes());
  const Axis x = roles.x ? sweep.axes()[*roles.x] : Axis{"", {""}};
  Plot plot{std::string(measure.title), x.key, x.values, names_of_series(sweep, roles), {}};
  for (std::size_t at = 0; at < sweep.combinations(); ++at)
    curve_of(at, sweep, roles, plot)[roles.x ? sweep.place_on(*roles.x, at) : 0] = measure.over(runs_of(at));
  return plot;
}

Plot Comparison::throughput_over_time() const {
  // Time takes the place of the key that would go along x.
  Roles roles = cast_roles(sweep.axes());
  if (roles.x && roles.series) roles.panels.insert(roles.panels.begin(), *roles.x);
  if (!roles.series) roles.series = roles.x;
  Plot plot{"Throughput over time (goals a tick)", "tick", {}, names_of_series(sweep, roles), {}};
  const auto counts = [](const Summary& run) {
    return run.status == Status::done && run.goals_reached > 0 && !run.throughput_over_time.empty();
  };
  const auto first = std::ranges::find_if(summaries, counts);
  const std::int64_t periods = first == summaries.end() ? 0 : std::ssize(first->throughput_over_time);
  const bool lengths_differ = periods > 0 && std::ranges::any_of(summaries, [&](const Summary& run) {
                                return counts(run) && run.ticks != first->ticks;
                              });
  if (lengths_differ) plot.x_title = "% of the duration";
  for (std::int64_t period = 1; period <= periods; ++period)
    plot.x_values.push_back(std::to_string((lengths_differ ? 100 : first->ticks) * period / periods));
  for (std::size_t at = 0; at < sweep.combinations(); ++at) {
    Plot::Curve& curve = curve_of(at, sweep, roles, plot);
    for (std::size_t period = 0; period < curve.size(); ++period) {
      std::vector<double> samples;
      for (const Summary& run : runs_of(at)) {
        if (counts(run)) samples.push_back(run.throughput_over_time.at(period));
      }
      if (!samples.empty()) curve[period] = estimate_mean(samples);
    }
  }
  return plot;
}

void Comparison::write_csv(std::ostream& out) const {
  std::set<std::string> counters;
  for (const Summary& run : summaries) {
    for (const auto& [name, count] : run.counters) counters.insert(name);
  }
  for (std::size_t run = 0; run < summaries.size(); ++run) {
    Cells cells;
    for (std::size_t axis = 0; axis < sweep.axes().size(); ++axis) {
      const std::string& value = sweep.value_on(axis, run / sweep.seeds());
      cells.emplace_back(sweep.axes()[axis].key, as_numbers({value}) ? value : csv_cell(value));
    }
    cells.emplace_back("seed", std::to_string(sweep.seed_of(run)));
    for (auto& cell : cells_of(summaries[run], counters)) {
      // `robots` may be a varied key too.
      if (std::ranges::count(sweep.axes(), cell.first, &Axis::key) == 0) cells.push_back(std::move(cell));
    }
    for (std::size_t at = 0; run == 0 && at < cells.size(); ++at)
      out << csv_cell(cells[at].first) << (at + 1 < cells.size() ? ',' : '\n');
    for (std::size_t at = 0; at < cells.size(); ++at)
      out << cells[at].second << (at + 1 < cells.size() ? ',' : '\n');
  }
}

std::string to_text(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t at = 0; at < row.size(); ++at) widths[at] = std::max(widths[at], letters_in(row[at]));
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t at = 0; at < row.size(); ++at)
      text.append(widths[at] - letters_in(row[at]) + (at > 0 ? 2 : 0), ' ').append(row[at]);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace fleetpact
