package launching;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Shows what a program was started with, for the scripts in tests/launcher. The first argument says what to show. */
public class Probe {
  public static void main(String[] arguments) throws Exception {
    String[] rest = Arrays.copyOfRange(arguments, 1, arguments.length);
    switch (arguments[0]) {
      case "arguments" -> Arrays.stream(rest).forEach(Probe::printExactly);
      case "properties" -> Arrays.stream(rest).map(System::getProperty).forEach(Probe::printExactly);
      case "surroundings" -> surroundings();
      case "first-names" -> firstNames();
      case "chance" -> chance();
      case "assertions" -> assertions();
      case "memory" -> memory();
      case "modules" -> modules();
      case "resources" -> resources(rest);
      case "flood" -> flood();
      case "load" -> System.load(rest[0]);
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static void printExactly(String text) {
    System.out.println(text + " " + String.valueOf(text).chars().filter(unit -> unit > 126).boxed().toList());
  }

  private static void surroundings() throws IOException {
    for (String name : new String[] {"user.dir", "user.home", "user.name", "user.language", "user.country", "os.version",
                                     "java.io.tmpdir", "java.class.path", "sun.java.command", "file.encoding",
                                     "sun.jnu.encoding", "native.encoding", "jdk.module.main"}) {
      printExactly(name + "=" + System.getProperty(name));
    }
    System.out.println(new File("x").getAbsolutePath() + " " + Path.of("x").toAbsolutePath());
    System.out.println(Charset.defaultCharset() + " \u00e9\u20ac " + "\u00e9".getBytes().length);
    System.out.println(Locale.getDefault() + String.format(" %,.2f", 1234.5) + " title".toUpperCase());
    System.out.println(TimeZone.getDefault().getID() + " " + System.getenv("PROBE"));
    System.out.println(Integer.valueOf(1000) == Integer.valueOf(1000));
    File temporary = File.createTempFile("probe", null);
    System.out.println(temporary.getParent() + " " + temporary.delete());
  }

  private static void firstNames() {
    Thread current = Thread.currentThread();
    System.out.println(current + " " + current.getId() + " " + current.getThreadGroup().activeCount());
    System.out.println(new Thread().getName() + " " + Executors.defaultThreadFactory().newThread(null).getName());
    System.out.println(current.getContextClassLoader() == Probe.class.getClassLoader());
    System.out.println(Arrays.toString(Probe.class.getClassLoader().getDefinedPackages()));
    System.out.println(System.getProperties().getClass() + " " + System.getProperty("user.timezone"));
  }

  private static void chance() {
    System.out.println(new Random().nextLong());
    System.out.println(Math.random());
    System.out.println(ThreadLocalRandom.current().nextLong());
    Set<Object> numbers = Set.of(IntStream.range(0, 20_000).boxed().toArray());
    System.out.println(numbers.stream().limit(2).toList());
  }

  private static void assertions() {
    System.out.println(Probe.class.desiredAssertionStatus() + " " + String.class.desiredAssertionStatus());
  }

  /** The limit of direct buffers follows that of the heap. */
  private static void memory() {
    System.out.println(Math.round(Runtime.getRuntime().maxMemory() / (32.0 * (1 << 20))) * 32 + " MiB");
    try {
      System.out.println(ByteBuffer.allocateDirect(48 << 20).capacity());
    } catch (OutOfMemoryError refusal) {
      System.out.println("no direct buffer");
    }
  }

  private static void modules() {
    Module own = Probe.class.getModule();
    Module base = String.class.getModule();
    System.out.println(own.getName() + " " + base.isOpen("java.lang", own) + " " + base.isExported("sun.nio.ch", own));
    System.out.println(new TreeSet<>(ModuleLayer.boot().modules().stream().map(Module::getName).toList()));
    System.out.println(System.getProperties().keySet().stream().filter(name -> ((String) name).contains(".add")).count());
  }

  private static void resources(String[] names) throws IOException {
    for (String name : names) {
      try (InputStream in = ClassLoader.getSystemResourceAsStream(name)) {
        System.out.println(in == null ? "missing" : new String(in.readAllBytes()).strip());
      }
    }
  }

  private static void flood() {
    try (OutputStream out = new FileOutputStream(FileDescriptor.out)) {
      for (int count = 0; count < 1000; ++count) {
        out.write(new byte[4096]);
      }
    } catch (IOException failure) {
      System.err.println(failure);
    }
  }
}
