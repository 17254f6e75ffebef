package reports;

import static jdk.internal.org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static jdk.internal.org.objectweb.asm.Opcodes.ACC_STATIC;
import static jdk.internal.org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static jdk.internal.org.objectweb.asm.Opcodes.RETURN;
import static jdk.internal.org.objectweb.asm.Opcodes.V17;

import support.Assembler;
import support.States;

/** A thread, a class and a source file with names that would break out of HTML, JSON or a terminal's line. */
// run: --stats --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// stderr: <!--<script>"\\\\u000a\\u001b\[2J\\u009b\\u0000😀\?$
// stderr: <img src=x onerror=alert\(1\)>"😀.*\.class$
// tags: nib-only
public class HostileNames {
  private static final String THREAD = "</script><img src=x onerror=alert(1)><!--<script>\"\\\n\033[2J\u009b\0\ud83d\ude00\ud800";
  private static final String CLASS = "<img src=x onerror=alert(1)>\"\ud83d\ude00\ud800";

  public static void main(String[] arguments) throws Throwable {
    Assembler assembler = new Assembler();
    assembler.declare(V17, CLASS)
        .method(ACC_PUBLIC | ACC_STATIC | ACC_SYNCHRONIZED, "lock", "()V", code -> code.visitInsn(RETURN))
        .writer.visitSource("</script>", null);
    Class<?> hostile = assembler.loadClass(CLASS);
    Thread thread = new Thread(() -> {
      try {
        for (int call = 0; call < 1000; call++) {
          assembler.call(CLASS, "lock");
        }
      } catch (Throwable failure) {
        throw new AssertionError(failure);
      }
    }, THREAD);
    synchronized (hostile) {
      thread.start();
      States.await(thread, Thread.State.BLOCKED);
    }
    thread.join();
  }
}
