#include "runtime/sim/worker_pool.hpp"

#include <chrono>
#include <system_error>
#include <utility>

#include "runtime/sim/run.hpp"

namespace fleetpact {
namespace {

/// Returns the first value that is not `old`. It polls for about as long as sleeping and waking would take.
std::uint32_t await_change(const std::atomic<std::uint32_t>& value, std::uint32_t old) {
  constexpr std::chrono::microseconds kPolling{50};
  const auto began = std::chrono::steady_clock::now();
  while (value.load() == old) {
    if (std::chrono::steady_clock::now() - began > kPolling) value.wait(old);
  }
  return value.load();
}

}  // namespace

WorkerPool::WorkerPool(unsigned workers, std::size_t pieces, Work work)
    : workers_(workers), work_(std::move(work)), pieces_(pieces) {
  try {
    for (unsigned worker = 1; worker < workers; ++worker)
      threads_.emplace_back(&WorkerPool::serve, this, worker);
  } catch (const std::system_error& error) {
    dismiss();
    throw RunFailure(std::string("cannot start a worker thread: ") + error.what() + "; ask for fewer");
  }
}

void WorkerPool::dismiss() {
  dismissed_ = true;
  ++shift_;
  shift_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::run() {
  unfinished_ = static_cast<std::uint32_t>(pieces_.size());
  const std::uint32_t shift = ++shift_;
  shift_.notify_all();
  take_pieces(0, shift);
  for (std::uint32_t left = unfinished_; left > 0;) left = await_change(unfinished_, left);
  for (Piece& piece : pieces_) {
    if (piece.failure) std::rethrow_exception(std::exchange(piece.failure, nullptr));
  }
}

void WorkerPool::serve(unsigned worker) {
  for (std::uint32_t shift = await_change(shift_, 0); !dismissed_; shift = await_change(shift_, shift)) {
    take_pieces(worker, shift);
  }
}

void WorkerPool::take_pieces(unsigned worker, std::uint32_t shift) {
  // Workers go in pairs towards each other, so that what one takes over is what the other would do last.
  const std::size_t count = pieces_.size();
  const bool backwards = worker % 2 == 1;
  const std::size_t home = count * (backwards ? worker + 1 : worker) / workers_;
  std::uint32_t finished = 0;
  for (std::size_t step = 0; step < count; ++step) {
    const std::size_t at = (backwards ? home + count - 1 - step : home + step) % count;
    std::uint32_t unclaimed = shift - 1;
    if (!pieces_[at].claimed_in.compare_exchange_strong(unclaimed, shift)) continue;
    try {
      work_(worker, at);
    } catch (...) {
      pieces_[at].failure = std::current_exception();
    }
    ++finished;
  }
  if (finished > 0 && (unfinished_ -= finished) == 0) unfinished_.notify_one();
}

}  // namespace fleetpact
