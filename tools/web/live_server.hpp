#pragma once

#include <memory>
#include <string>

namespace fleetpact {

/// Serves the replay page, and the lines posted so far, on 127.0.0.1 for as long as it lives.
class LiveServer {
 public:
  /// Port 0 takes any that is free. Throws BadInput if it cannot listen.
  explicit LiveServer(int port);
  ~LiveServer();

  std::string url() const;
  /// Any thread may post.
  void post(std::string line);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fleetpact
