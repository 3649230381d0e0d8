#include "scenarios/document/json.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <istream>
#include <streambuf>

#include "scenarios/document/text.hpp"
#include "scenarios/document/tree_builder.hpp"

namespace fleetpact {
namespace {

using Json = nlohmann::ordered_json;

/// Text that knows how far it has been read, since the parser tells no positions with its events.
class CountedText final : public std::streambuf {
 public:
  explicit CountedText(std::string_view text) : text_(text), counted_(text_.data()) {
    setg(text_.data(), text_.data(), text_.data() + text_.size());
  }

  int line() {
    // The last byte read may be the line end that closed a number.
    for (; gptr() - counted_ > 1; ++counted_) line_ += *counted_ == '\n' ? 1 : 0;
    return line_;
  }

 private:
  std::string text_;
  const char* counted_;
  int line_ = 1;
};

class JsonEvents final : public nlohmann::json_sax<Json> {
 public:
  JsonEvents(CountedText& text, TreeBuilder& tree) : text_(text), tree_(tree) {}

  bool null() override { return add(Node::Kind::null, {}); }
  bool boolean(bool truth) override { return add(Node::Kind::bare, truth ? "true" : "false"); }
  bool number_integer(number_integer_t number) override {
    return add(Node::Kind::bare, std::to_string(number));
  }
  bool number_unsigned(number_unsigned_t number) override {
    return add(Node::Kind::bare, std::to_string(number));
  }
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    return add(Node::Kind::bare, text);
  }
  bool string(string_t& text) override { return add(Node::Kind::quoted, text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool key(string_t& text) override { return string(text); }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::table); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t /*at*/, const std::string& token, const Json::exception& error) override {
    // The library's message opens with its own error code, and may quote a token of any length.
    std::string_view cause = error.what();
    cause = cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")));
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3);
    if (cause.find("ill-formed UTF-8") != std::string_view::npos)
      cause = "the text is in another encoding; save the file as UTF-8";
    // It spells out the line ends in a token.
    const std::size_t line_end = token.rfind("<U+000A>");
    std::string_view near = std::string_view(token).substr(line_end == std::string::npos ? 0 : line_end + 8);
    near = trimmed(near.substr(near.size() - std::min<std::size_t>(near.size(), 30)));
    throw NotJson(fmt::format("{}: this is not valid JSON: {}, near {}",
                              tree_.make(Node::Kind::null, text_.line()).where(), cause, in_quotes(near)));
  }

 private:
  bool add(Node::Kind kind, std::string text) {
    tree_.add(tree_.make(kind, text_.line(), std::move(text)));
    return true;
  }
  bool open(Node::Kind kind) {
    tree_.open(kind, text_.line());
    return true;
  }
  bool close() {
    tree_.add(tree_.close());
    return true;
  }

  CountedText& text_;
  TreeBuilder& tree_;
};

Json bare_value(const std::string& text) {
  if (text == "true" || text == "false") return text == "true";
  if (const auto whole = parse_number<std::uint64_t>(text)) return *whole;
  if (const auto whole = parse_number<std::int64_t>(text)) return *whole;
  if (const auto number = parse_number<double>(text)) return *number;
  return text;
}

Json json_of(const Node& node) {
  if (node.kind == Node::Kind::null) return nullptr;
  if (node.kind == Node::Kind::bare) return bare_value(node.text);
  if (node.kind == Node::Kind::quoted) return node.text;
  Json json = node.kind == Node::Kind::list ? Json::array() : Json::object();
  for (const Node& child : node.children) {
    (json.is_array() ? json.emplace_back() : json[child.key]) = json_of(child);
  }
  return json;
}

}  // namespace

Node parse_json(std::string_view text, const Origin& origin) {
  CountedText counted(text);
  TreeBuilder tree(origin);
  JsonEvents events(counted, tree);
  std::istream stream(&counted);
  Json::sax_parse(stream, &events, Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
  return std::move(tree).finish();
}

std::string to_json(const Node& document) {
  return json_of(document).dump(-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

}  // namespace fleetpact
