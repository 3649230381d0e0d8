// Ties flags to the members of a command's arguments. Its source is the only file that knows CLI11.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "tools/cli/command.hpp"

namespace CLI {
class App;
}  // namespace CLI

namespace fleetpact::cli {

/// Those of one command. A name without dashes is positional, and `kind` is what the help calls a value.
class Flags {
 public:
  explicit Flags(CLI::App& command) : command_(command) {}

  void toggle(const std::string& name, bool& value, const std::string& help) const;
  void text(const std::string& name, const std::string& kind, std::string& value,
            const std::string& help) const;
  void texts(const std::string& name, const std::string& kind, std::vector<std::string>& values,
             const std::string& help) const;
  /// From 1 to `most`.
  template <class Count>
  void count(const std::string& name, Count& value, Count most, const std::string& help) const {
    any_count(name, most, help, [&value](std::size_t given) { value = static_cast<Count>(given); });
  }
  void footer(const std::string& text) const;

 private:
  void any_count(const std::string& name, std::size_t most, const std::string& help,
                 const std::function<void(std::size_t)>& keep) const;

  CLI::App& command_;
};

/// The commands, and what each does once its arguments are filled in.
class Parser {
 public:
  /// `context` must outlive it. The help opens with `purpose` and ends with `footer`.
  Parser(const Context& context, const std::string& purpose, const std::string& footer);
  ~Parser();

  template <class Arguments>
  struct Added {
    Flags flags;
    Arguments& arguments;
  };

  template <class Arguments>
  Added<Arguments> add(const std::string& name, const std::string& purpose,
                       ExitStatus (*action)(const Arguments&, const Context&)) {
    auto arguments = std::make_shared<Arguments>();
    actions_[name] = [this, action, arguments] { return action(*arguments, context_); };
    return {add_command(name, purpose), *arguments};
  }

  const Registry& methods() const { return context_.methods; }
  /// Does what the context's command line says. Throws BadInput for bad usage.
  ExitStatus execute();

 private:
  Flags add_command(const std::string& name, const std::string& purpose);
  std::string about_stray_argument() const;

  const Context& context_;
  std::unique_ptr<CLI::App> app_;
  std::map<std::string, std::function<ExitStatus()>> actions_;
};

}  // namespace fleetpact::cli
