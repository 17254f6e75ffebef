package classfile;

import static classfile.RawClass.JSR_W;
import static classfile.RawClass.NONE;
import static classfile.RawClass.WIDE;
import static classfile.RawClass.join;
import static classfile.RawClass.u2;
import static classfile.RawClass.u4;
import static support.Report.show;

import java.lang.reflect.Method;
import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Opcodes;
import support.Assembler;

/**
 * Subroutines that verify, though no compiler would emit them. Each maps an int in local 0 to an int. HotSpot's
 * compiler disagrees with its interpreter on one of them, hence -Xint.
 */
// run[cold]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// run[hot]: -Xint --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -Drepeat=1200
// tags: sanitize
public class Subroutines implements Opcodes {
  private static final byte[] RESULT = join(ILOAD, 0, IRETURN);

  static void runs(String label, Consumer<RawClass> prepare, Object... instructions) throws Exception {
    RawLoader loader = new RawLoader();
    RawClass raw = loader.declare(V1_1, "Sample");
    prepare.accept(raw);
    raw.run("(I)I", instructions);
    Method run = loader.initialize("Sample").getMethod("run", int.class);
    show(label, () -> new Object[] {Assembler.invoke(run, 0), Assembler.invoke(run, 1)});
  }

  static void runs(String label, Object... instructions) throws Exception {
    runs(label, raw -> {}, instructions);
  }

  static byte[] add(int amount) {
    return join(IINC, 0, amount);
  }

  public static void main(String[] arguments) throws Exception {
    runs("called twice", JSR, u2(9), JSR, u2(6), RESULT, ASTORE, 1, add(5), RET, 1);
    runs("wide", raw -> raw.maxLocals = 400, JSR_W, u4(8), RESULT, WIDE, ASTORE, u2(300), add(5), WIDE, RET, u2(300));
    runs("never returns", JSR, u2(6), RESULT, POP, add(5), RESULT);
    runs("leaves a value", JSR, u2(4), IRETURN, ILOAD, 0, INEG, SWAP, ASTORE, 1, RET, 1);
    runs("inner returns for outer",
        JSR, u2(6), RESULT,
        ASTORE, 1, JSR, u2(9), add(100), RESULT,
        ASTORE, 2, add(5), RET, 1);
    runs("inner returns for outer, whose address is stored late",
        JSR, u2(6), RESULT,
        NOP, ASTORE, 1, JSR, u2(9), add(100), RESULT,
        ASTORE, 2, add(5), RET, 1);
    runs("addresses change places",
        JSR, u2(6), RESULT,
        DUP, ASTORE, 1, JSR, u2(9), add(100), RESULT,
        ASTORE, 2, ASTORE, 2, add(5), RET, 2);
    runs("inner reuses the outer's variable",
        JSR, u2(6), RESULT,
        ASTORE, 1, JSR, u2(9), add(100), RESULT,
        NOP, ASTORE, 1, add(5), RET, 1);
    runs("left by a jump and called again",
        JSR, u2(6), RESULT,
        ASTORE, 1, add(3), ILOAD, 0, BIPUSH, 10, IF_ICMPLT, u2(-15), RET, 1);
    runs("one handler for it and the call", raw -> raw.handler(3, 18, 20, NONE),
        GOTO, u2(3), JSR, u2(6), RESULT,
        ASTORE, 1, ICONST_5, ILOAD, 0, IDIV, POP, NOP, NOP, RET, 1,
        POP, add(7), RESULT);
    runs("handler returns from it", raw -> raw.handler(8, 13, 13, NONE),
        JSR, u2(6), RESULT,
        ASTORE, 1, ICONST_5, ILOAD, 0, IDIV, IRETURN,
        POP, add(7), RET, 1);
    runs("handler returns from it and covers a dead call", raw -> raw.handler(11, 19, 19, NONE),
        JSR, u2(9), JSR, u2(6), RESULT,
        ASTORE, 1, ICONST_5, ILOAD, 0, IDIV, IRETURN, JSR, u2(-7),
        POP, add(7), RET, 1);
  }
}

// expect: called twice: [10, 11]
// expect: wide: [5, 6]
// expect: never returns: [5, 6]
// expect: leaves a value: [0, -1]
// expect: inner returns for outer: [5, 6]
// expect: inner returns for outer, whose address is stored late: [5, 6]
// expect: addresses change places: [5, 6]
// expect: inner reuses the outer's variable: [105, 106]
// expect: left by a jump and called again: [12, 10]
// expect: one handler for it and the call: [7, 1]
// expect: handler returns from it: [7, 5]
// expect: handler returns from it and covers a dead call: [0, 5]
