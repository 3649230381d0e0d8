#include "tools/cli/progress_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

constexpr std::string_view kWipeToEndOfLine = "\x1b[K";

}  // namespace

ProgressLine::~ProgressLine() {
  if (shown_) context_.err << '\r' << kWipeToEndOfLine << std::flush;
}

void ProgressLine::show(std::int64_t done, std::int64_t total, std::string_view caption) {
  constexpr std::int64_t kWidth = 24;
  const std::string bar(kWidth * done / std::max<std::int64_t>(total, 1), '#');
  context_.err << fmt::format("\r[{:.<{}}] {}{}", bar, kWidth, caption, kWipeToEndOfLine) << std::flush;
  shown_ = true;
  due_ = Clock::now() + kPeriod;
}

void ProgressLine::show_runs(std::size_t done, std::size_t total) {
  if (!is_due()) return;
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - start_).count();
  show(done, total,
       fmt::format("{} of {} in {}:{:02}", with_commas(done), counted(total, "run"), seconds / 60,
                   seconds % 60));
}

}  // namespace fleetpact::cli
