package bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a benchmark does for one sample. */
interface Workload {
  Sample run(Launcher launcher) throws IOException, InterruptedException;

  /** The same, with these options ahead of its arguments. */
  default Workload withOptions(String... options) {
    return launcher -> run(launcher.withOptions(List.of(options)));
  }

  /** One run of the VM with these arguments. */
  static Workload command(String... arguments) {
    return launcher -> launcher.run(List.of(arguments));
  }

  /** One run with testprograms/ as the class path. Options of the VM may precede the main class. */
  static Workload program(String... arguments) {
    List<String> all = new ArrayList<>(List.of("-cp", Settings.CLASSES.toString()));
    all.addAll(List.of(arguments));
    return launcher -> launcher.run(all);
  }

  /** Runs both, and yields the second's figures, and as "NAME ratio" each divided by the first's. */
  static Workload ratio(Workload first, Workload second) {
    return launcher -> {
      Sample base = first.run(launcher);
      Sample other = second.run(launcher);
      Map<String, Double> figures = new HashMap<>(other.figures());
      base.figures().forEach((name, value) -> figures.put(name + " ratio", other.get(name) / value));
      return new Sample(base.output() + other.output(), figures);
    };
  }
}
