#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace fleetpact {

/// Threads that share out a fixed number of pieces of work, again and again, with the calling thread as
/// worker 0. A worker starts on the same pieces each time, which keeps them in its cache, and then helps
/// the others. Nobody waits for a worker that has not woken yet, and an idle one sleeps.
class WorkerPool {
 public:
  using Work = std::function<void(unsigned worker, std::size_t piece)>;

  /// Throws RunFailure if the threads cannot be started.
  WorkerPool(unsigned workers, std::size_t pieces, Work work);
  ~WorkerPool() { dismiss(); }

  /// Does every piece once. If some throw, the exception of the first of them comes out.
  void run();

 private:
  struct alignas(64) Piece {
    std::atomic<std::uint32_t> claimed_in{0};  ///< The last shift in which a worker took it.
    std::exception_ptr failure;
  };

  void serve(unsigned worker);
  void take_pieces(unsigned worker, std::uint32_t shift);
  void dismiss();

  unsigned workers_;
  Work work_;
  std::vector<Piece> pieces_;
  std::atomic<bool> dismissed_{false};
  alignas(64) std::atomic<std::uint32_t> shift_{0};
  alignas(64) std::atomic<std::uint32_t> unfinished_{0};
  std::vector<std::thread> threads_;
};

}  // namespace fleetpact
