package classfile;

import static classfile.RawClass.LDC2_W;
import static classfile.RawClass.LDC_W;
import static classfile.RawClass.NONE;
import static classfile.RawClass.OBJECT;
import static classfile.RawClass.WIDE;
import static classfile.RawClass.join;
import static classfile.RawClass.u2;
import static classfile.RawClass.u4;
import static classfile.RawLoader.failureOf;
import static classfile.RawLoader.headlineOf;
import static classfile.RawLoader.kindOf;
import static support.Report.print;

import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Opcodes;

/** Each line has the verdicts on one method: by inference, in version 50, and by stack maps (JVMS 4.10). */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: sanitize
public class Verification implements Opcodes {
  private static final String STRING = "java/lang/String";
  private static final int FULL_FRAME = 255;

  static void says(String label, Consumer<RawClass> shape) {
    print(label, kindOf(failureOf(V1_5, shape)), kindOf(failureOf(V1_6, shape)), headlineOf(failureOf(V17, shape)));
  }

  /** For an error whose wording is the VM's choice. */
  static void gives(String label, Consumer<RawClass> shape) {
    print(label, kindOf(failureOf(V1_5, shape)), kindOf(failureOf(V1_6, shape)), kindOf(failureOf(V17, shape)));
  }

  static Consumer<RawClass> run(String descriptor, Object... instructions) {
    return raw -> raw.run(descriptor, instructions);
  }

  static void constructor(RawClass raw, Object... instructions) {
    raw.method(0, "<init>", "()V", raw.code(instructions));
  }

  static byte[] init(RawClass raw, String owner) {
    return join(INVOKESPECIAL, raw.methodRef(owner, "<init>", "()V"));
  }

  static void structure() {
    gives("unknown opcode", run("()V", 250));
    gives("cut off", run("()V", RETURN, SIPUSH, 0));
    gives("wide nop", run("()V", WIDE, NOP, NONE, RETURN));
    says("off the end", run("()V", NOP));
    gives("into an instruction", run("()V", GOTO, u2(1)));
    gives("before the code", run("()V", GOTO, u2(-1)));
    says("load past the locals", run("()V", ILOAD, 6, RETURN));
    says("long in the last local", run("()V", LCONST_0, LSTORE, 5, RETURN));
    says("unsorted switch", raw -> raw.frames(28)
        .run("()V", ICONST_0, LOOKUPSWITCH, NONE, u4(27), u4(2), u4(2), u4(27), u4(1), u4(27), RETURN));
    says("switch padding", raw -> raw.frames(12).run("()V", ICONST_0, LOOKUPSWITCH, u2(1), u4(11), u4(0), RETURN));
    gives("ldc of a long", raw -> raw.run("()V", LDC_W, raw.constant(5, u4(0), u4(0)), RETURN));
    gives("ldc2_w of an int", raw -> raw.run("()V", LDC2_W, raw.constant(3, u4(0)), RETURN));
    print("ldc of a class in 48", kindOf(failureOf(V1_4, raw -> raw.run("()V", LDC_W, raw.type(OBJECT), RETURN))));
    gives("constant past the pool", run("()V", GETSTATIC, u2(999), RETURN));
    says("new of an array", raw -> raw.run("()V", NEW, raw.type("[I"), RETURN));
    says("newarray of nothing", run("()V", ICONST_0, NEWARRAY, 3, RETURN));
    says("256 dimensions", raw -> raw.run("()V", ICONST_0, ANEWARRAY, raw.type("[".repeat(255) + "I"), RETURN));
    gives("more dimensions than the type", raw -> raw.run("()V", ICONST_0, DUP, MULTIANEWARRAY, raw.type("[I"), 2, RETURN));
    says("argument count", raw -> raw.run("()V", ACONST_NULL,
        INVOKEINTERFACE, raw.interfaceRef("java/lang/Runnable", "run", "()V"), 2, 0, RETURN));
    says("static interface method", raw -> raw.run("()V", INVOKESTATIC, raw.interfaceRef("I", "m", "()V"), RETURN));
    says("virtual <init>", raw -> raw.run("()V", ACONST_NULL, INVOKEVIRTUAL, raw.methodRef(OBJECT, "<init>", "()V"), RETURN));
    gives("try block within an instruction",
        raw -> raw.handler(1, 2, 3, NONE).frames(join(67, 7, raw.type(OBJECT))).run("()V", BIPUSH, 0, RETURN, RETURN));
    says("catching a string", raw -> raw.handler(0, 1, 1, raw.type(STRING)).frames(join(65, 7, raw.type(STRING)))
        .run("()V", RETURN, RETURN));
  }

