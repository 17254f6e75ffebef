package races;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import support.Threads;

/** Hands plain data from thread to thread in every proper way, and shares what the JDK lets threads share. */
// run: --races
// run: --races --explore=8
// no-stderr: data race|warning
// tags: nib-only
public class Ordered {
  static final class Box implements Comparable<Box> {
    int value;

    Box touch() {
      value++;
      return this;
    }

    @Override
    public int compareTo(Box other) {
      return Integer.compare(value, other.value);
    }
  }

  static final class Lazy {
    static final Box BOX = new Box().touch();
  }

  private volatile int flag;
  private int handled;

  static void both(Threads.Task first, Threads.Task second) throws InterruptedException {
    Threads.runAll(2, number -> (number == 0 ? first : second).run());
  }

  /** The receiver polls until it gets the box. */
  static void pass(Consumer<Box> send, Supplier<Box> receive) throws InterruptedException {
    both(() -> send.accept(new Box().touch()), () -> {
      Box box;
      while ((box = receive.get()) == null) {
        Thread.yield();
      }
      box.touch();
    });
  }

  static void signal(Runnable send, Threads.Task await) throws InterruptedException {
    Box box = new Box();
    both(() -> {
      box.touch();
      send.run();
    }, () -> {
      await.run();
      box.touch();
    });
  }

  static void until(Supplier<Boolean> condition) {
    while (!condition.get()) {
      Thread.onSpinWait();
    }
  }

  void language() throws Exception {
    signal(() -> flag = 1, () -> until(() -> flag == 1));
    AtomicIntegerFieldUpdater<Ordered> updater = AtomicIntegerFieldUpdater.newUpdater(Ordered.class, "flag");
    signal(() -> updater.lazySet(this, 2), () -> until(() -> flag == 2));
    VarHandle handle = MethodHandles.lookup().findVarHandle(Ordered.class, "handled", int.class);
    signal(() -> handle.setRelease(this, 1), () -> until(() -> (int) handle.getAcquire(this) == 1));
    VarHandle view = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    for (ByteBuffer bytes : List.of(ByteBuffer.allocate(8), ByteBuffer.allocateDirect(8))) {
      signal(() -> view.setVolatile(bytes, 0, 1), () -> until(() -> (int) view.getVolatile(bytes, 0) == 1));
    }
    both(() -> Integer.signum(Lazy.BOX.value), () -> Integer.signum(Lazy.BOX.value));

    Box box = new Box();
    Thread ended = Threads.start(box::touch);
    until(() -> !ended.isAlive());
    Thread sleeper = Threads.start(() -> {
      try {
        Thread.sleep(Long.MAX_VALUE);
      } catch (InterruptedException expected) {
        box.touch();
      }
    });
    box.touch();
    sleeper.interrupt();
    until(() -> sleeper.getState() == Thread.State.TERMINATED);
    box.touch();
  }

  static void containers() throws InterruptedException {
    for (Queue<Box> queue : List.<Queue<Box>>of(new ConcurrentLinkedQueue<>(), new ConcurrentLinkedDeque<>(),
        new ArrayBlockingQueue<>(1), new LinkedBlockingQueue<>(), new LinkedTransferQueue<>(),
        new PriorityBlockingQueue<>())) {
      pass(queue::add, queue::poll);
    }
    for (Map<Integer, Box> map : List.<Map<Integer, Box>>of(new ConcurrentHashMap<>(), new ConcurrentSkipListMap<>())) {
      pass(box -> map.put(1, box), () -> map.get(1));
    }
    List<Box> list = new CopyOnWriteArrayList<>();
    pass(list::add, () -> list.isEmpty() ? null : list.get(0));
    AtomicReference<Box> reference = new AtomicReference<>();
    pass(box -> reference.compareAndSet(null, box), reference::get);
    AtomicReferenceArray<Box> array = new AtomicReferenceArray<>(2);
    pass(box -> array.set(1, box), () -> array.get(1));
    SynchronousQueue<Box> direct = new SynchronousQueue<>();
    both(() -> direct.put(new Box().touch()), () -> direct.take().touch());
    Exchanger<Box> exchanger = new Exchanger<>();
    Threads.runAll(2, number -> exchanger.exchange(new Box().touch()).touch());
    ClassValue<Box> perClass = new ClassValue<>() {
      @Override
      protected Box computeValue(Class<?> type) {
        return new Box().touch();
      }
    };
    Threads.runAll(3, number -> Integer.signum(perClass.get(String.class).value));
  }

