#include "tools/output/markup.hpp"

#include "scenarios/document/text.hpp"

namespace fleetpact {

std::string escape_markup(std::string_view text) {
  // XML has no way to write a control character, a byte that is not UTF-8, U+FFFE or U+FFFF.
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
  for (const std::string_view barred : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = escaped.find(barred, at)) != std::string::npos;)
      escaped.replace(at, barred.size(), "?");
  }
  return escaped;
}

}  // namespace fleetpact
