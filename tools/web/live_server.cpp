#include "tools/web/live_server.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

#include "protocol/core/method.hpp"
#include "scenarios/document/text.hpp"
#include "tools/web/page.hpp"

namespace fleetpact {
namespace {

constexpr const char* kLoopback = "127.0.0.1";
constexpr std::size_t kAnswerBytes = std::size_t{4} << 20U;

/// Another site can make its own name point at this machine, but it cannot change the name that is sent.
bool is_meant_for_loopback(const httplib::Request& request) {
  const std::string host = request.get_header_value("Host");
  const std::string name = host.substr(0, host.find(':'));
  return name == kLoopback || name == "localhost";
}

}  // namespace

struct LiveServer::State {
  void answer(const httplib::Request& request, httplib::Response& response) {
    const auto from = parse_number<std::size_t>(request.get_param_value("from"));
    response.set_header("Cache-Control", "no-store");
    if (request.method != "GET" || !is_meant_for_loopback(request)) {
      response.status = 403;
      response.set_header("Connection", "close");
    } else if (request.path == "/") {
      response.set_content(page_opening().append(kPageClosing), "text/html");
    } else if (request.path == "/lines" && from) {
      // Not as text, which the server would compress a second time.
      response.set_content(lines_from(*from), "application/octet-stream");
    } else {
      response.status = 404;
    }
  }

  std::string lines_from(std::size_t first) {
    const std::scoped_lock lock(mutex);
    std::string text;
    for (std::size_t at = first; at < lines.size() && text.size() < kAnswerBytes; ++at) text += lines[at];
    return text;
  }

  httplib::Server server;
  int port = 0;
  std::mutex mutex;
  std::vector<std::string> lines;
  std::atomic<bool> has_ended = false;
  std::jthread listener;
};

LiveServer::LiveServer(int port) : state_(std::make_unique<State>()) {
  httplib::Server& server = state_->server;
  // Everything is answered before routing, so no request's body is ever read.
  server.set_pre_routing_handler([state = state_.get()](const auto& request, auto& response) {
    state->answer(request, response);
    return httplib::Server::HandlerResponse::Handled;
  });
  // The library's own options would let a second server share the port, and get half of the requests.
  server.set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  server.set_keep_alive_timeout(1);
  state_->port = port == 0                              ? server.bind_to_any_port(kLoopback)
                 : server.bind_to_port(kLoopback, port) ? port
                                                        : -1;
  if (state_->port < 0)
    throw BadInput(
        fmt::format("cannot listen on {}:{}; choose another --port, or leave it out", kLoopback, port));
  state_->listener = std::jthread([state = state_.get()] {
    state->server.listen_after_bind();
    state->has_ended = true;
  });
  // A request to stop that comes before this is lost.
  while (!server.is_running() && !state_->has_ended) std::this_thread::yield();
}

LiveServer::~LiveServer() { state_->server.stop(); }

std::string LiveServer::url() const { return fmt::format("http://{}:{}/", kLoopback, state_->port); }

void LiveServer::post(std::string line) {
  const std::scoped_lock lock(state_->mutex);
  state_->lines.push_back(std::move(line));
}

}  // namespace fleetpact
