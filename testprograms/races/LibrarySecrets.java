package races;

import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import support.Threads;

/** The JDK shares some state without order, and a program that uses it properly is not to blame. */
// run: --races --explore=4
// no-stderr: data race|warning
// tags: nib-only
public class LibrarySecrets {
  /** They all collide, so the map keeps them in a tree, which readers search without a lock. */
  static final class Key implements Comparable<Key> {
    private int number;

    Key(int number) {
      this.number = number;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && key.number == number;
    }

    @Override
    public int compareTo(Key other) {
      return Integer.compare(number, other.number);
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    Map<Key, Integer> map = new ConcurrentHashMap<>(128);
    Threads.runAll(3, self -> {
      for (int number = 0; number < 14; number++) {
        map.putIfAbsent(new Key(number), number);
        map.get(new Key(number + 1));
      }
    });
    Threads.runAll(2, self -> {
      Collections.shuffle(new ArrayList<>(List.of(1, 2, 3)));
      new SimpleDateFormat("yyyy").format(new Date(0));
      NumberFormat.getInstance().format(1.5);
    });
  }
}
