#include "scenarios/document/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>
#include <sstream>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/tree_builder.hpp"

namespace fleetpact {
namespace {

struct Size {
  std::size_t bytes = 0;
  std::size_t depth = 0;
};

Size size_of(const Node& node) {
  Size size{sizeof(Node) + node.key.size() + node.text.size(), 0};
  for (const Node& child : node.children) {
    const Size below = size_of(child);
    size = {size.bytes + below.bytes, std::max(size.depth, below.depth + 1)};
  }
  return size;
}

/// Replaces the entry `<<` by the entries of the tables under it, where `table` has none of that key.
void merge_keys(Node& table) {
  const auto entry = std::ranges::find(table.children, "<<", &Node::key);
  if (entry == table.children.end()) return;
  const Node merged = std::move(*entry);
  table.children.erase(entry);
  std::set<std::string> taken;
  for (const Node& own : table.children) taken.insert(own.key);
  for (const Node& other :
       merged.kind == Node::Kind::list ? std::span(merged.children) : std::span(&merged, 1)) {
    if (other.kind != Node::Kind::table) merged.fail("'<<' merges tables only");
    for (const Node& offered : other.children) {
      if (taken.insert(offered.key).second) table.children.push_back(offered);
    }
  }
}

class YamlEvents final : public YAML::EventHandler {
 public:
  explicit YamlEvents(TreeBuilder& tree) : tree_(tree) {}

