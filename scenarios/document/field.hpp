#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "geometry/pose.hpp"
#include "scenarios/document/document.hpp"

namespace fleetpact {

/// A value of a document under the name that a message calls it by, such as `radio.range`.
/// Each reading gives a checked value, or throws BadInput that says what was expected and where.
class Field {
 public:
  /// `node` must outlive the field.
  Field(const Node& node, std::string name) : node_(&node), name_(std::move(name)) {}

  const Node& node() const { return *node_; }
  [[noreturn]] void fail(std::string_view problem) const;

  const std::string& text() const;
  /// Relative to the file that it is written in.
  std::filesystem::path path() const;
  /// Which of `words` it is, in any letter case.
  std::size_t choice(std::span<const std::string_view> words) const;
  bool truth() const;
  double number(double least, double most) const;
  double positive() const;
  std::int64_t whole(std::int64_t least, std::int64_t most) const;
  Point point() const;
  Pose pose() const;
  std::vector<Field> items() const;
  /// Of a table whose keys are names, as those were spelt.
  std::vector<std::pair<std::string, Field>> entries() const;

  /// Demands a table that has no keys but these.
  void allow_keys(std::span<const std::string_view> known) const;
  void allow_keys(std::initializer_list<std::string_view> known) const {
    allow_keys(std::span(known.begin(), known.size()));
  }
  /// An entry of a table. One that is null counts as absent.
  std::optional<Field> find(std::string_view key) const;
  Field require(std::string_view key) const;

 private:
  [[noreturn]] void expected(std::string_view what) const;
  double any_number() const;
  double coordinate(std::size_t index) const;

  const Node* node_;
  std::string name_;
};

}  // namespace fleetpact
