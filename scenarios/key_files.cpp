#include "scenarios/key_files.hpp"

#include <fmt/format.h>

#include <charconv>

#include "protocol/core/method.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"

namespace fleetpact {
namespace {

constexpr std::string_view kSecretTag = "fleetpact-secret-key-1";
constexpr std::string_view kPublicTag = "fleetpact-public-key-1";

template <class Kind>
std::optional<Kind> from_digits(std::string_view digits) {
  Kind key;
  if (digits.size() != 2 * kKeyBytes) return std::nullopt;
  for (std::size_t at = 0; at < kKeyBytes; ++at) {
    const char* const pair = digits.data() + (2 * at);
    if (std::from_chars(pair, pair + 2, key.bytes[at], 16).ptr != pair + 2) return std::nullopt;
  }
  return key;
}

template <class Kind>
std::vector<Kind> read_keys(const std::filesystem::path& file, std::string_view tag) {
  const std::string text = read_text(file);
  Lines lines(text, file.string());
  std::vector<Kind> keys;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    if (line.starts_with('#')) continue;
    const std::vector<std::string_view> words = split(line, " \t");
    const std::string kind = words.empty() ? "" : lower_case(words[0]);
    if (kind == kSecretTag && kind != tag) lines.fail("this is a secret key; give its .pub file instead");
    if (kind == kPublicTag && kind != tag) lines.fail("this is a public key; give its .key file instead");
    const std::optional<Kind> key =
        kind == tag && words.size() > 1 ? from_digits<Kind>(words[1]) : std::nullopt;
    if (!key)
      lines.fail(
          fmt::format("expected {} and 64 hexadecimal digits, as `fleetpact keygen` writes them", tag));
    keys.push_back(*key);
  }
  if (keys.empty()) throw BadInput(file.string() + ": it holds no key; `fleetpact keygen` makes one");
  return keys;
}

}  // namespace

std::string key_line(const SecretKey& key) {
  return fmt::format("{} {:02x}", kSecretTag, fmt::join(key.bytes, ""));
}
std::string key_line(const PublicKey& key) {
  return fmt::format("{} {:02x}", kPublicTag, fmt::join(key.bytes, ""));
}

SecretKey read_secret_key(const std::filesystem::path& file) {
  using std::filesystem::perms;
  const std::vector<SecretKey> keys = read_keys<SecretKey>(file, kSecretTag);
  if (keys.size() > 1) throw BadInput(file.string() + ": it holds more than one secret key; keep one");
  if ((std::filesystem::status(file).permissions() & perms::others_read) != perms::none) {
    throw BadInput(file.string() + ": every user may read this secret key; close it with chmod 600");
  }
  return keys.front();
}

std::vector<PublicKey> read_public_keys(const std::filesystem::path& file) {
  return read_keys<PublicKey>(file, kPublicTag);
}

}  // namespace fleetpact
