package bench;

import static bench.StudyTable.count;
import static bench.StudyTable.percent;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The part of the monitor study that times. */
final class CostTables {
  private static final List<String> SCHEMES = List.of("table", "thin", "elide");
  private static final int OVERHEAD_ROUNDS = 9;
  private static final int CALL_ROUNDS = 5;

  private CostTables() {}

  /** The schemes take turns within each round, so that a change in the machine's speed touches all alike. */
  private static Workload underEachScheme(Workload workload) {
    return launcher -> {
      Map<String, Double> figures = new HashMap<>();
      String output = null;
      for (String scheme : SCHEMES) {
        Sample sample = workload.withOptions("--monitors=" + scheme).run(launcher);
        if (output != null && !output.equals(sample.output())) {
          throw new IOException("the output differs under --monitors=" + scheme);
        }
        output = sample.output();
        sample.figures().forEach((name, value) -> figures.put(scheme + " " + name, value));
      }
      return new Sample(output, figures);
    };
  }

  /** Gives the least of each figure. The differences sought are smaller than what other processes add to a median. */
  private static ToDoubleFunction<String> measure(String name, Workload workload, Vm vm, int rounds, Settings settings)
      throws IOException, InterruptedException {
    Bench.showProgress("timing " + name + " on " + vm.key);
    Results results = new Results(Benchmark.of(name, workload).on(vm).times(rounds), settings);
    Bench.showProgress("");
    if (!results.excuse(vm).isEmpty()) {
      throw new IOException(name + " could not be timed on " + vm.key);
    }
    return figure -> results.samples.get(vm).stream().mapToDouble(sample -> sample.get(figure)).min().getAsDouble();
  }

  static List<StudyTable> overhead(Settings settings) throws IOException, InterruptedException {
    record Subject(String name, Workload workload, String published, long pairs, String... times) {}
    StudyTable table = new StudyTable("Overhead of monitors", "lock/unlock pairs", "`elide`", "`table`", "its overhead",
        "`thin`", "its overhead");
    for (Subject subject : List.of(
        new Subject("javac", Programs.javacOnEverything(), "javac", 420_146, "4.91 s", "5.40 s", "10%"),
        new Subject("JLex", Programs.jlex(), "JavaLex", 1_818_889, "2.82 s", "3.89 s", "37%"),
        new Subject("CUP", Programs.cup(), "java_cup", 124_956, "1.35 s", "1.56 s", "15%"))) {
      long pairs = Counts.measure(subject.name, subject.workload, settings).exits();
      // The image's translated code is for the table, which would give that scheme a head start.
      Workload cold = subject.workload.withOptions("--no-image");
      var best = measure(subject.name, underEachScheme(cold), Vm.NIB, OVERHEAD_ROUNDS, settings);
      double elided = best.applyAsDouble("elide " + Sample.TIME);
      List<String> cells = new ArrayList<>(List.of(count(pairs), Unit.SECONDS.format(elided)));
      for (String scheme : List.of("table", "thin")) {
        double time = best.applyAsDouble(scheme + " " + Sample.TIME);
        cells.addAll(List.of(Unit.SECONDS.format(time), percent(100 * (time / elided - 1), 1)));
      }
      table.add(subject.name, cells.stream());
      table.add(subject.published + ", published",
          Stream.of(count(subject.pairs), subject.times[0], subject.times[1], subject.times[2], "", ""));
    }
    return List.of(table.withFootnote(Bench.describeMethod("The fastest of the rounds", settings)));
  }

  static List<StudyTable> calls(Settings settings) throws IOException, InterruptedException {
    return List.of(
        callTable("The mutex test", "MutexTest", 300_000, new double[] {0.28, 0.40, 1.71, 12.80}, settings),
        callTable("The tree test", "TreeTest", 50 * 65_535, new double[] {1.46, 4.71, 12.25, 143.10}, settings));
  }

  /** The published figures are seconds for all the calls, plain and synchronized: CACAO's, then the DEC JDK's. */
  private static StudyTable callTable(String title, String className, int publishedCalls, double[] published,
      Settings settings) throws IOException, InterruptedException {
    Workload test = Workload.program("benchmarks." + className);
    StudyTable table = new StudyTable(title, "plain call", "synchronized call", "call cost");
    for (Vm vm : List.of(Vm.NIB, Vm.XINT, Vm.ZERO, Vm.JIT)) {
      if (!settings.vms.contains(vm)) {
        continue;
      }
      if (vm == Vm.NIB) {
        var best = measure(className, underEachScheme(test), vm, CALL_ROUNDS, settings);
        for (String scheme : SCHEMES) {
          table.add("nib, `" + scheme + "`",
              callCells(best.applyAsDouble(scheme + " plain"), best.applyAsDouble(scheme + " synchronized")));
        }
      } else if (isInstalled(vm, settings)) {
        var best = measure(className, test, vm, CALL_ROUNDS, settings);
        table.add(vm.heading, callCells(best.applyAsDouble("plain"), best.applyAsDouble("synchronized")));
      } else {
        table.add(vm.heading, Stream.of("not installed", "", ""));
      }
    }
    table.add("CACAO, published", callCells(published[0] / publishedCalls, published[1] / publishedCalls));
    table.add("DEC JDK interpreter, published", callCells(published[2] / publishedCalls, published[3] / publishedCalls));
    return table.withFootnote(Bench.describeMethod("The fastest of the rounds", settings));
  }

  private static Stream<String> callCells(double plain, double locked) {
    return Stream.of(plain, locked, locked - plain).map(Unit.SECONDS::format);
  }

  private static boolean isInstalled(Vm vm, Settings settings) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(vm.command(settings));
    command.add("-version");
    return new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start().waitFor() == 0;
  }
}
