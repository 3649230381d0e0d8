#include "tools/output/schema.hpp"

#include <fmt/core.h>

#include <map>

#include "tools/output/embedded.hpp"
#include "tools/output/json_text.hpp"

namespace fleetpact {
namespace {

std::string option_schema(const MethodInfo& method, const OptionInfo& option) {
  const auto* number = std::get_if<double>(&option.fallback);
  const std::string values =
      option.choices.empty()
          ? fmt::format(R"("type": "{}", "minimum": {}, "maximum": {})", option.whole ? "integer" : "number",
                        json_number(option.least), json_number(option.most))
          : R"("enum": )" + json_list(option.choices, json_string);
  return fmt::format(
      R"({{"description": {}, "default": {}, {}}})", json_string(method.name + ": " + option.help),
      number != nullptr ? json_number(*number) : json_string(std::get<std::string>(option.fallback)), values);
}

std::string options_schema(const Registry& methods) {
  // Two methods may have an option of one name.
  std::map<std::string, std::vector<std::string>> meanings;
  for (const MethodInfo& method : methods) {
    for (const OptionInfo& option : method.options)
      meanings[option.name].push_back(option_schema(method, option));
  }
  std::string members;
  for (const auto& [name, schemas] : meanings) {
    members += fmt::format(
        "{}\n      {}: {}", members.empty() ? "" : ",", json_string(name),
        schemas.size() == 1 ? schemas.front() : R"({"anyOf": )" + json_list(schemas, std::identity()) + '}');
  }
  return '{' + members + "\n    }";
}

}  // namespace

std::string scenario_schema(const Registry& methods) {
  std::string schema(embedded::schema());
  const auto fill = [&](std::string_view gap, const std::string& json) {
    schema.replace(schema.find(gap), gap.size(), json);
  };
  fill("<options>", options_schema(methods));
  fill("<methods>", json_list(methods, [](const MethodInfo& method) { return json_string(method.name); }));
  return schema;
}

}  // namespace fleetpact