  static void types() {
    says("underflow", run("()V", POP, RETURN));
    says("overflow", run("()V", LCONST_0, DUP2, DUP2, ICONST_0, RETURN));
    says("int for float", run("()V", ICONST_0, FNEG, RETURN));
    says("double for long", run("()V", DCONST_0, LNEG, RETURN));
    says("half a long", run("()V", LCONST_0, POP, RETURN));
    says("dup into a long", run("()V", LCONST_0, ICONST_0, DUP_X1, RETURN));
    says("dup2 of an int and a half", run("()V", LCONST_0, ICONST_0, DUP2, RETURN));
    says("swap of a long", run("()V", LCONST_0, SWAP, RETURN));
    says("unset local", run("()V", ALOAD, 0, RETURN));
    says("iinc of a float", run("(F)V", IINC, 0, 1, RETURN));
    says("second half overwritten", run("(J)V", ICONST_0, ISTORE, 1, LLOAD, 0, RETURN));
    says("overlapping longs", run("(J)V", LCONST_0, LSTORE, 1, LLOAD, 0, RETURN));
    says("baload of booleans", run("([Z)I", ALOAD, 0, ICONST_0, BALOAD, IRETURN));
    gives("iaload of shorts", run("([S)I", ALOAD, 0, ICONST_0, IALOAD, IRETURN));
    gives("aaload of ints", run("([I)V", ALOAD, 0, ICONST_0, AALOAD, RETURN));
    says("aaload of null", run("()[I", ACONST_NULL, ICONST_0, AALOAD, ARETURN));
    gives("length of an object", run("(Ljava/lang/Object;)I", ALOAD, 0, ARRAYLENGTH, IRETURN));
    says("throwing a string", run("(Ljava/lang/String;)V", ALOAD, 0, ATHROW));
    says("no result", run("()I", RETURN));
    says("unwanted result", run("()V", ICONST_0, IRETURN));
    says("result of another type", run("()J", ICONST_0, IRETURN));
    String[] conversions = {
      "(Ljava/lang/Object;)Ljava/lang/String;", "(Ljava/lang/Object;)Ljava/lang/Runnable;",
      "(Ljava/lang/Runnable;)Ljava/lang/Thread;", "([I)Ljava/lang/Cloneable;", "([I)Ljava/lang/Runnable;",
      "([I)[Ljava/lang/Object;", "([[I)[Ljava/io/Serializable;", "([B)[Z", "([Ljava/lang/Long;)[Ljava/lang/Number;",
      "([Ljava/lang/Object;)[[I", "(LMissing;)Ljava/lang/Object;", "(LMissing;)Ljava/lang/Number;",
      "(LMissing;)Ljava/lang/Runnable;", "(Ljava/lang/Long;)LMissing;"};
    for (String conversion : conversions) {
      says(conversion, run(conversion, ALOAD, 0, ARETURN));
    }
  }

  static void objects() {
    gives("use before <init>", raw -> raw.run("()Ljava/lang/Object;", NEW, raw.type(OBJECT), ARETURN));
    says("<init> of another class", raw -> raw.run("()V", NEW, raw.type(STRING), init(raw, OBJECT), RETURN));
    says("<init> twice", raw -> raw.run("()V", NEW, raw.type(OBJECT), DUP, init(raw, OBJECT), init(raw, OBJECT), RETURN));
    says("copy in a local", raw -> raw.run("()Ljava/lang/Object;",
        NEW, raw.type(OBJECT), DUP, ASTORE, 0, init(raw, OBJECT), ALOAD, 0, ARETURN));
    says("no super()", raw -> constructor(raw, RETURN));
    says("super() of a grandparent",
        raw -> constructor(raw.extending("java/lang/Number"), ALOAD, 0, init(raw, OBJECT), RETURN));
    for (String field : new String[] {"own", "other"}) {
      gives(field + " field before super()", raw -> constructor(raw.field(0, "own", "I"),
          ALOAD, 0, ICONST_0, PUTFIELD, raw.fieldRef("Sample", field, "I"), ALOAD, 0, init(raw, OBJECT), RETURN));
    }
    says("read before super()", raw -> constructor(raw.field(0, "own", "I"),
        ALOAD, 0, GETFIELD, raw.fieldRef("Sample", "own", "I"), ALOAD, 0, init(raw, OBJECT), RETURN));
    gives("return after super() failed", raw -> constructor(
        raw.handler(0, 5, 6, NONE).frames(join(FULL_FRAME, u2(6), NONE, u2(1), 7, raw.type(OBJECT))),
        ALOAD, 0, init(raw, OBJECT), RETURN, RETURN));
    says("invokespecial of a stranger", raw -> raw.method(0, "m", "()V",
        raw.code(ALOAD, 0, INVOKESPECIAL, raw.methodRef(STRING, "length", "()I"), RETURN)));
    says("invokespecial on another object", raw -> raw.run("(Ljava/lang/Object;)V",
        ALOAD, 0, INVOKESPECIAL, raw.methodRef(OBJECT, "notify", "()V"), RETURN));
    for (String receiver : new String[] {"LSample;", "Ljava/lang/String;", "[I"}) {
      says("clone of " + receiver, raw -> raw.run("(" + receiver + ")V",
          ALOAD, 0, INVOKEVIRTUAL, raw.methodRef(OBJECT, "clone", "()Ljava/lang/Object;"), RETURN));
    }
    String list = "java/util/AbstractList";
    says("protected field", raw -> raw.extending(list)
        .run("(Ljava/util/ArrayList;)V", ALOAD, 0, GETFIELD, raw.fieldRef(list, "modCount", "I"), RETURN));
    says("protected constructor", raw -> raw.extending(list).run("()V", NEW, raw.type(list), init(raw, list), RETURN));
  }

