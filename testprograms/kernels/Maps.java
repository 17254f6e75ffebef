package kernels;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import support.Arguments;

/** Collections of boxed numbers and strings: counting in a HashMap, ranking, and a TreeMap. */
// run: -- 1
// tags: sanitize
public class Maps {
  public static void main(String[] arguments) {
    Random random = new Random(3);
    List<String> words = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      words.add(Integer.toString(random.nextInt(40) * random.nextInt(40), 36));
    }
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 50); round > 0; round--) {
      Map<String, Integer> counts = new HashMap<>();
      Map<Integer, List<String>> byPosition = new HashMap<>();
      int position = 0;
      for (String word : words) {
        counts.merge(word, 1, Integer::sum);
        byPosition.computeIfAbsent(position++ % 500, key -> new ArrayList<>()).add(word);
      }
      List<Map.Entry<String, Integer>> ranking = new ArrayList<>(counts.entrySet());
      ranking.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
      TreeMap<Integer, String> byHash = new TreeMap<>();
      for (Map.Entry<String, Integer> entry : ranking) {
        byHash.put(entry.getKey().hashCode() * round, entry.getKey());
      }
      sum += ranking.get(0).getValue() + byHash.ceilingKey(1000) + byPosition.get(round % 500).size();
    }
    System.out.println(sum);
  }
}

// expect: 1821
