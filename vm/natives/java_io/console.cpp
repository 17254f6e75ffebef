// java.io.Console. JDK 17.0.15 asks istty; later updates ask ttyStatus.
#include <termios.h>
#include <unistd.h>

#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

// Bit n is set if descriptor n is a terminal.
int32_t terminalStatus() {
  return isatty(STDIN_FILENO) | isatty(STDOUT_FILENO) << 1 | isatty(STDERR_FILENO) << 2;
}

bool isInteractive() { return isatty(STDIN_FILENO) == 1 && isatty(STDOUT_FILENO) == 1; }

// Null selects the default.
Ref consoleEncoding() { return {}; }

Result<bool> setEcho(bool on) {
  termios settings{};
  TRY(io::checked(tcgetattr(STDIN_FILENO, &settings)));
  const bool wasOn = (settings.c_lflag & ECHO) != 0;
  settings.c_lflag = on ? settings.c_lflag | ECHO : settings.c_lflag & ~ECHO;
  TRY(io::checked(tcsetattr(STDIN_FILENO, TCSANOW, &settings)));
  return wasOn;
}

}  // namespace

NIB_NATIVES(consoleNatives, "java/io/Console", native<terminalStatus>("ttyStatus"),
            native<isInteractive>("istty"), native<consoleEncoding>("encoding"), native<setEcho>("echo"));

}  // namespace nib
