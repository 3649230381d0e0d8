#include "runtime/record/version1.hpp"

#include <initializer_list>

#include "protocol/core/wire.hpp"

namespace fleetpact::version1 {
namespace {

using wire::Reader;

/// Enters a variant, which is [index, value].
std::uint64_t alternative(Reader& in) {
  in.array_of(2);
  return in.natural();
}

std::string_view named_alternative(Reader& in, std::initializer_list<std::string_view> names) {
  const std::uint64_t index = alternative(in);
  return index < names.size() ? names.begin()[index] : "";
}

/// Passes over an optional member, and says whether it had a value.
bool has_value(Reader& in) {
  if (in.nil()) return false;
  in.skip(1);
  return true;
}

/// Enters the arbiter's answer, which is [kind, ruling], and then the ruling if there is one.
bool has_ruling(Reader& in) {
  in.array_of(2);
  in.skip(1);
  if (in.nil()) return false;
  in.array();
  return true;
}

std::string_view discof_local(Reader& in) {
  const std::string_view kind =
      named_alternative(in, {"intent", "ask", "council", "milestone", "enquiry", "briefing", "intent"});
  if (kind != "ask" || alternative(in) == 0) return kind;
  in.array_of(2);  // [cell, granted]
  in.skip(1);
  return in.boolean() ? "grant" : "refusal";
}

std::string_view discof_central(Reader& in) {
  if (alternative(in) == 0) return "report";
  if (!has_ruling(in)) return "new epoch";
  return has_value(in) ? "grant" : "stay";  // [step, outlook]
}

/// [position, velocity, radius, horizon, personal, forced, home, immobile]
std::string_view pact_report(Reader& in) {
  in.array_of(8);
  in.skip(4);
  const bool is_personal = has_value(in);
  if (has_value(in)) return "forced request";
  return is_personal ? "space request" : "no request";
}

std::string_view pact_central(Reader& in) {
  if (alternative(in) != 0) return has_ruling(in) && has_value(in) ? "push" : "grant";  // [forced, ...]
  in.array_of(3);  // [echo, confirms, report]
  in.skip(2);
  return pact_report(in);
}

std::string_view kind_for_method(const std::string& method, bool is_central, Reader& in) {
  if (method == "discof") return is_central ? discof_central(in) : discof_local(in);
  if (method == "pact") return is_central ? pact_central(in) : pact_report(in);
  if (method == "precedence")
    return is_central ? named_alternative(in, {"report", "grant"})
                      : named_alternative(in, {"beacon", "jam talks"});
  if (method != "rmtrack") return "";
  return is_central ? named_alternative(in, {"report", "ruling"})
                    : named_alternative(in, {"progress", "inquiry", "dossier", "agreement"});
}

}  // namespace

std::string kind_of_message(const Scenario& scenario, std::string_view bytes) try {
  constexpr std::string_view kOfAVehicle =  // ["base", ...]
      "\x92\xa4"
      "base";
  constexpr std::string_view kOfTheLattice = "\x93";  // [place, radius, for_passage]
  const Setting& setting = scenario.setting;
  Reader in(bytes);
  if (setting.vehicles && bytes.starts_with(kOfAVehicle)) {
    in.array();
    in.skip(1);
    return std::string(named_alternative(in, {"claim", "consent", "alarm"}));
  }
  if (scenario.method == "discof" && setting.map.plane && bytes.starts_with(kOfTheLattice)) return "plea";
  return std::string(kind_for_method(scenario.method, setting.has_central_arbiter(), in));
} catch (const wire::Malformed&) {
  return "";
}

}  // namespace fleetpact::version1
