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

  static RawLoader chainOfClasses() {
    RawLoader loader = new RawLoader();
    for (int level = 1; level <= LEVELS; level++) {
      loader.declare(V17, "C" + level).extending(level == 1 ? OBJECT : "C" + (level - 1));
    }
    return loader;
  }

  /** Each level adds a hundred interfaces to those of the level before. */
  static RawLoader chainOfInterfaces() {
    RawLoader loader = new RawLoader();
    for (int level = 1; level <= LEVELS / 100; level++) {
      RawClass raw = loader.declare(V17, "C" + level).flags(ACC_INTERFACE | ACC_ABSTRACT);
      raw.implementing(level == 1 ? "java/lang/Cloneable" : "C" + (level - 1));
      for (int number = level * 100 + 1; number < level * 100 + 100; number++) {
        loader.declare(V17, "I" + number).flags(ACC_INTERFACE | ACC_ABSTRACT);
        raw.implementing("I" + number);
      }
    }
    return loader;
  }

  static void loadFromTheRoot(String label, RawLoader loader) throws ClassNotFoundException {
    try {
      for (int level = 1; level <= LEVELS; level++) {
        loader.initialize("C" + level);
      }
    } catch (LinkageError limit) {
      print(label, limit);
    }
  }

  public static void main(String[] arguments) throws ClassNotFoundException {
    RawLoader classes = chainOfClasses();
    kind("from the leaf", () -> classes.initialize("C" + LEVELS));
    loadFromTheRoot("classes", classes);
    loadFromTheRoot("interfaces", chainOfInterfaces());
  }
}

// expect: from the leaf: StackOverflowError
// expect: classes: java.lang.LinkageError: class C4096 has 4096 superclasses or more, which is nib's limit
// expect: interfaces: java.lang.LinkageError: class C41 has more than 4096 superinterfaces, which is nib's limit
