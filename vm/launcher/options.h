// What the command line and the environment ask for. command_line.h fills it in.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace nib {

struct Property {
  std::string name;
  std::string value;
};

struct Options {
  // The values are sun.launcher.LauncherHelper's.
  enum class Launch : uint8_t { kNothing, kClass, kJar, kModule, kSource };
  enum class Action : uint8_t {
    kRun,
    kDryRun,
    kHelp,
    kVersion,
    kListModules,
    kDescribeModule,
    kValidateModules
  };

  // A choice's enumerators are in the order in which option_table.cpp spells them.
  enum class Scheduler : uint8_t { kPriority, kFair };
  enum class Inversion : uint8_t { kInherit, kNone };
  enum class Monitors : uint8_t { kTable, kThin, kElide };
  enum class Strategy : uint8_t { kMixed, kRandom, kPct, kPos, kSites };

  // What to run.
  Action action = Action::kRun;
  Launch launch = Launch::kNothing;
  std::string target;  // the class, jar, module or source file
  std::vector<std::string> arguments;
  std::string describedModule;
  bool showVersion = false;
  bool informOnStandardOutput = false;  // --version rather than -version
  std::string showSettings;             // the whole option

  // The class library.
  std::string javaHome;
  std::vector<Property> properties;  // of two with one name the later counts; module options end up here too
  std::vector<std::string> bootClassPath;
  std::vector<std::string> assertions;   // -ea, -da, -esa and -dsa, in order and in their short spelling
  std::vector<std::string> vmArguments;  // as RuntimeMXBean.getInputArguments reports them
  bool enablePreview = false;
  bool verboseClass = false;

  // The start-up image.
  bool useImage = true;  // turned off if there is none that suits
  std::string makeImage;

  // Memory. A size of 0 means the default.
  uint64_t maximumHeap = 0;
  uint64_t initialHeap = 0;
  uint64_t stackSize = 0;
  bool verboseGc = false;
  bool stressGc = false;

  // Threads and monitors.
  std::optional<uint64_t> guardPages;
  std::optional<uint64_t> quantum;
  Scheduler scheduler = Scheduler::kPriority;
  Inversion inversion = Inversion::kInherit;
  Monitors monitors = Monitors::kTable;
  std::optional<uint64_t> monitorTableBits;
  bool yieldBeforeLock = false;

  // Reports. An empty path means that there is none.
  bool stats = false;
  std::string statsJson;
  std::string statsHtml;
  std::string trace;

  // Schedules.
  std::optional<uint64_t> seed;
  std::optional<uint64_t> explore;
  std::string exploreJson;
  std::optional<uint64_t> jobs;
  Strategy strategy = Strategy::kMixed;
  bool spuriousWakeUps = false;
  std::optional<uint64_t> maxSteps;
  std::string replay;
  bool races = false;

  bool wantsReports() const { return stats || !statsJson.empty() || !statsHtml.empty() || !trace.empty(); }

  // The last value given to a system property, or null.
  const std::string* property(std::string_view name) const;

  // Empty unless the program is run as a module.
  std::string mainModule() const;
};

// The options of this process.
Options& options();

}  // namespace nib
