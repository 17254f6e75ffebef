package bench;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A workload, the VMs it runs on, and the rows that show its figures. */
record Benchmark(String name, Set<Vm> vms, int rounds, Workload workload, List<Row> rows) {
  static Benchmark of(String name, Workload workload, Row... rows) {
    return new Benchmark(name, EnumSet.range(Vm.NIB, Vm.JIT), 3, workload, List.of(rows));
  }

  Benchmark on(Vm... machines) {
    return new Benchmark(name, EnumSet.copyOf(List.of(machines)), rounds, workload, rows);
  }

  Benchmark times(int count) {
    return new Benchmark(name, vms, count, workload, rows);
  }
}
