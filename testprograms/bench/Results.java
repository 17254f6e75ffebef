package bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Runs one benchmark, the VMs taking turns, and keeps the samples. */
final class Results {
  private static final double LIMIT_SECONDS = 300;

  /** Zero matters only where it beats -Xint, so it is stopped once it has taken this many times as long. */
  static final double PATIENCE = 1.5;

  final Benchmark benchmark;
  final Map<Vm, List<Sample>> samples = new EnumMap<>(Vm.class);
  private final Map<Vm, String> excuses = new EnumMap<>(Vm.class);
  private double zeroLimitSeconds = LIMIT_SECONDS;
  boolean failed;
  boolean gaveUp;

  Results(Benchmark benchmark, Settings settings) throws InterruptedException {
    this.benchmark = benchmark;
    benchmark.vms().stream().filter(settings.vms::contains).forEach(vm -> samples.put(vm, new ArrayList<>()));
    for (int round = settings.rounds > 0 ? settings.rounds : benchmark.rounds(); round > 0; round--) {
      for (Vm vm : samples.keySet()) {
        if (!excuses.containsKey(vm)) {
          takeSample(vm, settings);
        }
      }
    }
    checkOutputs();
  }

  private void takeSample(Vm vm, Settings settings) throws InterruptedException {
    boolean onTrial = vm == Vm.ZERO && samples.get(vm).isEmpty();
    long start = System.nanoTime();
    try {
      Launcher launcher = new Launcher(settings, vm, onTrial ? zeroLimitSeconds : LIMIT_SECONDS);
      samples.get(vm).add(benchmark.workload().run(launcher));
      if (vm == Vm.XINT) {
        zeroLimitSeconds = Math.max(1, PATIENCE * (System.nanoTime() - start) / 1e9);
      }
    } catch (Launcher.TooSlow stopped) {
      if (onTrial) {
        excuses.put(vm, "slower*");
        gaveUp = true;
      } else {
        fail(vm, "timed out", "no end after " + LIMIT_SECONDS + " s");
      }
    } catch (IOException problem) {
      fail(vm, "failed", problem.getMessage());
    }
  }

  /** The last VM is the reference, which is HotSpot wherever it took part. */
  private void checkOutputs() {
    List<Sample> all = samples.values().stream().flatMap(List::stream).toList();
    samples.forEach((vm, own) -> {
      for (Sample sample : own) {
        String expected = all.get(all.size() - 1).output();
        if (!sample.output().equals(expected)) {
          fail(vm, "wrong output", "expected\n" + expected + "but got\n" + sample.output());
          return;
        }
      }
    });
  }

  private void fail(Vm vm, String excuse, String details) {
    failed = true;
    excuses.put(vm, excuse);
    System.err.printf("%s on %s: %s: %.2000s%n", benchmark.name(), vm.key, excuse, details);
  }

  OptionalDouble median(Vm vm, String figure) {
    if (!samples.containsKey(vm) || excuses.containsKey(vm)) {
      return OptionalDouble.empty();
    }
    double[] values = samples.get(vm).stream().mapToDouble(sample -> sample.get(figure)).sorted().toArray();
    return OptionalDouble.of((values[(values.length - 1) / 2] + values[values.length / 2]) / 2);
  }

  /** Why the VM has no figure, or nothing if it was not meant to run. */
  String excuse(Vm vm) {
    return excuses.getOrDefault(vm, "");
  }

  /** How many times better nib is than the best of the row's peers. */
  OptionalDouble advantage(Row row) {
    OptionalDouble own = median(Vm.NIB, row.figure());
    if (own.isEmpty()) {
      return own;
    }
    return row.peers().stream()
        .flatMapToDouble(peer -> median(peer, row.figure()).stream())
        .map(figure -> row.unit().advantage(own.getAsDouble(), figure))
        .min();
  }
}
