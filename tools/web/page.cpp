#include "tools/web/page.hpp"

#include <fmt/core.h>

#include "tools/output/embedded.hpp"

namespace fleetpact {

std::string page_opening() {
  return fmt::format(
      "{}<style>\n{}</style>\n<script>\n{}</script>\n<script id=\"lines\" type=\"text/plain\">\n",
      embedded::page_html(), embedded::page_style(), embedded::page_script());
}

}  // namespace fleetpact
