#include "vm/jdk/properties.h"

#include <iconv.h>
#include <langinfo.h>
#include <pwd.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <clocale>
#include <cstring>

#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"
#include "vm/support/fatal.h"

namespace nib {
namespace {

#ifdef __x86_64__
constexpr std::string_view kArchitecture = "amd64";
#else
constexpr std::string_view kArchitecture;  // as the kernel has it
#endif

std::string_view localeEncoding() { return nl_langinfo(CODESET); }

// A locale's name is language[_COUNTRY][.encoding][@modifier].
void addLocale(std::vector<Property>& properties, const std::string& prefix, int category) {
  std::string name = std::setlocale(category, nullptr);
  if (name == "C" || name == "POSIX") {
    name = "en_US";
  }
  const std::string language = name.substr(0, name.find_first_of("_.@"));
  properties.push_back({prefix + "language", language == "C" ? "en" : language});
  if (const size_t start = language.size() + 1; name[language.size()] == '_') {
    properties.push_back({prefix + "country", name.substr(start, name.find_first_of(".@") - start)});
  }
  if (name.ends_with("@latin") || name.ends_with("@cyrillic")) {
    properties.push_back({prefix + "script", name.ends_with("@latin") ? "Latn" : "Cyrl"});
  }
}

std::string libraryPath(const std::string& machine) {
  const char* variable = std::getenv("LD_LIBRARY_PATH");
  return fmt::format(
      "{0}{1}/usr/java/packages/lib:/usr/lib/{2}-linux-gnu/jni:/lib/{2}-linux-gnu:/usr/lib/{2}-linux-gnu:"
      "/usr/lib/jni:/lib:/usr/lib",
      variable != nullptr ? variable : "", variable != nullptr ? ":" : "", machine);
}

utsname operatingSystem() {
  utsname names{};
  uname(&names);
  return names;
}

}  // namespace

void adoptLocale() {
  std::setlocale(LC_ALL, "");
  std::setlocale(LC_NUMERIC, "C");  // for nib's own reports
}

std::vector<Property> vmProperties() {
  std::vector<Property> properties{
      {"java.home", options().javaHome},
      {"java.library.path", libraryPath(operatingSystem().machine)},
      {"java.vm.info", options().useImage ? "interpreted mode, start-up image" : "interpreted mode"},
      {"java.vm.name", "nib"},
      {"java.vm.specification.name", "Java Virtual Machine Specification"},
      {"java.vm.specification.vendor", "Oracle Corporation"},
      {"java.vm.specification.version", "17"},
      {"java.vm.vendor", "The nib project"},
      {"java.vm.version", NIB_VERSION},
      {"jdk.debug", "release"},
      {"sun.boot.library.path", options().javaHome + "/lib"},
      {"sun.java.launcher", "SUN_STANDARD"},
  };
  std::string appended;
  for (const std::string& path : options().bootClassPath) {
    appended += (appended.empty() ? "" : ":") + path;
  }
  if (!appended.empty()) {
    properties.push_back({"jdk.boot.class.path.append", appended});
  }
  properties.insert(properties.end(), options().properties.begin(), options().properties.end());
  return properties;
}

std::vector<Property> platformProperties() {
  std::array<char, PATH_MAX> directory{};
  if (getcwd(directory.data(), directory.size()) == nullptr) {
    fatal("cannot find the working directory: {}", std::strerror(errno));
  }
  const utsname system = operatingSystem();
  const passwd* user = getpwuid(getuid());
  const std::string encoding(localeEncoding());
  std::vector<Property> properties{
      {"file_encoding", encoding},
      {"file_separator", "/"},
      {"java_io_tmpdir", "/tmp"},
      {"line_separator", "\n"},
      {"os_arch", kArchitecture.empty() ? system.machine : std::string(kArchitecture)},
      {"os_name", system.sysname},
      {"os_version", system.release},
      {"path_separator", ":"},
      {"sun_arch_data_model", "64"},
      {"sun_cpu_endian", "little"},
      {"sun_io_unicode_encoding", "UnicodeLittle"},
      {"sun_jnu_encoding", encoding},
      {"user_dir", directory.data()},
      {"user_home", user != nullptr ? user->pw_dir : "?"},
      {"user_name", user != nullptr ? user->pw_name : "?"},
  };
  addLocale(properties, "display_", LC_MESSAGES);
  addLocale(properties, "format_", LC_CTYPE);
  if (isatty(STDOUT_FILENO) != 0) {
    properties.push_back({"sun_stdout_encoding", encoding});
  }
  if (isatty(STDERR_FILENO) != 0) {
    properties.push_back({"sun_stderr_encoding", encoding});
  }
  return properties;
}

Result<Ref> decodePlatformText(std::string_view text) {
  const bool isAscii = std::all_of(text.begin(), text.end(), [](char byte) { return (byte & 0x80) == 0; });
  if (isAscii || localeEncoding() == "UTF-8") {
    return newString(text);
  }
  std::u16string decoded(text.size() * 2, u'\ufffd');
  iconv_t converter = iconv_open("UTF-16LE", localeEncoding().data());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return newString(text);
  }
  std::string bytes(text);
  char* in = bytes.data();
  char* out = reinterpret_cast<char*>(decoded.data());
  size_t inLeft = bytes.size();
  size_t outLeft = decoded.size() * 2;
  while (iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<size_t>(-1) && outLeft >= 2) {
    ++in;
    --inLeft;
    out += 2;
    outLeft -= 2;
  }
  iconv_close(converter);
  return newString(std::u16string_view(decoded.data(), decoded.size() - outLeft / 2));
}

Result<Ref> decodePlatformTexts(const std::vector<std::string>& texts) {
  const Handle array =
      TRY(heap::newArray(arrayClassOf(known::stringClass), static_cast<int32_t>(texts.size())));
  for (size_t index = 0; index < texts.size(); ++index) {
    const Ref string = TRY(decodePlatformText(texts[index]));
    array->setElement(index, string);
  }
  return *array;
}

}  // namespace nib
