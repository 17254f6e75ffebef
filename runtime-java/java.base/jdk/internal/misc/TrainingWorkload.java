package jdk.internal.misc;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What most programs do in their first milliseconds.
 *
 * <p>Every class that this initializes stays initialized. So it must leave nothing that a program could notice: no
 * counter advanced, no time zone or environment read, no class whose settings programs commonly make in main.
 */
final class TrainingWorkload {
  private static final List<String> WORDS = List.of("the", "quick", "brown", "fox", "jumps", "over", "the", "dog");

  private TrainingWorkload() {}

  static void run(File folder) throws Throwable {
    File file = new File(folder, "output.txt");
    for (String encoding : new String[] {"US-ASCII", "UTF-8"}) {
      try (PrintStream out = new PrintStream(new BufferedOutputStream(new FileOutputStream(file), 128), true, encoding)) {
        text(out);
        formatting(out);
        collections(out);
        streams(out);
        exceptions(out);
        threads(out);
        methodHandles(out);
      }
      files(file);
    }
  }

  private static void text(PrintStream out) {
    String line = String.join(" ", WORDS);
    out.println(line.toUpperCase().toLowerCase().trim().replace("fox", "cat").substring(1).repeat(2));
    out.print(Arrays.toString(line.split(" ")));
    out.print(line.split("\\s+").length);
    out.println(line.replaceAll("[aeiou]+", "_").matches("(\\w+ ?)*"));
    out.println(new StringBuilder(line).reverse().append(1).append(2L).append(0.5).append(0.25f).append('c'));
    out.println(Integer.parseInt("12") + Long.parseLong("34") + Double.parseDouble("5.6"));
    out.println(new String(line.getBytes()).contains(Integer.toHexString(255)));
    out.println(BigInteger.TEN.pow(30).add(BigInteger.ONE));
    out.println(new Random(1).nextInt(10));
    out.println();
  }

  private static void formatting(PrintStream out) {
    // The locales that LANG=C and LANG=C.UTF-8 give.
    for (Locale locale : new Locale[] {Locale.US, Locale.ENGLISH, Locale.ROOT}) {
      out.println(String.format(locale, "%s %d %5d %,d %x %c %b %%", "text", 1, 2L, 3000, 4, 'c', true));
      out.printf(locale, "%-8s %f %.1f %8.3f%n", "text", 0.5, 100.0 / 3, 2.5f);
    }
    out.printf("%s%n", String.format("%02d", 1));
  }

  private static void collections(PrintStream out) {
    List<Collection<String>> collections =
        List.of(new ArrayList<>(), new LinkedList<>(), new ArrayDeque<>(), new PriorityQueue<>(), new HashSet<>(),
                new TreeSet<>(), new ConcurrentLinkedQueue<>(), new CopyOnWriteArrayList<>());
    for (Collection<String> collection : collections) {
      WORDS.forEach(collection::add);
      collection.remove("fox");
      out.println(collection);
    }
    List<Map<String, Integer>> maps =
        List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>(), new ConcurrentHashMap<>());
    for (Map<String, Integer> map : maps) {
      for (String word : WORDS) {
        map.merge(word, map.getOrDefault(word, 1), Integer::sum);
      }
      map.computeIfAbsent("cat", String::length);
      map.remove("dog");
      out.println(map);
    }
    List<String> sorted = new ArrayList<>(WORDS);
    Collections.sort(sorted);
    sorted.sort(Comparator.comparing(String::length).thenComparing(Comparator.reverseOrder()));
    int[] numbers = {3, 1, 2};
    Arrays.sort(numbers);
    out.println(Arrays.asList(Arrays.toString(numbers), Set.of(1, 2, 3), Map.of(1, 2, 3, 4)));
    out.println(new EnumMap<>(Map.of(TimeUnit.valueOf("DAYS"), 1)));
  }

  private static void streams(PrintStream out) {
    out.println(WORDS.stream().filter(word -> word.length() > 3).map(String::trim).collect(Collectors.toList()));
    out.println(WORDS.stream().distinct().sorted().collect(Collectors.joining(", ")));
    out.println(WORDS.stream().collect(Collectors.groupingBy(String::length, Collectors.counting())));
    out.println(WORDS.stream().mapToInt(String::length).sum());
    out.println(IntStream.range(0, 4).map(number -> number * 2).boxed().toList());
    WORDS.stream().findFirst().ifPresent(out::println);
  }

  private static void exceptions(PrintStream out) {
    try {
      WORDS.get(-1);
    } catch (IndexOutOfBoundsException failure) {
      new IllegalStateException("wrapped", failure).printStackTrace(out);
      failure.printStackTrace(new PrintWriter(new StringWriter()));
    }
  }

  private static void threads(PrintStream out) throws Exception {
    BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(1);
    CountDownLatch done = new CountDownLatch(1);
    Semaphore permit = new Semaphore(1);
    // The default factory would use up the name "pool-1", and waiting on a Condition without a time-out would
    // initialize the common ForkJoinPool.
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(2, 2, 1, TimeUnit.DAYS, new LinkedBlockingQueue<>(), (ThreadFactory) Thread::new);
    pool.allowCoreThreadTimeOut(true);
    Future<Integer> taken = pool.submit(() -> queue.poll(1, TimeUnit.DAYS) + queue.poll(1, TimeUnit.DAYS));
    pool.execute(done::countDown);
    permit.acquire();
    queue.put(new AtomicInteger().incrementAndGet());
    queue.offer((int) new AtomicLong().addAndGet(2), 1, TimeUnit.DAYS);
    permit.release();
    done.await();
    out.println(taken.get());
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.DAYS);
    out.println(new AtomicBoolean().compareAndSet(false, true) && new AtomicReference<>().compareAndSet(null, out));
    out.println(ThreadLocal.withInitial(Thread::currentThread).get());
    Thread.sleep(1);
  }

  private static void methodHandles(PrintStream out) throws Throwable {
    MethodHandle length = MethodHandles.lookup().findVirtual(String.class, "length", MethodType.methodType(int.class));
    out.println((int) length.invokeExact("text"));
    out.println(length.bindTo("text").invoke());
  }

  private static void files(File file) throws IOException {
    try (BufferedReader in = new BufferedReader(new InputStreamReader(new FileInputStream(file)))) {
      in.readLine();
    }
    Files.exists(Path.of(file.getPath()));
  }
}
