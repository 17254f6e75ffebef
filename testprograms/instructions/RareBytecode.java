package instructions;

import static support.Assembler.emit;
import static support.Report.show;

import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Label;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import support.Assembler;

/** Legal bytecode that javac does not emit: subroutines, wide forms, narrowing by the VM, odd control flow. */
// run[cold]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// run[hot]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -Drepeat=3000 -Dsun.reflect.inflationThreshold=1000000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
public class RareBytecode implements Opcodes {
  /** Shows a function from int to int for each argument. Its class has fields and methods of the narrow types. */
  static void check(String label, Consumer<MethodVisitor> body, int... inputs) {
    Assembler assembler = new Assembler();
    Assembler.Definition definition = assembler.declare(V1_1, "Rare").constructor().function("run", "(I)I", body);
    for (String type : new String[] {"Z", "B", "C", "S"}) {
      definition.field(0, "own" + type, type).field(ACC_STATIC, "shared" + type, type);
      definition.function("as" + type, "(I)" + type, code -> {
        code.visitVarInsn(ILOAD, 0);
        code.visitInsn(IRETURN);
      });
    }
    for (int input : inputs) {
      show(label + " " + input, () -> assembler.call("Rare", "run", input));
    }
  }

  static void returnLocal(MethodVisitor code, int local) {
    code.visitVarInsn(ILOAD, local);
    code.visitInsn(IRETURN);
  }

  /** Local 2 is a reference at one call of the subroutine and an int at the other; the subroutine allocates. */
  static void subroutines(MethodVisitor code) {
    Label outer = new Label();
    Label inner = new Label();
    Label early = new Label();
    code.visitLdcInsn("four");
    code.visitVarInsn(ASTORE, 2);
    code.visitJumpInsn(JSR, outer);
    code.visitVarInsn(ALOAD, 2);
    code.visitMethodInsn(INVOKEVIRTUAL, "java/lang/String", "length", "()I", false);
    code.visitVarInsn(ISTORE, 2);
    code.visitJumpInsn(JSR, outer);
    code.visitVarInsn(ILOAD, 2);
    code.visitVarInsn(ILOAD, 0);
    emit(code, IMUL, IRETURN);
    code.visitLabel(outer);
    code.visitVarInsn(ASTORE, 1);
    code.visitVarInsn(ILOAD, 0);
    code.visitJumpInsn(IFLT, early);
    code.visitJumpInsn(JSR, inner);
    code.visitJumpInsn(JSR, inner);
    code.visitVarInsn(RET, 1);
    code.visitLabel(early);
    returnLocal(code, 0);
    code.visitLabel(inner);
    code.visitVarInsn(ASTORE, 300);
    code.visitIincInsn(0, 10);
    Assembler.instantiate(code, "Rare");
    code.visitInsn(POP);
    code.visitVarInsn(RET, 300);
  }

  /** try { return 100 / n; } finally { if (n == 5) return -1; }, as compilers wrote it before Java 6. */
  static void oldFinally(MethodVisitor code) {
    Label start = new Label();
    Label end = new Label();
    Label handler = new Label();
    Label cleanUp = new Label();
    Label resume = new Label();
    code.visitTryCatchBlock(start, end, handler, null);
    code.visitLabel(start);
    code.visitIntInsn(BIPUSH, 100);
    code.visitVarInsn(ILOAD, 0);
    code.visitInsn(IDIV);
    code.visitVarInsn(ISTORE, 1);
    code.visitLabel(end);
    code.visitJumpInsn(JSR, cleanUp);
    returnLocal(code, 1);
    code.visitLabel(handler);
    code.visitVarInsn(ASTORE, 1);
    code.visitJumpInsn(JSR, cleanUp);
    code.visitVarInsn(ALOAD, 1);
    code.visitInsn(ATHROW);
    code.visitLabel(cleanUp);
    code.visitVarInsn(ASTORE, 2);
    code.visitVarInsn(ILOAD, 0);
    code.visitInsn(ICONST_5);
    code.visitJumpInsn(IF_ICMPNE, resume);
    emit(code, ICONST_M1, IRETURN);
    code.visitLabel(resume);
    code.visitVarInsn(RET, 2);
  }

