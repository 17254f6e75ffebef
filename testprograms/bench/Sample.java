package bench;

import java.util.Map;

/**
 * One run of a benchmark on one VM.
 *
 * @param output what must be the same in every run and on every VM
 * @param figures the measurements by name: at least {@link #TIME}, in seconds
 */
record Sample(String output, Map<String, Double> figures) {
  static final String TIME = "time";
  static final String PEAK = "peak";

  double get(String figure) {
    return figures.get(figure);
  }
}
