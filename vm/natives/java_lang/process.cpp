// Starting a child process: ProcessImpl and ProcessEnvironment.
#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"

namespace nib {
namespace {

constexpr int kStandardStreams = 3;

// Appends the `count` C strings that lie end to end in a byte[].
void appendCStrings(std::vector<char*>& list, Ref block, int32_t count) {
  for (size_t offset = 0; count > 0; --count) {
    list.push_back(&block.elements<char>()[offset]);
    offset += std::strlen(list.back()) + 1;
  }
}

// The set-up of one child. It has three descriptors, and none of nib's signal settings.
class ChildLaunch {
 public:
  ChildLaunch() {
    posix_spawn_file_actions_init(&actions_);
    posix_spawnattr_init(&attributes_);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes_, &signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    posix_spawnattr_setsigdefault(&attributes_, &signals);
    posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  }
  ChildLaunch(const ChildLaunch&) = delete;
  ChildLaunch& operator=(const ChildLaunch&) = delete;

  ~ChildLaunch() {
    posix_spawn_file_actions_destroy(&actions_);
    posix_spawnattr_destroy(&attributes_);
    for (const int fd : childEnds_) {
      close(fd);
    }
  }

  // Each stream is a descriptor for the child, or -1 for a new pipe. It becomes the parent's end of that
  // pipe, or -1. Like start, this returns 0 or an errno.
  int connect(std::span<int32_t> streams, bool mergesErrors) {
    int error = 0;
    for (int stream = 0; stream < kStandardStreams; ++stream) {
      int forChild = std::exchange(streams[stream], -1);
      if (forChild == -1) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) {
          error = errno;
          continue;
        }
        forChild = ends.at(stream == STDIN_FILENO ? 0 : 1);
        childEnds_.push_back(forChild);
        // A pipeline hands the parent's end on to its next process.
        streams[stream] = io::adopt(ends.at(stream == STDIN_FILENO ? 1 : 0), io::Kind::kShared);
      }
      posix_spawn_file_actions_adddup2(
          &actions_, stream == STDERR_FILENO && mergesErrors ? STDOUT_FILENO : forChild, stream);
    }
    posix_spawn_file_actions_addclosefrom_np(&actions_, kStandardStreams);
    return error;
  }

  void changeDirectory(const char* directory) { posix_spawn_file_actions_addchdir_np(&actions_, directory); }

  // A bare name is looked for in the parent's PATH, whatever the child's is.
  int start(const std::vector<char*>& arguments, char** environment) {
    const std::string name = arguments.front();
    if (name.empty() || name.find('/') != std::string::npos) {
      return startFile(name, arguments, environment);
    }
    const char* variable = std::getenv("PATH");
    const std::string_view path = variable != nullptr ? variable : ":/bin:/usr/bin";
    int failure = ENOENT;
    for (size_t from = 0; from <= path.size();) {
      const std::string directory(path.substr(from, path.find(':', from) - from));
      from += directory.size() + 1;
      const std::string file = fmt::format("{}/{}", directory.empty() ? "." : directory, name);
      const bool isAbsent = file.front() == '/' && access(file.c_str(), F_OK) != 0;
      const int error = isAbsent ? errno : startFile(file, arguments, environment);
      if (error == EACCES) {
        failure = error;
      } else if (error != ENOENT && error != ENOTDIR && error != ELOOP) {
        return error;
      }
    }
    return failure;
  }

  pid_t child() const { return child_; }

 private:
  // A file that the kernel cannot run is taken for a shell script.
  int startFile(std::string file, std::vector<char*> arguments, char** environment) {
    const int error =
        posix_spawn(&child_, file.c_str(), &actions_, &attributes_, arguments.data(), environment);
    if (error != ENOEXEC) {
      return error;
    }
    std::string shell = "/bin/sh";
    arguments.front() = file.data();
    arguments.insert(arguments.begin(), shell.data());
    return posix_spawn(&child_, shell.c_str(), &actions_, &attributes_, arguments.data(), environment);
  }

  posix_spawn_file_actions_t actions_{};
  posix_spawnattr_t attributes_{};
  std::vector<int> childEnds_;
  pid_t child_ = -1;
};

// Nothing collects before the child has started, so the arrays are used in place.
Result<int32_t> startProcess(Ref /*self*/, int32_t /*mechanism*/, Ref /*helper*/, Ref program,
                             Ref argumentBlock, int32_t argumentCount, Ref environmentBlock,
                             int32_t environmentCount, Ref directory, Ref streams, bool mergesErrors) {
  std::vector<char*> arguments;
  appendCStrings(arguments, program, 1);
  appendCStrings(arguments, argumentBlock, argumentCount);
  arguments.push_back(nullptr);
  std::vector<char*> environment;
  appendCStrings(environment, environmentBlock, environmentBlock ? environmentCount : 0);
  environment.push_back(nullptr);

  ChildLaunch launch;
  if (directory) {
    launch.changeDirectory(directory.elements<char>().data());
  }
  int error = launch.connect(streams.elements<int32_t>(), mergesErrors);
  if (error == 0) {
    error = launch.start(arguments, environmentBlock ? environment.data() : environ);
  }
  if (error == 0) {
    return launch.child();
  }
  for (int32_t& fd : streams.elements<int32_t>()) {
    if (fd != -1) {
      io::close(std::exchange(fd, -1));
    }
  }
  return raise(errors::kIo, "error={}, {}", error, std::strerror(error));
}

// Names and values by turns.
Result<Ref> environmentOfProcess() {
  std::vector<std::string_view> parts;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (const char* equals = std::strchr(*entry, '=')) {
      parts.emplace_back(*entry, equals);
      parts.emplace_back(equals + 1);
    }
  }
  return newArrayOf(known::byteArrayClass, parts, io::newBytes);
}

}  // namespace

NIB_NATIVES(processNatives, "java/lang/ProcessImpl", native<nothingToDo>("init"),
            native<startProcess>("forkAndExec"));

NIB_NATIVES(processEnvironmentNatives, "java/lang/ProcessEnvironment",
            native<environmentOfProcess>("environ"));

}  // namespace nib
