#include "runtime/cluster/address.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "protocol/core/method.hpp"

namespace fleetpact {
namespace {

constexpr std::size_t kLongestName = 253;

std::optional<in6_addr> as_ipv6(const std::string& host) {
  in6_addr number{};
  if (!host.starts_with('[') || !host.ends_with(']') || host.find('\0') != std::string::npos)
    return std::nullopt;
  if (inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &number) != 1) return std::nullopt;
  return number;
}

/// Leaves out what ZeroMQ would read as more than a host, such as ';' and '*'.
bool is_name(std::string_view host) {
  return !host.empty() && host.size() <= kLongestName && std::ranges::all_of(host, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '.' || letter == '-' || letter == '_';
  });
}

}  // namespace

Address Address::parse(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  const std::string_view digits = colon == std::string_view::npos ? "" : text.substr(colon + 1);
  Address address{std::string(text.substr(0, colon))};
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), address.port);
  if (error != std::errc{} || end != digits.end() || !(is_name(address.host) || as_ipv6(address.host))) {
    throw BadInput("expected HOST:PORT, such as 10.0.0.5:7400 or [::1]:7400, with a port up to 65535");
  }
  if (address.host == "localhost") address.host = "127.0.0.1";
  return address;
}

bool Address::is_loopback() const {
  in_addr number{};
  if (inet_pton(AF_INET, host.c_str(), &number) == 1) return ntohl(number.s_addr) >> 24U == IN_LOOPBACKNET;
  const std::optional<in6_addr> wide = as_ipv6(host);
  return wide && IN6_IS_ADDR_LOOPBACK(&*wide);
}

}  // namespace fleetpact
