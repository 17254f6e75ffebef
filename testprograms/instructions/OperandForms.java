package instructions;

import static jdk.internal.org.objectweb.asm.Type.DOUBLE_TYPE;
import static jdk.internal.org.objectweb.asm.Type.FLOAT_TYPE;
import static jdk.internal.org.objectweb.asm.Type.INT_TYPE;
import static jdk.internal.org.objectweb.asm.Type.LONG_TYPE;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Label;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;
import support.Assembler;

/**
 * Every arithmetic, conversion and comparison instruction on every pair of edge values. The translator folds
 * constants into operands and fuses comparisons with branches, so each runs with its operands in locals, and with
 * either as a constant. The first form is checked by a digest, the others against the first.
 */
// run: -Dsun.reflect.inflationThreshold=1000000 --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: sanitize
public class OperandForms implements Opcodes {
  static final List<Object> INTS = List.of(0, 1, -1, 2, -7, 8, 31, 32, 63, 64, 128, -32769, 65535, 0x1000001,
      Integer.MAX_VALUE, Integer.MIN_VALUE);
  static final List<Object> LONGS = List.of(0L, 1L, -1L, 2L, -7L, 64L, 0x7fffffffL, 0x80000000L, -0x80000001L,
      1L << 32, (1L << 53) + 1, 0x4000004000000001L, Long.MAX_VALUE, Long.MIN_VALUE);
  static final List<Object> FLOATS = List.of(0f, -0f, 1f, -2.5f, 0.1f, 0x1p31f, -0x1p63f, Float.MIN_VALUE,
      Float.MAX_VALUE, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN);
  static final List<Object> DOUBLES = List.of(0d, -0d, 1d, -2.5, 0.1, 2147483647.5, -2147483649d, 0x1p63,
      Double.MIN_VALUE, Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN);

  record Operation(Type left, Type right, Type result, Consumer<MethodVisitor> body) {
    /** Adds a function of two operands, in which a constant that is not null stands in for the parameter. */
    void declare(Assembler.Definition definition, String name, Object leftConstant, Object rightConstant) {
      definition.function(name, Type.getMethodDescriptor(result, left, right), code -> {
        push(code, left, 0, leftConstant);
        push(code, right, left.getSize(), rightConstant);
        body.accept(code);
        code.visitInsn(result.getOpcode(IRETURN));
      });
    }
  }

  static List<Object> edges(Type type) {
    return type == INT_TYPE ? INTS : type == LONG_TYPE ? LONGS : type == FLOAT_TYPE ? FLOATS : DOUBLES;
  }

  static void push(MethodVisitor code, Type type, int local, Object constant) {
    if (constant == null) {
      code.visitVarInsn(type.getOpcode(ILOAD), local);
    } else if (constant instanceof Integer value && value >= -1 && value <= 5) {
      code.visitInsn(ICONST_0 + value);
    } else if (constant instanceof Integer value && value == value.shortValue()) {
      code.visitIntInsn(value == value.byteValue() ? BIPUSH : SIPUSH, value);
    } else {
      code.visitLdcInsn(constant);
    }
  }

  /** Boxed values compare by their bits, except that all NaNs are equal. */
  static Object apply(Method function, Object left, Object right) throws Throwable {
    try {
      return Assembler.invoke(function, left, right);
    } catch (ArithmeticException byZero) {
      return byZero.getMessage();
    }
  }

  static int digest(String name, Operation operation) throws Throwable {
    List<Object> lefts = edges(operation.left());
    List<Object> rights = edges(operation.right());
    Assembler assembler = new Assembler();
    Assembler.Definition definition = assembler.declare(V1_5, "Forms");
    operation.declare(definition, "locals", null, null);
    for (int i = 0; i < lefts.size(); i++) {
      operation.declare(definition, "left" + i, lefts.get(i), null);
    }
    for (int j = 0; j < rights.size(); j++) {
      operation.declare(definition, "right" + j, null, rights.get(j));
    }
    Map<String, Method> forms = new HashMap<>();
    for (Method method : assembler.loadClass("Forms").getDeclaredMethods()) {
      forms.put(method.getName(), method);
    }
    int digest = 0;
    for (int i = 0; i < lefts.size(); i++) {
      for (int j = 0; j < rights.size(); j++) {
        Object expected = apply(forms.get("locals"), lefts.get(i), rights.get(j));
        digest = Integer.rotateLeft(digest, 5) * 31 + expected.hashCode();
        for (String form : List.of("left" + i, "right" + j)) {
          Object actual = apply(forms.get(form), lefts.get(i), rights.get(j));
          if (!Objects.equals(actual, expected)) {
            System.out.println(name + " " + form + "(" + lefts.get(i) + ", " + rights.get(j) + ") = " + actual);
          }
        }
      }
    }
    return digest;
  }

  static void check(String name, Type left, Type right, Type result, Consumer<MethodVisitor> body) throws Throwable {
    System.out.print(" " + name + "=" + Integer.toHexString(digest(name, new Operation(left, right, result, body))));
  }

  static void whetherTaken(MethodVisitor code, int comparison, int branch) {
    Label taken = new Label();
    Label end = new Label();
    code.visitInsn(comparison);
    code.visitJumpInsn(branch, taken);
    code.visitInsn(ICONST_0);
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(taken);
    code.visitInsn(ICONST_1);
    code.visitLabel(end);
  }

