package reports;

import static jdk.internal.org.objectweb.asm.Opcodes.ALOAD;
import static jdk.internal.org.objectweb.asm.Opcodes.INVOKESTATIC;
import static jdk.internal.org.objectweb.asm.Opcodes.MONITORENTER;
import static jdk.internal.org.objectweb.asm.Opcodes.MONITOREXIT;
import static jdk.internal.org.objectweb.asm.Opcodes.RETURN;
import static jdk.internal.org.objectweb.asm.Opcodes.V17;

import java.lang.reflect.Method;
import jdk.internal.org.objectweb.asm.Label;
import support.Assembler;

/** A method that locks with no exception handler can be inlined. All its enters still count for its own line. */
// run: --stats --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// stderr: ^ +200,000 +0  Made\.inner\(Made\.java:77\)$
// no-stderr: Made\.outer
// tags: nib-only
public class InlinedEnter {
  public static void main(String[] arguments) throws Throwable {
    String descriptor = "(Ljava/lang/Object;)V";
    Assembler assembler = new Assembler();
    assembler.declare(V17, "Made").function("inner", descriptor, code -> {
      Label start = new Label();
      code.visitLabel(start);
      code.visitLineNumber(77, start);
      for (int opcode : new int[] {MONITORENTER, MONITOREXIT}) {
        code.visitVarInsn(ALOAD, 0);
        code.visitInsn(opcode);
      }
      code.visitInsn(RETURN);
    }).function("outer", descriptor, code -> {
      code.visitVarInsn(ALOAD, 0);
      code.visitMethodInsn(INVOKESTATIC, "Made", "inner", descriptor, false);
      code.visitInsn(RETURN);
    }).writer.visitSource("Made.java", null);
    Method outer = assembler.loadClass("Made").getMethod("outer", Object.class);
    for (int call = 0; call < 200_000; call++) {
      Assembler.invoke(outer, assembler);
    }
  }
}
