#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <unordered_map>

#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"
#include "tools/output/descriptor.hpp"

namespace fleetpact {

/// The results of finished runs, kept on disk so that a sweep can go on after any kind of interruption.
/// It is a cache: what another build of the program wrote is dropped, since its methods may differ.
class Journal {
 public:
  /// A hash of everything that determines a run.
  enum class Key : std::uint64_t {};
  static Key key_of(const Scenario& scenario);
  /// A hash of the running program.
  static std::uint64_t this_build();

  /// Throws BadInput if the file cannot be written, or another journal has it open.
  Journal(std::filesystem::path file, std::uint64_t build);

  /// Among the runs that were there when it was opened. Any thread may ask.
  std::optional<Summary> find(Key key) const;
  /// Throws std::system_error.
  void add(Key key, const Summary& summary);

 private:
  /// Returns the length of the whole records of this build at the start of `bytes`.
  std::size_t recall(std::string_view bytes);

  std::filesystem::path file_;
  std::uint64_t build_;
  Descriptor descriptor_;
  std::unordered_map<Key, Summary> summaries_;
};

}  // namespace fleetpact
