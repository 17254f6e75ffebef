package bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import support.Markdown;

/** Prints the results of a section. */
final class Table {
  private final Set<Vm> vms = EnumSet.noneOf(Vm.class);
  private final List<Double> timeAdvantages = new ArrayList<>();

  static void print(Section section, List<Results> results) {
    System.out.println("\n### " + section.title() + "\n");
    Markdown.printTable(new Table().lines(section, results));
    if (results.stream().anyMatch(result -> result.gaveUp)) {
      System.out.printf("%n\\* Stopped after %s times as long as `java -Xint` took.%n", Results.PATIENCE);
    }
  }

  private List<List<String>> lines(Section section, List<Results> results) {
    results.forEach(result -> vms.addAll(result.samples.keySet()));
    List<List<String>> lines = new ArrayList<>();
    lines.add(line("Work", vms.stream().map(vm -> vm.heading).toList(), "nib's lead", "Target"));
    for (Results result : results) {
      result.benchmark.rows().forEach(row -> lines.add(line(result, row)));
    }
    if (!Double.isNaN(section.meanTarget()) && timeAdvantages.size() > 1) {
      double mean = Math.exp(timeAdvantages.stream().mapToDouble(Math::log).sum() / timeAdvantages.size());
      lines.add(line("**geometric mean of the times**", Collections.nCopies(vms.size(), ""),
          "**" + Unit.FACTOR.format(mean) + "**",
          verdict(Unit.FACTOR.format(section.meanTarget()), mean >= section.meanTarget())));
    }
    dropLastColumnsIfEmpty(lines);
    return lines;
  }

  /** A table may have no targets, or nothing to compare nib with. */
  private static void dropLastColumnsIfEmpty(List<List<String>> lines) {
    int last = lines.get(0).size() - 1;
    for (int column : new int[] {last, last - 1}) {
      if (lines.stream().skip(1).allMatch(cells -> cells.get(column).isEmpty())) {
        lines.forEach(cells -> cells.remove(column));
      }
    }
  }

  private List<String> line(Results result, Row row) {
    List<String> figures = new ArrayList<>();
    for (Vm vm : vms) {
      OptionalDouble figure = result.median(vm, row.figure());
      figures.add(figure.isPresent() ? row.unit().format(figure.getAsDouble()) : result.excuse(vm));
    }
    OptionalDouble own = result.median(Vm.NIB, row.figure());
    OptionalDouble advantage = result.advantage(row);
    String lead = "";
    String target = "";
    if (advantage.isPresent()) {
      lead = Unit.FACTOR.format(advantage.getAsDouble());
      target = verdict(Unit.FACTOR.format(row.target()), advantage.getAsDouble() >= row.target());
      if (row.unit() == Unit.SECONDS) {
        timeAdvantages.add(advantage.getAsDouble());
      }
    } else if (own.isPresent() && row.peers().isEmpty() && !Double.isNaN(row.target())) {
      target = verdict(row.unit().format(row.target()), row.unit().advantage(own.getAsDouble(), row.target()) >= 1);
    }
    return line(row.label(), figures, lead, target);
  }

  private static List<String> line(String label, List<String> figures, String lead, String target) {
    List<String> cells = new ArrayList<>(List.of(label));
    cells.addAll(figures);
    cells.addAll(List.of(lead, target));
    return cells;
  }

  private static String verdict(String target, boolean met) {
    return target + (met ? ", met" : ", **missed**");
  }
}
