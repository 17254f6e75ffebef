package classfile;

import static classfile.RawClass.OBJECT;
import static support.Report.kind;
import static support.Report.print;

import jdk.internal.org.objectweb.asm.Opcodes;

/** The limit on the depth of a hierarchy, whichever end it is loaded from. */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: nib-only
public class DeepHierarchies implements Opcodes {
  private static final int LEVELS = 5_000;

  static RawLoader chain(boolean ofInterfaces) {
    RawLoader loader = new RawLoader();
    for (int level = 1; level <= LEVELS; level++) {
      RawClass raw = loader.declare(V17, "C" + level);
      if (ofInterfaces) {
        raw.flags(ACC_INTERFACE | ACC_ABSTRACT).implementing(level == 1 ? "java/lang/Cloneable" : "C" + (level - 1));
      } else {
        raw.extending(level == 1 ? OBJECT : "C" + (level - 1));
      }
    }
    return loader;
  }

  static void loadFromTheRoot(String label, RawLoader loader) throws ClassNotFoundException {
    int level = 1;
    try {
      for (; level <= LEVELS; level++) {
        loader.initialize("C" + level);
      }
    } catch (LinkageError limit) {
      print(label, limit);
    }
  }

  public static void main(String[] arguments) throws ClassNotFoundException {
    RawLoader classes = chain(false);
    kind("from the leaf", () -> classes.initialize("C" + LEVELS));
    loadFromTheRoot("classes", classes);
    loadFromTheRoot("interfaces", chain(true));
  }
}

// expect: from the leaf: StackOverflowError
// expect: classes: java.lang.LinkageError: class C4096 has 4096 superclasses or more, which is nib's limit
// expect: interfaces: java.lang.LinkageError: class C4097 has more than 4096 superinterfaces, which is nib's limit
