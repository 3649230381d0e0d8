#include "scenarios/document/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "protocol/core/method.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"

namespace fleetpact {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// iconv's name for the encoding, or null for one in which ASCII stands for itself.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Every format read here opens with an ASCII character, which gives UTF-16 away without a mark.
  if (bytes.size() < 2 || (bytes[0] == '\0') == (bytes[1] == '\0')) return nullptr;
  return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
}

std::string to_utf8(std::string bytes, const char* encoding, std::string_view name) {
  std::string text(bytes.size() * 3 / 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  // If either call fails, input is left over.
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) {
    throw BadInput(fmt::format("{}: it starts as {} text, but is broken at byte {}; save it again as UTF-8",
                               name, encoding, bytes.size() - in_left));
  }
  text.resize(text.size() - out_left);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  bool after_return = false;
  for (const char byte : text) {
    if (byte != '\n' || !after_return) text[kept++] = byte == '\r' ? '\n' : byte;
    after_return = byte == '\r';
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file) {
  const auto unreadable = [&] {
    return BadInput(
        fmt::format("{}: cannot read it: {}", file.string(), std::generic_category().message(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) throw unreadable();
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    if (bytes.size() + size > limits::kFileBytes) {
      throw BadInput(
          fmt::format("{}: it is larger than the limit of {} MiB", file.string(), limits::kFileBytes >> 20U));
    }
    bytes.append(block.data(), size);
  }
  if (std::ferror(stream.get()) != 0) throw unreadable();
  return bytes;
}

std::string decode_text(std::string bytes, std::string_view name) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding, name);
  if (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (bytes.find('\0') != std::string::npos) {
    throw BadInput(fmt::format("{}: it is not a text file, as it holds zero bytes", name));
  }
  unify_line_ends(bytes);
  return bytes;
}

std::string_view Lines::next() {
  while (!rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++number_;
    if (const std::string_view content = trimmed(line); !content.empty()) return content;
  }
  return {};
}

std::string Lines::where() const { return fmt::format("{}:{}", name_, std::max(number_, 1)); }

void Lines::fail(std::string_view problem) const { throw BadInput(fmt::format("{}: {}", where(), problem)); }

}  // namespace fleetpact
