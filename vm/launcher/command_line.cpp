#include "vm/launcher/command_line.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "classfile/parser.h"
#include "vm/launcher/argument_file.h"
#include "vm/launcher/class_path.h"
#include "vm/launcher/option_table.h"
#include "vm/support/files.h"

namespace nib {
namespace {

// Hands out arguments one by one, with each @file replaced by its contents, in which an @ means nothing.
class ArgumentReader {
 public:
  explicit ArgumentReader(std::vector<std::string> arguments) : arguments_(std::move(arguments)) {}

  // Sets `argument` to nothing at the end.
  Problem next(std::optional<std::string>& argument) {
    while (isExpanding_ && next_ >= literalEnd_ && next_ < arguments_.size() &&
           arguments_[next_].starts_with('@') && arguments_[next_].size() > 1) {
      const std::string path = arguments_[next_].substr(1);
      std::vector<std::string> contents;
      if (path.starts_with('@')) {
        contents.push_back(path);
      } else if (Problem problem = readArgumentFile(path, contents)) {
        return problem;
      }
      const auto place = arguments_.erase(arguments_.begin() + static_cast<ptrdiff_t>(next_));
      arguments_.insert(place, contents.begin(), contents.end());
      literalEnd_ = next_ + contents.size();
    }
    argument = next_ < arguments_.size() ? std::optional(std::move(arguments_[next_++])) : std::nullopt;
    return {};
  }

  void stopExpanding() { isExpanding_ = false; }

  std::vector<std::string> rest() const {
    return {arguments_.begin() + static_cast<ptrdiff_t>(next_), arguments_.end()};
  }

