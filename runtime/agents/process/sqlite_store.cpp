#include "runtime/agents/process/sqlite_store.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cctype>

#include "geometry/hash.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact::agents {
namespace {

using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

/// Null if it cannot be prepared.
Statement prepared(sqlite3* database, const char* query) {
  sqlite3_stmt* statement = nullptr;
  sqlite3_prepare_v2(database, query, -1, &statement, nullptr);
  return {statement, sqlite3_finalize};
}

int execute(sqlite3* database, const std::string& script) {
  return sqlite3_exec(database, script.c_str(), nullptr, nullptr, nullptr);
}

std::string column_of(const Statement& statement, int column) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
  return {bytes, bytes + sqlite3_column_bytes(statement.get(), column)};
}

/// An id may hold any character, and be longer than the name of a file.
std::string file_name_of(const std::string& robot) {
  constexpr std::size_t kKept = 32;
  std::string name = robot.substr(0, kKept);
  for (char& letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0) letter = '_';
  }
  return fmt::format("{}-{:08x}.sqlite", name, hash_bytes(robot) >> 32U);
}

}  // namespace

SqliteStore::SqliteStore(const std::filesystem::path& folder, const std::string& robot)
    : file_(std::filesystem::absolute(folder) / file_name_of(robot)), database_(nullptr, sqlite3_close) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw BadInput(fmt::format("--state: cannot make {}: {}", folder.string(), error.message()));
  sqlite3* opened = nullptr;
  const int code = sqlite3_open(file_.c_str(), &opened);
  database_.reset(opened);
  require(code);
  // The lock is taken by the first write, and held until the process ends, however it ends.
  require(execute(opened,
                  "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                  "PRAGMA wal_autocheckpoint = 200; BEGIN EXCLUSIVE"));
  if (number("SELECT count(*) FROM sqlite_schema") == 0) {
    require(execute(opened,
                    fmt::format("CREATE TABLE identity (id INTEGER); INSERT INTO identity VALUES (random());"
                                "CREATE TABLE entries (key BLOB PRIMARY KEY, value BLOB) WITHOUT ROWID;"
                                "PRAGMA user_version = {}",
                                kStateVersion)));
  }
  if (const std::int64_t version = number("PRAGMA user_version"); version != kStateVersion) {
    throw BadInput(fmt::format("{} is of version {}, and this fleetpact knows version {}", file_.string(),
                               version, kStateVersion));
  }
  id_ = static_cast<std::uint64_t>(number("SELECT id FROM identity"));
  require(execute(opened, "COMMIT"));
}

void SqliteStore::require(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  if (code == SQLITE_BUSY)
    throw BadInput(fmt::format("{} is in use by another agent; two cannot share it", file_.string()));
  const std::string problem =
      fmt::format("cannot use {}: {}", file_.string(), sqlite3_errmsg(database_.get()));
  if (code == SQLITE_FULL || code == SQLITE_IOERR) throw RunFailure(problem);
  throw BadInput(problem);
}

std::int64_t SqliteStore::number(const char* query) {
  const Statement statement = prepared(database_.get(), query);
  require(statement ? sqlite3_step(statement.get()) : SQLITE_ERROR);
  return sqlite3_column_int64(statement.get(), 0);
}

std::map<std::string, std::string> SqliteStore::load() {
  const Statement statement = prepared(database_.get(), "SELECT key, value FROM entries");
  std::map<std::string, std::string> entries;
  int code = statement ? sqlite3_step(statement.get()) : SQLITE_ERROR;
  for (; code == SQLITE_ROW; code = sqlite3_step(statement.get()))
    entries[column_of(statement, 0)] = column_of(statement, 1);
  require(code);
  return entries;
}

std::string SqliteStore::save(const std::string& key, const std::string& bytes, Need need) {
  sqlite3* database = database_.get();
  const int code =
      execute(database, need == Need::durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
  const Statement statement = prepared(database, "INSERT OR REPLACE INTO entries VALUES (?, ?)");
  const bool is_saved =
      code == SQLITE_OK && statement &&
      sqlite3_bind_blob64(statement.get(), 1, key.data(), key.size(), nullptr) == SQLITE_OK &&
      sqlite3_bind_blob64(statement.get(), 2, bytes.data(), bytes.size(), nullptr) == SQLITE_OK &&
      sqlite3_step(statement.get()) == SQLITE_DONE;
  return is_saved ? "" : fmt::format("{}: {}", file_.string(), sqlite3_errmsg(database));
}

}  // namespace fleetpact::agents
