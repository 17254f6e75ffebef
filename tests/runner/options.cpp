#include "runner/options.h"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

namespace nib::runner {

const char* const kUsage = R"(Usage: nib-fixtures [options] FOLDER|FILE...

Runs Java programs and compares what they do with what is expected of them. A fixture is
  Name.java   with `// expect:` and other directives in its comments, or
  Name.class  with its output in Name.expected, and any directives in Name.fixture.

  --vm=COMMAND        the VM to run (default: the nib beside this program)
  --vm-option=OPTION  pass OPTION to the VM; may be repeated
  --record            write the expectations from a run (default VM: java 17)
  --classes=FOLDER    where the classes of .java fixtures are (default: the build's)
  --filter=TEXT       only fixtures whose path holds TEXT; may be repeated
  --tag=TAG           only runs with this tag; may be repeated
  --jobs=N            run N at a time (default: one per processor)
  --slowdown=N        multiply every time-out by N
  --allow-none        succeed when no fixture is selected
  --verbose           list the runs that pass too, with their times
  --help              print this text

The exit status is 0 if all pass, 1 if any fails, and 2 if there was nothing to run.
)";

namespace {

namespace fs = std::filesystem;

template <typename... Arguments>
bool refuse(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  fmt::print(stderr, "nib-fixtures: {}\n", fmt::format(format, std::forward<Arguments>(arguments)...));
  return false;
}

bool setFlag(Options& options, const std::string& name) {
  bool* flag = name == "--record"       ? &options.record
               : name == "--allow-none" ? &options.allowNone
               : name == "--verbose"    ? &options.verbose
               : name == "--help"       ? &options.help
                                        : nullptr;
  if (flag != nullptr) {
    *flag = true;
  }
  return flag != nullptr;
}

bool setValue(Options& options, const std::string& name, const std::string& value) {
  if (name == "--vm") {
    options.vm = value;
  } else if (name == "--vm-option") {
    options.vmOptions.push_back(value);
  } else if (name == "--classes") {
    options.classes = value;
  } else if (name == "--filter") {
    options.filters.push_back(value);
  } else if (name == "--tag") {
    options.tags.push_back(value);
  } else if (name == "--jobs" || name == "--slowdown") {
    const auto number = parseNumber(value, 1, 1000);
    (name == "--jobs" ? options.jobs : options.slowdown) = number.value_or(1);
    return number || refuse("{} takes a number from 1 to 1000, not '{}'", name, value);
  } else {
    return refuse("unknown option {}; --help lists the options", name);
  }
  return !value.empty() || refuse("{} needs a value", name);
}

// Fixtures run in folders of their own, so the paths that reach them are made absolute.
bool complete(Options& options) {
  std::error_code error;
  const fs::path home = fs::read_symlink("/proc/self/exe", error).parent_path();
  if (options.vm.empty() && options.record) {
    options.vm = access(NIB_DEFAULT_JAVA, X_OK) == 0 ? NIB_DEFAULT_JAVA : "java";
  } else if (options.vm.empty()) {
    options.vm = home / "nib";
  }
  if (options.vm.find('/') != std::string::npos) {
    options.vm = fs::absolute(options.vm, error);
    if (access(options.vm.c_str(), X_OK) != 0) {
      return refuse("cannot run {}; build it, or name another VM with --vm", options.vm);
    }
  }
  options.vmIsNib = fs::path(options.vm).filename().string().starts_with("nib");
  options.classes =
      options.classes.empty() ? home / "testprograms/classes" : fs::absolute(options.classes, error);
  for (const std::string& path : options.paths) {
    if (access(path.c_str(), R_OK) != 0) {
      return refuse("cannot read {}", path);
    }
  }
  return !options.paths.empty() || refuse("name a folder of fixtures; --help says more");
}

}  // namespace

std::optional<Options> parseOptions(const Words& arguments) {
  Options options;
  options.jobs = static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
  for (size_t i = 0; i < arguments.size(); i++) {
    const std::string& argument = arguments[i];
    if (!argument.starts_with('-')) {
      options.paths.push_back(argument);
    } else if (!setFlag(options, argument)) {
      const size_t equals = argument.find('=');
      std::string value;
      if (equals != std::string::npos) {
        value = argument.substr(equals + 1);
      } else if (++i < arguments.size()) {
        value = arguments[i];
      }
      if (!setValue(options, argument.substr(0, equals), value)) {
        return std::nullopt;
      }
    }
  }
  return options.help || complete(options) ? std::optional(options) : std::nullopt;
}

}  // namespace nib::runner
