// In a build with NIB_PROFILE_OPERATIONS: counts each run of operations that one superinstruction could
// cover, and at exit writes lines such as "1200 plain(kGetFieldWord) first(kIfEqualK)" to the file that
// NIB_OPERATION_PROFILE names.
#ifdef NIB_PROFILE_OPERATIONS

#include <cstdio>
#include <cstdlib>
#include <string>
#include <unordered_map>

#include "vm/interpreter/handlers/dispatch.h"
#include "vm/interpreter/operations.h"
#include "vm/jdk/exit.h"

namespace nib::handlers {
namespace {

#define NIB_NAME(name, ...) #name,
constexpr std::array kOperationNames{NIB_OPERATIONS(NIB_NAME)};
#undef NIB_NAME
constexpr std::array kForwardedNames{"plain", "first", "second", "third"};

constexpr size_t kLongestRun = 48;

// Counting is slow, so it is done in one burst out of so many.
constexpr uint64_t kBurstLength = 4096;
constexpr uint64_t kBurstPeriod = 31;
constinit uint64_t dispatchCount = 0;

struct Profile {
  std::unordered_map<uint32_t, Variant> variants;  // by handler
  std::unordered_map<std::u16string, uint64_t> counts;
  std::u16string run;
  Pc previous = nullptr;
};

constinit Profile* profile = nullptr;

int writeProfile(int status) {
  const char* path = std::getenv("NIB_OPERATION_PROFILE");
  if (std::FILE* file = path != nullptr ? std::fopen(path, "w") : nullptr) {
    for (const auto& [run, count] : profile->counts) {
      fmt::print(file, "{}", count);
      for (const char16_t variant : run) {
        fmt::print(file, " {}(k{})", kForwardedNames[variant % 4], kOperationNames[variant / 4]);
      }
      fmt::print(file, "\n");
    }
    std::fclose(file);
  }
  return status;
}

bool continuesRun(Pc pc) {
  const auto last = operationOf(static_cast<Variant>(profile->run.back()));
  if (last == Operation::kGoto || last == Operation::kLoop) {
    return shortAddress(pc) == profile->previous->constant;
  }
  const bool isIntrinsic = last >= Operation::kCallIntrinsic0 && last <= Operation::kCallIntrinsicMany;
  const bool isSimple =
      last < Operation::kCallStatic0 || (last >= Operation::kEnterTable && last < Operation::kResolve);
  return fallsThrough(last) &&
         (pc == profile->previous + 1 ? isSimple || isIntrinsic : isIntrinsic && pc == profile->previous + 2);
}

}  // namespace

void countDispatch(Pc pc) {
  if (++dispatchCount / kBurstLength % kBurstPeriod != 0) {
    return;
  }
  if (profile == nullptr) {
    profile = new Profile;
    for (size_t index = 0; index < kOperationNames.size() * kForwardedNames.size(); ++index) {
      const auto variant = static_cast<Variant>(index);
      profile->variants[handlerOf(operationOf(variant), forwardedOf(variant))] = variant;
    }
    atExit(writeProfile);
  }
  if (!profile->run.empty() && (profile->run.size() == kLongestRun || !continuesRun(pc))) {
    ++profile->counts[profile->run];
    profile->run.clear();
  }
  if (const Variant variant = profile->variants[pc->handler]; operationOf(variant) < Operation::kResolve) {
    profile->run += static_cast<char16_t>(variant);
  } else if (!profile->run.empty()) {
    ++profile->counts[std::exchange(profile->run, {})];
  }
  profile->previous = pc;
}

}  // namespace nib::handlers

#endif
