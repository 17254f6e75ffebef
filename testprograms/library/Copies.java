package library;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.lang.ref.WeakReference;

/** System.arraycopy and Object.clone, with their messages. */
// run:
// tags: sanitize gc
public class Copies {
  static class Plain {
    Object copy() throws CloneNotSupportedException {
      return clone();
    }
  }

  static class Copyable extends Plain implements Cloneable {
    long number = 3;
    Object link = "linked";
  }

  static class Weak extends WeakReference<Object> implements Cloneable {
    Weak() {
      super(null);
    }

    Object copy() throws CloneNotSupportedException {
      return clone();
    }
  }

  static void copy(String label, Object from, int fromIndex, Object to, int toIndex, int count) {
    attempt(label, () -> System.arraycopy(from, fromIndex, to, toIndex, count));
  }

  public static void main(String[] arguments) throws Exception {
    long[] numbers = {1, 2, 3, 4};
    copy("overlapping", numbers, 0, numbers, 1, 3);
    copy("nothing at the end", numbers, 4, numbers, 4, 0);
    copy("null", null, 0, numbers, 0, 0);
    copy("from text", "text", 0, numbers, 0, 0);
    copy("to text", numbers, 0, "text", 0, 0);
    copy("other primitives", numbers, 0, new int[4], 0, 1);
    copy("to objects", numbers, 0, new Long[4], 0, 1);
    copy("from objects", new Long[4], 0, numbers, 0, 1);
    copy("negative source", numbers, -1, numbers, 0, 1);
    copy("negative destination", new String[1], 0, new Object[2], -1, 1);
    copy("negative length", numbers, 0, numbers, 0, -1);
    copy("past the source", numbers, Integer.MAX_VALUE, numbers, 0, 2);
    copy("past the destination", new int[3][], 0, new int[2][], 0, 3);
    String[] texts = new String[3];
    copy("partly", new Object[] {"a", 1, "c"}, 0, texts, 0, 3);
    copy("unrelated", new Integer[] {1}, 0, texts, 0, 1);
    copy("unrelated arrays", new int[][] {{1}}, 0, new long[1][], 0, 1);
    print("results", numbers, texts);

    Copyable original = new Copyable();
    int hash = original.hashCode();
    synchronized (original) {
      Copyable copy = (Copyable) original.copy();
      print("clone", copy.number, copy.link, copy.hashCode() == hash, Thread.holdsLock(copy));
    }
    show("not cloneable", () -> new Plain().copy());
    show("a reference", () -> new Weak().copy());
  }
}

// expect: overlapping: ok
// expect: nothing at the end: ok
// expect: null: NullPointerException
// expect: from text: ArrayStoreException: arraycopy: source type java.lang.String is not an array
// expect: to text: ArrayStoreException: arraycopy: destination type java.lang.String is not an array
// expect: other primitives: ArrayStoreException: arraycopy: type mismatch: can not copy long[] into int[]
// expect: to objects: ArrayStoreException: arraycopy: type mismatch: can not copy long[] into object array[]
// expect: from objects: ArrayStoreException: arraycopy: type mismatch: can not copy object array[] into long[]
// expect: negative source: ArrayIndexOutOfBoundsException: arraycopy: source index -1 out of bounds for long[4]
// expect: negative destination: ArrayIndexOutOfBoundsException: arraycopy: destination index -1 out of bounds for object array[2]
// expect: negative length: ArrayIndexOutOfBoundsException: arraycopy: length -1 is negative
// expect: past the source: ArrayIndexOutOfBoundsException: arraycopy: last source index 2147483649 out of bounds for long[4]
// expect: past the destination: ArrayIndexOutOfBoundsException: arraycopy: last destination index 3 out of bounds for object array[2]
// expect: partly: ArrayStoreException: arraycopy: element type mismatch: can not cast one of the elements of java.lang.Object[] to the type of the destination array, java.lang.String
// expect: unrelated: ArrayStoreException: arraycopy: type mismatch: can not copy java.lang.Integer[] into java.lang.String[]
// expect: unrelated arrays: ArrayStoreException: arraycopy: type mismatch: can not copy [I[] into [J[]
// expect: results: [1, 1, 2, 3] [a, null, null]
// expect: clone: 3 linked false false
// expect: not cloneable: CloneNotSupportedException: library.Copies$Plain
// expect: a reference: CloneNotSupportedException
