#include "tools/text/markup.hpp"

#include "scenarios/text.hpp"

namespace fleetpact {

std::string escape_markup(std::string_view text) {
  // XML has no way to write a control character, or a byte that is not UTF-8.
  const bool is_utf8 = code_points(text).has_value();
  std::string escaped;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      escaped += "&#" + std::to_string(byte) + ';';
    } else {
      escaped += (byte < 0x20 && letter != '\n') || (byte >= 0x80 && !is_utf8) ? '?' : letter;
    }
  }
  return escaped;
}

}  // namespace fleetpact
