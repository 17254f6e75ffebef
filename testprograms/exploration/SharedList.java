package exploration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Two threads add to one ArrayList, so the race is inside the library. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: about to (read|write) .* in ArrayList.add
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class SharedList {
  public static void main(String[] arguments) throws InterruptedException {
    List<String> names = Twins.isFixed(arguments) ? Collections.synchronizedList(new ArrayList<>()) : new ArrayList<>();
    Twins.join(Twins.start("first", () -> names.add("a")), Twins.start("second", () -> names.add("b")));
    Twins.check(names.contains("a") && names.contains("b"), "an element was lost");
  }
}
