// The one place where text comes in from a file, however an editor saved it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace fleetpact {

/// The bytes of a file or a pipe. Throws BadInput if it cannot be read or is beyond the limit.
std::string read_bytes(const std::filesystem::path& file);

/// `bytes` without a byte-order mark, with UTF-16 and UTF-32 turned to UTF-8 and every line end to '\n'.
/// Bytes of a legacy code page pass through, since they do no harm in a comment. `name` is for messages.
std::string decode_text(std::string bytes, std::string_view name);

inline std::string read_text(const std::filesystem::path& file) {
  return decode_text(read_bytes(file), file.string());
}

/// Hands out the lines of a text that hold anything, trimmed, and knows where it is.
class Lines {
 public:
  Lines(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  /// Empty at the end of the text.
  std::string_view next();
  /// The file and the line last handed out, as `name:line`.
  std::string where() const;
  /// Throws BadInput about the line last handed out.
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  std::string_view rest_;
  std::string name_;
  int number_ = 0;
};

}  // namespace fleetpact
