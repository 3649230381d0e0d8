#include "tools/cli/black_box.hpp"

#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <fstream>

#include "scenarios/write_scenario.hpp"

namespace fleetpact::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<const BlackBox*> armed = nullptr;
thread_local const Scenario* running = nullptr;

}  // namespace

BlackBox::BlackBox(std::filesystem::path file, std::string message)
    : file_(std::move(file)), message_(std::move(message)) {
  armed = this;
  struct sigaction action {};
  action.sa_handler = on_signal;
  for (std::size_t at = 0; at < kSignals.size(); ++at) sigaction(kSignals[at], &action, &former_[at]);
}

BlackBox::~BlackBox() {
  for (std::size_t at = 0; at < kSignals.size(); ++at) sigaction(kSignals[at], &former_[at], nullptr);
  armed = nullptr;
}

void BlackBox::record(const Scenario* scenario) { running = scenario; }

void BlackBox::on_signal(int signal) {
  // What follows is not safe in a handler, but the program is lost anyway. The alarm ends a deadlock.
  alarm(5);
  if (running != nullptr) {
    const BlackBox* box = armed.exchange(nullptr);
    while (box == nullptr) pause();  // Another thread got here first, and will end the program.
    if (std::ofstream(box->file_) << scenario_to_yaml(*running) << std::flush)
      std::fputs(box->message_.c_str(), stderr);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace fleetpact::cli
