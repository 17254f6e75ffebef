package bench;

import java.util.EnumSet;
import java.util.Set;

/**
 * A line of a table: one figure of a benchmark, and what is asked of nib.
 *
 * @param peers nib is compared with the best of these
 * @param target the least advantage over the peers; with no peers, the worst figure allowed; NaN for none
 */
record Row(String label, String figure, Unit unit, Set<Vm> peers, double target) {
  static final Set<Vm> INTERPRETERS = EnumSet.of(Vm.XINT, Vm.ZERO);
  static final Set<Vm> HOTSPOT = EnumSet.complementOf(EnumSet.of(Vm.NIB));

  static Row of(String label, String figure, Unit unit) {
    return new Row(label, figure, unit, Set.of(), Double.NaN);
  }

  static Row time(String label) {
    return of(label, Sample.TIME, Unit.SECONDS);
  }

  static Row peak(String label) {
    return of(label + ", peak RSS", Sample.PEAK, Unit.BYTES);
  }

  Row beating(Set<Vm> others, double times) {
    return new Row(label, figure, unit, others, times);
  }

  Row noWorseThan(double limit) {
    return new Row(label, figure, unit, Set.of(), limit);
  }
}