  static Consumer<RawClass> branching(Object... frames) {
    return raw -> raw.frames(frames).run("(I)V", ILOAD, 0, IFEQ, u2(4), NOP, RETURN);
  }

  static void flow() {
    says("good frame", branching(6));
    says("no frame", branching());
    says("frame of another type", branching(join(FULL_FRAME, u2(6), u2(1), 2, NONE)));
    says("frame with a stack", branching(join(64 + 6, 1)));
    says("frame within an instruction", branching(3));
    gives("reserved frame type", branching(join(200, u2(6))));
    gives("unknown type in a frame", branching(join(252, u2(6), 9)));
    gives("frame cut off", branching(252));
    gives("bytes after the frames", branching(join(6, 0)));
    gives("chop of too many", branching(join(249, u2(6))));
    gives("frame with too many locals", branching(join(254, u2(6), 4, 4, 4)));
    gives("uninitialized without new", branching(join(252, u2(6), 8, NONE)));
    says("dead code without a frame", run("()V", RETURN, RETURN));
    says("dead code of wrong types", raw -> raw.frames(1).run("()V", RETURN, IADD, RETURN));
    says("heights differ", raw -> raw.frames(6).run("(I)V", ILOAD, 0, IFEQ, u2(4), ICONST_0, RETURN));
    says("growing stack", raw -> raw.frames(0).run("()V", ICONST_0, GOTO, u2(-1)));
    says("stack types differ", raw -> raw.frames(join(64 + 8, 0))
        .run("(I)V", ICONST_0, ILOAD, 0, IFEQ, u2(5), POP, FCONST_0, RETURN));
    says("local changes in a try block", raw -> raw.handler(0, 4, 5, NONE).frames(join(64 + 5, 7, raw.type(OBJECT)))
        .run("(I)V", FCONST_0, FSTORE, 0, NOP, RETURN, ILOAD, 0, RETURN));
    says("local changes as a try block ends", raw -> raw.handler(0, 3, 5, NONE).frames(join(64 + 5, 7, raw.type(OBJECT)))
        .run("(I)V", FCONST_0, FSTORE, 0, NOP, RETURN, ILOAD, 0, RETURN));
    says("uninitialized across a loop", raw -> raw.frames(join(64 + 3, 8, NONE))
        .run("(I)V", NEW, raw.type(OBJECT), ILOAD, 0, IFEQ, u2(-2), init(raw, OBJECT), RETURN));
    for (String result : new String[] {"Number", "Long"}) {
      says("Long or Byte as " + result, raw -> raw.frames(join(64 + 10, 7, raw.type("java/lang/Number")))
          .run("(Ljava/lang/Long;Ljava/lang/Byte;)Ljava/lang/" + result + ";",
              ALOAD, 0, DUP, IFNULL, u2(7), NOP, POP, ALOAD, 1, ARETURN));
    }
  }

