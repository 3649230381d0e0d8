#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/document/document.hpp"

namespace fleetpact {

/// Makes a document of a parser's events. It enforces, for every syntax alike, the limits on size and
/// nesting and that no key stands twice in a table.
class TreeBuilder {
 public:
  explicit TreeBuilder(const Origin& origin);

  /// A value that starts at `line`, not yet in the tree.
  Node make(Node::Kind kind, int line, std::string text = {}) const;
  /// Adds a finished value to the innermost open list or table. A table takes keys and values in turn.
  void add(Node node);
  void open(Node::Kind kind, int line);
  /// Hands back the innermost list or table, for the caller to add.
  Node close();
  std::size_t depth() const { return open_.size(); }
  Node finish() && { return std::move(root_); }

 private:
  struct Open {
    Node node;
    std::optional<Node> key;
  };

  std::shared_ptr<const Origin> origin_;
  std::vector<Open> open_;
  Node root_;
  std::size_t values_ = 0;
};

}  // namespace fleetpact
