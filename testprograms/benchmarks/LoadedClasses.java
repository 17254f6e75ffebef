package benchmarks;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import support.Arguments;

/** Defines, initializes and calls many classes: renamed copies of one template. */
// run: -- 100
// tags: sanitize
public class LoadedClasses extends ClassLoader {
  private static final String TEMPLATE = "Copy0000000";

  public static class Copy0000000 implements IntUnaryOperator {
    private static final int[] STEPS = {1, 2, 3};

    @Override
    public int applyAsInt(int value) {
      return value + STEPS[value % STEPS.length];
    }
  }

  /** The new name is as long as the old one, so the constant pool keeps its layout. */
  Class<?> defineCopy(String template, int number) {
    String name = "Copy" + (1_000_000 + number);
    byte[] bytes = template.replace(TEMPLATE, name).getBytes(StandardCharsets.ISO_8859_1);
    return defineClass(null, bytes, 0, bytes.length);
  }

  public static void main(String[] arguments) throws Exception {
    String template;
    try (InputStream in = LoadedClasses.class.getResourceAsStream("LoadedClasses$" + TEMPLATE + ".class")) {
      template = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    }
    LoadedClasses loader = new LoadedClasses();
    List<IntUnaryOperator> instances = new ArrayList<>();
    for (int number = Arguments.integer(arguments, 0, 5000); number > 0; number--) {
      instances.add((IntUnaryOperator) loader.defineCopy(template, number).getConstructor().newInstance());
    }
    int value = 0;
    for (IntUnaryOperator instance : instances) {
      value = instance.applyAsInt(value);
    }
    System.out.println(instances.size() + " " + value);
  }
}

// expect: 100 150