  static void subroutines() {
    gives("subroutine", run("()V", JSR, u2(4), RETURN, ASTORE, 0, RET, 0));
    gives("ret of an int", run("(I)V", RET, 0));
    gives("loading a return address", run("()V", JSR, u2(4), RETURN, ASTORE, 0, ALOAD, 0, RETURN));
    gives("recursion", run("()V", JSR, u2(4), RETURN, ASTORE, 0, JSR, u2(-2), RET, 0));
    gives("returning twice", run("()V", JSR, u2(5), RET, 0, ASTORE, 0, RET, 0));
    gives("two rets", run("(I)V", JSR, u2(4), RETURN, ASTORE, 1, ILOAD, 0, IFEQ, u2(5), RET, 1, RET, 1));
    gives("returning off the end", run("()V", GOTO, u2(7), ASTORE, 0, RET, 0, JSR, u2(-4)));
    gives("subroutine changes a local", run("(I)I", JSR, u2(6), ILOAD, 0, IRETURN, ASTORE, 0, RET, 0));
    gives("uninitialized across a subroutine", raw -> raw.run("()V",
        NEW, raw.type(OBJECT), JSR, u2(7), init(raw, OBJECT), RETURN, ASTORE, 0, RET, 0));
  }

  public static void main(String[] arguments) {
    structure();
    types();
    objects();
    flow();
    subroutines();
    String message = failureOf(V17, run("(F)V", ICONST_0, FLOAD, 0, IADD, RETURN)).getMessage();
    print("location", message.split("\n")[3].strip());
  }
}

