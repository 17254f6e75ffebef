#include "vm/runtime/backtrace.h"

#include <algorithm>
#include <vector>

#include "vm/classes/modules.h"
#include "vm/runtime/call.h"
#include "vm/runtime/stack_walker.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constexpr const char* kElement = "java/lang/StackTraceElement";

constinit InstanceField<Ref> backtraceOfThrowable{"java/lang/Throwable", "backtrace"};
constinit InstanceField<int32_t> depthOfThrowable{"java/lang/Throwable", "depth"};
constinit InstanceField<Ref> nameOfClassLoader{"java/lang/ClassLoader", "name"};
constinit InstanceField<Ref> classObjectOfElement{kElement, "declaringClassObject"};
constinit InstanceField<Ref> loaderNameOfElement{kElement, "classLoaderName"};
constinit InstanceField<Ref> moduleNameOfElement{kElement, "moduleName"};
constinit InstanceField<Ref> moduleVersionOfElement{kElement, "moduleVersion"};
constinit InstanceField<Ref> classNameOfElement{kElement, "declaringClass"};
constinit InstanceField<Ref> methodNameOfElement{kElement, "methodName"};
constinit InstanceField<Ref> fileNameOfElement{kElement, "fileName"};
constinit InstanceField<int32_t> lineOfElement{kElement, "lineNumber"};
constinit KnownClass traceElementClass{kElement};
constinit KnownClass backtraceClass{"[J"};
NIB_IMAGE_STATE KnownClass methodAccessorClass{"jdk/internal/reflect/MethodAccessorImpl"};
NIB_IMAGE_STATE KnownMethod methodInvoke{"java/lang/reflect/Method", "invoke",
                                         "(Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;"};

// One buffer serves all threads: allocating an array runs no Java code unless it fails.
constinit std::array<BacktraceEntry, kDeepestBacktrace> backtraceBuffer{};

// Empty text leaves the field null.
Status setElementText(const Handle& element, InstanceField<Ref>& field, std::string_view text) {
  if (!text.empty()) {
    const Ref string = TRY(internedString(text));
    field.set(element, string);
  }
  return {};
}

}  // namespace

Status fillInBacktrace(const Handle& throwable) {
  StackWalker frame(currentThread());
  bool more = frame.next();
  for (const std::string_view builder : {"fillInStackTrace", "<init>"}) {
    while (more && frame.method()->name == builder &&
           throwable->klass()->isSubtypeOf(frame.method()->owner)) {
      more = frame.next();
    }
  }
  const bool topIsHidden = more && frame.method()->isHidden;
  int32_t depth = 0;
  for (; more && depth < std::ssize(backtraceBuffer); more = frame.next()) {
    if (!frame.method()->isHidden) {
      backtraceBuffer[depth++] = {shortAddress(frame.method()), frame.bytecodeOffset(), false};
    }
  }
  backtraceBuffer[0].calledHiddenFrame = topIsHidden;

  const Ref backtrace = TRY(heap::newArray(backtraceClass, depth));
  std::copy_n(backtraceBuffer.begin(), depth, backtrace.elements<BacktraceEntry>().begin());
  backtraceOfThrowable.set(throwable, backtrace);
  depthOfThrowable.set(throwable, depth);
  return {};
}

std::span<const BacktraceEntry> backtraceOf(Ref throwable) {
  const Ref backtrace = backtraceOfThrowable.get(throwable);
  return backtrace ? backtrace.elements<BacktraceEntry>() : std::span<BacktraceEntry>();
}

Status fillStackTraceElement(const Handle& element, const Method* method, uint32_t bytecodeOffset) {
  const Class* owner = method->owner;
  classObjectOfElement.set(element, owner->mirror);
  lineOfElement.set(element, method->lineAt(bytecodeOffset));
  if (!owner->loader->isBoot()) {
    loaderNameOfElement.set(element, nameOfClassLoader.get(owner->loader->object.get()));
  }
  if (const Module* module = owner->module(); module->isNamed()) {
    TRY(setElementText(element, moduleNameOfElement, module->name));
    TRY(setElementText(element, moduleVersionOfElement, module->version ? module->version.view() : ""));
  }
  TRY(setElementText(element, classNameOfElement, owner->externalName()));
  TRY(setElementText(element, methodNameOfElement, method->name));
  return setElementText(element, fileNameOfElement, owner->sourceFile());
}

Result<Ref> newStackTraceElement(const Method* method, uint32_t bytecodeOffset) {
  TRY(initialize(traceElementClass));
  const Handle element = TRY(heap::newInstance(traceElementClass));
  TRY(fillStackTraceElement(element, method, bytecodeOffset));
  return *element;
}

Result<Ref> stackTraceOf(const JavaThread& thread, size_t limit) {
  std::vector<BacktraceEntry> entries;
  for (StackWalker frame(thread); entries.size() < limit && frame.next();) {
    if (!frame.method()->isHidden) {
      entries.push_back({shortAddress(frame.method()), frame.bytecodeOffset(), false});
    }
  }
  const Handle trace =
      TRY(heap::newArray(arrayClassOf(traceElementClass), static_cast<int32_t>(entries.size())));
  for (size_t index = 0; index < entries.size(); ++index) {
    const Ref element = TRY(newStackTraceElement(entries[index].method(), entries[index].bytecodeOffset));
    trace->setElement(index, element);
  }
  return *trace;
}

bool isCallMachinery(const Method* method) {
  return method->isLambdaForm || method == methodInvoke.get() ||
         method->owner->isSubtypeOf(methodAccessorClass);
}

}  // namespace nib
