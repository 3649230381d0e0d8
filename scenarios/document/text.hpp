// Small operations on the text that users write.
#pragma once

#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fleetpact {

std::string_view trimmed(std::string_view text);
/// Folds ASCII letters only.
std::string lower_case(std::string_view text);
/// The pieces between any of `separators`, trimmed, without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// The code points of `text`, or nothing if it is not UTF-8.
std::optional<std::u32string> code_points(std::string_view text);
constexpr bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// `text` in quotes for a message: cut short if it is long, and with nothing that a terminal would obey.
std::string in_quotes(std::string_view text);

/// The one of `known` that `word` may be a slip for.
std::optional<std::string_view> near_word(std::string_view word, std::span<const std::string_view> known);
/// What to add to a complaint about `word`: the nearest of `known` if one is near, and otherwise them all.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// The number that is the whole of `text`, in any locale.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

}  // namespace fleetpact
