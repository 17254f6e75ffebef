// The java.lang.Thread of runtime-java/, as C++ sees it.
#pragma once

#include <string>
#include <vector>

#include "vm/runtime/known.h"
#include "vm/threads/java_thread.h"

namespace nib {

namespace thread_fields {

extern constinit InstanceField<int32_t> privateInfo;
extern constinit InstanceField<int32_t> status;  // kUnstarted, kRunnable or kTerminated
extern constinit InstanceField<int32_t> priority;
extern constinit InstanceField<int64_t> id;
extern constinit InstanceField<int64_t> stackSize;
extern constinit InstanceField<Ref> name;
extern constinit InstanceField<Ref> parkBlocker;
extern constinit InstanceField<Ref> exitAction;
extern constinit InstanceField<bool> daemon;
extern constinit InstanceField<bool> interrupted;
extern constinit InstanceField<bool> stoppedBeforeStart;
extern constinit InstanceField<bool> cancelRequested;
extern constinit InstanceField<bool> cancelDisabled;

}  // namespace thread_fields

// JVMTI's thread states, which jdk.internal.misc.VM.toThreadState takes.
namespace thread_status {

inline constexpr int32_t kUnstarted = 0;
inline constexpr int32_t kTerminated = 0x002;
inline constexpr int32_t kRunnable = 0x005;
inline constexpr int32_t kBlocked = 0x401;
inline constexpr int32_t kWaiting = 0x091;
inline constexpr int32_t kTimedWaiting = 0x0a1;

}  // namespace thread_status

// Null before the start and after the end, and for a service thread that has not been needed yet.
JavaThread* javaThreadOf(Ref threadObject);

int32_t threadStatusOf(Ref threadObject);

std::string nameOf(const JavaThread& thread);

// The threads that have a context and a Thread object, by id.
std::vector<JavaThread*> liveThreads();

// A Thread[] of all that are alive, service threads included.
Result<Ref> allThreadObjects();

}  // namespace nib
