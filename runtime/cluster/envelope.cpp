#include "runtime/cluster/envelope.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/record/codecs.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact {

template <>
struct wire::Codec<Address> {
  static void write(Writer& out, const Address& address) { out.text(address.text()); }
  static void read(Reader& in, Address& address) {
    try {
      address = Address::parse(in.text());
    } catch (const BadInput& error) {
      throw Malformed(error.what());
    }
  }
};

template <>
struct wire::Codec<PublicKey> {
  static void write(Writer& out, const PublicKey& key) {
    out.binary(std::string(key.bytes.begin(), key.bytes.end()));
  }
  static void read(Reader& in, PublicKey& key) {
    const std::string_view bytes = in.text();
    expect(bytes.size() == kKeyBytes, "a key has the wrong length");
    std::ranges::copy(bytes, key.bytes.begin());
  }
};

namespace hosts {
namespace {

void check(const Setup& setup) {
  const std::size_t count = setup.contacts.size();
  expect(count <= kMaxHosts && setup.host < count, "the list of hosts does not fit");
  expect(setup.host_of.size() == setup.scenario.robots.size() + 1 &&
             std::ranges::all_of(setup.host_of, [count](HostIndex host) { return host < count; }),
         "not every robot has a host");
  expect(setup.timeout_seconds > 0 && is_modest(setup.timeout_seconds), "the time-out is out of range");
}

void check(const TickStart& step) {
  expect(is_modest(step.tick), "the tick is out of range");
  for (const BodyState& body : step.bodies) {
    expect(is_modest(body.pose) && is_modest(body.velocity), "a body is nowhere");
  }
  for (const GoalUpdate& update : step.goal_updates)
    expect(is_modest(update.change.goal.value_or(Point{})), "a goal is nowhere");
  for (const vehicle::Report& report : step.reports)
    expect(is_modest(report.state.pose.value_or(Pose{})), "a vehicle is nowhere");
}

void check(const Batch& batch) {
  expect(is_modest(batch.tick) && is_modest(Tick{batch.round.value}), "the time is out of range");
  for (const Parcel& parcel : batch.parcels)
    expect(parcel.sending >= 0 && std::isfinite(parcel.sending), "a message took no possible time to send");
}

void check(const auto& /*content*/) {}

}  // namespace

OtherVersion::OtherVersion(std::uint64_t version)
    : Malformed(
          fmt::format("it speaks version {} of the protocol, not {}; install the same release on all hosts",
                      version, kHostProtocol)) {}

std::string as_one_line(std::string_view text) {
  constexpr std::size_t kLongest = 1000;
  std::string line(text.substr(0, kLongest));
  std::ranges::replace_if(
      line, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return line;
}

std::string seal(const Envelope& envelope) {
  std::string bytes;
  wire::Writer out(bytes);
  out.array(3);
  out.natural(kHostProtocol);
  out.natural(envelope.run);
  wire::Codec<Content>::write(out, envelope.content);
  if (bytes.size() > kMaxMessageBytes) {
    throw RunFailure(fmt::format("a message between hosts would take {} MB, and the limit is {}",
                                 bytes.size() >> 20U, kMaxMessageBytes >> 20U));
  }
  return bytes;
}

Envelope unseal(std::string_view bytes) {
  wire::Reader in(bytes);
  const std::size_t parts = in.array();
  if (const std::uint64_t version = in.natural(); version != kHostProtocol) throw OtherVersion(version);
  expect(parts == 3 && in.length() == bytes.size(), "it is not one envelope");
  Envelope envelope{in.natural(), {}};
  wire::Codec<Content>::read(in, envelope.content);
  std::visit([](const auto& content) { check(content); }, envelope.content);
  return envelope;
}

Envelope unseal(const Incoming& incoming) {
  expect(incoming.flaw != Incoming::Flaw::oversized, "it is oversized");
  expect(incoming.flaw != Incoming::Flaw::in_parts, "it came in several parts");
  expect(incoming.flaw != Incoming::Flaw::key_not_admitted, "the caller's key is not admitted");
  return unseal(incoming.bytes);
}

}  // namespace hosts
}  // namespace fleetpact
