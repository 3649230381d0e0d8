#include "runtime/cluster/lookup.hpp"

#include <arpa/inet.h>
#include <netdb.h>

#include <array>
#include <memory>
#include <thread>

namespace fleetpact {
namespace {

bool is_a_number(const Address& address) {
  in_addr number{};
  return address.host.starts_with('[') || inet_pton(AF_INET, address.host.c_str(), &number) == 1;
}

}  // namespace

std::optional<Address> resolve(const Address& address) {
  if (is_a_number(address)) return address;
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (getaddrinfo(address.host.c_str(), nullptr, &hints, &first) != 0) return std::nullopt;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);
  const addrinfo* best = first;
  while (best != nullptr && best->ai_family != AF_INET) best = best->ai_next;
  if (best == nullptr) best = first;
  std::array<char, NI_MAXHOST> text{};
  if (getnameinfo(best->ai_addr, best->ai_addrlen, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST) != 0)
    return std::nullopt;
  const std::string host = text.data();
  return Address{best->ai_family == AF_INET ? host : '[' + host + ']', address.port};
}

std::future<std::optional<Address>> look_up(const Address& address) {
  std::packaged_task task([address] { return resolve(address); });
  std::future<std::optional<Address>> answer = task.get_future();
  is_a_number(address) ? task() : std::thread(std::move(task)).detach();
  return answer;
}

}  // namespace fleetpact
