#include "scenarios/document/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

std::string describe(const Node& node) {
  if (node.is_scalar()) return in_quotes(node.text);
  if (node.kind == Node::Kind::list) return fmt::format("a list of {}", node.children.size());
  return node.kind == Node::Kind::table ? "a table" : "nothing";
}

}  // namespace

void Field::fail(std::string_view problem) const {
  // `--set radio.loss` has named its key already.
  const std::string where = node_->where();
  const bool is_flag = node_->origin && !node_->origin->is_file;
  const bool is_named = name_.empty() || (is_flag && where.substr(0, where.find('=')).ends_with(name_));
  node_->fail(is_named ? std::string(problem) : fmt::format("{}: {}", name_, problem));
}

void Field::expected(std::string_view what) const {
  fail(fmt::format("expected {}, but found {}", what, describe(*node_)));
}

const std::string& Field::text() const {
  if (!node_->is_scalar()) expected("text");
  return node_->text;
}

std::filesystem::path Field::path() const {
  if (text().empty() || text().find('\0') != std::string::npos) expected("the name of a file");
  const std::filesystem::path folder = node_->origin ? node_->origin->folder : "";
  // A scenario written on Windows parts its folders with backslashes.
  std::string portable = text();
  std::ranges::replace(portable, '\\', '/');
  std::error_code ignored;
  return exists(folder / text(), ignored) ? folder / text() : folder / portable;
}

std::size_t Field::choice(std::span<const std::string_view> words) const {
  const std::string word = lower_case(trimmed(text()));
  const auto found = std::ranges::find(words, word, lower_case);
  if (found == words.end())
    fail(fmt::format("{} is unknown; {}", in_quotes(text()), suggestion(word, words)));
  return found - words.begin();
}

bool Field::truth() const {
  const std::string word = lower_case(trimmed(node_->text));
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  expected("true or false");
}

double Field::any_number() const {
  const std::optional<double> number = parse_number<double>(trimmed(node_->text));
  if (number && std::isfinite(*number)) return *number;
  if (node_->text.find(',') != std::string::npos) expected("a number with a decimal point and no comma");
  expected("a number");
}

double Field::number(double least, double most) const {
  const double number = any_number();
  if (number < least || number > most) expected(fmt::format("a number from {} to {}", least, most));
  return number;
}

double Field::positive() const {
  if (any_number() <= 0) expected("a number above 0");
  return number(0, limits::kMagnitude);
}

std::int64_t Field::whole(std::int64_t least, std::int64_t most) const {
  const double number = any_number();
  if (number != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    expected(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(number);
}

double Field::coordinate(std::size_t index) const {
  // Adding zero turns -0 into 0, so that equal places have equal bits.
  return Field(node_->children[index], name_).number(-limits::kMagnitude, limits::kMagnitude) + 0.0;
}

Point Field::point() const {
  if (node_->kind != Node::Kind::list || node_->children.size() != 2) expected("[x, y]");
  return {coordinate(0), coordinate(1)};
}

Pose Field::pose() const {
  const std::size_t size = node_->children.size();
  if (node_->kind != Node::Kind::list || size < 2 || size > 3) expected("[x, y] or [x, y, heading]");
  return {{coordinate(0), coordinate(1)}, size == 3 ? coordinate(2) : 0};
}

std::vector<Field> Field::items() const {
  if (node_->kind != Node::Kind::list) expected("a list");
  std::vector<Field> items;
  items.reserve(node_->children.size());
  for (const Node& child : node_->children)
    items.emplace_back(child, fmt::format("{}.{}", name_, items.size()));
  return items;
}

std::vector<std::pair<std::string, Field>> Field::entries() const {
  if (node_->kind != Node::Kind::table) expected("a table of keys and values");
  std::vector<std::pair<std::string, Field>> entries;
  entries.reserve(node_->children.size());
  for (const Node& child : node_->children) {
    const std::string& key = child.spelling.empty() ? child.key : child.spelling;
    entries.emplace_back(key, Field(child, fmt::format("{}.{}", name_, in_quotes(key))));
  }
  return entries;
}

void Field::allow_keys(std::span<const std::string_view> known) const {
  if (node_->kind != Node::Kind::table) expected("a table of keys and values");
  for (const Node& entry : node_->children) {
    if (std::ranges::find(known, entry.key) != known.end()) continue;
    std::string advice = suggestion(entry.key, known);
    // `{loss: 0,3}` and `{loss:0.3}` are both valid YAML, with a key that has no value.
    if (parse_number<double>(entry.key)) advice = "write numbers with a decimal point and no comma";
    if (entry.key.find(':') != std::string::npos) advice = "put a space after the colon";
    Field(entry, name_).fail(fmt::format("unknown key {}; {}", in_quotes(entry.key), advice));
  }
}

std::optional<Field> Field::find(std::string_view key) const {
  if (node_->kind != Node::Kind::table) expected("a table of keys and values");
  const Node* entry = node_->find(key);
  if (entry == nullptr || entry->kind == Node::Kind::null) return std::nullopt;
  if (name_.empty()) return Field(*entry, std::string(key));
  return Field(*entry, fmt::format("{}{}{}", name_, name_.ends_with('\'') ? ", " : ".", key));
}

Field Field::require(std::string_view key) const {
  std::optional<Field> entry = find(key);
  if (!entry) fail(fmt::format("'{}' is missing", key));
  return std::move(*entry);
}

}  // namespace fleetpact
