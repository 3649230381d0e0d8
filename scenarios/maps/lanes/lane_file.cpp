#include "scenarios/maps/lanes/lane_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/document/text.hpp"

namespace fleetpact {

void LaneNotes::add_to(std::vector<Tally>& tallies, std::string_view what, std::string_view name,
                       std::size_t count) {
  const auto known = std::ranges::find(tallies, what, &Tally::what);
  if (known != tallies.end()) {
    known->count += count;
  } else if (count > 0) {
    tallies.push_back({std::string(what), std::string(name), count});
  }
}

void LaneNotes::unused(std::string_view things, std::size_t count) { add_to(unused_, things, "", count); }

void LaneNotes::changed(std::string_view what, std::string_view name) { add_to(changed_, what, name, 1); }

std::vector<std::string> LaneNotes::lines() const {
  std::vector<std::string> lines = lines_;
  for (const auto& [what, first, count] : changed_) {
    lines.push_back(fmt::format("{}: {}{}", what, in_quotes(first),
                                count > 1 ? fmt::format(" and {} more", count - 1) : ""));
  }
  std::string list;
  for (const Tally& tally : unused_)
    list += fmt::format("{}{} ({})", list.empty() ? "not used: " : ", ", tally.what, tally.count);
  if (!list.empty()) lines.push_back(std::move(list));
  return lines;
}

std::vector<Field> items_under(const Field& table, std::string_view key) {
  const std::optional<Field> list = table.find(key);
  return list ? list->items() : std::vector<Field>{};
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t kMostShown = 8;
  std::string list;
  for (std::size_t at = 0; at < std::min(names.size(), kMostShown); ++at)
    list += (at == 0 ? "" : ", ") + in_quotes(names[at]);
  return names.size() > kMostShown ? fmt::format("{} and {} more", list, names.size() - kMostShown) : list;
}

}  // namespace fleetpact
