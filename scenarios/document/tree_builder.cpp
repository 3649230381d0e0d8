#include "scenarios/document/tree_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

void refuse_repeated_keys(const Node& table) {
  std::vector<const Node*> entries;
  entries.reserve(table.children.size());
  for (const Node& entry : table.children) entries.push_back(&entry);
  const auto key = [](const Node* entry) -> const std::string& { return entry->key; };
  std::ranges::stable_sort(entries, {}, key);
  if (const auto twin = std::ranges::adjacent_find(entries, {}, key); twin != entries.end()) {
    twin[1]->fail(fmt::format("the key {} is already on line {}; keep one of them", in_quotes(twin[0]->key),
                              twin[0]->line));
  }
}

}  // namespace

TreeBuilder::TreeBuilder(const Origin& origin)
    : origin_(std::make_shared<const Origin>(origin)), root_(make(Node::Kind::null, 1)) {}

Node TreeBuilder::make(Node::Kind kind, int line, std::string text) const {
  return {.kind = kind, .line = line, .origin = origin_, .text = std::move(text)};
}

void TreeBuilder::add(Node node) {
  if (open_.empty()) {
    root_ = std::move(node);
    return;
  }
  Open& parent = open_.back();
  if (parent.node.kind == Node::Kind::table) {
    if (!parent.key) {
      if (!node.is_scalar()) node.fail("a key must be a word");
      parent.key = std::move(node);
      return;
    }
    node.key = lower_case(trimmed(parent.key->text));
    node.spelling = node.key == trimmed(parent.key->text) ? "" : trimmed(parent.key->text);
    node.line = parent.key->line;
    parent.key.reset();
  }
  if (++values_ > limits::kValues)
    node.fail(fmt::format("it holds more than the limit of {} values", limits::kValues));
  parent.node.children.push_back(std::move(node));
}

void TreeBuilder::open(Node::Kind kind, int line) {
  Node node = make(kind, line);
  if (depth() >= limits::kNesting)
    node.fail(fmt::format("it nests deeper than the limit of {} levels", limits::kNesting));
  open_.push_back({std::move(node), std::nullopt});
}

Node TreeBuilder::close() {
  Node node = std::move(open_.back().node);
  open_.pop_back();
  if (node.kind == Node::Kind::table) refuse_repeated_keys(node);
  return node;
}

}  // namespace fleetpact
