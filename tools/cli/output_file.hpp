#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <streambuf>
#include <vector>

#include "tools/output/descriptor.hpp"

namespace fleetpact::cli {

/// A file that appears whole or not at all: it is written beside its place and renamed by commit().
/// A symbolic link is followed, and stays. Pipes, devices and `-`, the standard output, are written directly.
/// A write that fails throws std::system_error, which names the file.
class OutputFile : private std::streambuf {
 public:
  /// Throws BadInput if nothing can be written at `name`.
  explicit OutputFile(std::filesystem::path name);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Without a commit, it leaves what was there before.
  ~OutputFile() override;

  std::ostream& stream() { return stream_; }
  /// The file that a commit replaces, with every link resolved. Empty if it is written directly.
  const std::filesystem::path& place() const { return place_; }
  bool is_standard_output() const { return is_standard_output_; }

  /// Gets every byte to the disk. A full disk shows here at the latest.
  void save();
  /// Saves, and puts the file in its place, where anything written later is added to it.
  void commit();

 private:
  int open_descriptor();
  int open_draft();
  /// Offers `create` names beside the place until one is free, and returns what that does.
  int name_draft(const std::function<int(const char*)>& create);
  int_type overflow(int_type byte) override;
  int sync() override;

  std::filesystem::path name_;
  std::filesystem::path place_;
  bool is_draft_ = false;
  std::filesystem::path draft_name_;  ///< It may have none until it is saved.
  bool is_standard_output_ = false;
  Descriptor descriptor_;
  std::vector<char> buffer_;
  std::ostream stream_{this};
};

}  // namespace fleetpact::cli
