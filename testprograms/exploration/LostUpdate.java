package exploration;

/** Two threads each add one to a counter. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: about to write exploration.LostUpdate.count +exploration.LostUpdate.add\(LostUpdate.java:[0-9]+\)
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class LostUpdate {
  private int count;

  void add() {
    count++;
  }

  synchronized void addLocked() {
    count++;
  }

  public static void main(String[] arguments) throws InterruptedException {
    LostUpdate counter = new LostUpdate();
    Twins.Task add = Twins.isFixed(arguments) ? counter::addLocked : counter::add;
    Twins.join(Twins.start("first", add), Twins.start("second", add));
    Twins.check(counter.count == 2, "an update was lost");
  }
}
