// Files that are built into the program.
#pragma once

#include <string_view>

namespace fleetpact::embedded {

/// web/page/page.html, page.css, and the scripts beside them joined.
std::string_view page_html();
std::string_view page_style();
std::string_view page_script();
/// output/schema.json.in
std::string_view schema();

}  // namespace fleetpact::embedded
