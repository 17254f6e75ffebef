// The operating system bean: memory, descriptors and processor load, as Linux reports them.
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <vector>

#include "threads/clock.h"
#include "vm/natives/native.h"
#include "vm/support/files.h"

namespace nib {
namespace {

constexpr int32_t kAllProcessors = -1;

template <auto kField>
int64_t memoryFigure() {
  struct sysinfo figures {};
  return sysinfo(&figures) == 0 ? static_cast<int64_t>(figures.*kField * figures.mem_unit) : -1;
}

int64_t virtualMemorySize() {
  const std::optional<std::string> pages = readSmallFile("/proc/self/statm");
  return pages ? std::strtoll(pages->c_str(), nullptr, 10) * sysconf(_SC_PAGESIZE) : -1;
}

// The listing itself holds one open.
int64_t openDescriptorCount() { return std::ssize(listDirectory("/proc/self/fd")) - 1; }

int64_t descriptorLimit() {
  rlimit limit{};
  return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? static_cast<int64_t>(limit.rlim_cur) : -1;
}

int64_t processCpuTime() {
  timespec time{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return time.tv_sec * threads::kSecond + time.tv_nsec;
}

struct CpuTime {
  int64_t busy = 0;
  int64_t total = 0;  // 0 if unknown
};

// In nanoseconds since boot, from a line of /proc/stat: user, nice, system, idle, iowait, irq, softirq,
// steal.
CpuTime machineCpuTime(int32_t processor) {
  constexpr int kColumns = 8;
  constexpr int kIdleColumn = 3;
  constexpr int kWaitingColumn = 4;
  std::string text = readSmallFile("/proc/stat").value_or("");
  const std::string label = processor == kAllProcessors ? "cpu " : fmt::format("cpu{} ", processor);
  const size_t line = text.find(label);
  CpuTime time;
  if (line == std::string::npos) {
    return time;
  }
  char* next = &text[line + label.size()];
  for (int column = 0; column < kColumns; ++column) {
    const int64_t spent = std::strtoll(next, &next, 10) * (threads::kSecond / sysconf(_SC_CLK_TCK));
    time.total += spent;
    time.busy += column == kIdleColumn || column == kWaitingColumn ? 0 : spent;
  }
  return time;
}

// The busy share of the time since the previous reading.
double loadSince(CpuTime& previous, CpuTime now) {
  if (now.total == 0) {
    return -1;
  }
  const CpuTime then = std::exchange(previous, now);
  const auto elapsed = static_cast<double>(now.total - then.total);
  return elapsed <= 0 ? 0 : std::clamp(static_cast<double>(now.busy - then.busy) / elapsed, 0.0, 1.0);
}

constinit CpuTime lastMachineTime;
constinit CpuTime lastProcessTime;
constinit std::vector<CpuTime> lastProcessorTimes;

int64_t machineTotalTime() { return machineCpuTime(kAllProcessors).total; }
double machineLoad() { return loadSince(lastMachineTime, machineCpuTime(kAllProcessors)); }
double processLoad() { return loadSince(lastProcessTime, {processCpuTime(), machineTotalTime()}); }

double processorLoad(Ref /*self*/, int32_t processor) {
  lastProcessorTimes.resize(get_nprocs_conf());
  const bool exists = processor >= 0 && processor < std::ssize(lastProcessorTimes);
  return exists ? loadSince(lastProcessorTimes[processor], machineCpuTime(processor)) : -1;
}

void takeFirstReadings() {
  machineLoad();
  processLoad();
}

int32_t configuredProcessors() { return get_nprocs_conf(); }
int32_t onlineProcessors() { return get_nprocs(); }
bool usesContainerLimits() { return true; }

NIB_NATIVES(operatingSystemNatives, "com/sun/management/internal/OperatingSystemImpl",
            native<takeFirstReadings>("initialize0"),
            native<virtualMemorySize>("getCommittedVirtualMemorySize0"),
            native<memoryFigure<&sysinfo::freeram>>("getFreeMemorySize0"),
            native<memoryFigure<&sysinfo::totalram>>("getTotalMemorySize0"),
            native<memoryFigure<&sysinfo::freeswap>>("getFreeSwapSpaceSize0"),
            native<memoryFigure<&sysinfo::totalswap>>("getTotalSwapSpaceSize0"),
            native<openDescriptorCount>("getOpenFileDescriptorCount0"),
            native<descriptorLimit>("getMaxFileDescriptorCount0"),
            native<processCpuTime>("getProcessCpuTime0"), native<processLoad>("getProcessCpuLoad0"),
            native<machineLoad>("getCpuLoad0"), native<processorLoad>("getSingleCpuLoad0"),
            native<machineTotalTime>("getHostTotalCpuTicks0"),
            native<configuredProcessors>("getHostConfiguredCpuCount0"),
            native<onlineProcessors>("getHostOnlineCpuCount0"));
NIB_NATIVES(containerNatives, "jdk/internal/platform/CgroupMetrics",
            native<usesContainerLimits>("isUseContainerSupport"),
            native<memoryFigure<&sysinfo::totalram>>("getTotalMemorySize0"),
            native<memoryFigure<&sysinfo::totalswap>>("getTotalSwapSize0"));

}  // namespace
}  // namespace nib
