#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "tools/web/encoder.hpp"

namespace fleetpact {

/// A replay is this, then the lines of each run's ReplayEncoder, then kPageClosing. With no lines in it,
/// the page asks the server that it came from for them.
std::string page_opening();
inline constexpr std::string_view kPageClosing = "</script>\n</html>\n";

/// Writes the page of one run as it goes. `out` and `methods` must outlive it.
class PageWriter final : public ReplayEncoder {
 public:
  PageWriter(std::ostream& out, const Registry& methods, std::string name)
      : ReplayEncoder(methods, {.name = std::move(name)}, [&out](const std::string& line) { out << line; }),
        out_(out) {}

  void begin(const Scenario& scenario) override {
    out_ << page_opening();
    ReplayEncoder::begin(scenario);
  }
  void end(const Summary& summary) override {
    ReplayEncoder::end(summary);
    out_ << kPageClosing;
  }

 private:
  std::ostream& out_;
};

}  // namespace fleetpact
