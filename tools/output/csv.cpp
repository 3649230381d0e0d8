#include "tools/output/csv.hpp"

namespace fleetpact {

std::string csv_cell(std::string_view text) {
  constexpr std::string_view kUnsafeOpenings = "=+-@\t\r'";
  const std::size_t opening = text.find_first_not_of(' ');
  const bool is_unsafe =
      opening != std::string_view::npos && kUnsafeOpenings.find(text[opening]) != std::string_view::npos;
  std::string cell = is_unsafe ? "'" : "";
  for (const char byte : text) cell.append(byte == '"' ? 2 : 1, byte);
  // In many countries a spreadsheet parts cells at semicolons.
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace fleetpact
