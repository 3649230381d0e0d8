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
  const std::vector<Axis>& axes = sweep.axes();
  const Roles roles = cast_roles(axes);
  const Axis x = roles.x ? axes[*roles.x] : Axis{"", {""}};
  Plot plot{std::string(measure.title), x.key, x.values, {""}, {}};
  if (roles.series) {
    plot.series = axes[*roles.series].values;
    for (std::string& name : plot.series) name.insert(0, axes[*roles.series].key + " = ");
  }
  for (std::size_t at = 0; at < sweep.combinations(); ++at) {
    std::string title;
    for (const std::size_t axis : roles.panels)
      title += fmt::format("{}{} = {}", title.empty() ? "" : ", ", axes[axis].key, sweep.value_on(axis, at));
    auto panel = std::ranges::find(plot.panels, title, &Plot::Panel::title);
    if (panel == plot.panels.end())
      panel =
          plot.panels.insert(panel, {title, std::vector(plot.series.size(), Plot::Curve(x.values.size()))});
    const auto place = [&](std::optional<std::size_t> axis) { return axis ? sweep.place_on(*axis, at) : 0; };
    panel->curves[place(roles.series)][place(roles.x)] = measure.over(runs_of(at));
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
