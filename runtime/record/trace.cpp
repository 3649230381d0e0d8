#include "runtime/record/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <istream>
#include <ostream>

#include "runtime/record/codecs.hpp"
#include "runtime/record/version1.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact {
namespace {

enum class RecordKind : std::uint32_t { scenario, frame, summary };

/// As msgpack: the text "fleetpact-trace". The version follows it in one byte.
constexpr std::string_view kMagic =
    "\xaf"
    "fleetpact-trace";
/// A record's length comes before it, always as a msgpack uint 32: this byte and four more.
constexpr char kLengthTag = '\xce';
constexpr std::size_t kLengthBytes = 5;
constexpr std::size_t kMaxRecordBytes = std::size_t{1} << 29U;

template <class Content>
void write_record(std::ostream& out, std::string& bytes, RecordKind kind, const Content& content) {
  bytes.assign(kLengthBytes, kLengthTag);
  wire::Writer writer(bytes);
  writer.array(2);
  wire::Codec<RecordKind>::write(writer, kind);
  wire::Codec<Content>::write(writer, content);
  const std::size_t length = bytes.size() - kLengthBytes;
  if (length > kMaxRecordBytes)
    throw RunFailure("one tick takes more than the 512 MB that a trace allows it");
  for (std::size_t at = 1; at < kLengthBytes; ++at) bytes[at] = static_cast<char>(length >> (32 - (8 * at)));
  // Flushed, so that a process that is killed leaves every tick that it finished.
  if (!out.write(bytes.data(), std::ssize(bytes)).flush()) throw RunFailure("cannot write the trace");
}

/// One record, ready to have its content read.
class Record {
 public:
  explicit Record(std::string_view bytes) : in_(bytes, /*growing=*/true) {
    expect(in_.length() == bytes.size(), "a record is shorter than its length says");
    in_.array_of(2);
    kind_ = content<RecordKind>();
  }

  RecordKind kind() const { return kind_; }
  template <class Content>
  Content content() {
    Content value{};
    wire::Codec<Content>::read(in_, value);
    return value;
  }

 private:
  wire::Reader in_;
  RecordKind kind_{};
};

void check(const Frame& frame, const Scenario& scenario) {
  const std::size_t robots = scenario.robots.size();
  const auto is_known = [robots](RobotId id) { return is_among(id, robots); };
  expect(frame.poses.size() == robots, "it does not have one pose for each robot");
  for (const Transmission& sent : frame.transmissions) {
    expect(sent.message && is_known(sent.from), "a transmission is not whole");
  }
  for (const OutlookChange& change : frame.outlooks) {
    expect(index_of(change.robot) < robots && std::ranges::all_of(change.outlook.involved, is_known),
           "an outlook is about no robot");
  }
  for (const SketchChange& change : frame.sketches) expect(is_known(change.robot), "a sketch is of no robot");
  for (const std::uint32_t fault : frame.faults) expect(fault < scenario.faults.size(), "it names no fault");
  expect(std::ranges::all_of(frame.crashed, is_known), "a crash is of no robot");
  for (const GoalChange& change : frame.goals)
    expect(index_of(change.robot) < robots && is_modest(change.goal.value_or(Point{})),
           "a goal is out of range");
  for (const JobEvent& event : frame.jobs) {
    expect(event.kind <= JobEvent::Kind::done && index_of(event.job) < scenario.job_count() &&
               (!event.robot || index_of(*event.robot) < robots) &&
               (!event.station || index_of(*event.station) < scenario.setting.stations.size()),
           "an event is of no job");
  }
}

}  // namespace

void TraceWriter::begin(const Scenario& scenario) {
  out_ << kMagic << static_cast<char>(kTraceVersion);
  write_record(out_, bytes_, RecordKind::scenario, scenario);
}

void TraceWriter::observe(const Frame& frame) { write_record(out_, bytes_, RecordKind::frame, frame); }

void TraceWriter::end(const Summary& summary) { write_record(out_, bytes_, RecordKind::summary, summary); }

TraceReader::TraceReader(std::istream& in) : in_(in) {
  std::string start(kMagic.size() + 1, '\0');
  if (!in.read(start.data(), std::ssize(start)) || !start.starts_with(kMagic)) {
    throw BadInput("this is not a fleetpact trace; `fleetpact run --trace FILE` writes one");
  }
  version_ = static_cast<unsigned char>(start.back());
  if (version_ < 1 || version_ > kTraceVersion) {
    throw BadInput(
        fmt::format("the trace has version {}, and this fleetpact reads versions 1 to {}; use a newer one",
                    version_, kTraceVersion));
  }
  try {
    expect(read_record(), "it is cut short");
    Record record(bytes_);
    expect(record.kind() == RecordKind::scenario, "it does not start with a scenario");
    scenario_ = record.content<Scenario>();
  } catch (const wire::Malformed& error) {
    throw BadInput(fmt::format("the trace's header is damaged: {}", error.what()));
  }
}

bool TraceReader::read_record() {
  std::array<char, kLengthBytes> prefix{};
  if (!in_.read(prefix.data(), prefix.size())) return false;
  std::size_t length = 0;
  for (std::size_t at = 1; at < kLengthBytes; ++at)
    length = (length << 8U) | static_cast<unsigned char>(prefix[at]);
  expect(prefix[0] == kLengthTag && length <= kMaxRecordBytes, "a record has no length");
  // In pieces, so that memory is taken only for bytes that are there.
  constexpr std::size_t kPiece = std::size_t{1} << 20U;
  for (bytes_.clear(); bytes_.size() < length;) {
    const std::size_t have = bytes_.size();
    bytes_.resize(std::min(length, have + kPiece));
    if (!in_.read(&bytes_[have], static_cast<std::streamsize>(bytes_.size() - have))) return false;
  }
  return true;
}

std::optional<Frame> TraceReader::next() {
  try {
    while (!summary_ && read_record()) {
      Record record(bytes_);
      if (record.kind() == RecordKind::summary) summary_ = record.content<Summary>();
      if (record.kind() != RecordKind::frame) continue;
      auto frame = record.content<Frame>();
      expect(frame.tick == expected_, "the ticks are out of order");
      check(frame, scenario_);
      if (version_ == 1) {
        for (Transmission& sent : frame.transmissions)
          sent.kind = version1::kind_of_message(scenario_, sent.message->bytes());
      }
      ++expected_;
      return frame;
    }
  } catch (const wire::Malformed& error) {
    throw BadInput(fmt::format("the trace is damaged at tick {}: {}", expected_.value, error.what()));
  }
  return std::nullopt;
}

}  // namespace fleetpact
