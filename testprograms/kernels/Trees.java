package kernels;

import support.Arguments;

/** Allocation: short-lived trees and small value objects, beside a tree that stays alive. */
// run: -- 2
// tags: sanitize
public class Trees {
  static class Node {
    final Node left;
    final Node right;

    Node(Node left, Node right) {
      this.left = left;
      this.right = right;
    }

    int size() {
      return left == null ? 1 : 1 + left.size() + right.size();
    }
  }

  record Point(int x, int y) {
    Point plus(Point other) {
      return new Point(x + other.x, y + other.y);
    }
  }

  static Node build(int depth) {
    return depth == 0 ? new Node(null, null) : new Node(build(depth - 1), build(depth - 1));
  }

  public static void main(String[] arguments) {
    Node longLived = build(16);
    Point position = new Point(0, 0);
    long nodes = 0;
    for (int round = Arguments.integer(arguments, 0, 100); round > 0; round--) {
      for (int depth = 4; depth <= 12; depth += 4) {
        for (int count = 1 << (12 - depth); count > 0; count--) {
          nodes += build(depth).size();
        }
      }
      for (int step = 0; step < 5000; step++) {
        position = position.plus(new Point(step & 3, round & 1));
      }
    }
    System.out.println(nodes + longLived.size() + " " + position.x() + " " + position.y());
  }
}

// expect: 179677 15000 5000
