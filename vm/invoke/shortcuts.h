// Links the call sites that javac emits without running their bootstrap methods, and so without any method
// handle. Each function here gives the static method that the site is to call, or null if the site is
// unusual or wrong; then the library links it, or says what is wrong with it.
#pragma once

#include "vm/invoke/linkage.h"
#include "vm/invoke/method_types.h"

namespace nib {

struct DynamicSite {
  Class* from;
  std::string_view name;
  Signature signature;
  classfile::IndexList arguments;  // of the bootstrap method

  bool hasArgument(size_t position, classfile::Tag tag) const {
    return position < arguments.size() && from->pool.tag(arguments[position]) == tag;
  }
};

// LambdaMetafactory.metafactory and altMetafactory
Result<Method*> linkLambda(const DynamicSite& site);
Result<Method*> linkLambdaWithOptions(const DynamicSite& site);

// StringConcatFactory.makeConcat and makeConcatWithConstants
Result<Method*> linkConcatenation(const DynamicSite& site);
Result<Method*> linkConcatenationWithConstants(const DynamicSite& site);

// ObjectMethods.bootstrap
Result<Method*> linkRecordMethod(const DynamicSite& site);

// A call of an access mode of VarHandle. `signature` is without the handle.
Result<Linkage> linkVarHandleAccess(Class* from, Class* varHandleClass, Symbol mode,
                                    const Signature& signature);

}  // namespace nib