  public static void main(String[] arguments) throws Throwable {
    List<Type> types = List.of(INT_TYPE, LONG_TYPE, FLOAT_TYPE, DOUBLE_TYPE);
    for (Type type : types) {
      System.out.print(type.getClassName());
      String[] names = {"add", "sub", "mul", "div", "rem"};
      for (int i = 0; i < names.length; i++) {
        int opcode = type.getOpcode(IADD + 4 * i);
        check(names[i], type, type, type, code -> code.visitInsn(opcode));
      }
      check("neg", type, INT_TYPE, type, code -> Assembler.emit(code, POP, type.getOpcode(INEG)));
      System.out.print("\n" + type.getClassName() + " to");
      int conversion = I2L + 3 * types.indexOf(type);
      for (Type target : types) {
        if (target != type) {
          int opcode = conversion++;
          check(target.getClassName(), type, INT_TYPE, target, code -> Assembler.emit(code, POP, opcode));
        }
      }
      System.out.println();
    }
    for (Type type : List.of(INT_TYPE, LONG_TYPE)) {
      System.out.print(type.getClassName());
      String[] names = {"shl", "shr", "ushr", "and", "or", "xor"};
      for (int i = 0; i < names.length; i++) {
        int opcode = type.getOpcode(ISHL + 2 * i);
        check(names[i], type, i < 3 ? INT_TYPE : type, type, code -> code.visitInsn(opcode));
      }
      System.out.println();
    }
    System.out.print("int to");
    check("byte", INT_TYPE, INT_TYPE, INT_TYPE, code -> Assembler.emit(code, POP, I2B));
    check("char", INT_TYPE, INT_TYPE, INT_TYPE, code -> Assembler.emit(code, POP, I2C));
    check("short", INT_TYPE, INT_TYPE, INT_TYPE, code -> Assembler.emit(code, POP, I2S));
    System.out.println();
    compare("if_icmp", INT_TYPE, NOP, IF_ICMPEQ);
    compare("if", INT_TYPE, POP, IFEQ);
    compare("lcmp", LONG_TYPE, LCMP, IFEQ);
    compare("fcmpl", FLOAT_TYPE, FCMPL, IFEQ);
    compare("fcmpg", FLOAT_TYPE, FCMPG, IFEQ);
    compare("dcmpl", DOUBLE_TYPE, DCMPL, IFEQ);
    compare("dcmpg", DOUBLE_TYPE, DCMPG, IFEQ);
  }

  static void compare(String name, Type type, int comparison, int firstBranch) throws Throwable {
    System.out.print(name);
    if (type != INT_TYPE) {
      check("value", type, type, INT_TYPE, code -> code.visitInsn(comparison));
    }
    String[] conditions = {"eq", "ne", "lt", "ge", "gt", "le"};
    for (int i = 0; i < conditions.length; i++) {
      int branch = firstBranch + i;
      check(conditions[i], type, type, INT_TYPE, code -> whetherTaken(code, comparison, branch));
    }
    System.out.println();
  }
}

// expect: int add=5fce4e8c sub=84e8b40b mul=7d7bd50 div=f267b5e6 rem=849cdbc0 neg=c7ca975b
// expect: int to long=36170657 float=51e455fa double=32c8ec58
// expect: long add=165364fd sub=18ff5fe3 mul=40ca1a84 div=707a57d0 rem=130dbcde neg=aaa309f9
// expect: long to int=585943e8 float=99317263 double=80a7fec0
// expect: float add=59341b9f sub=9e19c8c1 mul=39f396be div=fae05400 rem=d7cf404b neg=ef574d20
// expect: float to int=35cbb266 long=67358932 double=42a59dbb
// expect: double add=a1c6800b sub=d0532e9a mul=9d4f9422 div=8c609b0d rem=c46e031b neg=ba829313
// expect: double to int=459b5768 long=25759b85 float=6060a5aa
// expect: int shl=ab5b8b6d shr=bf072818 ushr=c9b507f9 and=78fef2e or=62d13b46 xor=45a11f98
// expect: long shl=d84f9fcd shr=7e48f363 ushr=10bdc8ad and=21e6769e or=5ac5b3f6 xor=53fc786e
// expect: int to byte=34af873f char=4e973ef3 short=b3e06cb3
// expect: if_icmp eq=d26cb622 ne=6edb4785 lt=5b83e7c7 ge=f76deb93 gt=a31c261 le=cb587945
// expect: if eq=3557a5e3 ne=377bb1ae lt=9bdc81b0 ge=e1e217af gt=e742fec7 le=f41679e3
// expect: lcmp value=b2b6a993 eq=9c3e2700 ne=2285b03a lt=90cae402 ge=ca14aadd gt=69affea7 le=989cf291
// expect: fcmpl value=aa676e05 eq=1e08cf7e ne=ebcd538b lt=97adc5ff ge=a96e5aca gt=9ec121c6 le=4f61650c
// expect: fcmpg value=50827747 eq=1e08cf7e ne=ebcd538b lt=27b99efd ge=fb53296c gt=2f748d15 le=81fb725a
// expect: dcmpl value=72b0182e eq=77fd62f3 ne=e090f61a lt=96035a57 ge=d70a34fe gt=19922580 le=39e0b153
// expect: dcmpg value=fb3b5e5e eq=77fd62f3 ne=e090f61a lt=827058bf ge=357b0071 gt=b6d9adf6 le=daa67509
