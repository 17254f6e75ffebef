package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The driver behind scripts/bench. Its status is 1 if a run failed or printed the wrong output. */
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<Section> sections = Catalogue.sections();
    Settings settings;
    try {
      settings = new Settings(arguments);
      for (String name : settings.names) {
        Settings.require(sections.stream().anyMatch(section -> !select(section, List.of(name)).isEmpty()),
            "nothing is named " + name + "; --list shows the names");
      }
    } catch (IllegalArgumentException mistake) {
      System.err.println("bench: " + mistake.getMessage());
      System.exit(2);
      return;
    }
    if (settings.help) {
      System.out.print(Settings.USAGE);
    } else if (settings.list) {
      for (Section section : sections) {
        List<String> names = section.benchmarks().stream().map(Benchmark::name).toList();
        System.out.println(section.name() + ": " + String.join(" ", names));
      }
    } else {
      System.exit(run(sections, settings) ? 0 : 1);
    }
  }

  private static List<Benchmark> select(Section section, List<String> names) {
    boolean all = names.isEmpty() || names.contains(section.name());
    return section.benchmarks().stream().filter(benchmark -> all || names.contains(benchmark.name())).toList();
  }

  private static boolean run(List<Section> sections, Settings settings) throws IOException, InterruptedException {
    System.out.println(describeMethod("Medians", settings));
    boolean sound = true;
    for (Section section : sections) {
      List<Results> results = new ArrayList<>();
      for (Benchmark benchmark : select(section, settings.names)) {
        showProgress("running " + benchmark.name());
        results.add(new Results(benchmark, settings));
        showProgress("");
      }
      if (!results.isEmpty()) {
        Table.print(section, results);
      }
      sound &= results.stream().noneMatch(result -> result.failed);
    }
    return sound;
  }

  static String describeMethod(String figures, Settings settings) throws IOException {
    return "%s, %d cores, Linux %s, OpenJDK %s. %s; whole runs in %s time.".formatted(processor(),
        Runtime.getRuntime().availableProcessors(), System.getProperty("os.version"),
        System.getProperty("java.version"), figures, settings.cpuTime ? "CPU" : "elapsed");
  }

  static void showProgress(String text) {
    if (System.console() != null) {
      System.err.printf("%-40s\r", text);
    }
  }

  private static String processor() throws IOException {
    return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).trim())
        .findFirst()
        .orElse(System.getProperty("os.arch"));
  }
}
