package gc;

import static support.Report.print;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** Soft, weak and phantom references are cleared and enqueued when they should be, and only then. */
// run:
// tags: gc sanitize
public class References {
  static Object strong;

  /** The collector must trace the fields of a subclass as strong references. */
  static class Tagged extends WeakReference<Object> {
    final int[] tag = {42};

    Tagged(Object referent, ReferenceQueue<Object> queue) {
      super(referent, queue);
    }
  }

  static void weak() throws InterruptedException {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    strong = new Object();
    Tagged weak = new Tagged(strong, queue);
    Garbage.churn(40);
    System.gc();
    print("follows a live object", weak.get() == strong, weak.refersTo(strong), queue.poll());
    strong = null;
    System.gc();
    print("cleared and enqueued", weak.get(), queue.remove(10_000) == weak, weak.tag, queue.poll());

    Tagged byHand = new Tagged(new Object(), queue);
    print("enqueued by hand, once", byHand.enqueue(), byHand.enqueue(), byHand.get(), queue.poll() == byHand);
  }

  static void chains() {
    Object target = new Object();
    WeakReference<Object> weak = new WeakReference<>(target);
    SoftReference<Object> soft = new SoftReference<>(new Object[] {target});
    WeakReference<Object> inner = new WeakReference<>(new Object());
    WeakReference<Object> outer = new WeakReference<>(inner);
    target = null;
    System.gc();
    print("softly reachable", soft.get() != null, weak.get() != null);
    print("a reference to a reference", outer.get() == inner, inner.get());
    soft.clear();
    System.gc();
    print("no longer", weak.get());
  }

  static void phantom() throws InterruptedException {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    strong = new int[1 << 20];
    PhantomReference<Object> phantom = new PhantomReference<>(strong, queue);
    System.gc();
    print("phantom of a live array", phantom.get(), phantom.refersTo(strong), queue.poll());
    strong = null;
    System.gc();
    print("phantom of a dead array", queue.remove(10_000) == phantom, phantom.refersTo(null));
  }

  static void weakMap() throws InterruptedException {
    Map<Object, Integer> map = new WeakHashMap<>();
    List<Object> kept = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      Object key = new Object();
      map.put(key, i);
      if (i % 10 == 0) {
        kept.add(key);
      }
      key = null;
    }
    print("weak map", Garbage.collectUntil(() -> map.size() == kept.size()), map.get(kept.get(3)));
    Reference.reachabilityFence(kept);
  }

  /** No later instruction reads the local, so only the fence keeps its object alive. */
  static boolean fenced(boolean collect) {
    Object object = new Object();
    WeakReference<Object> weak = new WeakReference<>(object);
    if (collect) {
      System.gc();
    }
    boolean alive = weak.get() != null;
    Reference.reachabilityFence(object);
    return alive;
  }

  public static void main(String[] arguments) throws InterruptedException {
    weak();
    chains();
    phantom();
    weakMap();
    for (int i = 0; i < 2000; i++) {
      fenced(false);
    }
    print("a fence in hot code", fenced(true));
  }
}

// expect: follows a live object: true true null
// expect: cleared and enqueued: null true [42] null
// expect: enqueued by hand, once: true false null true
// expect: softly reachable: true true
// expect: a reference to a reference: true null
// expect: no longer: null
// expect: phantom of a live array: null true null
// expect: phantom of a dead array: true true
// expect: weak map: true 30
// expect: a fence in hot code: true
