// ProcessHandleImpl: waiting for a process, signalling it, and what /proc says of it. A process is known by
// its id together with its start time, since ids are reused.
#include <dirent.h>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <optional>
#include <vector>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"

namespace nib {
namespace {

constexpr const char* kProcessInfo = "java/lang/ProcessHandleImpl$Info";
constexpr int64_t kExitPollPause = 10;  // milliseconds, where there is no pidfd

constinit InstanceField<Ref> infoCommand{kProcessInfo, "command"};
constinit InstanceField<Ref> infoCommandLine{kProcessInfo, "commandLine"};
constinit InstanceField<Ref> infoArguments{kProcessInfo, "arguments"};
constinit InstanceField<Ref> infoUser{kProcessInfo, "user"};
constinit InstanceField<int64_t> infoStartTime{kProcessInfo, "startTime"};
constinit InstanceField<int64_t> infoCpuTime{kProcessInfo, "totalTime"};

struct ProcessStatus {
  int64_t parent;
  int64_t startTime;  // milliseconds since 1970
  int64_t cpuTime;    // nanoseconds
};

std::vector<std::string> splitProcFile(std::string_view text, char separator) {
  std::vector<std::string> words;
  while (!text.empty()) {
    words.emplace_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), words.back().size() + 1));
  }
  return words;
}

int64_t leadingNumber(const char* text) { return std::strtoll(text, nullptr, 10); }

// Read once, so that a change of the clock does not change who a process is.
int64_t bootMilliseconds() {
  static const int64_t seconds = [] {
    constexpr std::string_view kLabel = "\nbtime ";
    const std::string text = io::readSystemFile("/proc/stat");
    const size_t label = text.find(kLabel);
    return label == std::string::npos ? 0 : leadingNumber(&text[label + kLabel.size()]);
  }();
  return seconds * 1000;
}

