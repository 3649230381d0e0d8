#include "tools/experiments/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "tools/output/markup.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact {
namespace {

constexpr std::string_view kStyle = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #f6f7f9; margin: 2em auto;
       max-width: 1200px; padding: 0 1em }
h1 { font-size: 1.5em; margin-bottom: .2em }
h2 { font-size: 1.15em; margin-top: 1.6em }
pre, figure, .table, .alarm { background: #fff; border: 1px solid #dde; border-radius: 6px }
pre, .alarm { padding: .7em 1em; white-space: pre-wrap }
.alarm { border-color: #c22; color: #a11 }
.plots { display: flex; flex-wrap: wrap; gap: 12px }
figure { margin: 0; padding: 4px; max-width: 100% }
svg { max-width: 100%; height: auto; display: block }
figcaption { width: 0; min-width: calc(100% - 24px); padding: 0 12px 8px; font-size: 13px; color: #555 }
details { margin-top: 1em; color: #555 }
.table { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: .35em .7em; text-align: right; white-space: nowrap }
tr + tr { border-top: 1px solid #eee }
)";

std::string title_of(const Sweep& sweep) {
  std::string title = "Comparison";
  for (const Axis& axis : sweep.axes()) title += (&axis == &sweep.axes().front() ? " by " : ", ") + axis.key;
  return title;
}

void write_alarm(const Comparison& comparison, std::ostream& out) {
  const std::span<const Summary> runs = comparison.summaries;
  const auto first = std::ranges::find(runs, Status::collision, &Summary::status);
  if (first == runs.end()) return;
  out << fmt::format("<p class=\"alarm\">{} ended in a collision. The first has {}: {}.</p>\n",
                     counted(std::ranges::count(runs, Status::collision, &Summary::status), "run"),
                     escape_markup(comparison.sweep.name_of_run(first - runs.begin())),
                     escape_markup(first->collision));
}

void write_plots(const Comparison& comparison, std::ostream& out) {
  out << "<div class=\"plots\">\n";
  const auto write = [&](const Plot& plot, std::string_view meaning) {
    out << "<figure>" << to_svg(plot) << "<figcaption>" << meaning << "</figcaption></figure>\n";
  };
  std::string missing;
  for (const Measure& measure : measures()) {
    if (const Plot plot = comparison.plot(measure); plot.is_empty()) {
      missing +=
          fmt::format("<p>No run gives a figure for <b>{}</b>. {}</p>\n", measure.title, measure.meaning);
    } else {
      write(plot, measure.meaning);
    }
  }
  if (const Plot plot = comparison.throughput_over_time(); !plot.is_empty())
    write(plot,
          "Over the tenth of the duration that ends at each mark. A curve that sinks is a fleet that jams.");
  out << "</div>\n";
  if (!missing.empty())
    out << "<details><summary>Measures without a figure</summary>\n" << missing << "</details>\n";
}

void write_table(const Table& table, std::ostream& out) {
  out << "<div class=\"table\"><table>\n";
  for (const auto& row : table) {
    out << "<tr>";
    for (const std::string& cell : row)
      out << fmt::format("<{0}>{1}</{0}>", &row == &table.front() ? "th" : "td", escape_markup(cell));
    out << "</tr>\n";
  }
  out << "</table></div>\n";
}

}  // namespace

void write_report(const Comparison& comparison, std::string_view command, std::ostream& out) {
  const Sweep& sweep = comparison.sweep;
  out << fmt::format(R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
<h1>{0}</h1>
<p>{2}: {3}, each over {4} from {5}. The first is {6}.
A mark is a mean over the seeds, and its bar the 95% confidence interval; point at a mark for its figures.</p>
<pre>{7}</pre>
)",
                     escape_markup(title_of(sweep)), kStyle, counted(sweep.runs(), "run"),
                     counted(sweep.combinations(), "combination"), counted(sweep.seeds(), "seed"),
                     sweep.seed_of(0), escape_markup(describe(sweep.scenario_of(0))), escape_markup(command));
  write_alarm(comparison, out);
  write_plots(comparison, out);
  out << "<h2>Means, with their 95% margins</h2>\n";
  write_table(comparison.table(), out);
  out << "</html>\n";
}

}  // namespace fleetpact
