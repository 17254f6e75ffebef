package exploration;

/** Two classes whose initializers need each other, and two threads that start at opposite ends. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: about to initialize exploration.InitializerCycle.(Egg|Hen)
// stderr[buggy]: waits for a class that another thread is initializing
// run[fixed]: --explore=10 --races -- fixed
// no-stderr[fixed]: warning
// tags: nib-only
public class InitializerCycle {
  static class Egg {
    static final Hen PARENT = new Hen();
  }

  static class Hen {
    static final Egg ORIGIN = new Egg();
  }

  public static void main(String[] arguments) throws InterruptedException {
    Twins.Task other = Twins.isFixed(arguments) ? () -> new Egg() : () -> new Hen();
    Twins.join(Twins.start("first", () -> new Egg()), Twins.start("second", other));
  }
}