std::optional<ProcessStatus> statusOfProcess(int64_t pid) {
  enum : size_t {
    kParent = 2,
    kUserTicks = 12,
    kSystemTicks = 13,
    kStartTicks = 20
  };  // from the name; proc(5)
  const std::string text = io::readSystemFile(fmt::format("/proc/{}/stat", pid));
  const std::vector<std::string> fields =
      splitProcFile(text.substr(std::min(text.rfind(')'), text.size())), ' ');
  if (fields.size() <= kStartTicks) {
    return std::nullopt;
  }
  const auto field = [&](size_t index) { return leadingNumber(fields[index].c_str()); };
  const int64_t ticksPerSecond = sysconf(_SC_CLK_TCK);
  return ProcessStatus{field(kParent), bootMilliseconds() + field(kStartTicks) * 1000 / ticksPerSecond,
                       (field(kUserTicks) + field(kSystemTicks)) * (1'000'000'000 / ticksPerSecond)};
}

int64_t ownProcessId() { return getpid(); }

int64_t startTimeIfAlive(int64_t pid) {
  const std::optional<ProcessStatus> status = statusOfProcess(pid);
  return status ? status->startTime : -1;
}

// A start time of 0 matches any.
std::optional<ProcessStatus> statusOfSameProcess(int64_t pid, int64_t startTime) {
  const std::optional<ProcessStatus> status = statusOfProcess(pid);
  return status && (startTime == 0 || status->startTime == startTime) ? status : std::nullopt;
}

int64_t parentOfProcess(int64_t pid, int64_t startTime) {
  const std::optional<ProcessStatus> status = statusOfSameProcess(pid, startTime);
  return status ? status->parent : -1;
}

bool destroyProcess(int64_t pid, int64_t startTime, bool forcibly) {
  return statusOfSameProcess(pid, startTime) &&
         kill(static_cast<pid_t>(pid), forcibly ? SIGKILL : SIGTERM) == 0;
}

// The exit status as a shell gives it. A pidfd becomes readable when its process ends.
int32_t awaitProcessExit(int64_t pid, bool reaps) {
  constexpr int32_t kNotAChild = -2;
  constexpr int32_t kSignalled = 128;
  io::noteOutsideTiming();
  const int process = static_cast<int>(syscall(SYS_pidfd_open, pid, 0));
  siginfo_t end{};
  while (waitid(P_PID, pid, &end, WEXITED | WNOHANG | (reaps ? 0 : WNOWAIT)) == 0 && end.si_pid == 0) {
    io::awaitDescriptor(process, process >= 0 ? POLLIN : 0, process >= 0 ? io::kForever : kExitPollPause);
  }
  if (process >= 0) {
    io::close(process);
  }
  if (end.si_pid == 0) {
    return kNotAChild;
  }
  return end.si_code == CLD_EXITED ? end.si_status : kSignalled + end.si_status;
}

// Lists the children of a process, or all processes for 0. Returns how many there are, even if they do not
// fit.
Result<int32_t> listProcesses(int64_t parent, Ref pids, Ref parents, Ref startTimes) {
  DIR* directory = opendir("/proc");
  if (directory == nullptr) {
    return raise(ErrorType{"java/lang/RuntimeException"}, "Unable to open /proc");
  }
  int32_t count = 0;
  const auto store = [&](Ref array, int64_t value) {
    if (array && count < array.length()) {
      array.elements<int64_t>()[count] = value;
    }
  };
  while (const dirent* entry = readdir(directory)) {
    const int64_t pid = leadingNumber(entry->d_name);
    const std::optional<ProcessStatus> status = pid > 0 ? statusOfProcess(pid) : std::nullopt;
    if (status && (parent == 0 || status->parent == parent)) {
      store(pids, pid);
      store(parents, status->parent);
      store(startTimes, status->startTime);
      ++count;
    }
  }
  closedir(directory);
  return count;
}

Status describeCommand(const Handle& info, const std::string& folder) {
  std::vector<std::string> words = splitProcFile(io::readSystemFile(folder + "/cmdline"), '\0');
  if (words.empty()) {
    return {};
  }
  if (std::array<char, PATH_MAX + 1> program{};
      readlink((folder + "/exe").c_str(), program.data(), PATH_MAX) > 0) {
    words.front() = program.data();
  }
  std::string line = words.front();
  const std::span<const std::string> arguments = std::span(words).subspan(1);
  for (const std::string& argument : arguments) {
    line.append(" ").append(argument);
  }
  const Handle command = TRY(io::fromPlatform(words.front()));
  const Handle commandLine = TRY(io::fromPlatform(line));
  const Ref argumentArray =
      arguments.empty() ? Ref() : TRY(newArrayOf(known::stringClass, arguments, io::fromPlatform));
  infoCommand.set(info, command);
  infoCommandLine.set(info, commandLine);
  infoArguments.set(info, argumentArray);
  return {};
}

Status describeProcess(const Handle& info, int64_t pid) {
  if (const std::optional<ProcessStatus> status = statusOfProcess(pid)) {
    infoStartTime.set(info, status->startTime);
    infoCpuTime.set(info, status->cpuTime);
  }
  const std::string folder = fmt::format("/proc/{}", pid);
  struct stat owner {};
  if (const passwd* user = stat(folder.c_str(), &owner) == 0 ? getpwuid(owner.st_uid) : nullptr) {
    const Ref name = TRY(io::fromPlatform(user->pw_name));
    infoUser.set(info, name);
  }
  return describeCommand(info, folder);
}

// Children of a process that ignores SIGCHLD leave no exit status.
void keepExitStatuses() { std::signal(SIGCHLD, SIG_DFL); }

}  // namespace

NIB_NATIVES(processHandleNatives, "java/lang/ProcessHandleImpl", native<keepExitStatuses>("initNative"),
            native<ownProcessId>("getCurrentPid0"), native<startTimeIfAlive>("isAlive0"),
            native<parentOfProcess>("parent0"), native<destroyProcess>("destroy0"),
            native<awaitProcessExit>("waitForProcessExit0"), native<listProcesses>("getProcessPids0"));

NIB_NATIVES(processInfoNatives, kProcessInfo, native<describeProcess>("info0"));

}  // namespace nib
