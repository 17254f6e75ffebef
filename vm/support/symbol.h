// Interned names and descriptors in modified UTF-8. Equal symbols are the same pointer.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string_view>

namespace nib {

class Symbol {
 public:
  constexpr Symbol() = default;

  static Symbol intern(std::string_view text);

  // The symbol with this text, or the null symbol if nothing has that name yet.
  static Symbol find(std::string_view text);

  explicit operator bool() const { return entry_ != nullptr; }
  std::string_view view() const { return {reinterpret_cast<const char*>(entry_ + 1), entry_->length}; }
  operator std::string_view() const { return view(); }
  uint32_t hash() const { return entry_->hash; }

  bool operator==(const Symbol&) const = default;
  bool operator==(std::string_view text) const { return view() == text; }

  // Followed in memory by the text.
  struct Entry {
    uint32_t hash;
    uint32_t length;
  };

 private:
  explicit Symbol(const Entry* entry) : entry_(entry) {}

  const Entry* entry_ = nullptr;
};

}  // namespace nib

template <>
struct fmt::formatter<nib::Symbol> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }

  // Not fmt::format_to: clang 14 and g++ 12 give it different linker names, and libfmt has only one of them.
  static auto format(nib::Symbol symbol, format_context& context) {
    auto out = context.out();
    for (const char byte : symbol.view()) {
      *out++ = byte;
    }
    return out;
  }
};
