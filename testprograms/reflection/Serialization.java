package reflection;

import static support.Report.print;
import static support.Report.show;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/** Streams have the same bytes as on HotSpot, computed version numbers included, and can be read back. */
// run:
// tags: sanitize
@SuppressWarnings("serial")
public class Serialization {
  static class Unserializable {
    int constructed = 1;
  }

  static class Node extends Unserializable implements Serializable {
    static final Object INITIALIZED = new Object();
    final double[] weights = {0.5, Double.NaN};
    transient String cache = "cached";
    float ratio = 0.25f;
    Node next = this;

    @Override
    public String toString() {
      return constructed + " " + Arrays.toString(weights) + " " + cache + " " + ratio + " " + (next == this);
    }
  }

  static class WithoutInitializer extends Node {}

  static class Announced implements Serializable {
    static {
      System.out.println("initialized to compute its version");
    }
  }

  record Reading(String place, long value, Thread.State state) implements Serializable {}

  static byte[] write(Object object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
      stream.writeObject(object);
    }
    return bytes.toByteArray();
  }

  static Object read(byte[] bytes) throws Exception {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  public static void main(String[] arguments) throws Exception {
    Node node = new Node();
    node.constructed = 2;
    for (Object object : List.of(node, new WithoutInitializer(), new Reading("here", -1, Thread.State.NEW),
        new TreeMap<>(Map.of("a", new BigDecimal("1.50"), "b", LocalDate.of(2000, 2, 29))), new long[][] {{1}, null},
        int.class)) {
      byte[] bytes = write(object);
      print(object.getClass().getSimpleName(), ObjectStreamClass.lookupAny(object.getClass()).getSerialVersionUID(),
          Arrays.hashCode(bytes), read(bytes));
    }
    int step = 3;
    IntUnaryOperator lambda = (IntUnaryOperator & Serializable) value -> value + step;
    print("lambda", ((IntUnaryOperator) read(write(lambda))).applyAsInt(4));
    Throwable copy = (Throwable) read(write(new IllegalStateException("kept")));
    print("exception", copy, copy.getStackTrace()[0].getMethodName());
    show("unserializable", () -> write(List.of(new Unserializable())));
    print("Announced", ObjectStreamClass.lookup(Announced.class).getSerialVersionUID());
  }
}

// expect: Node: -6124803577475819173 274530736 1 [0.5, NaN] null 0.25 true
// expect: WithoutInitializer: 7559063982801152038 1928877966 1 [0.5, NaN] null 0.25 true
// expect: Reading: 0 -1741371193 Reading[place=here, value=-1, state=NEW]
// expect: TreeMap: 919286545866124006 879139072 {a=1.50, b=2000-02-29}
// expect: long[][]: -110627953887027267 -1521417038 [[1], null]
// expect: Class: 3206093459760846163 1460460719 int
// expect: lambda: 7
// expect: exception: java.lang.IllegalStateException: kept main
// expect: unserializable: NotSerializableException: reflection.Serialization$Unserializable
// expect: initialized to compute its version
// expect: Announced: 8058970045818216669
