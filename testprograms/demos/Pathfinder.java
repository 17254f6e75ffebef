package demos;

import nib.PriorityCeiling;

// run[none]: --inversion=none
// run[inherit]:
// run[ceiling]: --inversion=none -- ceiling
// tags: nib-only threads
// status[none]: 1
// expect[none]: weather (1): takes the bus
// expect[none]: bus manager (9): wants the bus
// expect[none]: radio (5): starts a long transmission
// expect[none]: watchdog (10): the bus manager has missed its deadline; resetting the lander
// expect[inherit]: weather (1): takes the bus
// expect[inherit]: bus manager (9): wants the bus
// expect[inherit]: weather (9): has written its data
// expect[inherit]: bus manager (9): has served the bus
// expect[inherit]: radio (5): starts a long transmission
// expect[inherit]: watchdog (10): all is well
// expect[ceiling]: weather (10): takes the bus
// expect[ceiling]: weather (10): has written its data
// expect[ceiling]: bus manager (9): wants the bus
// expect[ceiling]: bus manager (10): has served the bus
// expect[ceiling]: radio (5): starts a long transmission
// expect[ceiling]: watchdog (10): all is well
/**
 * The priority inversion that kept resetting Mars Pathfinder, and its two cures.
 *
 * <p>The weather task holds the bus when the bus manager needs it. The radio needs no bus, but it outranks the
 * weather task, and so holds up the bus manager too. Each line shows the priority at which its task is running.
 */
public class Pathfinder {
  static final Object BUS = new Object();
  static final long DEADLINE_MILLIS = 200;
  static volatile boolean busServed;

  static void say(String event) {
    Thread task = Thread.currentThread();
    System.out.println(task.getName() + " (" + PriorityCeiling.effectivePriority(task) + "): " + event);
  }

  static Thread task(String name, int priority, Runnable body) {
    Thread task = new Thread(body, name);
    task.setPriority(priority);
    task.setDaemon(true);
    return task;
  }

  static void weather(Thread busManager, Thread radio) {
    synchronized (BUS) {
      say("takes the bus");
      // Two interrupts come at the worst moment.
      busManager.start();
      radio.start();
      say("has written its data");
    }
  }

  static void manageBus() {
    say("wants the bus");
    synchronized (BUS) {
      busServed = true;
      say("has served the bus");
    }
  }

  static void transmit() {
    say("starts a long transmission");
    while (true) {
      // It never pauses.
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    if (arguments.length > 0 && arguments[0].equals("ceiling")) {
      PriorityCeiling.set(BUS, Thread.MAX_PRIORITY);
    }
    Thread.currentThread().setName("watchdog");
    Thread.currentThread().setPriority(Thread.MAX_PRIORITY);
    Thread busManager = task("bus manager", 9, Pathfinder::manageBus);
    Thread radio = task("radio", 5, Pathfinder::transmit);
    task("weather", 1, () -> weather(busManager, radio)).start();
    do {
      Thread.sleep(DEADLINE_MILLIS);
    } while (!radio.isAlive());
    say(busServed ? "all is well" : "the bus manager has missed its deadline; resetting the lander");
    Runtime.getRuntime().halt(busServed ? 0 : 1); // An orderly exit would let the other tasks run on.
  }
}
