package instructions;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import jdk.internal.org.objectweb.asm.Label;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;
import support.Assembler;

/**
 * Writes random, verifiable functions in a style that javac never has: stores and increments of locals whose old
 * values are still on the stack, every stack shuffle, branches, loops and calls over a stack that is not empty, and
 * handlers that read the locals. References are arrays, so a wrong reference map shows as a wrong sum.
 */
final class RandomCode implements Opcodes {
  static final String CLASS = "Generated";
  static final String DESCRIPTOR = "(IJD[I)J";

  private static final Type INT = Type.INT_TYPE;
  private static final Type LONG = Type.LONG_TYPE;
  private static final Type DOUBLE = Type.DOUBLE_TYPE;
  private static final Type ARRAY = Type.getType("[I");
  private static final Type[] TYPES = {INT, LONG, DOUBLE, ARRAY, INT};

  /** The locals are copies of the four parameters' layout. Loop counters follow them. */
  private static final int GROUP_SIZE = 6;
  private static final int GROUPS = 2;

  private final Random random;
  private final MethodVisitor code;
  private final int callees;
  private final List<Type> stack = new ArrayList<>();
  private boolean small;
  private int floor;
  private int nesting;

  /** The function may call f0 to f(callees - 1). */
  RandomCode(Random random, MethodVisitor code, int callees) {
    this.random = random;
    this.code = code;
    this.callees = callees;
  }

  static void declareFields(Assembler.Definition definition) {
    for (Type type : List.of(INT, LONG, DOUBLE)) {
      definition.field(ACC_STATIC, type.getDescriptor(), type.getDescriptor());
    }
  }

  /** Short and free of loops and handlers, so that the translator inlines it. */
  void writeSmallFunction(int steps) {
    small = true;
    nesting = 2;
    for (int i = 0; i < steps || stack.isEmpty(); i++) {
      step();
    }
    topAs(LONG);
    code.visitInsn(LRETURN);
  }

  void writeFunction(int steps) {
    for (Type type : List.of(INT, LONG, DOUBLE, ARRAY)) {
      code.visitVarInsn(type.getOpcode(ILOAD), local(type, 0));
      code.visitVarInsn(type.getOpcode(ISTORE), local(type, 1));
    }
    for (int i = 0; i < steps; i++) {
      if (random.nextInt(3) == 0) {
        guarded();
      } else {
        block(steps);
      }
    }
    code.visitInsn(LCONST_0);
    for (int i = 0; i < GROUPS * 4; i++) {
      code.visitLdcInsn(31L);
      code.visitInsn(LMUL);
      code.visitVarInsn(TYPES[i % 4].getOpcode(ILOAD), local(TYPES[i % 4], i / 4));
      convert(TYPES[i % 4], LONG);
      code.visitInsn(LADD);
    }
    code.visitInsn(LRETURN);
  }

  private static int local(Type type, int group) {
    return group * GROUP_SIZE + (type == INT ? 0 : type == LONG ? 1 : type == DOUBLE ? 3 : 5);
  }

  private int anyLocal(Type type) {
    return local(type, small ? 0 : random.nextInt(GROUPS));
  }

  private Type anyType() {
    return TYPES[random.nextInt(TYPES.length)];
  }

