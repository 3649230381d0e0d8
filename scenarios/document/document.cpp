#include "scenarios/document/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "protocol/core/method.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/yaml.hpp"

namespace fleetpact {

Node Node::of_text(std::string text) { return {.kind = Kind::quoted, .text = std::move(text)}; }
Node Node::of_number(double number) { return {.kind = Kind::bare, .text = fmt::format("{}", number)}; }
Node Node::of_truth(bool truth) { return {.kind = Kind::bare, .text = truth ? "true" : "false"}; }

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return found == children.end() ? nullptr : &*found;
}

Node& Node::add(std::string name, Node value) {
  value.key = std::move(name);
  return children.emplace_back(std::move(value));
}

std::string Node::where() const {
  if (!origin) return "the command line";
  return origin->is_file ? fmt::format("{}:{}", origin->name, std::max(line, 1)) : origin->name;
}

void Node::fail(std::string_view problem) const { throw BadInput(fmt::format("{}: {}", where(), problem)); }

Node parse_document(std::string_view text, const Origin& origin) {
  const std::string_view content = trimmed(text);
  const bool named_json = origin.is_file && lower_case(origin.name).ends_with(".json");
  const bool may_be_json = content.starts_with('{') || content.starts_with('[') ||
                           content.starts_with("//") || content.starts_with("/*");
  if (!may_be_json) return parse_yaml(text, origin);
  // YAML covers JSON, but its parser is many times slower and does not join escaped surrogate pairs.
  try {
    return parse_json(text, origin);
  } catch (const NotJson&) {
    if (named_json) throw;
  }
  return parse_yaml(text, origin);
}

Node read_document(const std::filesystem::path& file) {
  // The standard input and a shell's <(...) have no folder of their own, so their paths count from here.
  const std::filesystem::path folder = file.parent_path();
  const bool is_stream = folder == "/dev" || folder == "/dev/fd" || folder == "/proc/self/fd";
  return parse_document(read_text(file), {.name = file.string(), .folder = is_stream ? "" : folder});
}

}  // namespace fleetpact
