// nib-measure MILLISECONDS wall|cpu COMMAND...: runs the command, and prints its time and peak RSS for
// scripts/bench. Java can read neither from a child, and starting a process from it takes as long as nib
// runs.

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

namespace {

// The statuses of timeout(1) and the shell.
constexpr int kTimedOut = 124;
constexpr int kCannotExecute = 127;
constexpr int kKilledBySignal = 128;

double now() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

double seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

// The command dies with this process.
void giveUp(int /*signal*/) { _exit(kTimedOut); }

}  // namespace

int main(int count, char** arguments) {
  if (count < 4) {
    fputs("Usage: nib-measure MILLISECONDS wall|cpu COMMAND...\n", stderr);
    return EXIT_FAILURE;
  }
  const long milliseconds = strtol(arguments[1], nullptr, 10);
  const itimerval limit{{}, {milliseconds / 1000, milliseconds % 1000 * 1000}};
  signal(SIGALRM, giveUp);
  setitimer(ITIMER_REAL, &limit, nullptr);

  const double start = now();
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    execvp(arguments[3], arguments + 3);
  }
  int status = 0;
  rusage usage{};
  if (child <= 0 || wait4(child, &status, 0, &usage) < 0) {
    perror(arguments[3]);
    return kCannotExecute;
  }
  const double elapsed = now() - start;
  const bool cpuTime = strcmp(arguments[2], "cpu") == 0;
  fprintf(stderr, "\nfigure time %f\nfigure peak %ld\n",
          cpuTime ? seconds(usage.ru_utime) + seconds(usage.ru_stime) : elapsed, usage.ru_maxrss * 1024);
  return WIFSIGNALED(status) ? kKilledBySignal + WTERMSIG(status) : WEXITSTATUS(status);
}
