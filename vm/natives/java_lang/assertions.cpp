#include "vm/natives/java_lang/assertions.h"

#include <string>
#include <vector>

#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

// In command-line order; a later rule overrides an earlier one for the same name.
struct AssertionRule {
  std::string name;
  bool isEnabled;
};

constinit std::vector<AssertionRule> classRules;
constinit std::vector<AssertionRule> packageRules;
constinit bool userAssertions = false;
constinit bool systemAssertions = false;

constexpr const char* kDirectives = "java/lang/AssertionStatusDirectives";
constinit KnownMethod newDirectives{kDirectives, "<init>", "()V"};
constinit InstanceField<Ref> classesOfDirectives{kDirectives, "classes"};
constinit InstanceField<Ref> classEnabledOfDirectives{kDirectives, "classEnabled"};
constinit InstanceField<Ref> packagesOfDirectives{kDirectives, "packages"};
constinit InstanceField<Ref> packageEnabledOfDirectives{kDirectives, "packageEnabled"};
constinit InstanceField<bool> defaultOfDirectives{kDirectives, "deflt"};

const AssertionRule* findRule(const std::vector<AssertionRule>& rules, std::string_view name) {
  const AssertionRule* last = nullptr;
  for (const AssertionRule& rule : rules) {
    last = rule.name == name ? &rule : last;
  }
  return last;
}

bool desiredAssertionStatus(Class* klass) {
  const std::string className = klass->externalName();
  const AssertionRule* rule = findRule(classRules, className);
  if (rule == nullptr && className.find('.') == std::string::npos) {
    rule = findRule(packageRules, "");
  }
  for (std::string_view name = className; rule == nullptr && name.find('.') != std::string_view::npos;) {
    name = name.substr(0, name.rfind('.'));
    rule = findRule(packageRules, name);
  }
  if (rule != nullptr) {
    return rule->isEnabled;
  }
  return klass->loader->isBoot() ? systemAssertions : userAssertions;
}

Status exportRules(const std::vector<AssertionRule>& rules, const Handle& directives,
                   InstanceField<Ref>& namesField, InstanceField<Ref>& enabledField) {
  const Ref names = TRY(
      newArrayOf(known::stringClass, rules, [](const AssertionRule& rule) { return newString(rule.name); }));
  namesField.set(directives, names);
  const Ref enabled = TRY(heap::newArray(primitiveArrayClass('Z'), static_cast<int32_t>(rules.size())));
  for (size_t index = 0; index < rules.size(); ++index) {
    enabled.elements<bool>()[index] = rules[index].isEnabled;
  }
  enabledField.set(directives, enabled);
  return {};
}

Result<Ref> retrieveDirectives() {
  const Handle directives = TRY(construct(newDirectives));
  TRY(exportRules(classRules, directives, classesOfDirectives, classEnabledOfDirectives));
  TRY(exportRules(packageRules, directives, packagesOfDirectives, packageEnabledOfDirectives));
  defaultOfDirectives.set(directives, userAssertions);
  return *directives;
}

NIB_NATIVES(classAssertionNatives, "java/lang/Class",
            native<desiredAssertionStatus>("desiredAssertionStatus0"));
NIB_NATIVES(loaderAssertionNatives, "java/lang/ClassLoader",
            native<retrieveDirectives>("retrieveDirectives"));

}  // namespace

bool addAssertionOption(std::string_view option) {
  const bool isEnabled = option.starts_with("-e");
  if (option == "-esa" || option == "-dsa" || option == "-enablesystemassertions" ||
      option == "-disablesystemassertions") {
    systemAssertions = isEnabled;
    return true;
  }
  const std::string_view flag = option.substr(0, option.find(':'));
  if (flag != "-ea" && flag != "-da" && flag != "-enableassertions" && flag != "-disableassertions") {
    return false;
  }
  const std::string_view name = option.substr(std::min(option.size(), flag.size() + 1));
  if (name.empty()) {
    userAssertions = isEnabled;
  } else if (name.ends_with("...")) {
    packageRules.push_back({dottedName(name.substr(0, name.size() - 3)), isEnabled});
  } else {
    classRules.push_back({dottedName(name), isEnabled});
  }
  return true;
}

}  // namespace nib
