package bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The command line of scripts/bench, and the folders that the script names in system properties. */
final class Settings {
  static final String USAGE = """
      Usage: scripts/bench [option...] [section or benchmark...]

      Runs nib beside HotSpot and prints Markdown tables. With no names, it runs everything.

        --list          list the sections and their benchmarks
        --vms=A,B       run only these of nib, xint, zero, jit and quick
        --rounds=N      runs of each benchmark on each VM; the figure is their median
        --nib=COMMAND   another nib, or nib with options
        --cpu-time      time whole runs by CPU time, for a machine that is busy
        --verbose       print each command
      """;

  static final Path BUILD = Path.of(System.getProperty("bench.build", "build")).toAbsolutePath();
  static final Path PROGRAMS = Path.of(System.getProperty("bench.programs", "testprograms")).toAbsolutePath();
  static final Path CLASSES = BUILD.resolve("testprograms/classes");

  final List<String> names = new ArrayList<>();
  final Set<Vm> vms = EnumSet.allOf(Vm.class);
  List<String> nib = List.of(BUILD.resolve("nib").toString());
  int rounds;
  boolean cpuTime;
  boolean verbose;
  boolean list;
  boolean help;

  Settings(String[] arguments) {
    for (String argument : arguments) {
      String[] parts = argument.split("=", 2);
      String value = parts.length > 1 ? parts[1] : "";
      switch (parts[0]) {
        case "--help", "-h" -> help = true;
        case "--list" -> list = true;
        case "--cpu-time" -> cpuTime = true;
        case "--verbose" -> verbose = true;
        case "--vms" -> selectVms(List.of(value.split(",")));
        case "--rounds" -> {
          require(value.matches("[1-9][0-9]{0,3}"), "--rounds takes a number from 1 to 9999");
          rounds = Integer.parseInt(value);
        }
        case "--nib" -> {
          require(!value.isBlank(), "--nib takes a command");
          String[] words = value.trim().split(" +");
          words[0] = words[0].contains("/") ? Path.of(words[0]).toAbsolutePath().toString() : words[0];
          nib = List.of(words);
        }
        default -> {
          require(!argument.startsWith("-"), "unknown option " + argument);
          names.add(argument);
        }
      }
    }
  }

  private void selectVms(List<String> keys) {
    vms.removeIf(vm -> !keys.contains(vm.key));
    require(vms.size() == keys.size(), "--vms takes some of nib, xint, zero, jit and quick");
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