// expect: unknown opcode: VerifyError VerifyError VerifyError
// expect: cut off: VerifyError VerifyError VerifyError
// expect: wide nop: VerifyError VerifyError VerifyError
// expect: off the end: VerifyError VerifyError VerifyError: Control flow falls through code end
// expect: into an instruction: VerifyError VerifyError VerifyError
// expect: before the code: VerifyError VerifyError VerifyError
// expect: load past the locals: VerifyError VerifyError VerifyError: Local variable table overflow
// expect: long in the last local: VerifyError VerifyError VerifyError: Local variable table overflow
// expect: unsorted switch: VerifyError VerifyError VerifyError: Bad lookupswitch instruction
// expect: switch padding: VerifyError VerifyError ok
// expect: ldc of a long: VerifyError VerifyError VerifyError
// expect: ldc2_w of an int: VerifyError VerifyError VerifyError
// expect: ldc of a class in 48: VerifyError
// expect: constant past the pool: VerifyError VerifyError VerifyError
// expect: new of an array: VerifyError VerifyError VerifyError: Illegal new instruction
// expect: newarray of nothing: VerifyError VerifyError VerifyError: Illegal newarray instruction
// expect: 256 dimensions: VerifyError VerifyError VerifyError: Illegal anewarray instruction, array has more than 255 dimensions
// expect: more dimensions than the type: VerifyError VerifyError VerifyError
// expect: argument count: VerifyError VerifyError VerifyError: Inconsistent args count operand in invokeinterface
// expect: static interface method: VerifyError VerifyError ok
// expect: virtual <init>: VerifyError VerifyError VerifyError: Illegal call to internal method
// expect: try block within an instruction: ClassFormatError ClassFormatError ClassFormatError
// expect: catching a string: VerifyError VerifyError VerifyError: Catch type is not a subclass of Throwable in exception handler 1
// expect: underflow: VerifyError VerifyError VerifyError: Operand stack underflow
// expect: overflow: VerifyError VerifyError VerifyError: Operand stack overflow
// expect: int for float: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: double for long: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: half a long: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: dup into a long: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: dup2 of an int and a half: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: swap of a long: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: unset local: VerifyError VerifyError VerifyError: Bad local variable type
// expect: iinc of a float: VerifyError VerifyError VerifyError: Bad local variable type
// expect: second half overwritten: VerifyError VerifyError VerifyError: Bad local variable type
// expect: overlapping longs: VerifyError VerifyError VerifyError: Bad local variable type
// expect: baload of booleans: ok ok ok
// expect: iaload of shorts: VerifyError VerifyError VerifyError
// expect: aaload of ints: VerifyError VerifyError VerifyError
// expect: aaload of null: ok ok ok
// expect: length of an object: VerifyError VerifyError VerifyError
// expect: throwing a string: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: no result: VerifyError VerifyError VerifyError: Method expects a return value
// expect: unwanted result: VerifyError VerifyError VerifyError: Method does not expect a return value
// expect: result of another type: VerifyError VerifyError VerifyError: Bad return type
// expect: (Ljava/lang/Object;)Ljava/lang/String;: VerifyError VerifyError VerifyError: Bad return type
// expect: (Ljava/lang/Object;)Ljava/lang/Runnable;: ok ok ok
// expect: (Ljava/lang/Runnable;)Ljava/lang/Thread;: VerifyError VerifyError VerifyError: Bad return type
// expect: ([I)Ljava/lang/Cloneable;: ok ok ok
// expect: ([I)Ljava/lang/Runnable;: ok ok VerifyError: Bad return type
// expect: ([I)[Ljava/lang/Object;: VerifyError VerifyError VerifyError: Bad return type
// expect: ([[I)[Ljava/io/Serializable;: ok ok ok
// expect: ([B)[Z: VerifyError VerifyError VerifyError: Bad return type
// expect: ([Ljava/lang/Long;)[Ljava/lang/Number;: ok ok ok
// expect: ([Ljava/lang/Object;)[[I: VerifyError VerifyError VerifyError: Bad return type
// expect: (LMissing;)Ljava/lang/Object;: ok ok ok
// expect: (LMissing;)Ljava/lang/Number;: NoClassDefFoundError NoClassDefFoundError NoClassDefFoundError: Missing
// expect: (LMissing;)Ljava/lang/Runnable;: ok ok ok
// expect: (Ljava/lang/Long;)LMissing;: NoClassDefFoundError NoClassDefFoundError NoClassDefFoundError: Missing
// expect: use before <init>: VerifyError VerifyError VerifyError
// expect: <init> of another class: VerifyError VerifyError VerifyError: Call to wrong <init> method
// expect: <init> twice: VerifyError VerifyError VerifyError: Bad operand type when invoking <init>
// expect: copy in a local: ok ok ok
// expect: no super(): VerifyError VerifyError VerifyError: Constructor must call super() or this() before return
// expect: super() of a grandparent: VerifyError VerifyError VerifyError: Bad <init> method call
// expect: own field before super(): ok ok ok
// expect: other field before super(): VerifyError VerifyError VerifyError
// expect: read before super(): VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: return after super() failed: VerifyError VerifyError VerifyError
// expect: invokespecial of a stranger: VerifyError VerifyError VerifyError: Bad invokespecial instruction: current class isn't assignable to reference class.
// expect: invokespecial on another object: VerifyError VerifyError VerifyError: Bad type on operand stack
// expect: clone of LSample;: ok ok ok
// expect: clone of Ljava/lang/String;: VerifyError VerifyError VerifyError: Bad access to protected data in invokevirtual
// expect: clone of [I: ok ok ok
// expect: protected field: VerifyError VerifyError VerifyError: Bad access to protected data in getfield
// expect: protected constructor: VerifyError VerifyError VerifyError: Bad access to protected <init> method
// expect: good frame: ok ok ok
// expect: no frame: ok ok VerifyError: Expecting a stackmap frame at branch target 6
// expect: frame of another type: ok ok VerifyError: Inconsistent stackmap frames at branch target 6
// expect: frame with a stack: ok ok VerifyError: Inconsistent stackmap frames at branch target 6
// expect: frame within an instruction: ok ok VerifyError: StackMapTable error: bad offset
// expect: reserved frame type: ok ClassFormatError ClassFormatError
// expect: unknown type in a frame: ok ClassFormatError ClassFormatError
// expect: frame cut off: ok ClassFormatError ClassFormatError
// expect: bytes after the frames: ok ClassFormatError ClassFormatError
// expect: chop of too many: ok ok ClassFormatError
// expect: frame with too many locals: ok ok ClassFormatError
// expect: uninitialized without new: ok ok ClassFormatError
// expect: dead code without a frame: ok ok VerifyError: Expecting a stack map frame
// expect: dead code of wrong types: ok ok VerifyError: Operand stack underflow
// expect: heights differ: VerifyError VerifyError VerifyError: Instruction type does not match stack map
// expect: growing stack: VerifyError VerifyError VerifyError: Inconsistent stackmap frames at branch target 0
// expect: stack types differ: VerifyError ok ok
// expect: local changes in a try block: VerifyError VerifyError VerifyError: Stack map does not match the one at exception handler 5
// expect: local changes as a try block ends: ok ok ok
// expect: uninitialized across a loop: ok ok ok
// expect: Long or Byte as Number: ok ok ok
// expect: Long or Byte as Long: VerifyError VerifyError VerifyError: Bad return type
// expect: subroutine: ok ok VerifyError
// expect: ret of an int: VerifyError VerifyError VerifyError
// expect: loading a return address: VerifyError VerifyError VerifyError
// expect: recursion: VerifyError VerifyError VerifyError
// expect: returning twice: VerifyError VerifyError VerifyError
// expect: two rets: VerifyError VerifyError VerifyError
// expect: returning off the end: VerifyError VerifyError VerifyError
// expect: subroutine changes a local: VerifyError VerifyError VerifyError
// expect: uninitialized across a subroutine: VerifyError VerifyError VerifyError
// expect: location: Sample.run(F)V @3: iadd
