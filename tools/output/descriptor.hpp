// Open files, and how a failure to write one is told.
#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

namespace fleetpact {

/// Owns what open(2) or its like returned, a failure included.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }
  /// False, with errno set, unless every byte was written.
  [[nodiscard]] bool write(std::string_view bytes) const;

 private:
  int number_;
};

/// For a write that failed with errno. Throws std::system_error, which names the file.
[[noreturn]] void fail_to_write(const std::filesystem::path& file);
/// For a file that could not be made. Throws BadInput, unless the disk is full, which no user has asked for.
[[noreturn]] void refuse_to_write(const std::filesystem::path& file, int cause);

}  // namespace fleetpact
