// The tree that YAML and JSON are read into and written from. Each value remembers where it was written.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace fleetpact {

/// A file, or a flag on the command line.
struct Origin {
  std::string name;
  std::filesystem::path folder{};  ///< What the paths that it holds are relative to.
  bool is_file = true;
};

struct Node {
  enum class Kind : std::uint8_t {
    null,
    bare,    ///< A number, a truth value or a word. The key that it stands under decides which.
    quoted,  ///< Text that is written in quotes.
    list,
    table,
  };

  Kind kind = Kind::null;
  int line = 0;
  std::shared_ptr<const Origin> origin{};
  std::string key{};  ///< In a table. The readers fold it to lower case.
  std::string text{};
  std::vector<Node> children{};
  std::string spelling{};  ///< Of `key`, where folding changed it.

  static Node of_text(std::string text);
  static Node of_number(double number);
  static Node of_whole(std::integral auto number) {
    return {.kind = Kind::bare, .text = std::to_string(number)};
  }
  static Node of_truth(bool truth);
  static Node list() { return {.kind = Kind::list}; }
  static Node table() { return {.kind = Kind::table}; }

  bool is_scalar() const { return kind == Kind::bare || kind == Kind::quoted; }
  /// The entry of a table, or null.
  const Node* find(std::string_view name) const;
  /// Appends an entry to a table.
  Node& add(std::string name, Node value);

  /// `file:line`, or the flag.
  std::string where() const;
  /// Throws BadInput about this value.
  [[noreturn]] void fail(std::string_view problem) const;
};

/// Reads YAML or JSON, whichever `text` is. Throws BadInput.
Node parse_document(std::string_view text, const Origin& origin);
Node read_document(const std::filesystem::path& file);

}  // namespace fleetpact
