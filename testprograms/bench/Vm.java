package bench;

import java.util.ArrayList;
import java.util.List;

/** The virtual machines that are compared, in the order in which they take turns. */
enum Vm {
  NIB("nib", "nib"),
  XINT("xint", "`java -Xint`", "-Xint"),
  ZERO("zero", "`java -zero`", "-zero"),
  JIT("jit", "`java` (JIT)"),
  QUICK("quick", "`java`, C1 and serial GC", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  final String key;
  final String heading;
  private final List<String> options;

  Vm(String key, String heading, String... options) {
    this.key = key;
    this.heading = heading;
    this.options = List.of(options);
  }

  List<String> command(Settings settings) {
    if (this == NIB) {
      return settings.nib;
    }
    List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    command.addAll(options);
    return command;
  }
}
