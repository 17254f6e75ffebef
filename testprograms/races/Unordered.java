package races;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import support.Threads;

/** Eleven races, each of which is to be reported once. */
// run[plain]: --races
// run[seeded]: --races --seed=7
// status: 3
// stderr: data race on races.Unordered.Account.balance
// stderr: write by thread "Thread-[0-9]+", holding java.lang.Object #[0-9]+$
// stderr: by thread "Thread-[0-9]+", holding java.util.concurrent.locks.ReentrantLock #[0-9]+$
// stderr: at races.Unordered.Account.deposit.Unordered.java:[0-9]+
// stderr: data race on races.Unordered.isDone$
// stderr: data race on long\[\] element 2$
// stderr: data race on byte\[\] element 1$
// stderr: data race on int\[\] element 0$
// stderr: data race on races.Unordered.viaHandle$
// stderr: data race on races.Unordered.acrossCollections$
// stderr: data race on races.Unordered.readByMany$
// stderr: at java.util.ArrayList.add
// stderr: at java.util.HashMap.put
// stderr: at java.text.SimpleDateFormat.format
// stderr[seeded]: the schedule of --seed=7 failed
// stderr[plain]: found 11 data races
// tags: nib-only
public class Unordered {
  static class Account {
    int balance;

    void deposit() {
      balance++;
    }
  }

  private static boolean isDone;
  private int viaHandle;
  private int acrossCollections;
  private int readByMany;

  /** Sleeping orders nothing, but keeps the two from overlapping. */
  static void inTurn(Threads.Task first, Threads.Task second) throws InterruptedException {
    Threads.runAll(2, number -> {
      Thread.sleep(1 + 5 * number);
      (number == 0 ? first : second).run();
    });
  }

  static void differentLocks() throws InterruptedException {
    Account account = new Account();
    Object monitor = new Object();
    ReentrantLock lock = new ReentrantLock();
    inTurn(() -> {
      synchronized (monitor) {
        account.deposit();
      }
    }, () -> {
      lock.lock();
      for (int count = 0; count < 100; count++) {
        account.deposit();
      }
      lock.unlock();
    });
  }

  /** The write is ordered after the later read, but not after the earlier one. */
  void forgottenReader() throws InterruptedException {
    Thread forgotten = Threads.start(() -> Integer.signum(readByMany));
    Thread.sleep(2);
    Threads.start(() -> Integer.signum(readByMany)).join();
    readByMany = 1;
    forgotten.join();
  }

  public static void main(String[] arguments) throws Exception {
    differentLocks();
    inTurn(() -> isDone = true, () -> Boolean.hashCode(isDone));

    long[] wide = new long[4];
    inTurn(() -> wide[2]++, () -> wide[2]++);
    byte[] narrow = new byte[4];
    inTurn(() -> narrow[0] = narrow[1] = 1, () -> narrow[1] = narrow[2] = 2);
    int[] copied = new int[4];
    inTurn(() -> copied[0] = 1, () -> System.arraycopy(copied, 0, new int[4], 0, 4));

    Unordered shared = new Unordered();
    VarHandle handle = MethodHandles.lookup().findVarHandle(Unordered.class, "viaHandle", int.class);
    inTurn(() -> handle.set(shared, 1), () -> shared.viaHandle++);
    inTurn(() -> shared.acrossCollections = 1, () -> {
      System.gc();
      shared.acrossCollections = 2;
    });
    shared.forgottenReader();

    List<String> list = new ArrayList<>();
    inTurn(() -> list.add("a"), () -> list.add("b"));
    Map<String, String> map = new HashMap<>();
    inTurn(() -> map.put("a", "a"), () -> map.put("b", "b"));
    SimpleDateFormat format = new SimpleDateFormat("yyyy");
    format.format(new Date(0));
    inTurn(() -> format.format(new Date(1)), () -> format.format(new Date(2)));
  }
}