  static void synchronizers() throws InterruptedException {
    CountDownLatch latch = new CountDownLatch(1);
    signal(latch::countDown, latch::await);
    Semaphore semaphore = new Semaphore(0);
    signal(semaphore::release, semaphore::acquire);
    Phaser phaser = new Phaser(2);
    signal(phaser::arrive, phaser::arriveAndAwaitAdvance);
    Box box = new Box();
    CyclicBarrier barrier = new CyclicBarrier(2, box::touch);
    Threads.runAll(2, number -> Integer.signum(box.value + barrier.await() + box.value));

    StampedLock stamped = new StampedLock();
    for (Lock lock : List.of(new ReentrantLock(), new ReentrantReadWriteLock().writeLock(), stamped.asWriteLock())) {
      Threads.runAll(2, number -> {
        lock.lock();
        box.touch();
        lock.unlock();
      });
    }
    both(() -> {
      long stamp = stamped.tryOptimisticRead();
      Integer.signum(box.value);
      stamped.validate(stamp);
    }, () -> {
      long stamp = stamped.writeLock();
      box.touch();
      stamped.unlockWrite(stamp);
    });
  }

  static void executors() throws Exception {
    for (ExecutorService pool : List.of(Executors.newFixedThreadPool(2), Executors.newScheduledThreadPool(2),
        new ForkJoinPool(2))) {
      List<Future<Box>> futures = new ArrayList<>();
      for (int count = 0; count < 4; count++) {
        futures.add(pool.submit(new Box().touch()::touch));
      }
      for (Future<Box> future : futures) {
        future.get().touch();
      }
      CompletableFuture.supplyAsync(new Box().touch()::touch, pool).thenApplyAsync(Box::touch, pool).join().touch();
      CompletableFuture<Void> consumed;
      try (SubmissionPublisher<Box> publisher = new SubmissionPublisher<>(pool, 64)) {
        consumed = publisher.consume(Box::touch);
        IntStream.range(0, 40).forEach(count -> publisher.submit(new Box().touch()));
      }
      consumed.join();
      Box last = new Box();
      pool.execute(last::touch);
      pool.shutdown();
      pool.awaitTermination(1, TimeUnit.MINUTES);
      last.touch();
    }
    int[] squares = new int[20];
    IntStream.range(0, squares.length).parallel().forEach(index -> squares[index] = index * index);
    Arrays.stream(squares).parallel().mapToObj(square -> new Box().touch()).toList().forEach(Box::touch);
  }

  static void benignCaches() throws InterruptedException {
    String text = new String(new char[] {'a', 'b'});
    BigDecimal number = new BigDecimal("1.5");
    Pattern pattern = Pattern.compile("a+b");
    List<Map<String, Integer>> readOnly = List.of(new HashMap<>(Map.of("a", 1)), new TreeMap<>(Map.of("a", 1)));
    Threads.runAll(2, self -> {
      StringBuilder own = new StringBuilder().append(text.hashCode()).append(number).append(pattern.matcher(text).find());
      for (Map<String, Integer> map : readOnly) {
        own.append(map.keySet()).append(map.values()).append(map.entrySet()).append(map.get("a"));
      }
      own.append(Box.class.getSimpleName());
    });
  }

  public static void main(String[] arguments) throws Exception {
    new Ordered().language();
    containers();
    synchronizers();
    executors();
    benignCaches();
    Box box = new Box();
    Runtime.getRuntime().addShutdownHook(new Thread(box::touch));
    Threads.start(box::touch);
  }
}
