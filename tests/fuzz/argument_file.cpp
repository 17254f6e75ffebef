#include "vm/launcher/argument_file.h"

#include "classfile/bytes.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text = nib::classfile::asText({data, size});
  std::vector<std::string> arguments;
  static_cast<void>(nib::splitArgumentFile(text, arguments));
  static_cast<void>(nib::splitOptionVariable(text, arguments));
  return 0;
}
