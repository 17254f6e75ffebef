package exploration;

import java.util.ArrayList;
import java.util.List;

/** An update is lost only if one thread stands still for all of the other's long work. */
// run: --explore=200
// status: 3
// stderr: about to write exploration.LateUpdate.total
// no-stderr: (reads|writes) java.util.ArrayList
// tags: nib-only
public class LateUpdate {
  private int total;

  void work() {
    Object own = new Object();
    List<Integer> results = new ArrayList<>();
    for (int count = 0; count < 3000; count++) {
      synchronized (own) {
        results.add(count);
      }
    }
    total += results.size();
  }

  public static void main(String[] arguments) throws InterruptedException {
    LateUpdate sum = new LateUpdate();
    Twins.join(Twins.start("first", sum::work), Twins.start("second", sum::work));
    Twins.check(sum.total == 6000, "an update was lost");
  }
}
