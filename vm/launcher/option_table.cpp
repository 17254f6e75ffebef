#include "vm/launcher/option_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>

#include "vm/launcher/class_path.h"
#include "vm/support/address_space.h"
#include "vm/support/files.h"

namespace nib {
namespace {

using Use = OptionSpec::Use;
using Action = Options::Action;
using Launch = Options::Launch;
using enum OptionSpec::Form;

Problem ignore(Options& /*options*/, const Use& /*use*/) { return {}; }

template <auto kMember, auto kValue = true>
Problem assign(Options& options, const Use& /*use*/) {
  options.*kMember = kValue;
  return {};
}

template <auto kMember>
Problem setText(Options& options, const Use& use) {
  options.*kMember = use.value;
  return {use.value.empty() ? fmt::format("{} needs a value: {}", use.name, use.spec.valueName) : ""};
}

std::optional<uint64_t> parseWholeNumber(std::string_view text, int base = 10) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

template <auto kMember, uint64_t kLeast, uint64_t kMost>
Problem setNumber(Options& options, const Use& use) {
  const std::optional<uint64_t> number = parseWholeNumber(use.value);
  if (!number || *number < kLeast || *number > kMost) {
    return {
        fmt::format("{} needs a whole number from {} to {}, not '{}'", use.name, kLeast, kMost, use.value)};
  }
  options.*kMember = *number;
  return {};
}

// Bytes, or a number with k, m, g or t. Zero asks for the default.
template <auto kMember, uint64_t kLeast, uint64_t kMost = UINT64_MAX>
Problem setSize(Options& options, const Use& use) {
  const size_t unit = use.value.empty() ? 0 : std::string_view("kKmMgGtT").find(use.value.back()) + 1;
  const unsigned shift = (unit + 1) / 2 * 10;
  const std::string_view digits = use.value.substr(0, use.value.size() - (unit == 0 ? 0 : 1));
  const std::optional<uint64_t> number =
      digits.starts_with("0x") ? parseWholeNumber(digits.substr(2), 16) : parseWholeNumber(digits);
  if (!number || *number > UINT64_MAX >> shift) {
    return {
        fmt::format("{0}{1} is not a size; write it as in {0}512k, {0}64m or {0}1g", use.name, use.value)};
  }
  const uint64_t size = *number << shift;
  if (size != 0 && size < kLeast) {  // NOLINT(misc-redundant-expression): kLeast may be 0.
    return {fmt::format("{0}{1} is too small; the least is {0}{2}k", use.name, use.value, kLeast / kKiB)};
  }
  if (size > kMost) {
    return {fmt::format("{0}{1} is too large; the most is {0}{2}g", use.name, use.value, kMost / kGiB)};
  }
  options.*kMember = size;
  return {};
}

template <auto kMember>
Problem setChoice(Options& options, const Use& use) {
  const std::vector<std::string> choices = splitAt(use.spec.valueName, '|');
  const auto choice = std::find(choices.begin(), choices.end(), use.value);
  if (choice == choices.end()) {
    return {fmt::format("{} needs one of {}, not '{}'", use.name, use.spec.valueName, use.value)};
  }
  options.*kMember =
      static_cast<std::remove_reference_t<decltype(options.*kMember)>>(choice - choices.begin());
  return {};
}

Problem addProperty(Options& options, std::string name, std::string_view value) {
  options.properties.push_back({std::move(name), std::string(value)});
  return {};
}

// The library takes its module options as properties. A name that ends in a dot is numbered, so it can
// repeat.
constexpr std::pair<std::string_view, std::string_view> kModuleProperties[] = {
    {"--module-path", "jdk.module.path"},
    {"--upgrade-module-path", "jdk.module.upgrade.path"},
    {"--limit-modules", "jdk.module.limitmods"},
    {"--add-modules", "jdk.module.addmods."},
    {"--add-reads", "jdk.module.addreads."},
    {"--add-exports", "jdk.module.addexports."},
    {"--add-opens", "jdk.module.addopens."},
    {"--patch-module", "jdk.module.patch."},
    {"--enable-native-access", "jdk.module.enable.native.access."},
};

Problem setModuleOption(Options& options, const Use& use) {
  if (use.value.empty()) {
    return {fmt::format("{} needs a value: {}", use.name, use.spec.valueName)};
  }
  const auto* entry = std::find_if(std::begin(kModuleProperties), std::end(kModuleProperties),
                                   [&](const auto& pair) { return use.spec.names.ends_with(pair.first); });
  std::string name(entry->second);
  if (name.ends_with('.')) {
    name +=
        std::to_string(std::count_if(options.properties.begin(), options.properties.end(),
                                     [&](const Property& other) { return other.name.starts_with(name); }));
  }
  return addProperty(options, std::move(name), use.value);
}

Problem defineProperty(Options& options, const Use& use) {
  const size_t equals = std::min(use.value.find('='), use.value.size());
  const std::string_view name = use.value.substr(0, equals);
  for (const auto& [option, property] : kModuleProperties) {
    if (property.ends_with('.') ? name.starts_with(property) : name == property) {
      return {fmt::format("-D{} is reserved for the module system; use {}", name, option)};
    }
  }
  return addProperty(options, std::string(name), use.value.substr(std::min(equals + 1, use.value.size())));
}

Problem setClassPath(Options& options, const Use& use) {
  return addProperty(options, "java.class.path", expandWildcards(use.value));
}

Problem appendBootClassPath(Options& options, const Use& use) {
  for (std::string& path : splitAt(use.value, ':')) {
    if (!path.empty()) {
      options.bootClassPath.push_back(std::move(path));
    }
  }
  return {};
}

Problem setAssertions(Options& options, const Use& use) {
  const bool isSystem = use.name.ends_with("sa") || use.name.ends_with("systemassertions");
  options.assertions.push_back(fmt::format("-{}{}{}{}", use.name[1], isSystem ? "sa" : "a",
                                           use.name.ends_with(':') ? ":" : "", use.value));
  return {};
}

template <Launch kLaunch>
Problem setLaunch(Options& options, const Use& use) {
  if (options.launch != Launch::kNothing && options.launch != kLaunch) {
    return {"only one of -jar, --module and --source can be given"};
  }
  options.launch = kLaunch;
  if constexpr (kLaunch == Launch::kModule) {
    return setText<&Options::target>(options, use);
  }
  return kLaunch == Launch::kSource ? addProperty(options, "jdk.internal.javac.source", use.value)
                                    : Problem();
}

// Of each pair of spellings, the one with two dashes writes to standard output.
template <auto kMember, auto kValue = true>
Problem inform(Options& options, const Use& use) {
  options.informOnStandardOutput = use.name.starts_with("--");
  return assign<kMember, kValue>(options, use);
}

Problem describeModule(Options& options, const Use& use) {
  options.action = Action::kDescribeModule;
  return setText<&Options::describedModule>(options, use);
}

Problem validateModules(Options& options, const Use& /*use*/) {
  options.action = Action::kValidateModules;
  return addProperty(options, "jdk.module.validation", "true");
}

Problem showModuleResolution(Options& options, const Use& /*use*/) {
  return addProperty(options, "jdk.module.showModuleResolution", "true");
}

Problem showSettings(Options& options, const Use& use) {
  options.showSettings = fmt::format("{}{}", use.name, use.value);
  return {};
}

Problem refuseAgent(Options& /*options*/, const Use& use) {
  return {
      fmt::format("{}{} cannot be used, since nib has no agent or debugger interface", use.name, use.value)};
}

constexpr OptionSpec heading(std::string_view text) { return {kHeading, "", "", text, nullptr}; }

// clang-format off
constexpr OptionSpec kOptionTable[] = {
    heading("What to run"),
    {kValue, "-cp -classpath --class-path", "PATH", "directories, jars and dir/*, separated by ':'", setClassPath},
    {kFlag, "-jar", "", "run the Main-Class of a jar", setLaunch<Launch::kJar>},
    {kValue, "-m --module", "MODULE[/CLASS]", "run a module", setLaunch<Launch::kModule>},
    {kValue, "--source", "VERSION", "run a source file of any name", setLaunch<Launch::kSource>},
    {kPrefix, "-D", "NAME=VALUE", "set a system property", defineProperty},
    {kFlag, "-ea -da", "", "assertions on or off", setAssertions},
    {kFlag, "-enableassertions -disableassertions", "", "", setAssertions},
    {kPrefix, "-enableassertions: -disableassertions:", "", "", setAssertions},
    {kPrefix, "-ea: -da:", "CLASS|PACKAGE...", "the same for a class or a package", setAssertions},
    {kFlag, "-esa -dsa", "", "the same for the JDK's classes", setAssertions},
    {kFlag, "-enablesystemassertions -disablesystemassertions", "", "", setAssertions},
    {kFlag, "--enable-preview", "", "allow Java 17's preview features", assign<&Options::enablePreview>},
    {kValue, "--java-home", "DIR", "the JDK 17 whose class library runs", setText<&Options::javaHome>},
    {kPrefix, "-Xbootclasspath/a:", "PATH", "append to the boot class path", appendBootClassPath},

    heading("Modules"),
    {kValue, "-p --module-path", "PATH", "where to find modules", setModuleOption},
    {kValue, "--upgrade-module-path", "PATH", "replacements for upgradeable modules", setModuleOption},
    {kValue, "--add-modules", "MODULE,...", "more root modules", setModuleOption},
    {kValue, "--limit-modules", "MODULE,...", "hide all other modules", setModuleOption},
    {kValue, "--add-reads", "MODULE=OTHER", "let a module read another", setModuleOption},
    {kValue, "--add-exports", "MODULE/PACKAGE=OTHER", "export a package", setModuleOption},
    {kValue, "--add-opens", "MODULE/PACKAGE=OTHER", "open a package to reflection", setModuleOption},
    {kValue, "--patch-module", "MODULE=PATH", "override a module's classes", setModuleOption},
    {kValue, "--enable-native-access", "MODULE,...", "", setModuleOption},
    {kFlag, "--list-modules", "", "list the modules and exit", assign<&Options::action, Action::kListModules>},
    {kValue, "-d --describe-module", "MODULE", "describe a module and exit", describeModule},
    {kFlag, "--validate-modules", "", "check the module path and exit", validateModules},
    {kFlag, "--show-module-resolution", "", "log the resolution of modules", showModuleResolution},

    heading("Memory"),
    {kPrefix, "-Xmx", "SIZE", "largest heap", setSize<&Options::maximumHeap, 2 * kMiB>},
    {kPrefix, "-Xms", "SIZE", "no full collection below this", setSize<&Options::initialHeap, 0>},
    {kPrefix, "-Xss", "SIZE", "stack of each thread", setSize<&Options::stackSize, 16 * kKiB, kGiB>},
    {kPrefix, "-mx", "", "", setSize<&Options::maximumHeap, 2 * kMiB>},
    {kPrefix, "-ms", "", "", setSize<&Options::initialHeap, 0>},
    {kPrefix, "-ss", "", "", setSize<&Options::stackSize, 16 * kKiB, kGiB>},
    {kValue, "--guard-pages", "N", "guard pages for each stack", setNumber<&Options::guardPages, 1, 1024>},
    {kFlag, "--stress-gc", "", "collect at every allocation", assign<&Options::stressGc>},

    heading("Threads and monitors"),
    {kValue, "--quantum", "N", "calls and backward branches in a turn", setNumber<&Options::quantum, 1, INT32_MAX>},
    {kValue, "--scheduler", "priority|fair", "strict priorities, or round robin", setChoice<&Options::scheduler>},
    {kValue, "--inversion", "inherit|none", "priority inheritance on monitors", setChoice<&Options::inversion>},
    {kValue, "--monitors", "table|thin|elide", "the monitor scheme", setChoice<&Options::monitors>},
    {kValue, "--monitor-table-bits", "N", "2^N buckets in the table", setNumber<&Options::monitorTableBits, 1, 24>},
    {kFlag, "--yield-before-lock", "", "switch before each monitor enter", assign<&Options::yieldBeforeLock>},

    heading("Reports"),
    {kFlag, "--stats", "", "print monitor statistics at exit", assign<&Options::stats>},
    {kValue, "--stats-json", "FILE", "write them as JSON", setText<&Options::statsJson>},
    {kValue, "--stats-html", "FILE", "write them as a web page", setText<&Options::statsHtml>},
    {kValue, "--trace", "FILE", "write a thread timeline for Perfetto", setText<&Options::trace>},

    heading("Schedules"),
    {kValue, "--seed", "N", "one repeatable schedule, on virtual time", setNumber<&Options::seed, 0, UINT64_MAX>},
    {kValue, "--explore", "N", "try N schedules, up to the first failure", setNumber<&Options::explore, 1, INT64_MAX>},
    {kValue, "--explore-json", "FILE", "write the outcome as JSON", setText<&Options::exploreJson>},
    {kValue, "--jobs", "N", "processes to explore with", setNumber<&Options::jobs, 1, 1024>},
    {kValue, "--strategy", "mixed|random|pct|pos|sites", "how to pick schedules", setChoice<&Options::strategy>},
    {kFlag, "--spurious-wakeups", "", "let wait and park return for no reason", assign<&Options::spuriousWakeUps>},
{kValue, "--max-steps", "N", "give a schedule up after N steps", setNumber<&Options::maxSteps, 1, UINT32_MAX / 2>},
{kValue, "--replay", "FILE", "run a recorded schedule again", setText<&Options::replay>},
    {kFlag, "--races", "", "report data races", assign<&Options::races>},

    heading("About the VM"),
    {kFlag, "-verbose -verbose:class", "", "log each class that is loaded", assign<&Options::verboseClass>},
    {kFlag, "-verbose:gc", "", "log each collection", assign<&Options::verboseGc>},
    {kFlag, "-verbosegc", "", "", assign<&Options::verboseGc>},
    {kFlag, "--no-image", "", "boot without the start-up image", assign<&Options::useImage, false>},
    {kValue, "--make-image", "FILE", "write a start-up image and exit", setText<&Options::makeImage>},
    {kFlag, "--dry-run", "", "load the main class, but do not run it", assign<&Options::action, Action::kDryRun>},
    {kPrefix, "-XshowSettings", "[:properties]", "print the settings first", showSettings},
    {kFlag, "-showversion --show-version", "", "print the version first", inform<&Options::showVersion>},
    {kFlag, "-version --version", "", "print the version and exit", inform<&Options::action, Action::kVersion>},
    {kFlag, "-fullversion --full-version", "", "", inform<&Options::action, Action::kVersion>},
    {kFlag, "-h -help --help", "", "print this and exit", inform<&Options::action, Action::kHelp>},
    {kFlag, "-? -X --help-extra", "", "", inform<&Options::action, Action::kHelp>},

    // HotSpot's own.
    {kFlag, "-server -client -zero -d64 -Xint -Xmixed -Xcomp -Xbatch -Xrs -Xnoclassgc -Xdiag -Xfuture -Xdebug "
            "-Xnoagent -noverify -verify -verifyremote -verbose:jni -verbose:module", "", "", ignore},
    {kPrefix, "-XX: -Xshare: -Xverify -Xlog -Xmn -Xcheck: -splash: --illegal-access=", "", "", ignore},
    {kPrefix, "-javaagent: -agentlib: -agentpath: -Xrun", "", "", refuseAgent},
};
// clang-format on

// Insertions, deletions and substitutions.
size_t editDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : from) {
    size_t diagonal = row[0]++;
    for (size_t index = 1; index < row.size(); ++index) {
      const size_t substituted = diagonal + (character == to[index - 1] ? 0 : 1);
      diagonal = std::exchange(row[index], std::min({substituted, row[index] + 1, row[index - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::span<const OptionSpec> optionTable() { return kOptionTable; }

std::string helpText() {
  std::string text =
      "Usage: nib [options] Main | -jar app.jar | -m module/Main | Main.java  [arguments]\n"
      "Runs a Java 17 program. @FILE reads more options from a file.\n";
  for (const OptionSpec& spec : kOptionTable) {
    if (spec.form == kHeading) {
      text += fmt::format("\n{}:\n", spec.help);
    } else if (!spec.help.empty()) {
      std::string usage;
      for (const std::string& name : splitAt(spec.names, ' ')) {
        usage += (usage.empty() ? "" : ", ") + name;
      }
      usage += spec.form != kValue ? "" : spec.names.starts_with("--") ? "=" : " ";
      text += fmt::format("  {:<35}  {}\n", usage.append(spec.valueName), spec.help);
    }
  }
  return text + "\nHotSpot's tuning flags (-server, -Xint, -XX:...) are accepted and ignored.\n";
}

std::string similarOption(std::string_view mistyped) {
  constexpr size_t kLongestName = 64;
  mistyped = mistyped.substr(0, std::min(mistyped.find('='), kLongestName));
  std::string closest;
  size_t closestDistance = mistyped.size() < 6 ? 2 : 3;
  for (const OptionSpec& spec : kOptionTable) {
    for (const std::string& name : splitAt(spec.names, ' ')) {
      const bool hasValue = spec.form == kPrefix && name.size() > 3 && mistyped.size() > name.size();
      const size_t distance = hasValue ? 1 + editDistance(mistyped.substr(0, name.size()), name) / 2 * 3
                                       : editDistance(mistyped, name);
      if (!spec.help.empty() && !name.empty() && distance < closestDistance) {
        closest = hasValue ? name + std::string(mistyped.substr(name.size())) : name;
        closestDistance = distance;
      }
    }
  }
  return closest;
}

}  // namespace nib
