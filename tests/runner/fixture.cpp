#include "runner/fixture.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "classfile/parser.h"

namespace nib::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::array kDirectiveNames = {"run",       "expect", "status",    "stdin",   "stderr",
                                        "no-stderr", "env",    "classpath", "timeout", "tags"};

// `// name[label]: value`
struct Directive {
  std::string name;
  std::string label;
  std::string value;
};

std::optional<Directive> parseDirective(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
  const size_t colon = line.find(':');
  if (!line.starts_with("// ") || colon == std::string_view::npos) {
    return std::nullopt;
  }
  std::string_view name = line.substr(3, colon - 3);
  std::string_view label;
  if (const size_t bracket = name.find('['); bracket != std::string_view::npos && name.ends_with(']')) {
    label = name.substr(bracket + 1, name.size() - bracket - 2);
    name = name.substr(0, bracket);
  }
  if (std::find(kDirectiveNames.begin(), kDirectiveNames.end(), name) == kDirectiveNames.end()) {
    return std::nullopt;
  }
  std::string_view value = line.substr(colon + 1);
  value.remove_prefix(value.starts_with(' ') ? 1 : 0);
  return Directive{std::string(name), std::string(label), std::string(value)};
}

std::vector<Directive> parseDirectives(const Words& lines) {
  std::vector<Directive> directives;
  for (const std::string& line : lines) {
    if (auto directive = parseDirective(line)) {
      directives.push_back(*directive);
    }
  }
  return directives;
}

// Returns false if the value is malformed.
bool applyDirective(const Directive& directive, Run& run) {
  const std::string& name = directive.name;
  const std::string& value = directive.value;
  if (name == "expect") {
    run.expected.output += value + '\n';
  } else if (name == "stdin") {
    run.input += value + '\n';
  } else if (name == "status") {
    run.expected.status = parseNumber(value, 0, 255).value_or(-1);
    return run.expected.status >= 0;
  } else if (name == "timeout") {
    run.timeoutSeconds = parseNumber(value, 1, 86400).value_or(0);
    return run.timeoutSeconds > 0;
  } else if (name == "stderr" || name == "no-stderr") {
    (name == "stderr" ? run.requiredErrors : run.forbiddenErrors).push_back(value);
    return anyLineMatches(value, {}).has_value();
  } else if (name == "env") {
    run.environment.push_back(value);
    return value.find('=') != std::string::npos;
  } else if (name == "classpath" || name == "tags") {
    const auto words = splitWords(value);
    append(name == "tags" ? run.tags : run.classPath, words.value_or(Words()));
    return words.has_value();
  }
  return true;
}

std::string malformed(const Directive& directive) {
  return fmt::format("malformed directive `{}: {}`", directive.name, directive.value);
}

// Returns what is wrong with the directives, or nothing.
std::string readRuns(const std::vector<Directive>& directives, std::vector<Run>& runs) {
  for (const Directive& directive : directives) {
    if (directive.name != "run") {
      continue;
    }
    const auto words = splitWords(directive.value);
    if (!words) {
      return malformed(directive);
    }
    const auto separator = std::find(words->begin(), words->end(), "--");
    Run& run = runs.emplace_back();
    run.label = directive.label;
    run.options.assign(words->begin(), separator);
    run.arguments.assign(separator == words->end() ? separator : separator + 1, words->end());
  }
  if (runs.empty()) {
    runs.emplace_back();
  }
  for (const Directive& directive : directives) {
    bool applied = false;
    for (Run& run : runs) {
      if (directive.label.empty() || directive.label == run.label) {
        applied = true;
        if (!applyDirective(directive, run)) {
          return malformed(directive);
        }
      }
    }
    if (!applied) {
      return fmt::format("`{0}[{1}]:` has no `run[{1}]:`", directive.name, directive.label);
    }
  }
  return "";
}

std::string withExtension(fs::path path, const char* extension) { return path.replace_extension(extension); }

std::string replaced(std::string text, char from, char to) {
  std::replace(text.begin(), text.end(), from, to);
  return text;
}

std::optional<Fixture> readSourceFixture(const fs::path& path, const std::string& classes) {
  const Words lines = splitLines(readFile(path).value_or(""));
  const std::vector<Directive> directives = parseDirectives(lines);
  if (directives.empty()) {
    return std::nullopt;
  }
  Fixture fixture;
  fixture.path = path;
  fixture.directivesPath = path;
  fixture.classRoot = classes;
  fixture.mainClass = path.stem();
  constexpr std::string_view kPackage = "package ";
  for (const std::string& line : lines) {
    if (line.starts_with(kPackage)) {
      fixture.mainClass.insert(0, line.substr(kPackage.size(), line.find(';') - kPackage.size()) + '.');
      break;
    }
  }
  fixture.problem = readRuns(directives, fixture.runs);
  const fs::path compiled = fs::path(classes) / (replaced(fixture.mainClass, '.', '/') + ".class");
  if (std::error_code error; !fs::exists(compiled, error)) {
    fixture.problem =
        fmt::format("{} is missing: build it, or name its folder with --classes", compiled.string());
  }
  return fixture;
}

bool isMainMethod(const classfile::Member& method) {
  constexpr uint16_t kFlags = classfile::kAccPublic | classfile::kAccStatic;
  return method.name == "main" && method.descriptor == "([Ljava/lang/String;)V" &&
         (method.flags & kFlags) == kFlags;
}