  static void wideLocals(MethodVisitor code) {
    code.visitVarInsn(ILOAD, 0);
    code.visitVarInsn(ISTORE, 256);
    code.visitIincInsn(256, -30_000);
    code.visitVarInsn(ILOAD, 256);
    code.visitInsn(I2L);
    code.visitVarInsn(LSTORE, 2000);
    code.visitVarInsn(LLOAD, 2000);
    code.visitInsn(L2F);
    code.visitVarInsn(FSTORE, 2001);
    code.visitVarInsn(FLOAD, 2001);
    code.visitInsn(F2D);
    code.visitVarInsn(DSTORE, 255);
    code.visitVarInsn(DLOAD, 255);
    emit(code, D2I, IRETURN);
  }

  /** Both jumps are too long for 16 bits, so ASM makes them goto_w and jsr_w. */
  static void farJumps(MethodVisitor code) {
    Label far = new Label();
    Label back = new Label();
    Label subroutine = new Label();
    code.visitJumpInsn(JSR, subroutine);
    code.visitJumpInsn(GOTO, far);
    code.visitLabel(back);
    returnLocal(code, 0);
    emit(code, new int[33_000]);
    code.visitLabel(far);
    code.visitIincInsn(0, 1);
    code.visitJumpInsn(GOTO, back);
    code.visitLabel(subroutine);
    code.visitVarInsn(ASTORE, 1);
    code.visitIincInsn(0, 10);
    code.visitVarInsn(RET, 1);
  }

  /** A loop with two entries, whose sum lives on the stack. */
  static void irreducibleLoop(MethodVisitor code) {
    Label first = new Label();
    Label second = new Label();
    code.visitInsn(ICONST_1);
    code.visitVarInsn(ILOAD, 0);
    emit(code, ICONST_1, IAND);
    code.visitJumpInsn(IFNE, second);
    code.visitLabel(first);
    emit(code, ICONST_3, IMUL);
    code.visitLabel(second);
    code.visitVarInsn(ILOAD, 0);
    code.visitInsn(IADD);
    code.visitIincInsn(0, -1);
    code.visitVarInsn(ILOAD, 0);
    code.visitJumpInsn(IFGT, first);
    code.visitInsn(IRETURN);
  }

  /** The handler is also reached by falling into it, and covers itself: the loop is made of exceptions. */
  static void loopByExceptions(MethodVisitor code) {
    Label handler = new Label();
    Label end = new Label();
    code.visitTryCatchBlock(handler, end, handler, null);
    code.visitInsn(ICONST_0);
    code.visitVarInsn(ISTORE, 1);
    code.visitInsn(ACONST_NULL);
    code.visitLabel(handler);
    code.visitIincInsn(1, 2);
    code.visitIincInsn(0, -1);
    code.visitVarInsn(ILOAD, 0);
    code.visitJumpInsn(IFLT, end);
    code.visitInsn(ATHROW);
    code.visitLabel(end);
    returnLocal(code, 1);
  }

  /** The object is on the stack and in a local, and a branch is taken, before its constructor runs. */
  static void uninitializedInLocal(MethodVisitor code) {
    Label construct = new Label();
    code.visitTypeInsn(NEW, "Rare");
    code.visitInsn(DUP);
    code.visitVarInsn(ASTORE, 1);
    code.visitVarInsn(ILOAD, 0);
    code.visitJumpInsn(IFEQ, construct);
    code.visitMethodInsn(INVOKESTATIC, "java/lang/Thread", "yield", "()V", false);
    code.visitLabel(construct);
    code.visitMethodInsn(INVOKESPECIAL, "Rare", "<init>", "()V", false);
    code.visitVarInsn(ALOAD, 1);
    code.visitTypeInsn(INSTANCEOF, "Rare");
    code.visitInsn(IRETURN);
  }

