#pragma once

#include <filesystem>
#include <list>
#include <ostream>
#include <utility>
#include <vector>

#include "tools/cli/output_file.hpp"

namespace fleetpact::cli {

/// The files that one command writes. None may replace an input or another output, and none is put in
/// place until all are whole.
class Outputs {
 public:
  explicit Outputs(std::vector<std::filesystem::path> inputs) : inputs_(std::move(inputs)) {}

  /// The stream lives as long as this object. Throws BadInput.
  std::ostream& open(const std::filesystem::path& name) { return open_file(name).stream(); }
  OutputFile& open_file(const std::filesystem::path& name);
  bool takes_standard_output() const;
  void commit();

 private:
  std::vector<std::filesystem::path> inputs_;
  std::list<OutputFile> files_;
};

}  // namespace fleetpact::cli
