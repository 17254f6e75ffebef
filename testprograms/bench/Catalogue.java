package bench;

import static bench.Programs.INPUTS;
import static bench.Programs.JARS;
import static bench.Row.HOTSPOT;
import static bench.Row.INTERPRETERS;
import static bench.Workload.command;
import static bench.Workload.program;

import classic.Algorithm;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Every benchmark and its target. A new one is an entry here and a program in testprograms/. */
final class Catalogue {
  private static final List<String> JAVAC_AREAS = List.of("kernels", "bench");

  private Catalogue() {}

  static List<Section> sections() {
    return List.of(kernels(), programs(), startUp(), monitors(), threads(), server(), scale(), locks(),
        exploration(), statistics());
  }

  private static Section kernels() {
    return Section.of("kernels", "Kernels, against the faster interpreter",
        kernel("Calls", "calls"),
        kernel("Dispatch", "interface dispatch"),
        kernel("Sieve", "arrays: sieve, edit distance"),
        kernel("Sorting", "arrays: sorting"),
        kernel("Orbits", "floating point: orbits"),
        kernel("Matrices", "floating point: matrices"),
        kernel("Trees", "allocation"),
        kernel("Maps", "collections: maps"),
        kernel("Graphs", "collections: graph search"),
        kernel("Strings", "strings"),
        kernel("Streams", "streams"),
        kernel("Exceptions", "exceptions")).withMean(3);
  }

  private static Benchmark kernel(String className, String label) {
    return Benchmark.of(className.toLowerCase(Locale.ROOT), program("kernels." + className), notSlower(label));
  }

  private static Row notSlower(String label) {
    return Row.time(label).beating(INTERPRETERS, 1);
  }

  private static Section programs() {
    String script = INPUTS.resolve("spreadsheet.js").toString();
    return Section.of("programs", "Whole programs, against the faster interpreter",
        Benchmark.of("javac", Programs.javac(JAVAC_AREAS),
            notSlower("javac, on these benchmarks"), Row.peak("javac").beating(Set.of(Vm.XINT), 1)),
        Benchmark.of("jlex", Programs.jlex(),
            notSlower("JLex, on Java's tokens")),
        Benchmark.of("cup", Programs.cup(),
            notSlower("CUP, on Java's grammar")),
        Benchmark.of("rhino", command("-jar", JARS + "js.jar", script, "200"),
            notSlower("Rhino, compiling a script")),
        Benchmark.of("rhino-interpreted", command("-jar", JARS + "js.jar", "-opt", "-1", script, "200"),
            notSlower("Rhino, interpreting it")),
        Benchmark.of("javap", command("-m", "jdk.jdeps/com.sun.tools.javap.Main", "-c", "-p", "java.lang.String"),
            notSlower("javap, on `String`"))).withMean(2);
  }

  private static Section startUp() {
    return Section.of("start-up", "Start-up, against HotSpot's fastest mode",
        startUp("hello", "Hello", "hello world"),
        startUp("small", "SmallProgram", "lambda, concatenation, format, thread"));
  }

  private static Benchmark startUp(String name, String className, String label) {
    return Benchmark.of(name, program("benchmarks." + className),
        Row.time(label).beating(HOTSPOT, 3), Row.peak("the same").beating(Set.of(Vm.XINT, Vm.JIT, Vm.QUICK), 1)).on(Vm.values()).times(15);
  }

  private static Section monitors() {
    return Section.of("monitors", "A synchronized call, against the faster interpreter",
        synchronizedCall("mutex", "MutexTest", "mutex test", 4),
        synchronizedCall("tree", "TreeTest", "tree test", 3),
        synchronizedCall("shared-lock", "SharedLock", "8 threads on one lock", 5));
  }

  private static Benchmark synchronizedCall(String name, String className, String label, double target) {
    return Benchmark.of(name, program("benchmarks." + className),
        Row.of(label, "synchronized", Unit.SECONDS).beating(INTERPRETERS, target));
  }

  private static Section threads() {
    return Section.of("threads", "Threads, against HotSpot's fastest mode",
        step("hand-off", "HandOff", "hand-off by `wait` and `notify`", 20),
        step("start-join", "StartAndJoin", "start and join", 20),
        step("queue", "SmallQueue", "an item through `ArrayBlockingQueue(4)`", 3));
  }

  private static Benchmark step(String name, String className, String label, double target) {
    return Benchmark.of(name, program("benchmarks." + className),
        Row.of(label, "step", Unit.SECONDS).beating(HOTSPOT, target));
  }

