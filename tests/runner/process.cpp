#include "runner/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <list>

namespace nib::runner {
namespace {

using Clock = std::chrono::steady_clock;

constexpr uintmax_t kMostOutputBytes = uintmax_t{64} << 20;
constexpr useconds_t kPollMicroseconds = 2000;
constexpr int kCannotExecute = 127;

class ScratchFolder {
 public:
  ScratchFolder() {
    const char* parent = getenv("TMPDIR");
    path_ = fmt::format("{}/nib-fixture-XXXXXX", parent != nullptr && *parent == '/' ? parent : "/tmp");
    made_ = mkdtemp(path_.data()) != nullptr;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    if (std::error_code ignored; made_) {
      std::filesystem::remove_all(path_, ignored);
    }
  }

  std::string operator/(const char* name) const { return path_ + '/' + name; }

 private:
  std::string path_;
  bool made_;
};

bool redirect(int descriptor, const std::string& path, int flags) {
  const int file = open(path.c_str(), flags | O_CLOEXEC, 0600);
  return file >= 0 && dup2(file, descriptor) >= 0;
}

class Child {
 public:
  Child(const Command& command, size_t index) : index_(index), timeoutSeconds_(command.timeoutSeconds) {
    std::error_code error;
    if (writeFile(scratch_ / "in", command.input) &&
        std::filesystem::create_directory(scratch_ / "work", error)) {
      id_ = fork();
    }
    if (id_ == 0) {
      execute(command);
    }
    if (id_ < 0) {
      mishap_ = fmt::format("could not be started in {}: {}", scratch_ / "work", strerror(errno));
    }
  }

  size_t index() const { return index_; }

  // The outcome, once the child has ended.
  std::optional<Outcome> poll() {
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    int status = 0;
    if (id_ > 0) {
      if (!hasEnded() && withinLimits(seconds)) {
        return std::nullopt;
      }
      // The group goes while its leader is still unreaped, so the id cannot have passed to another process.
      kill(-id_, SIGKILL);
      waitpid(id_, &status, 0);
    }
    if (mishap_.empty() && WIFSIGNALED(status)) {
      mishap_ = fmt::format("was killed by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
    }
    return Outcome{readFile(scratch_ / "out").value_or(""), readFile(scratch_ / "err").value_or(""),
                   WEXITSTATUS(status), mishap_, seconds};
  }

 private:
  [[noreturn]] void execute(Command command) const {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // A shell ignores these in a background job, and a VM would inherit that.
    signal(SIGINT, SIG_DFL);
    signal(SIGQUIT, SIG_DFL);
    for (std::string& setting : command.environment) {
      putenv(setting.data());
    }
    std::vector<char*> words;
    for (std::string& word : command.words) {
      words.push_back(word.data());
    }
    words.push_back(nullptr);
    if (redirect(STDIN_FILENO, scratch_ / "in", O_RDONLY) &&
        redirect(STDOUT_FILENO, scratch_ / "out", O_WRONLY | O_CREAT) &&
        redirect(STDERR_FILENO, scratch_ / "err", O_WRONLY | O_CREAT) &&
        chdir((scratch_ / "work").c_str()) == 0) {
      execvp(words[0], words.data());
    }
    perror(words[0]);
    _exit(kCannotExecute);
  }

  bool hasEnded() const {
    siginfo_t info{};
    return waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  bool withinLimits(double seconds) {
    if (seconds > timeoutSeconds_) {
      mishap_ = fmt::format("timed out after {} s", timeoutSeconds_);
    }
    for (const char* stream : {"out", "err"}) {
      std::error_code error;
      if (std::filesystem::file_size(scratch_ / stream, error) > kMostOutputBytes && !error) {
        mishap_ = fmt::format("wrote more than {} MiB", kMostOutputBytes >> 20);
      }
    }
    return mishap_.empty();
  }

  ScratchFolder scratch_;
  size_t index_;
  int timeoutSeconds_;
  pid_t id_ = -1;
  Clock::time_point start_ = Clock::now();
  std::string mishap_;
};

}  // namespace

void runCommands(const std::vector<Command>& commands, size_t jobs,
                 const std::function<void(size_t, const Outcome&)>& report) {
  std::list<Child> children;
  size_t next = 0;
  while (next < commands.size() || !children.empty()) {
    for (; next < commands.size() && children.size() < jobs; next++) {
      children.emplace_back(commands[next], next);
    }
    usleep(kPollMicroseconds);
    children.remove_if([&](Child& child) {
      const std::optional<Outcome> outcome = child.poll();
      if (outcome) {
        report(child.index(), *outcome);
      }
      return outcome.has_value();
    });
  }
}

std::string unifiedDiff(const std::string& expected, const std::string& actual) {
  const ScratchFolder scratch;
  if (!writeFile(scratch / "expected", expected)) {
    return "no diff: cannot write " + scratch / "expected";
  }
  Command command;
  command.words = {"diff", "-a", "-U1", "--label=expected", "--label=actual", scratch / "expected", "-"};
  command.input = actual;
  std::string difference;
  runCommands({command}, 1,
              [&](size_t, const Outcome& outcome) { difference = outcome.output + outcome.errors; });
  return difference;
}

}  // namespace nib::runner
