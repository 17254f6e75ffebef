#include "vm/exploration/sandbox.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <tuple>

#include "vm/exploration/class_checksums.h"
#include "vm/exploration/descriptors.h"
#include "vm/exploration/run.h"
#include "vm/exploration/warm_up.h"
#include "vm/support/fatal.h"

namespace nib::exploration {
namespace {

constexpr size_t kMostOutputKept = 256 * kKiB;

// The results file holds the fork's wait status, the size of the outcome, and the outcome.
struct ResultsHeader {
  int status;
  size_t size;
};

// Copies an outcome to or from bytes, in this executable's own layout.
template <bool kWrites>
class Archive {
 public:
  explicit Archive(std::string& bytes) : bytes_(bytes) {}

  void operator()(Outcome& outcome) {
    transferAll(outcome.figures, outcome.identity, outcome.summary, outcome.details, outcome.schedule.turns,
                outcome.schedule.events, outcome.interleaving, outcome.newRacyKeys, outcome.sites,
                outcome.warmUp, outcome.checksums);
  }

 private:
  template <class... Parts>
  void transferAll(Parts&... parts) {
    (transfer(parts), ...);
  }

  void transfer(Happening& line) {
    transferAll(line.turn, line.isPreemption, line.thread, line.action, line.location);
  }

  template <class Part>
  void transfer(Part& part) {
    if constexpr (!std::is_trivially_copyable_v<Part>) {
      size_t size = part.size();
      transfer(size);
      part.resize(size);
      for (auto& element : part) {
        transfer(element);
      }
    } else if constexpr (kWrites) {
      bytes_.append(reinterpret_cast<const char*>(&part), sizeof part);
    } else {
      position_ += bytes_.copy(reinterpret_cast<char*>(&part), sizeof part, position_);
    }
  }

  std::string& bytes_;
  size_t position_ = sizeof(ResultsHeader);
};

constinit const Job* currentJob = nullptr;
constinit int currentResults = -1;

void publish(Outcome& outcome, bool isFinal) {
  const bool ends = isFinal || currentJob->plan.stopsAtFailure;
  outcome.figures.usedInput = wasStandardInputUsed();
  if (isFinal && currentJob->wantsWarmUp && !outcome.hasFailed()) {
    outcome.warmUp = listWarmUp();
  }
  if (isFinal && !currentJob->wantsSites) {
    outcome.sites.clear();
  }
  if (outcome.hasFailed()) {
    outcome.checksums = checksumsSoFar();
  } else {
    outcome.schedule = {};
  }
  std::string bytes(sizeof(ResultsHeader), '\0');
  Archive<true>{bytes}(outcome);
  const ResultsHeader header{0, bytes.size()};
  std::memcpy(bytes.data(), &header, sizeof header);
  const bool isWritten = pwrite(currentResults, bytes.data(), bytes.size(), 0) == std::ssize(bytes);
  if (ends || !isWritten) {
    _exit(isWritten ? 0 : 1);
  }
}

}  // namespace

Sandbox::Sandbox() : output_(newMemoryFile()), results_(newMemoryFile()) {
  fcntl(output_, F_SETFL, O_APPEND);
}

bool Sandbox::enter(const Job& job) const {
  ResultsHeader header{};
  if (ftruncate(output_, 0) != 0 || pwrite(results_, &header, sizeof header, 0) < 0) {
    fatal("cannot write to a file in memory: {}", std::strerror(errno));
  }
  const pid_t child = forkDependent();
  if (child == 0) {
    currentJob = &job;
    currentResults = results_;
    isolateDescriptors(output_);
    startRun(job.plan, publish);
    return true;
  }
  while (waitpid(child, &header.status, 0) < 0 && errno == EINTR) {
  }
  if (header.status != 0) {
    std::ignore = pwrite(results_, &header.status, sizeof header.status, 0);
  }
  return false;
}

Outcome Sandbox::outcome() const {
  std::string bytes = contentsOf(results_);
  ResultsHeader header{};
  bytes.copy(reinterpret_cast<char*>(&header), sizeof header);
  Outcome outcome;
  if (header.size != 0 && header.size <= bytes.size()) {
    Archive<false>{bytes}(outcome);
  }
  if (!outcome.hasFailed() && WIFSIGNALED(header.status) && WTERMSIG(header.status) == SIGALRM) {
    outcome.figures.verdict = Verdict::kInconclusive;
    outcome.figures.feltOutside = true;
    outcome.summary = "waited too long for I/O";
  } else if (!outcome.hasFailed() && (header.status != 0 || header.size == 0)) {
    outcome.figures.verdict = Verdict::kCrash;
    outcome.identity = outcome.summary =
        WIFSIGNALED(header.status) ? fmt::format("the VM was killed by signal {}", WTERMSIG(header.status))
                                   : fmt::format("the VM gave up with status {}", WEXITSTATUS(header.status));
  }
  if (outcome.hasFailed()) {
    outcome.output = contentsOf(output_, kMostOutputKept);
  }
  return outcome;
}

int forkDependent() {
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    fatal("cannot fork: {}; try fewer --jobs", std::strerror(errno));
  }
  // The parent may have ended before the request was made.
  if (child == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() != parent) {
    _exit(1);
  }
  return child;
}

}  // namespace nib::exploration
