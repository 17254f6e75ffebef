package gc;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReferenceArray;
import support.Arguments;

/** Rewires a graph at random, storing young objects into old ones in every way there is, and then digests it. */
// run[long]: -Xmx48m -- 150000
// run[short]: -- 400
// tags: sanitize
// tags[short]: gc
public class ObjectGraph {
  private static final int SLOTS = 5000;

  static Node latest;

  static class Node {
    final int identity;
    final int[] padding;
    Node left;
    Node right;

    Node(int identity, int size) {
      this.identity = identity;
      padding = new int[size];
      padding[size - 1] = identity;
    }

    /** Forgets what it pointed to, so that the graph does not grow without bound. */
    Node detached() {
      left = null;
      right = null;
      return this;
    }
  }

  static long digest(Node node, int depth) {
    if (node == null || depth == 0) {
      return 1;
    }
    if (node.padding[node.padding.length - 1] != node.identity) {
      throw new AssertionError("node " + node.identity + " is damaged");
    }
    return node.identity + 31 * digest(node.left, depth - 1) + 37 * digest(node.right, depth - 1);
  }

  /** A collector that recursed would overflow its stack here. */
  static int longList(int length) {
    Object[] head = null;
    for (int i = 0; i < length; i++) {
      head = new Object[] {head};
    }
    System.gc();
    int count = 0;
    for (; head != null; head = (Object[]) head[0]) {
      count++;
    }
    return count;
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    int steps = Arguments.integer(arguments, 0, 1000);
    Random random = new Random(5);
    Field right = Node.class.getDeclaredField("right");
    Node[] table = new Node[SLOTS];
    AtomicReferenceArray<Node> atomic = new AtomicReferenceArray<>(SLOTS);
    latest = new Node(0, 1);
    Arrays.fill(table, latest);
    System.gc();
    for (int step = 1; step <= steps; step++) {
      Node node = new Node(step, step % 5000 == 0 ? 100_000 : 1 + random.nextInt(200));
      int slot = random.nextInt(SLOTS - 2);
      switch (random.nextInt(8)) {
        case 0 -> table[slot].left = node;
        case 1 -> right.set(table[slot], node);
        case 2 -> System.arraycopy(new Node[] {node, node}, 0, table, slot, 2);
        case 3 -> atomic.compareAndSet(slot, atomic.get(slot), node);
        case 4 -> {
          node.left = table[slot].detached();
          table[slot] = node;
        }
        case 5 -> latest = node;
        case 6 -> table = step % 100 == 0 ? table.clone() : table;
        default -> table[slot].right = latest;
      }
    }
    long digest = longList(steps * 2);
    for (int slot = 0; slot < SLOTS; slot++) {
      digest = digest * 3 + digest(table[slot], 4) + digest(atomic.get(slot), 1);
    }
    System.out.println(digest);
  }
}

// expect[long]: 1815773268728807039
// expect[short]: 1852694129134879517
