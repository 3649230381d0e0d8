#include "tools/experiments/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>

#include "geometry/hash.hpp"
#include "protocol/core/wire.hpp"
#include "scenarios/write_scenario.hpp"

namespace fleetpact {
namespace {

struct Record {
  std::uint64_t build = 0;
  std::uint64_t key = 0;
  Summary summary;

  static auto fields(auto& self, auto&& visit) { return visit(self.build, self.key, self.summary); }
};

std::string contents_of(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

}  // namespace

Journal::Key Journal::key_of(const Scenario& scenario) { return Key{hash_bytes(scenario_to_yaml(scenario))}; }

std::uint64_t Journal::this_build() { return hash_bytes(contents_of("/proc/self/exe")); }

Journal::Journal(std::filesystem::path file, std::uint64_t build)
    : file_(std::move(file)),
      build_(build),
      descriptor_(open(file_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_CLOEXEC, DEFFILEMODE)) {
  if (!descriptor_.is_open()) refuse_to_write(file_, errno);
  if (flock(descriptor_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw BadInput(fmt::format("{}: another comparison is writing to this folder; choose another",
                               file_.parent_path().string()));
  }
  if (ftruncate(descriptor_.number(), static_cast<off_t>(recall(contents_of(file_)))) != 0)
    fail_to_write(file_);
}

std::size_t Journal::recall(std::string_view bytes) {
  std::size_t whole = 0;
  try {
    while (whole < bytes.size()) {
      wire::Reader in(bytes.substr(whole));
      Record record;
      wire::Codec<Record>::read(in, record);
      if (record.build != build_) break;
      summaries_[Key{record.key}] = std::move(record.summary);
      whole += in.length();
    }
  } catch (const wire::Malformed&) {
    return whole;  // The program was ended in the middle of a record.
  }
  return whole;
}

std::optional<Summary> Journal::find(Key key) const {
  const auto found = summaries_.find(key);
  return found == summaries_.end() ? std::nullopt : std::optional(found->second);
}

void Journal::add(Key key, const Summary& summary) {
  const std::string bytes = wire::encode(Record{build_, static_cast<std::uint64_t>(key), summary});
  if (!descriptor_.write(bytes)) fail_to_write(file_);
}

}  // namespace fleetpact
