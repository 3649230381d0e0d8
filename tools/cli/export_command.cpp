#include "tools/cli/export_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "scenarios/document/text.hpp"
#include "tools/cli/outputs.hpp"
#include "tools/web/picture.hpp"
#include "tools/web/positions_writer.hpp"
#include "tools/web/text_writers.hpp"
#include "tools/web/trace_file.hpp"

namespace fleetpact::cli {
namespace {

constexpr auto kFormats = std::to_array<std::string_view>({"mapf", "csv", "jsonl", "svg"});

std::string format_of(const ExportArguments& arguments) {
  std::string format = lower_case(arguments.format);
  if (format.empty()) {
    const std::string extension = lower_case(std::filesystem::path(arguments.out).extension().string());
    format = extension == ".txt" ? "mapf" : extension.substr(extension.empty() ? 0 : 1);
  }
  if (std::ranges::count(kFormats, format) > 0) return format;
  if (arguments.format.empty())
    throw BadInput(
        "give --format mapf, csv, jsonl or svg, or an --out that ends in .txt, .csv, .jsonl or .svg");
  throw BadInput(fmt::format("--format: {} is unknown; {}", in_quotes(format), suggestion(format, kFormats)));
}

std::optional<Tick> tick_of(const ExportArguments& arguments, std::string_view format) {
  if (arguments.tick.empty()) return std::nullopt;
  if (format != "svg") throw BadInput("--tick is for the format svg; the others hold every tick");
  const std::optional<std::uint32_t> tick = parse_number<std::uint32_t>(arguments.tick);
  if (!tick)
    throw BadInput(fmt::format("--tick: expected a whole number from 0, not {}", in_quotes(arguments.tick)));
  return Tick{*tick};
}

}  // namespace

ExitStatus export_command(const ExportArguments& arguments, const Context& context) {
  if (arguments.trace.empty()) throw BadInput("name a trace; `run --trace FILE` writes one");
  const std::string format = format_of(arguments);
  const std::optional<Tick> tick = tick_of(arguments, format);
  Outputs outputs({arguments.trace});
  std::ostream& out = outputs.open(arguments.out);
  TraceFile trace(arguments.trace);
  const auto play = [&](auto&& writer) {
    if (!trace.play(writer))
      context.err << "fleetpact: warning: the trace was cut short, and is read up to its last whole tick\n";
  };
  if (format == "mapf") play(MapfWriter(out));
  if (format == "csv") play(PositionsWriter(out));
  if (format == "jsonl") play(JsonLinesWriter(out, context.methods));
  if (format == "svg") {
    Picture picture(context.methods, tick);
    play(picture);
    picture.write(out);
  }
  outputs.commit();
  return ExitStatus::success;
}

}  // namespace fleetpact::cli