  private int anyOf(int... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private Type pop() {
    return stack.remove(stack.size() - 1);
  }

  /** Leaves the stack as it found it, and stores whatever it computed. */
  private void block(int steps) {
    int outerFloor = floor;
    floor = stack.size();
    nesting++;
    for (int i = 0; i < steps; i++) {
      step();
    }
    while (stack.size() > floor) {
      store();
    }
    nesting--;
    floor = outerFloor;
  }

  private void step() {
    int choice = random.nextInt(nesting < 3 ? 17 : 12);
    if (stack.size() - floor < 2 && choice < 12) {
      push(anyType());
      return;
    }
    switch (choice) {
      case 0, 1 -> push(anyType());
      case 2, 3 -> arithmetic();
      case 4 -> store();
      case 5 -> code.visitIincInsn(anyLocal(INT), anyOf(1, -1, 100, -300));
      case 6, 7, 8 -> shuffle();
      case 9 -> storeElement();
      case 10 -> topAs(anyType());
      case 11, 15 -> call();
      case 12 -> choice();
      case 13 -> {
        if (!small) {
          loop();
        }
      }
      case 14 -> table();
      default -> {
        push(INT);
        code.visitInsn(DUP);
        code.visitVarInsn(ISTORE, anyLocal(INT));
      }
    }
  }

  private void push(Type type) {
    int choice = random.nextInt(6);
    if (choice == 0 && type != ARRAY) {
      code.visitFieldInsn(GETSTATIC, CLASS, type.getDescriptor(), type.getDescriptor());
    } else if (choice == 1 && type != ARRAY) {
      int value = anyOf(0, 1, -1, 3, 40_000, random.nextInt());
      code.visitLdcInsn(type == INT ? (Object) value : type == LONG ? (Object) (5L * value) : (Object) (value / 4.0));
    } else {
      code.visitVarInsn(type.getOpcode(ILOAD), anyLocal(type));
    }
    stack.add(type);
  }

  private void store() {
    Type type = pop();
    if (type != ARRAY && random.nextInt(4) == 0) {
      code.visitFieldInsn(PUTSTATIC, CLASS, type.getDescriptor(), type.getDescriptor());
    } else {
      code.visitVarInsn(type.getOpcode(ISTORE), anyLocal(type));
    }
  }

  private void topAs(Type type) {
    convert(pop(), type);
    stack.add(type);
  }

  /** An array stands for its first element. */
  private void convert(Type from, Type to) {
    if (from == to) {
      return;
    }
    if (from == ARRAY) {
      Assembler.emit(code, ICONST_0, IALOAD);
      convert(INT, to);
    } else if (to == ARRAY) {
      convert(from, INT);
      code.visitInsn(ICONST_1);
      code.visitIntInsn(NEWARRAY, T_INT);
      Assembler.emit(code, DUP_X1, SWAP, ICONST_0, SWAP, IASTORE);
    } else if (from == INT) {
      code.visitInsn(to == LONG ? I2L : I2D);
    } else if (from == LONG) {
      code.visitInsn(to == INT ? L2I : L2D);
    } else {
      code.visitInsn(to == INT ? D2I : D2L);
    }
  }

  private void arithmetic() {
    Type type = stack.get(stack.size() - 2);
    if (type == ARRAY) {
      store();
      return;
    }
    convert(pop(), type);
    code.visitInsn(type.getOpcode(type == DOUBLE ? anyOf(IADD, ISUB) : anyOf(IADD, ISUB, IMUL, IXOR)));
  }

  private void storeElement() {
    convert(pop(), INT);
    code.visitVarInsn(ALOAD, anyLocal(ARRAY));
    Assembler.emit(code, SWAP, ICONST_0, SWAP, IASTORE);
  }

  /** How many values fill that many slots below the top `skipped` values, or -1 if a long would be split. */
  private int valuesIn(int slots, int skipped) {
    int count = 0;
    int left = slots;
    while (left > 0 && stack.size() - skipped - count > floor) {
      left -= stack.get(stack.size() - skipped - ++count).getSize();
    }
    return left == 0 ? count : -1;
  }

  private void shuffle() {
    int opcode = POP + random.nextInt(SWAP - POP + 1);
    int top = valuesIn(opcode == POP2 || opcode >= DUP2 && opcode <= DUP2_X2 ? 2 : 1, 0);
    int under = top < 0 ? -1 : valuesIn(opcode == SWAP ? 1 : opcode < DUP ? 0 : (opcode - DUP) % 3, top);
    if (under < 0) {
      return;
    }
    code.visitInsn(opcode);
    if (opcode >= DUP) {
      stack.addAll(stack.size() - top - under, List.copyOf(stack.subList(stack.size() - top, stack.size())));
    }
    if (opcode < DUP || opcode == SWAP) {
      stack.subList(stack.size() - top, stack.size()).clear();
    }
  }

  private void call() {
    if (callees > 0) {
      push(anyType());
      topAs(INT);
      List.of(LONG, DOUBLE, ARRAY).forEach(this::push);
      code.visitMethodInsn(INVOKESTATIC, CLASS, "f" + random.nextInt(callees), DESCRIPTOR, false);
      stack.subList(stack.size() - 4, stack.size()).clear();
      stack.add(LONG);
    }
  }

  /** Either arm may change the locals, and each leaves a value. */
  private void choice() {
    Label otherwise = new Label();
    Label end = new Label();
    Type compared = anyType();
    Type result = anyType();
    push(compared);
    push(compared);
    pop();
    pop();
    if (compared == ARRAY) {
      code.visitJumpInsn(anyOf(IF_ACMPEQ, IF_ACMPNE), otherwise);
    } else if (compared == INT) {
      code.visitJumpInsn(IF_ICMPEQ + random.nextInt(6), otherwise);
    } else {
      code.visitInsn(compared == LONG ? LCMP : anyOf(DCMPL, DCMPG));
      code.visitJumpInsn(IFEQ + random.nextInt(6), otherwise);
    }
    block(random.nextInt(5));
    push(result);
    pop();
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(otherwise);
    push(result);
    block(random.nextInt(5));
    code.visitLabel(end);
  }

  private void loop() {
    int counter = GROUPS * GROUP_SIZE + nesting;
    Label again = new Label();
    code.visitInsn(ICONST_2);
    code.visitVarInsn(ISTORE, counter);
    code.visitLabel(again);
    block(5);
    code.visitIincInsn(counter, -1);
    code.visitVarInsn(ILOAD, counter);
    code.visitJumpInsn(IFGT, again);
  }

  /** A switch whose cases fall through. */
  private void table() {
    Label[] cases = {new Label(), new Label()};
    Label end = new Label();
    code.visitVarInsn(ILOAD, anyLocal(INT));
    Assembler.emit(code, ICONST_3, IREM);
    if (random.nextBoolean()) {
      code.visitTableSwitchInsn(-1, 0, end, cases);
    } else {
      code.visitLookupSwitchInsn(end, new int[] {-2, 1}, cases);
    }
    for (Label label : cases) {
      code.visitLabel(label);
      block(3);
    }
    code.visitLabel(end);
  }

  /** Divides by zero half of the time, between two blocks and with a value in flight to a local. */
  private void guarded() {
    Label start = new Label();
    Label handler = new Label();
    Label end = new Label();
    code.visitTryCatchBlock(start, handler, handler, "java/lang/ArithmeticException");
    code.visitLabel(start);
    push(anyType());
    block(5);
    code.visitVarInsn(ILOAD, anyLocal(INT));
    code.visitVarInsn(ILOAD, anyLocal(INT));
    Assembler.emit(code, ICONST_1, IAND, IDIV);
    code.visitVarInsn(ISTORE, anyLocal(INT));
    block(5);
    store();
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(handler);
    code.visitInsn(POP);
    block(2);
    code.visitLabel(end);
  }
}
