#include "tools/cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocol/core/method.hpp"

namespace fleetpact::cli {

OutputFile& Outputs::open_file(const std::filesystem::path& name) {
  for (const std::filesystem::path& input : inputs_) {
    if (std::error_code ignored; is_regular_file(input, ignored) && equivalent(input, name, ignored)) {
      throw BadInput(fmt::format("{}: writing it would overwrite the input {}; choose another name",
                                 name.string(), input.string()));
    }
  }
  OutputFile& file = files_.emplace_back(name);
  const auto clashes = [&](const OutputFile& other) {
    if (&other == &file) return false;
    return file.place().empty() ? file.is_standard_output() && other.is_standard_output()
                                : file.place() == other.place();
  };
  if (std::ranges::any_of(files_, clashes)) {
    throw BadInput(fmt::format("{}: two outputs would go to it; give each its own file", name.string()));
  }
  return file;
}

bool Outputs::takes_standard_output() const {
  return std::ranges::any_of(files_, &OutputFile::is_standard_output);
}

void Outputs::commit() {
  for (OutputFile& file : files_) file.save();
  for (OutputFile& file : files_) file.commit();
}

}  // namespace fleetpact::cli