  /** JVMS 6.5: ireturn, putfield, putstatic and the array stores cut an int down to the declared type. */
  static void narrowing(String type, int arrayType, int store, int load) {
    int[] inputs = {0x18082, -1};
    check("ireturn " + type, code -> {
      code.visitVarInsn(ILOAD, 0);
      code.visitMethodInsn(INVOKESTATIC, "Rare", "as" + type, "(I)" + type, false);
      code.visitInsn(IRETURN);
    }, inputs);
    check("putstatic " + type, code -> {
      code.visitVarInsn(ILOAD, 0);
      code.visitFieldInsn(PUTSTATIC, "Rare", "shared" + type, type);
      code.visitFieldInsn(GETSTATIC, "Rare", "shared" + type, type);
      code.visitInsn(IRETURN);
    }, inputs);
    check("putfield " + type, code -> {
      Assembler.instantiate(code, "Rare");
      code.visitInsn(DUP);
      code.visitVarInsn(ILOAD, 0);
      code.visitFieldInsn(PUTFIELD, "Rare", "own" + type, type);
      code.visitFieldInsn(GETFIELD, "Rare", "own" + type, type);
      code.visitInsn(IRETURN);
    }, inputs);
    check("element " + type, code -> {
      code.visitInsn(ICONST_1);
      code.visitIntInsn(NEWARRAY, arrayType);
      emit(code, ICONST_0, DUP2);
      code.visitVarInsn(ILOAD, 0);
      emit(code, store, load, IRETURN);
    }, inputs);
  }

  public static void main(String[] arguments) {
    check("subroutines", RareBytecode::subroutines, 1, -1);
    check("old finally", RareBytecode::oldFinally, 4, 5, 0);
    check("wide", RareBytecode::wideLocals, 7);
    check("far jumps", RareBytecode::farJumps, 100);
    check("irreducible", RareBytecode::irreducibleLoop, 4, 5);
    check("loop by exceptions", RareBytecode::loopByExceptions, 0, 3);
    check("uninitialized in a local", RareBytecode::uninitializedInLocal, 0, 1);
    check("values left on the stack", code -> emit(code, DCONST_1, ACONST_NULL, FCONST_2, ICONST_4, IRETURN), 0);
    check("switch without cases", code -> {
      Label otherwise = new Label();
      code.visitVarInsn(ILOAD, 0);
      code.visitLookupSwitchInsn(otherwise, new int[0], new Label[0]);
      code.visitLabel(otherwise);
      returnLocal(code, 0);
    }, 9);
    narrowing("Z", T_BOOLEAN, BASTORE, BALOAD);
    narrowing("B", T_BYTE, BASTORE, BALOAD);
    narrowing("C", T_CHAR, CASTORE, CALOAD);
    narrowing("S", T_SHORT, SASTORE, SALOAD);
  }
}

// expect: subroutines 1: 164
// expect: subroutines -1: -1
// expect: old finally 4: 25
// expect: old finally 5: -1
// expect: old finally 0: ArithmeticException: / by zero
// expect: wide 7: -29993
// expect: far jumps 100: 111
// expect: irreducible 4: 223
// expect: irreducible 5: 628
// expect: loop by exceptions 0: 2
// expect: loop by exceptions 3: 8
// expect: uninitialized in a local 0: 1
// expect: uninitialized in a local 1: 1
// expect: values left on the stack 0: 4
// expect: switch without cases 9: 9
// expect: ireturn Z 98434: 0
// expect: ireturn Z -1: 1
// expect: putstatic Z 98434: 0
// expect: putstatic Z -1: 1
// expect: putfield Z 98434: 0
// expect: putfield Z -1: 1
// expect: element Z 98434: 0
// expect: element Z -1: 1
// expect: ireturn B 98434: -126
// expect: ireturn B -1: -1
// expect: putstatic B 98434: -126
// expect: putstatic B -1: -1
// expect: putfield B 98434: -126
// expect: putfield B -1: -1
// expect: element B 98434: -126
// expect: element B -1: -1
// expect: ireturn C 98434: 32898
// expect: ireturn C -1: 65535
// expect: putstatic C 98434: 32898
// expect: putstatic C -1: 65535
// expect: putfield C 98434: 32898
// expect: putfield C -1: 65535
// expect: element C 98434: 32898
// expect: element C -1: 65535
// expect: ireturn S 98434: -32638
// expect: ireturn S -1: -1
// expect: putstatic S 98434: -32638
// expect: putstatic S -1: -1
// expect: putfield S 98434: -32638
// expect: putfield S -1: -1
// expect: element S 98434: -32638
// expect: element S -1: -1