// Its own, or that of a superclass under `root`. A malformed class is judged by the names in it, as it may be
// a fixture for just that reason.
bool hasMainMethod(fs::path path, const fs::path& root) {
  for (std::set<fs::path> seen; seen.insert(path).second;) {
    const std::string bytes = readFile(path).value_or("");
    const auto file = classfile::parse({reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()});
    if (!file) {
      return bytes.find("\4main") != std::string::npos;
    }
    if (std::any_of(file->methods.begin(), file->methods.end(), isMainMethod)) {
      return true;
    }
    path = root / fmt::format("{}.class", file->superName);
  }
  return false;
}

std::optional<Fixture> readCompiledFixture(const fs::path& path, const fs::path& root, bool unrecorded) {
  Fixture fixture;
  fixture.path = path;
  fixture.directivesPath = withExtension(path, ".fixture");
  fixture.expectedPath = withExtension(path, ".expected");
  const auto expected = readFile(fixture.expectedPath);
  const auto directives = readFile(fixture.directivesPath);
  if (!expected && !directives && !(unrecorded && hasMainMethod(path, root))) {
    return std::nullopt;
  }
  fixture.classRoot = root;
  fixture.mainClass = replaced(withExtension(path.lexically_relative(root), ""), '/', '.');
  fixture.problem =
      readRuns(parseDirectives(splitLines(withoutWindowsMarks(directives.value_or("")))), fixture.runs);
  for (Run& run : fixture.runs) {
    run.expected.output.insert(0, expected.value_or(""));
  }
  return fixture;
}

std::string expectationLines(const Recording& recording, bool labelled, bool withOutput) {
  const std::string label = labelled ? '[' + recording.label + ']' : "";
  std::string text;
  for (const std::string& line : withOutput ? splitLines(recording.behaviour.output) : Words()) {
    text += fmt::format("// expect{}:{}{}\n", label, line.empty() ? "" : " ", line);
  }
  if (recording.behaviour.status != 0) {
    text += fmt::format("// status{}: {}\n", label, recording.behaviour.status);
  }
  return text;
}

// The file's text without its expectations or any blank lines at the end.
std::string withoutExpectations(const std::string& path) {
  Words lines = splitLines(readFile(path).value_or(""));
  std::erase_if(lines, [](const std::string& line) {
    const auto directive = parseDirective(line);
    return directive && (directive->name == "expect" || directive->name == "status");
  });
  while (!lines.empty() && lines.back().empty()) {
    lines.pop_back();
  }
  return lines.empty() ? "" : join(lines, "\n") + '\n';
}

bool fitsInComments(const std::string& output) {
  return output.empty() || (output.ends_with('\n') && output.find('\r') == std::string::npos &&
                            output.find("\\u") == std::string::npos);
}

}  // namespace

std::vector<Fixture> findFixtures(const std::string& path, const std::string& classes, bool unrecorded) {
  std::error_code error;
  const fs::path start = fs::absolute(path, error).lexically_normal();
  const bool isFolder = fs::is_directory(start, error);
  std::vector<fs::path> files = {start};
  if (isFolder) {
    fs::recursive_directory_iterator entry(start, fs::directory_options::skip_permission_denied, error);
    for (; !error && entry != end(entry); entry.increment(error)) {
      files.push_back(entry->path());
    }
  }
  std::sort(files.begin(), files.end());

  std::vector<Fixture> fixtures;
  for (const fs::path& file : files) {
    std::optional<Fixture> fixture;
    if (file.extension() == ".java") {
      fixture = readSourceFixture(file, classes);
    } else if (file.extension() == ".class") {
      fixture = readCompiledFixture(file, isFolder ? start : start.parent_path(), unrecorded);
    } else if (file.extension() == ".expected" && !fs::exists(withExtension(file, ".class"), error)) {
      fixture.emplace();
      fixture->path = file;
      fixture->problem = fmt::format("there is no {}.class beside it", file.stem().string());
    }
    if (fixture) {
      fixtures.push_back(*fixture);
    }
  }
  return fixtures;
}

std::string record(const Fixture& fixture, const std::vector<Recording>& recordings) {
  const Recording& first = recordings.front();
  const bool labelled =
      std::any_of(fixture.runs.begin(), fixture.runs.end(),
                  [&](const Run& run) { return run.expected != fixture.runs.front().expected; }) ||
      std::any_of(recordings.begin(), recordings.end(),
                  [&](const Recording& recording) { return recording.behaviour != first.behaviour; });
  if (labelled && recordings.size() != fixture.runs.size()) {
    return "its runs differ and some were left out: record them all, with --vm naming nib";
  }
  const bool outputInFile = !fixture.expectedPath.empty() && !labelled;
  std::string expectations;
  Words labels;
  for (const Recording& recording : recordings) {
    if (labelled && (recording.label.empty() || contains(labels, recording.label))) {
      return "its runs differ: give each its own label, as in `// run[label]:`";
    }
    if (!outputInFile && !fitsInComments(recording.behaviour.output)) {
      return "comments cannot hold its output, which has a CR, a \\u or an unfinished last line";
    }
    if (labelled || labels.empty()) {
      expectations += expectationLines(recording, labelled, !outputInFile);
    }
    labels.push_back(recording.label);
  }

  if (!fixture.expectedPath.empty() &&
      !writeFile(fixture.expectedPath, outputInFile ? first.behaviour.output : "")) {
    return "cannot write " + fixture.expectedPath;
  }
  std::string text = withoutExpectations(fixture.directivesPath);
  text += (text.empty() || expectations.empty() ? "" : "\n") + expectations;
  if (text != readFile(fixture.directivesPath).value_or("") && !writeFile(fixture.directivesPath, text)) {
    return "cannot write " + fixture.directivesPath;
  }
  return "";
}

}  // namespace nib::runner
