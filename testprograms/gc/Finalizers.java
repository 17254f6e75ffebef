package gc;

import static support.Report.print;

import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicInteger;

/** Finalizers run once and may revive their object; cleaners run once the object is gone (JLS 12.6). */
// run:
// tags: gc sanitize
@SuppressWarnings("deprecation")
public class Finalizers {
  static final AtomicInteger FINALIZED = new AtomicInteger();
  static volatile Phoenix revived;

  static class Counted implements Cloneable {
    Counted(boolean failing) {
      if (failing) {
        throw new IllegalStateException();
      }
    }

    Object copy() throws CloneNotSupportedException {
      return clone();
    }

    @Override
    protected void finalize() {
      FINALIZED.incrementAndGet();
      throw new IllegalStateException("ignored");
    }
  }

  static class Inheriting extends Counted {
    Inheriting() {
      super(false);
    }
  }

  static class Phoenix {
    final String[] feathers = {"intact"};

    @Override
    protected void finalize() {
      FINALIZED.incrementAndGet();
      revived = this;
    }
  }

  static void expect(String label, int count) throws InterruptedException {
    Garbage.collectUntil(() -> FINALIZED.get() >= count);
    print(label, FINALIZED.getAndSet(0));
  }

  static void resurrection() throws InterruptedException {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Phoenix phoenix = new Phoenix();
    WeakReference<Object> weak = new WeakReference<>(phoenix);
    PhantomReference<Object> phantom = new PhantomReference<>(phoenix, queue);
    phoenix = null;
    Garbage.collectUntil(() -> revived != null);
    print("revived", revived.feathers, weak.get(), queue.poll());
    revived = null;
    print("dead at last", Garbage.collectUntil(() -> queue.poll() == phantom), FINALIZED.getAndSet(0));
  }

  static void cleaners() throws InterruptedException {
    Cleaner cleaner = Cleaner.create();
    AtomicInteger cleaned = new AtomicInteger();
    Runnable action = new Runnable() {
      @Override
      public void run() {
        cleaned.incrementAndGet();
      }
    };
    cleaner.register(new Object(), action).clean();
    cleaner.register(Finalizers.class, action);
    for (int i = 0; i < 10; i++) {
      cleaner.register(new Object(), action);
    }
    Garbage.collectUntil(() -> cleaned.get() >= 11);
    print("cleaned", cleaned.get());
  }

  public static void main(String[] arguments) throws Exception {
    for (int i = 0; i < 1500; i++) {
      new Inheriting();
    }
    expect("inherited finalizers", 1500);
    new Counted(false).copy();
    expect("an object and its clone", 2);
    try {
      new Counted(true);
    } catch (IllegalStateException expected) {
      expect("after a constructor that threw", 1);
    }
    resurrection();
    cleaners();
  }
}

// expect: inherited finalizers: 1500
// expect: an object and its clone: 2
// expect: after a constructor that threw: 1
// expect: revived: [intact] null null
// expect: dead at last: true 1
// expect: cleaned: 11
