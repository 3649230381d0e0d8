#include "scenarios/document/text.hpp"

#include <fmt/format.h>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <numeric>

namespace fleetpact {
namespace {

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at <= b.size(); ++at) {
      const std::size_t replace = diagonal + (letter == b[at - 1] ? 0 : 1);
      diagonal = row[at];
      row[at] = std::min({replace, row[at] + 1, row[at - 1] + 1});
    }
  }
  return row.back();
}

/// Takes one code point off the front of `text`, unless what stands there is not UTF-8.
std::optional<char32_t> take_code_point(std::string_view& text) {
  namespace utf = boost::locale::utf;
  const char* next = text.data();
  const utf::code_point code = utf::utf_traits<char>::decode(next, text.data() + text.size());
  if (code == utf::illegal || code == utf::incomplete) return std::nullopt;
  text.remove_prefix(next - text.data());
  return code;
}

std::string_view nearest_word(std::string_view word, std::span<const std::string_view> known) {
  return *std::ranges::min_element(known, {},
                                   [&](std::string_view other) { return edit_distance(word, other); });
}

/// Of a word's bytes; an edit distance takes quadratic time.
constexpr std::size_t kMostCompared = 100;

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) + 1 - first);
}

std::string lower_case(std::string_view text) {
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return folded;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(separators, from), text.size());
    if (const auto piece = trimmed(text.substr(from, to - from)); !piece.empty()) pieces.push_back(piece);
    from = to + 1;
  }
  return pieces;
}

std::optional<std::u32string> code_points(std::string_view text) {
  std::u32string codes;
  while (!text.empty()) {
    const std::optional<char32_t> code = take_code_point(text);
    if (!code) return std::nullopt;
    codes.push_back(*code);
  }
  return codes;
}

std::string in_quotes(std::string_view text) {
  constexpr int kMostShown = 64;
  std::string shown = "'";
  for (int count = 0; count < kMostShown && !text.empty(); ++count) {
    const std::string_view before = text;
    const std::optional<char32_t> code = take_code_point(text);
    if (!code) text.remove_prefix(1);
    const std::string_view bytes = before.substr(0, before.size() - text.size());
    if (code && !is_control(*code)) {
      shown += bytes;
    } else {
      for (const char byte : bytes) shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
  }
  return shown + (text.empty() ? "'" : "...'");
}

std::optional<std::string_view> near_word(std::string_view word, std::span<const std::string_view> known) {
  if (known.empty()) return std::nullopt;
  word = word.substr(0, kMostCompared);
  const std::string_view nearest = nearest_word(word, known);
  if (2 * edit_distance(word, nearest) > std::max(word.size(), nearest.size())) return std::nullopt;
  return nearest;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  constexpr std::size_t kMostListed = 20;
  if (known.empty()) return "there is none to choose from";
  const std::optional<std::string_view> offer = known.size() > kMostListed
                                                    ? nearest_word(word.substr(0, kMostCompared), known)
                                                    : near_word(word, known);
  if (offer) return fmt::format("did you mean {}?", in_quotes(*offer));
  return fmt::format("choose from {}", fmt::join(known, ", "));
}

}  // namespace fleetpact
