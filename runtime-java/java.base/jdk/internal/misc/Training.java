package jdk.internal.misc;

import java.io.File;
import java.lang.ref.Cleaner;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Field;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import jdk.internal.ref.CleanerFactory;
import jdk.internal.ref.CleanerImpl;

/** The Java side of making a start-up image. vm/jdk/training.cpp calls these methods. */
final class Training {
  private Training() {}

  /** Notes each name that is asked for: the image does not suit a run that gives one of them a value. */
  @SuppressWarnings("serial")
  private static final class RecordingProperties extends Properties {
    final Set<String> namesRead = new TreeSet<>();

    @Override
    public String getProperty(String name) {
      namesRead.add(name);
      return super.getProperty(name);
    }
  }

  static void recordProperties() {
    Properties recording = new RecordingProperties();
    recording.putAll(System.getProperties());
    System.setProperties(recording);
  }

  static String propertiesRead() {
    return String.join("\n", ((RecordingProperties) System.getProperties()).namesRead);
  }

  /** Runs the workloads in a thread of their own, so that what they keep in thread-locals ends with it. */
  static void run(String scratchFolder) throws Throwable {
    File folder = new File(scratchFolder);
    Throwable[] failure = {null};
    Thread thread = new Thread(() -> {
      try {
        TrainingLaunch.run(folder);
        TrainingWorkload.run(folder);
      } catch (Throwable thrown) {
        failure[0] = thrown;
      }
    });
    thread.start();
    thread.join();
    for (File file : folder.listFiles()) {
      file.delete();
    }
    folder.delete();
    if (failure[0] != null) {
      throw failure[0];
    }
  }

  /** Does what the Common-Cleaner thread would. */
  static void runCleaners() throws ReflectiveOperationException {
    Object cleaner = field(Cleaner.class, "impl").get(CleanerFactory.cleaner());
    ReferenceQueue<?> queue = (ReferenceQueue<?>) field(CleanerImpl.class, "queue").get(cleaner);
    while (queue.poll() instanceof Cleaner.Cleanable cleanable) {
      cleanable.clean();
    }
  }

  static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
