#include "vm/image/store.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <ctime>

#include "vm/image/checksum.h"
#include "vm/image/image_file.h"
#include "vm/jdk/resume.h"
#include "vm/support/files.h"

namespace nib::image {
namespace {

constexpr const char* kOwnExecutable = "/proc/self/exe";
constexpr time_t kHour = 3600;
constexpr time_t kRetryInterval = kHour;
constexpr time_t kCacheLifetime = kHour * 24 * 30;

struct Request {
  std::string javaHome;
  std::string mainModule;
  uint64_t fingerprint;

  std::string fileName() const { return (mainModule.empty() ? "default" : mainModule) + ".image"; }
};

std::string executablePath() {
  std::array<char, PATH_MAX> path;  // NOLINT(*-member-init)
  return {path.data(),
          static_cast<size_t>(std::max<ssize_t>(0, readlink(kOwnExecutable, path.data(), path.size())))};
}

bool isOlderThan(const std::string& path, time_t age) {
  struct stat status {};
  return stat(path.c_str(), &status) != 0 || status.st_mtime < std::time(nullptr) - age;
}

// Makes the folder and its parents, but not in another user's home, where sudo may have left HOME.
void makeDirectories(const std::string& path) {
  if (access(path.c_str(), F_OK) == 0 || errno != ENOENT || path.empty()) {
    return;
  }
  const std::string parent = parentDirectory(path);
  makeDirectories(parent);
  struct stat status {};
  if (stat(parent.c_str(), &status) == 0 && (status.st_uid == geteuid() || (status.st_mode & S_IWOTH) != 0)) {
    mkdir(path.c_str(), 0700);
  }
}

// Empty if the user has none. An image holds code, so a folder that others can write to will not do.
std::string cacheDirectory() {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  const char* home = std::getenv("HOME");
  const std::string directory = cache != nullptr && *cache == '/' ? std::string(cache) + "/nib"
                                : home != nullptr && *home == '/' ? std::string(home) + "/.cache/nib"
                                                                  : "";
  makeDirectories(directory);
  struct stat status {};
  const bool isPrivate = stat(directory.c_str(), &status) == 0 && status.st_uid == geteuid() &&
                         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
  return isPrivate ? directory : "";
}

// The images of executables that have since been moved or removed would otherwise pile up.
void pruneCache(const std::string& directory) {
  for (const std::string& name : listDirectory(directory)) {
    const std::string path = fmt::format("{}/{}", directory, name);
    if (name.find(".image") != std::string::npos && isOlderThan(path, kCacheLifetime)) {
      unlink(path.c_str());
    }
  }
}

// Another process makes it, so that nothing of this run gets in and a failure does no harm.
void runImageMaker(const Request& request, const std::string& path) {
  std::vector<std::string> words{"nib", "--java-home=" + request.javaHome, "--make-image=" + path};
  if (!request.mainModule.empty()) {
    words.push_back("--module=" + request.mainModule);
  }
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  std::string variable = "TMPDIR=" + temporaryDirectory();
  std::array<char*, 2> environment{variable.data(), nullptr};

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, descriptor, "/dev/null", O_RDWR, 0);
  }
  pid_t maker = 0;
  if (posix_spawn(&maker, kOwnExecutable, &actions, nullptr, arguments.data(), environment.data()) == 0) {
    while (waitpid(maker, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  posix_spawn_file_actions_destroy(&actions);
}

bool openFromCache(ImageFile& file, const Request& request, const std::string& executable) {
  const std::string directory = cacheDirectory();
  if (directory.empty()) {
    return false;
  }
  // A newer image takes the place of the stale one for the same executable and JDK.
  const std::string path = fmt::format("{}/{:016x}-{}", directory,
                                       checksum(executable, checksum(request.javaHome)), request.fileName());
  if (file.open(path, request.fingerprint)) {
    return true;
  }
  // A failure, on a full disk say, is not repeated by every run.
  const std::string failure = fmt::format("{}.{:016x}.failed", path, request.fingerprint);
  if (access(directory.c_str(), W_OK) != 0 || !isOlderThan(failure, kRetryInterval)) {
    return false;
  }
  pruneCache(directory);
  runImageMaker(request, path);
  unlink(failure.c_str());
  if (file.open(path, request.fingerprint)) {
    return true;
  }
  mknod(failure.c_str(), S_IFREG | 0600, 0);
  return false;
}

bool openForThisRun(ImageFile& file, const Request& request) {
  std::string directory = temporaryDirectory() + "/nib-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) {
    return false;
  }
  const std::string path = directory + "/" + request.fileName();
  runImageMaker(request, path);
  const bool isOpen = file.open(path, request.fingerprint);
  unlink(path.c_str());
  rmdir(directory.c_str());
  return isOpen;
}

}  // namespace

bool mapStartupImage(const Options& asked) {
  if (!asked.useImage || !canResumeWith(asked)) {
    return false;
  }
  const Request request{asked.javaHome, asked.mainModule(),
                        fingerprintOf(asked.javaHome, asked.mainModule())};
  const std::string executable = executablePath();
  const auto openBeside = [&](ImageFile& file, std::string_view folder) {
    return file.open(fmt::format("{}/{}/{}", parentDirectory(executable), folder, request.fileName()),
                     request.fingerprint);
  };
  // After a cold boot the program has other classes left to initialize, and so a seed gives another schedule.
  const bool mustRepeat = asked.seed || asked.explore || !asked.replay.empty();
  ImageFile file;
  const bool isOpen = openBeside(file, "images") || openBeside(file, NIB_INSTALLED_IMAGES) ||
                      openFromCache(file, request, executable) ||
                      (mustRepeat && openForThisRun(file, request));
  if (!isOpen && mustRepeat) {
    fmt::print(stderr,
               "nib: warning: cannot make a start-up image in the cache or in {}, so a seed or a replay may "
               "give another schedule than elsewhere\n",
               temporaryDirectory());
  }
  if (!isOpen || std::ranges::any_of(asked.properties, [&](const Property& property) {
        return file.dependsOnProperty(property.name);
      })) {
    return false;
  }
  file.map();
  return true;
}

}  // namespace nib::image