  void OnDocumentStart(const YAML::Mark& /*mark*/) override { ++documents_; }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(tree_.make(Node::Kind::null, mark.line + 1), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    add(tree_.make(tag == "?" ? Node::Kind::bare : Node::Kind::quoted, mark.line + 1, text), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const Node here = tree_.make(Node::Kind::null, mark.line + 1);
    const auto anchored = anchored_.find(anchor);
    if (anchored == anchored_.end()) here.fail("an alias may not stand inside the value that it names");
    charge_for_copy(anchored->second, here);
    add(anchored->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::table, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    tree_.open(kind, mark.line + 1);
    open_anchors_.push_back(anchor);
  }
  void close() {
    Node node = tree_.close();
    merge_keys(node);
    add(std::move(node), open_anchors_.back());
    open_anchors_.pop_back();
  }
  void add(Node node, YAML::anchor_t anchor) {
    if (documents_ > 1) {
      // A closing `---` opens an empty document. The parser also reports endless empty ones at a stray comma.
      if (documents_ == 2 && node.kind == Node::Kind::null) return;
      node.fail("more follows the end of the document; a file holds just one");
    }
    if (anchor != YAML::NullAnchor) {
      charge_for_copy(node, node);
      anchored_[anchor] = node;
    }
    tree_.add(std::move(node));
  }
  void charge_for_copy(const Node& copied, const Node& place) {
    const Size size = size_of(copied);
    copied_bytes_ += size.bytes;
    if (copied_bytes_ > limits::kAliasBytes || tree_.depth() + size.depth > limits::kNesting) {
      place.fail(fmt::format("its aliases expand beyond the limit of {} MiB or {} levels",
                             limits::kAliasBytes >> 20U, limits::kNesting));
    }
  }

  TreeBuilder& tree_;
  std::vector<YAML::anchor_t> open_anchors_;
  std::map<YAML::anchor_t, Node> anchored_;
  std::size_t copied_bytes_ = 0;
  int documents_ = 0;
};

/// The parser queues every token between two brackets before it reports one, so the builder's limits
/// would come too late. This count is rough, and so its bounds are wide.
void refuse_runaway_brackets(std::string_view text, const TreeBuilder& tree) {
  constexpr std::size_t kSurelyTooDeep = 100'000;
  std::size_t depth = 0;
  std::size_t items = 0;
  int line = 1;
  char closer = '\0';  // Of the quote or comment being skipped.
  for (const char mark : text) {
    if (mark == '\n') ++line;
    if (closer != '\0') {
      if (mark == closer || mark == '\n') closer = '\0';
      continue;
    }
    if (mark == '"' || mark == '\'') closer = mark;
    if (mark == '#') closer = '\n';
    if (mark == '[' || mark == '{') ++depth;
    if ((mark == ']' || mark == '}') && depth > 0) --depth;
    if (mark == ',' || mark == '[' || mark == '{') ++items;
    if (depth > kSurelyTooDeep || items > limits::kValues) {
      tree.make(Node::Kind::null, line)
          .fail(fmt::format("it is beyond the limit of {} levels of nesting or {} values", limits::kNesting,
                            limits::kValues));
    }
  }
}

std::string explain(const std::string& cause) {
  if (cause == YAML::ErrorMsg::UNKNOWN_TOKEN) return "text that starts with @ or ` needs quotes round it";
  if (cause == YAML::ErrorMsg::END_OF_SEQ_FLOW) return "a list lacks a comma or its closing ]";
  if (cause == YAML::ErrorMsg::END_OF_MAP_FLOW) return "a table lacks a comma or its closing }";
  if (cause == YAML::ErrorMsg::FLOW_END) return "a closing bracket does not match the opening one";
  if (cause == YAML::ErrorMsg::END_OF_MAP || cause == YAML::ErrorMsg::END_OF_SEQ ||
      cause == YAML::ErrorMsg::MAP_VALUE) {
    return cause + "; check the colons and the indentation, which must be of spaces";
  }
  return in_quotes(cause);
}

bool fits_a_line(const Node& node) {
  const auto is_short = [&](const Node& child) {
    return node.kind == Node::Kind::list ? child.kind == Node::Kind::bare : child.is_scalar();
  };
  return std::ranges::all_of(node.children, is_short);
}

void emit(YAML::Emitter& out, const Node& node, bool on_one_line) {
  if (node.kind == Node::Kind::null) {
    out << YAML::Null;
  } else if (node.is_scalar()) {
    out << (node.kind == Node::Kind::quoted ? YAML::DoubleQuoted : YAML::Auto) << node.text;
  } else {
    const bool is_list = node.kind == Node::Kind::list;
    out << (on_one_line ? YAML::Flow : YAML::Block) << (is_list ? YAML::BeginSeq : YAML::BeginMap);
    for (const Node& child : node.children) {
      if (!is_list) out << child.key;
      emit(out, child, on_one_line || is_list || fits_a_line(child));
    }
    out << (is_list ? YAML::EndSeq : YAML::EndMap);
  }
}

/// What an editor or a web page leaves in a text, where it is hard to see or the parser blames something
/// else.
std::string about_strays(std::string_view text) {
  constexpr auto kStrays = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"\u00a0", "has a non-breaking space, which YAML takes for a letter"},
       {"\n\t", "is indented with a tab, and needs spaces"},
       {"\n```", "is a fence of Markdown; take it out"}});
  const std::string lines = '\n' + std::string(text);
  for (const auto& [stray, problem] : kStrays) {
    const std::size_t at = lines.find(stray);
    if (at == std::string::npos) continue;
    return fmt::format("; line {} {}", std::ranges::count(lines.substr(0, at + 1), '\n'), problem);
  }
  return {};
}

}  // namespace

Node parse_yaml(std::string_view text, const Origin& origin) {
  TreeBuilder tree(origin);
  refuse_runaway_brackets(text, tree);
  std::istringstream stream{std::string(text)};
  YamlEvents events(tree);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(events)) {
    }
  } catch (const YAML::Exception& error) {
    tree.make(Node::Kind::null, error.mark.line + 1)
        .fail("this is not valid YAML: " + explain(error.msg) + about_strays(text));
  }
  return std::move(tree).finish();
}

std::string to_yaml(const Node& document) {
  YAML::Emitter out;
  emit(out, document, /*on_one_line=*/false);
  return std::string(out.c_str(), out.size()) + '\n';
}

}  // namespace fleetpact
