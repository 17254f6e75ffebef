package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A program's row in the monitor study. Shares are in percent.
 *
 * @param missRates of LRU caches of 1, 2, 4 and 8 mutexes
 * @param blocked the enters that had to wait; negative if that is not known
 */
record Counts(String program, long allocated, long locked, long operations, long mostHeld, long enters, long atCountZero,
    double slowEnters, long exits, double slowExits, List<Double> missRates, long blocked) {
  static final List<String> CACHE_SIZES = List.of("1", "2", "4", "8");
  private static final double LIMIT_SECONDS = 900;

  // From the handbook of the CACAO JVM.
  static final Counts JAVAC = new Counts("javac, published", 111_504, 13_695, 840_292, 5, 420_147, 381_019, 3.372,
      420_146, 0.078, List.of(15.076, 9.757, 4.931, 3.193), -1);
  static final Counts BISS = new Counts("Biss, published", 84_939, 13_357, 1_058_901, 12, 384_350, 425_038, 3.689,
      384_368, 0.282, List.of(13.488, 8.349, 4.765, 3.141), -1);
  static final Counts JIGSAW = new Counts("Jigsaw, published", 215_411, 23_804, 855_691, 25, 426_695, 294_957, 8.206,
      428_997, 2.822, List.of(43.694, 37.700, 22.680, 5.182), -1);

  /** Runs the workload on nib, and reads what --stats-json writes. */
  static Counts measure(String program, Workload workload, Settings settings) throws IOException, InterruptedException {
    Bench.showProgress("counting " + program);
    Path file = Files.createTempFile("nib-statistics", ".json");
    try {
      workload.withOptions("--stats-json=" + file).run(new Launcher(settings, Vm.NIB, LIMIT_SECONDS));
      return parse(program, Files.readString(file));
    } finally {
      Files.delete(file);
      Bench.showProgress("");
    }
  }

  private static Counts parse(String program, String json) throws IOException {
    if (json.isEmpty()) {
      throw new IOException(program + " left no statistics: it did not start, or was killed");
    }
    long enters = count(json, "enter", "total");
    long exits = count(json, "exit", "total");
    return new Counts(program, count(json, "objects_allocated"), count(json, "objects_locked"),
        count(json, "monitor_operations"), count(json, "max_locked"), enters, count(json, "enter", "count_zero"),
        100 * number(json, "enter", "slow") / Math.max(enters, 1), exits,
        100 * number(json, "exit", "slow") / Math.max(exits, 1),
        CACHE_SIZES.stream().map(size -> 100 * number(json, "lru_miss_rate", size)).toList(),
        count(json, "enter", "blocked"));
  }

  private static long count(String json, String... path) {
    return (long) number(json, path);
  }

  /** nib starts a line with each key, and these come before any list. */
  private static double number(String json, String... path) {
    String keys = "^ *\"" + String.join("\": \\{[^}]*\"", path) + "\": ";
    Matcher match = Pattern.compile(keys + "([-+.e0-9]+)", Pattern.MULTILINE).matcher(json);
    if (!match.find()) {
      throw new IllegalArgumentException("the statistics have no " + String.join(".", path));
    }
    return Double.parseDouble(match.group(1));
  }
}
