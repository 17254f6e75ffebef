package exploration;

import java.util.Hashtable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Bugs that need one thread to stand still while another does what may look like waiting. */
// run[reads]: --explore=200 -- reads
// stderr[reads]: failed: .*the value was not there yet
// run[ending]: --explore=200 -- ending
// stderr[ending]: failed: .*the daemon had not run
// run[iterator]: --explore=200 -- iterator
// stderr[iterator]: failed: .*ConcurrentModificationException
// status: 3
// tags: nib-only
public class Windows {
  private volatile boolean isAnnounced;
  private volatile boolean isThere;

  static Map<Integer, Integer> filled(Map<Integer, Integer> map) {
    for (int key = 0; key < 50; key++) {
      map.put(key, key);
    }
    return map;
  }

  static int sumOf(Map<Integer, Integer> map) {
    int sum = 0;
    for (int value : map.values()) {
      sum += value;
    }
    return sum;
  }

  void reads() {
    Map<Integer, Integer> map = filled(new ConcurrentHashMap<>());
    Twins.start("writer", () -> {
      isAnnounced = true;
      isThere = true;
    });
    while (!isAnnounced) {
      Thread.yield();
    }
    sumOf(map);
    Twins.check(isThere, "the value was not there yet");
  }

  void ending() {
    Thread daemon = new Thread(() -> isThere = true);
    daemon.setDaemon(true);
    daemon.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> Twins.check(isThere, "the daemon had not run")));
  }

  static void iterator() {
    Map<Integer, Integer> table = filled(new Hashtable<>());
    Twins.start("writer", () -> table.put(-1, 0));
    sumOf(table);
  }

  public static void main(String[] arguments) {
    switch (arguments[0]) {
      case "reads" -> new Windows().reads();
      case "ending" -> new Windows().ending();
      default -> iterator();
    }
  }
}
