#include "scenarios/document/override.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "protocol/core/method.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

/// The child of `parent` that `step` names. A new one is blamed on `value`, whose path made it.
Node& descend(Node& parent, std::string_view step, const Node& value) {
  const std::optional<std::size_t> index = parse_number<std::size_t>(step);
  const Node blank{.origin = value.origin};
  if (parent.kind == Node::Kind::null) parent.kind = index ? Node::Kind::list : Node::Kind::table;
  if (parent.kind == Node::Kind::table) {
    const std::string key = lower_case(step);
    const auto found = std::ranges::find(parent.children, key, &Node::key);
    return found == parent.children.end() ? parent.add(key, blank) : *found;
  }
  if (parent.kind != Node::Kind::list) {
    value.fail(
        fmt::format("{} is a single value, and has no part {}", in_quotes(parent.text), in_quotes(step)));
  }
  if (!index || *index > parent.children.size()) {
    value.fail(
        fmt::format("{} is no place in a list of {}; count from 0", in_quotes(step), parent.children.size()));
  }
  return *index == parent.children.size() ? parent.children.emplace_back(blank) : parent.children[*index];
}

}  // namespace

Override Override::of_yaml(std::string path, std::string_view value, std::string flag) {
  if (trimmed(value).empty()) throw BadInput(fmt::format("{}: the value is missing", flag));
  return {std::move(path), parse_document(value, {.name = std::move(flag), .is_file = false})};
}

Override Override::of_text(std::string path, std::string value, std::string flag) {
  Node node = Node::of_text(std::move(value));
  node.origin = std::make_shared<const Origin>(Origin{.name = std::move(flag), .is_file = false});
  return {std::move(path), std::move(node)};
}

Override Override::parse(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw BadInput(fmt::format("--set {}: write KEY=VALUE, such as radio.range=6", in_quotes(assignment)));
  }
  const std::string_view path = assignment.substr(0, equals);
  return of_yaml(std::string(path), assignment.substr(equals + 1), fmt::format("--set {}", path));
}

void Override::apply_to(Node& document) const {
  const std::vector<std::string_view> steps = split(path, ".[]");
  if (steps.empty() || steps.size() > limits::kNesting) value.fail("it needs a key, such as radio.range");
  Node* node = &document;
  for (const std::string_view step : steps) node = &descend(*node, step, value);
  std::string key = std::move(node->key);
  *node = value;
  node->key = std::move(key);
}

}  // namespace fleetpact
