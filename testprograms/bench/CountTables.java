package bench;

import static bench.StudyTable.count;
import static bench.StudyTable.percent;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import study.WebSite;

/** The part of the monitor study that counts. */
final class CountTables {
  private CountTables() {}

  /** Each of nib's programs, followed by the published one that it stands for. */
  static List<StudyTable> ofStudy(Settings settings) throws IOException, InterruptedException {
    record Subject(String name, Workload workload, Counts published) {}
    List<Counts> rows = new ArrayList<>();
    StudyTable blocked = new StudyTable("Blocked enters", "enters", "blocked", "with `--yield-before-lock`");
    for (Subject subject : List.of(new Subject("javac", Programs.javacOnEverything(), Counts.JAVAC),
        new Subject("editor", Workload.program("study.Editor"), Counts.BISS),
        new Subject("Jetty", CountTables::serveWithJetty, Counts.JIGSAW))) {
      Counts plain = Counts.measure(subject.name, subject.workload, settings);
      Counts yielding = Counts.measure(subject.name, subject.workload.withOptions("--yield-before-lock"), settings);
      rows.addAll(List.of(plain, subject.published));
      blocked.add(subject.name, Stream.of(count(plain.enters()), count(plain.blocked()), count(yielding.blocked())));
    }
    blocked.add("all three, published",
        Stream.of(count(Counts.JAVAC.enters() + Counts.BISS.enters() + Counts.JIGSAW.enters()), "2", "a few thousand"));
    return Stream.concat(tablesOf(rows).stream(), Stream.of(blocked)).toList();
  }

  /** Any program, run once in the present folder. Its output goes to standard error, apart from the tables. */
  static List<StudyTable> ofCommand(List<String> arguments, Settings settings) throws IOException, InterruptedException {
    Counts own = Counts.measure("this program", launcher -> {
      Process process = new ProcessBuilder(launcher.command(arguments)).inheritIO()
          .redirectOutput(ProcessBuilder.Redirect.PIPE).start();
      process.getInputStream().transferTo(System.err);
      if (process.waitFor() != 0) {
        System.err.println("monitor-tables: the program ended with status " + process.exitValue());
      }
      return new Sample("", Map.of());
    }, settings);
    StudyTable blocked = new StudyTable("Blocked enters", "enters", "blocked");
    blocked.add(own.program(), Stream.of(count(own.enters()), count(own.blocked())));
    return Stream.concat(tablesOf(List.of(own, Counts.JAVAC, Counts.BISS, Counts.JIGSAW)).stream(), Stream.of(blocked)).toList();
  }

  private static List<StudyTable> tablesOf(List<Counts> rows) {
    StudyTable usage = new StudyTable("Usage", "objects allocated", "objects locked", "monitor operations", "most held at once");
    StudyTable paths = new StudyTable("Enter and exit paths", "enters", "at count zero", "slow enters", "exits", "slow exits");
    StudyTable misses = new StudyTable("LRU miss rates", "1 mutex", "2", "4", "8");
    for (Counts row : rows) {
      usage.add(row.program(), Stream.of(row.allocated(), row.locked(), row.operations(), row.mostHeld()).map(StudyTable::count));
      paths.add(row.program(), Stream.of(count(row.enters()), count(row.atCountZero()), percent(row.slowEnters(), 3),
          count(row.exits()), percent(row.slowExits(), 3)));
      misses.add(row.program(), row.missRates().stream().map(rate -> percent(rate, 3)));
    }
    return List.of(usage, paths, misses);
  }

  /** The clients run in this process, so only the server is counted. */
  private static Sample serveWithJetty(Launcher launcher) throws IOException, InterruptedException {
    String classPath = Settings.CLASSES + ":" + String.join(":", Files.readAllLines(Settings.PROGRAMS.resolve("jetty/libraries")));
    Path site = Files.createTempDirectory("nib-site");
    WebSite.write(site);
    Path log = site.resolve("log");
    Process server = new ProcessBuilder(launcher.command(List.of("-cp", classPath, "jetty.FileServer", site.toString())))
        .redirectError(log.toFile()).start();
    try (BufferedReader output = server.inputReader()) {
      String port = output.readLine();
      if (port == null) {
        throw new IOException("Jetty did not start:\n" + Files.readString(log));
      }
      long bytes = WebSite.fetch(Integer.parseInt(port));
      server.getOutputStream().close();
      if (!server.waitFor(1, TimeUnit.MINUTES) || server.exitValue() != 0) {
        throw new IOException("Jetty did not stop properly:\n" + Files.readString(log));
      }
      return new Sample(Long.toString(bytes), Map.of());
    } finally {
      server.destroyForcibly();
      Launcher.deleteTree(site);
    }
  }
}