  private static Section server() {
    return Section.of("server", "A server with a thread for each connection, against `java -Xint`",
        Benchmark.of("connections", ServerLoad.openConnections(10_000), Row.time("10,000 connections opened and answered"))
            .on(Vm.NIB, Vm.XINT, Vm.JIT),
        Benchmark.of("wrk", ServerLoad.wrk(64, 2000),
            Row.of("`wrk -c64`, with 2,000 more connections idle", ServerLoad.RATE, Unit.PER_SECOND).beating(Set.of(Vm.XINT), 1))
            .on(Vm.NIB, Vm.XINT, Vm.JIT));
  }

  private static Section locks() {
    List<Row> rows = new ArrayList<>();
    for (Algorithm algorithm : Algorithm.values()) {
      rows.add(Row.of(algorithm.label, algorithm + " throughput", Unit.PER_SECOND));
      rows.add(Row.of("its fairness", algorithm + " fairness", Unit.INDEX));
    }
    return Section.of("locks", "The classic locks: acquisitions, and Jain's fairness index (1 is fair)",
        Benchmark.of("contest", program("classic.LockContest"), rows.toArray(Row[]::new))
            .on(Vm.NIB, Vm.XINT, Vm.JIT));
  }

  private static Section exploration() {
    return Section.of("exploration", "The schedule search, and the time of `--races` over that of a plain run",
        schedules("explore", "LostUpdate", 4000, Row.of("two threads and a counter", "rate", Unit.PER_SECOND).noWorseThan(300)),
        schedules("explore-executor", "CheckThenAct", 2000, Row.of("an executor and a map", "rate", Unit.PER_SECOND)),
        schedules("explore-hundred", "OneInAHundred", 500, Row.of("a hundred threads", "rate", Unit.PER_SECOND)),
        races("arrays", "benchmarks.InSecondThread", "kernels.Sieve"),
        races("fields", "benchmarks.InSecondThread", "kernels.Orbits"),
        races("allocation", "benchmarks.InSecondThread", "kernels.Trees"),
        races("collections", "benchmarks.InSecondThread", "kernels.Maps"),
        races("monitor", "benchmarks.SharedLock"),
        races("queue", "benchmarks.SmallQueue"));
  }

  private static Benchmark schedules(String name, String className, int count, Row rate) {
    Workload search = program("--explore=" + count, "exploration." + className, "fixed");
    return Benchmark.of(name, launcher -> new Sample("", Map.of("rate", count / search.run(launcher).get(Sample.TIME))), rate)
        .on(Vm.NIB);
  }

  private static Benchmark races(String name, String... arguments) {
    Workload checked = program(Stream.concat(Stream.of("--races"), Stream.of(arguments)).toArray(String[]::new));
    return Benchmark.of("races-" + name, Workload.ratio(program(arguments), checked),
        Row.of("`--races`: " + name, "time ratio", Unit.FACTOR).noWorseThan(5)).on(Vm.NIB);
  }

  private static Section statistics() {
    return Section.of("statistics", "The time of `--stats` over that of a plain run",
        withStatistics("stats-javac", Programs.javac(JAVAC_AREAS),
            Row.of("javac, on these benchmarks", "time ratio", Unit.FACTOR).noWorseThan(1.15)),
        withStatistics("stats-mutex", program("benchmarks.MutexTest"),
            Row.of("a synchronized call in the mutex test", "synchronized ratio", Unit.FACTOR)));
  }

  private static Benchmark withStatistics(String name, Workload workload, Row ratio) {
    return Benchmark.of(name, Workload.ratio(workload, workload.withOptions("--stats")), ratio).on(Vm.NIB).times(7);
  }

  private static Section scale() {
    return Section.of("scale", "Scale: the cost of ten times as much",
        tenfold("heap", "LiveHeap", 300_000, 12, Row.time("a map of 3,000,000 entries"), Row.peak("the same")),
        tenfold("classes", "LoadedClasses", 5000, 12, Row.time("50,000 classes"), Row.peak("the same")),
        tenfold("live-threads", "LiveThreads", 10_000, 12,
            Row.time("100,000 threads at once").noWorseThan(10), Row.peak("the same").noWorseThan(1536 << 20)),
        tenfold("threads-in-turn", "StartAndJoin", 100_000, 1.2,
            Row.time("1,000,000 threads in turn"), Row.peak("the same")));
  }

  /** Time may grow a fifth more than the work, since the larger run fits the processor's caches less well. */
  private static Benchmark tenfold(String name, String className, int size, double peakGrowth, Row time, Row peak) {
    String main = "benchmarks." + className;
    Workload both = Workload.ratio(program(main, Integer.toString(size)), program(main, Integer.toString(10 * size)));
    return Benchmark.of(name, both, time, peak,
        Row.of("its time, over that of a tenth", "time ratio", Unit.FACTOR).noWorseThan(12),
        Row.of("its peak RSS, over that of a tenth", "peak ratio", Unit.FACTOR).noWorseThan(peakGrowth)).on(Vm.NIB);
  }
}
