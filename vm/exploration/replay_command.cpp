#include "vm/exploration/replay_command.h"

#include <algorithm>
#include <array>
#include <cerrno>

#include "vm/launcher/options.h"

namespace nib::exploration {
namespace {

bool belongsToSearch(std::string_view option) {
  constexpr std::array<std::string_view, 8> kNames{"--explore",   "--explore-json",    "--jobs",
                                                   "--max-steps", "--races",           "--seed",
                                                   "--strategy",  "--spurious-wakeups"};
  return std::ranges::count(kNames, option.substr(0, option.find('='))) != 0;
}

std::string quotedForShell(const std::string& word) {
  const auto isPlain = [](unsigned char letter) {
    return letter < 0x80 &&
           (std::isalnum(letter) != 0 ||
            std::string_view("%+,-./:=@_").find(static_cast<char>(letter)) != std::string_view::npos);
  };
  if (!word.empty() && std::ranges::all_of(word, isPlain)) {
    return word;
  }
  std::string quoted = "'";
  for (const char letter : word) {
    quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  }
  return quoted + "'";
}

}  // namespace

std::vector<std::string> replayOptions(const std::string& schedulePath) {
  std::vector<std::string> words{"--replay=" + schedulePath};
  std::ranges::remove_copy_if(options().vmArguments, std::back_inserter(words), belongsToSearch);
  if (options().launch == Options::Launch::kSource) {
    std::erase(words, "--add-modules=ALL-DEFAULT");  // The launcher adds it by itself.
  }
  return words;
}

std::string replayCommand(const std::string& schedulePath) {
  const Options& asked = options();
  std::vector<std::string> words = replayOptions(schedulePath);
  const std::string* classPath = asked.property("java.class.path");
  if (asked.launch != Options::Launch::kJar && classPath != nullptr && !classPath->empty() &&
      *classPath != ".") {
    words.insert(words.end(), {"-cp", *classPath});
  }
  if (asked.launch == Options::Launch::kJar || asked.launch == Options::Launch::kModule) {
    words.emplace_back(asked.launch == Options::Launch::kJar ? "-jar" : "-m");
  }
  words.push_back(asked.target);
  words.insert(words.end(), asked.arguments.begin(), asked.arguments.end());
  std::string command = quotedForShell(program_invocation_name);
  for (const std::string& word : words) {
    command += " " + quotedForShell(word);
  }
  return command;
}

}  // namespace nib::exploration
