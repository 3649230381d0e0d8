#pragma once

#include <filesystem>
#include <memory>

#include "runtime/agents/store.hpp"

struct sqlite3;

namespace fleetpact::agents {

inline constexpr int kStateVersion = 1;

/// One robot's file in a folder of state. No other process can open it meanwhile. One thread at a time may
/// call it.
class SqliteStore final : public Store {
 public:
  /// Makes the folder and the file if need be. Throws BadInput if the file is in use, damaged, or of another
  /// version, and RunFailure if it cannot be written.
  SqliteStore(const std::filesystem::path& folder, const std::string& robot);

  std::uint64_t id() const override { return id_; }
  std::map<std::string, std::string> load() override;
  std::string save(const std::string& key, const std::string& bytes, Need need) override;

 private:
  void require(int code) const;
  std::int64_t number(const char* query);

  std::filesystem::path file_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
  std::uint64_t id_ = 0;
};

}  // namespace fleetpact::agents
