package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Picks superinstructions from profiles of operations: {@code Superinstructions COUNT LONGEST PROFILE...}.
 *
 * <p>It works like byte-pair encoding. The runs are cut up as the assembler would cut them, by longest match, and the
 * neighbours that meet most often become a new superinstruction. Each profile has the same weight.
 */
final class Superinstructions {
  private static final int PICKS_PER_ROUND = 4;

  private final List<String> names = new ArrayList<>();
  private final Map<String, Double> runs = new HashMap<>(); // one char for each operation
  private final Set<String> picked = new HashSet<>();
  private final int longest;

  private Superinstructions(int longest) {
    this.longest = longest;
  }

  public static void main(String[] arguments) throws IOException {
    Superinstructions picker = new Superinstructions(Integer.parseInt(arguments[1]));
    for (String profile : Arrays.copyOfRange(arguments, 2, arguments.length)) {
      picker.read(Path.of(profile));
    }
    picker.runs.values().removeIf(weight -> weight < 1e-7);
    int count = Integer.parseInt(arguments[0]);
    boolean foundMore = true;
    while (foundMore && picker.picked.size() < count) {
      foundMore = picker.pickMore();
    }
    System.out.println("// Made by scripts/pick-superinstructions.");
    picker.picked.stream().map(picker::spell).sorted().forEach(System.out::println);
  }

  private void read(Path profile) throws IOException {
    Map<String, Double> counts = new HashMap<>();
    double total = 0;
    for (String line : Files.readAllLines(profile)) {
      String[] words = line.split(" ");
      StringBuilder run = new StringBuilder();
      for (String name : Arrays.copyOfRange(words, 1, words.length)) {
        if (!names.contains(name)) {
          names.add(name);
        }
        run.append((char) names.indexOf(name));
      }
      double count = Double.parseDouble(words[0]);
      counts.put(run.toString(), count);
      total += count * run.length();
    }
    for (Map.Entry<String, Double> entry : counts.entrySet()) {
      runs.merge(entry.getKey(), entry.getValue() / total, Double::sum);
    }
  }

  private int matchLength(String run, int start) {
    int length = Math.min(longest, run.length() - start);
    while (length > 1 && !picked.contains(run.substring(start, start + length))) {
      length--;
    }
    return length;
  }

  private boolean pickMore() {
    Map<String, Double> gains = new HashMap<>();
    runs.forEach((run, weight) -> {
      int start = 0;
      int length = matchLength(run, 0);
      while (start + length < run.length()) {
        int next = matchLength(run, start + length);
        if (length + next <= longest) {
          gains.merge(run.substring(start, start + length + next), weight, Double::sum);
        }
        start += length;
        length = next;
      }
    });
    gains.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
        .limit(PICKS_PER_ROUND)
        .forEach(gain -> picked.add(gain.getKey()));
    return !gains.isEmpty();
  }

  private String spell(String operations) {
    return operations.chars().mapToObj(names::get).collect(Collectors.joining(", ", "fuse<", ">,"));
  }
}
