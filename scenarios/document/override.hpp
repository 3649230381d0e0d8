// Changes to a document by dotted path, as `--set` makes them.
#pragma once

#include <string>
#include <string_view>

#include "scenarios/document/document.hpp"

namespace fleetpact {

struct Override {
  std::string path;  ///< Such as `radio.range`, `robots.0.goal` or `faults[1].until`.
  Node value;

  /// `value` is YAML, so it may be a list or a table. Messages about it name `flag`.
  static Override of_yaml(std::string path, std::string_view value, std::string flag);
  /// `value` is taken letter for letter, as a file's name must be.
  static Override of_text(std::string path, std::string value, std::string flag);
  /// From the `KEY=VALUE` of `--set`.
  static Override parse(std::string_view assignment);

  /// Makes the tables that the path lacks. The index just past the end of a list appends to it.
  void apply_to(Node& document) const;
};

}  // namespace fleetpact
