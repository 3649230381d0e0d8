#pragma once

#include <string>
#include <string_view>

namespace fleetpact {

/// A user's text as one cell. It is quoted where it needs to be, and gets a leading ' where a spreadsheet
/// would take it for a formula. So does text that starts with ', so that dropping one gives any text back.
std::string csv_cell(std::string_view text);

}  // namespace fleetpact