 private:
  std::vector<std::string> arguments_;
  size_t next_ = 0;
  size_t literalEnd_ = 0;
  bool isExpanding_ = true;
};

// The part of `argument` that is one of the option's names, or nothing.
std::string_view spelledName(const OptionSpec& spec, std::string_view argument) {
  for (std::string_view names = spec.names; !names.empty();) {
    const std::string_view name = names.substr(0, names.find(' '));
    names.remove_prefix(std::min(name.size() + 1, names.size()));
    const bool takesEquals = spec.form == OptionSpec::Form::kValue && name.starts_with("--");
    if (argument.starts_with(name) &&
        (argument.size() == name.size() || spec.form == OptionSpec::Form::kPrefix ||
         (takesEquals && argument[name.size()] == '='))) {
      return name;
    }
  }
  return {};
}

// The `java` launcher keeps some options to itself, and hands the others to the VM in one spelling.
void recordVmArgument(const OptionSpec::Use& use, Options& options) {
  const std::string_view longName = use.spec.names.substr(use.spec.names.rfind(' ') + 1);
  if (longName == "--class-path" || longName == "--module" || longName == "--source" || longName == "-jar" ||
      longName.ends_with("version")) {
    return;
  }
  options.vmArguments.push_back(use.spec.form == OptionSpec::Form::kValue
                                    ? fmt::format("{}={}", longName, use.value)
                                    : fmt::format("{}{}", use.name, use.value));
}

Problem parseOption(const std::string& argument, ArgumentReader& reader, Options& options) {
  for (const OptionSpec& spec : optionTable()) {
    const std::string_view name = spelledName(spec, argument);
    if (name.empty()) {
      continue;
    }
    std::optional<std::string> value = argument.substr(name.size());
    if (spec.form == OptionSpec::Form::kValue && !value->empty()) {
      value->erase(0, 1);
    } else if (spec.form == OptionSpec::Form::kValue) {
      if (Problem problem = reader.next(value)) {
        return problem;
      }
      if (!value) {
        return {fmt::format("{} needs a value: {}", name, spec.valueName)};
      }
    }
    const OptionSpec::Use use{spec, name, *value};
    recordVmArgument(use, options);
    return spec.apply(options, use);
  }
  const std::string similar = similarOption(argument);
  return {fmt::format("unknown option {}; {}", argument,
                      similar.empty() ? "nib --help lists the options" : "did you mean " + similar + "?")};
}

bool isSettled(const Options& options) {
  return !options.target.empty() || options.action == Options::Action::kHelp ||
         options.action == Options::Action::kVersion;
}

Problem parseArguments(std::vector<std::string> arguments, Options& options) {
  ArgumentReader reader(std::move(arguments));
  while (!isSettled(options)) {
    std::optional<std::string> argument;
    if (Problem problem = reader.next(argument); problem || !argument) {
      return problem;
    }
    if (argument->empty()) {
      return {"an empty argument stands where the main class should be"};
    }
    if (*argument == "--disable-@files") {
      reader.stopExpanding();
    } else if (!argument->starts_with('-')) {
      options.target = *argument;
    } else if (Problem problem = parseOption(*argument, reader, options)) {
      return problem;
    }
  }
  options.arguments = reader.rest();
  return {};
}

Problem parseVariable(const char* name, Options& options) {
  const char* text = std::getenv(name);
  if (text == nullptr) {
    return {};
  }
  std::fprintf(stderr, "%sPicked up %s: %s\n", name == std::string_view("JDK_JAVA_OPTIONS") ? "NOTE: " : "",
               name, text);
  // What to run is for the command line alone to say.
  const Options::Action action = std::exchange(options.action, Options::Action::kRun);
  const Options::Launch launch = std::exchange(options.launch, Options::Launch::kNothing);
  std::string target = std::exchange(options.target, {});
  std::vector<std::string> arguments;
  Problem problem = splitOptionVariable(text, arguments);
  if (!problem) {
    problem = parseArguments(std::move(arguments), options);
  }
  if (!problem && (isSettled(options) || options.launch == Options::Launch::kJar)) {
    problem = {"it may hold options only, and none that names a program or ends the run"};
  }
  options.action = action;
  options.launch = launch;
  options.target = std::move(target);
  return {problem ? fmt::format("in {}: {}", name, problem.message) : ""};
}

// Empty if the file ends as a zip archive does. The library reads the rest, but its refusal gives no reason.
std::string flawOfJar(const std::string& path) {
  constexpr std::string_view kEndRecord = "PK\5\6";
  constexpr size_t kLongestEndRecord = 22 + UINT16_MAX;
  const std::optional<std::string> tail = readEndOfFile(path, kLongestEndRecord);
  if (!tail) {
    return errno == EISDIR ? "it is a folder, which belongs on the class path (-cp)" : std::strerror(errno);
  }
  return tail->rfind(kEndRecord) == std::string::npos ? "it is no zip archive, or it is cut short" : "";
}

// The class path is what is left of the file's path without the package that the class says it is in.
std::string commandForClassFile(const std::string& path) {
  const std::string stem = path.substr(0, path.rfind('.'));
  const std::string bytes = readSmallFile(path).value_or("");
  const auto file = classfile::parse({reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()});
  std::string name = file ? std::string(file->name) : stem.substr(stem.rfind('/') + 1);
  std::string root = stem;
  if (!("/" + stem).ends_with("/" + name)) {
    root = realPath(path);
    root.resize(std::min(root.size(), root.rfind('.')));
  }
  const bool isInPlace = ("/" + root).ends_with("/" + name);
  root.resize(isInPlace ? root.size() - name.size() : 0);
  const std::string fileName = name + ".class";
  std::ranges::replace(name, '/', '.');
  if (!isInPlace) {
    return fmt::format("nib {}, once the file is {}", name, fileName);
  }
  return fmt::format("nib {}{}{}", root.empty() ? "" : "-cp " + root + " ", name,
                     file ? "" : " (with its package in front, if it has one)");
}

// Says what kind of thing the target is, and catches the common slips.
Problem classifyTarget(Options& options) {
  const std::string& target = options.target;
  if (target.empty()) {
    return {options.launch == Options::Launch::kJar      ? "-jar needs a jar file"
            : options.launch == Options::Launch::kSource ? "--source needs a source file"
                                                         : ""};
  }
  if (options.launch == Options::Launch::kJar) {
    const std::string flaw = flawOfJar(target);
    return {flaw.empty() ? "" : fmt::format("cannot run the jar {}: {}", target, flaw)};
  }
  if (options.launch != Options::Launch::kNothing) {
    return {};
  }
  const bool isSource = target.ends_with(".java") && isRegularFile(target);
  options.launch = isSource ? Options::Launch::kSource : Options::Launch::kClass;
  if (target.ends_with(".class")) {
    return {"name a class, not its file: " + commandForClassFile(target)};
  }
  if (target.ends_with(".jar") && isRegularFile(target)) {
    return {fmt::format("a jar is run with -jar: nib -jar {}", target)};
  }
  return {};
}

// Adds the properties that follow from what is run.
Problem addLaunchProperties(Options& options) {
  std::string command = options.target;
  for (const std::string& argument : options.arguments) {
    command.append(" ").append(argument);
  }
  if (options.launch == Options::Launch::kJar) {
    options.properties.push_back({"java.class.path", options.target});
  } else if (options.property("java.class.path") == nullptr) {
    const char* variable = std::getenv("CLASSPATH");
    const char* byDefault = options.launch == Options::Launch::kModule ? "" : ".";
    options.properties.push_back(
        {"java.class.path", expandWildcards(variable != nullptr ? variable : byDefault)});
  }
  if (options.launch == Options::Launch::kModule) {
    options.properties.push_back({"jdk.module.main", options.target.substr(0, options.target.find('/'))});
  }
  if (!command.empty()) {
    options.properties.push_back({"sun.java.command", std::move(command)});
  }
  ArgumentReader none({});
  return options.launch == Options::Launch::kSource ? parseOption("--add-modules=ALL-DEFAULT", none, options)
                                                    : Problem();
}

}  // namespace

Problem parseCommandLine(std::vector<std::string> arguments, Options& options) {
  for (const char* variable : {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"}) {
    if (Problem problem = parseVariable(variable, options)) {
      return problem;
    }
  }
  if (Problem problem = parseArguments(std::move(arguments), options)) {
    return problem;
  }
  if (Problem problem = parseVariable("_JAVA_OPTIONS", options)) {
    return problem;
  }
  if (options.maximumHeap != 0 && options.initialHeap > options.maximumHeap) {
    return {"-Xms is larger than -Xmx"};
  }
  if (Problem problem = classifyTarget(options)) {
    return problem;
  }
  return addLaunchProperties(options);
}

}  // namespace nib
