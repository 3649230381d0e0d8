// Files that are built into the program.
#pragma once

#include <string_view>

namespace fleetpact::embedded {

/// replay/page/page.html, page.css, and the scripts beside them joined.
std::string_view page_html();
std::string_view page_style();
std::string_view page_script();
/// text/schema.json.in
std::string_view schema();

}  // namespace fleetpact::embedded
