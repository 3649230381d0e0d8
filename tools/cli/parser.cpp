#include "tools/cli/parser.hpp"

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <algorithm>

#include "scenarios/document/text.hpp"

namespace fleetpact::cli {
namespace {

/// Both are what an unset shell variable leaves. An empty value would read as a flag not given, and the next
/// flag would become the name of a file.
std::string about_missing_value(const std::string& given) {
  if (given.starts_with("--")) return fmt::format("it needs a value before {}", in_quotes(given));
  return given.empty() ? "the value is empty" : "";
}

std::string about_unknown_flag(const std::string& flag, const CLI::App& command) {
  const std::string word = flag.substr(0, flag.find('='));
  const std::string bare = word.substr(std::min(word.find_first_not_of('-'), word.size()));
  // Among so many short names, one is near any word; but a slip seldom strikes the first letter.
  std::vector<std::string_view> known;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) {
      if (bare.starts_with(name.front())) known.push_back(name);
    }
  }
  const std::optional<std::string_view> near = near_word(bare, known);
  return fmt::format("{} is unknown to {}; {}", in_quotes(word), command.get_name(),
                     near ? fmt::format("did you mean '--{}'?", *near) : "see --help");
}

}  // namespace

void Flags::toggle(const std::string& name, bool& value, const std::string& help) const {
  command_.add_flag(name, value, help);
}

void Flags::text(const std::string& name, const std::string& kind, std::string& value,
                 const std::string& help) const {
  CLI::Option* option = command_.add_option(name, value, help)->type_name(kind);
  // After `--`, a positional argument may look like a flag.
  option->check([is_flag = option->nonpositional()](const std::string& given) {
    return is_flag || given.empty() ? about_missing_value(given) : "";
  });
}

void Flags::texts(const std::string& name, const std::string& kind, std::vector<std::string>& values,
                  const std::string& help) const {
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  CLI::Option* option = command_.add_option(name, keep, help)->type_name(kind)->take_all();
  if (option->nonpositional()) {
    option->check(about_missing_value);
  } else {
    option->expected(1, -1)->allow_extra_args();
  }
}

void Flags::any_count(const std::string& name, std::size_t most, const std::string& help,
                      const std::function<void(std::size_t)>& keep) const {
  const auto read = [name, most, keep](const CLI::results_t& given) {
    const std::optional<std::size_t> number = parse_number<std::size_t>(given.back());
    if (!number || *number < 1 || *number > most) {
      throw BadInput(fmt::format("{}: expected a whole number from 1 to {}, not {}", name, most,
                                 in_quotes(given.back())));
    }
    keep(*number);
    return true;
  };
  command_.add_option(name, read, help)->type_name("N");
}

void Flags::footer(const std::string& text) const { command_.footer(text); }

Parser::Parser(const Context& context, const std::string& purpose, const std::string& footer)
    : context_(context), app_(std::make_unique<CLI::App>(purpose, "fleetpact")) {
  app_->set_version_flag("--version", "fleetpact " FLEETPACT_VERSION);
  // A flag that is given twice is overridden, as in a shell alias.
  app_->option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app_->get_formatter()->column_width(26);
  app_->require_subcommand(0, 1);
  app_->footer(footer);
}

Parser::~Parser() = default;

Flags Parser::add_command(const std::string& name, const std::string& purpose) {
  return Flags(*app_->add_subcommand(name, purpose));
}

ExitStatus Parser::execute() {
  // CLI11 takes them from the back.
  std::vector<std::string> words(context_.command_line.rbegin(), context_.command_line.rend() - 1);
  if (words.empty()) {
    context_.err << app_->help();
    return ExitStatus::bad_input;
  }
  if (words.back() == "help") {
    words.pop_back();
    words.insert(words.begin(), "--help");
  }
  try {
    app_->parse(words);
  } catch (const CLI::Success& request) {
    app_->exit(request, context_.out, context_.err);
    return ExitStatus::success;
  } catch (const CLI::ExtrasError&) {
    throw BadInput(about_stray_argument());
  } catch (const CLI::ParseError& error) {
    throw BadInput(fmt::format("{}; see --help", error.what()));
  }
  if (app_->get_subcommands().empty()) throw BadInput("name a command; see --help");
  return actions_.at(app_->get_subcommands().front()->get_name())();
}

std::string Parser::about_stray_argument() const {
  const std::vector<std::string> strays = app_->remaining(/*recurse=*/true);
  const std::string stray = strays.empty() ? "" : strays.front();
  if (app_->get_subcommands().empty()) {
    std::vector<std::string_view> commands;
    for (const auto& [name, action] : actions_) commands.push_back(name);
    return fmt::format("{} is unknown; {}", in_quotes(stray), suggestion(stray, commands));
  }
  const CLI::App& command = *app_->get_subcommands().front();
  if (!app_->remaining().empty())
    return fmt::format("{} stands before the command; write `{}` first", in_quotes(stray),
                       command.get_name());
  if (stray.starts_with('-')) return about_unknown_flag(stray, command);
  return fmt::format("{} is one argument too many; see --help", in_quotes(stray));
}

}  // namespace fleetpact::cli
