package instructions;

import java.util.Random;
import jdk.internal.org.objectweb.asm.Opcodes;
import support.Arguments;
import support.Assembler;

/** Runs classes of {@link RandomCode} and prints a digest for each. Arguments: classes, calls, first seed. */
// run[cold]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 8 5
// run[hot]: --quantum=20 --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 8 200 100
// run[collected]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 1 2 200
// tags: sanitize
// tags[collected]: gc
public class RandomPrograms implements Opcodes {
  private static final int SMALL = 8;
  private static final int CALLERS = 4;

  public interface Function {
    long apply(int small, long large, double real, int[] array);
  }

  /** Small functions for the translator to inline, callers of those, and one method that adds up the callers. */
  static Function generate(long seed) throws ReflectiveOperationException {
    Random random = new Random(seed);
    Assembler assembler = new Assembler();
    Assembler.Definition definition = assembler.declare(seed % 2 == 0 ? V1_5 : V17, ACC_PUBLIC | ACC_SUPER,
        RandomCode.CLASS, Assembler.OBJECT, "instructions/RandomPrograms$Function").constructor();
    RandomCode.declareFields(definition);
    for (int i = 0; i < SMALL + CALLERS; i++) {
      int number = i;
      definition.function("f" + i, RandomCode.DESCRIPTOR, code -> {
        if (number < SMALL) {
          new RandomCode(random, code, number).writeSmallFunction(1 + random.nextInt(8));
        } else {
          new RandomCode(random, code, SMALL).writeFunction(number - 3);
        }
      });
    }
    definition.method(ACC_PUBLIC, "apply", RandomCode.DESCRIPTOR, code -> {
      code.visitInsn(LCONST_0);
      for (int i = SMALL; i < SMALL + CALLERS; i++) {
        code.visitVarInsn(ILOAD, 1);
        code.visitVarInsn(LLOAD, 2);
        code.visitVarInsn(DLOAD, 4);
        code.visitVarInsn(ALOAD, 6);
        code.visitMethodInsn(INVOKESTATIC, RandomCode.CLASS, "f" + i, RandomCode.DESCRIPTOR, false);
        code.visitInsn(LADD);
      }
      code.visitInsn(LRETURN);
    });
    return (Function) assembler.loadClass(RandomCode.CLASS).getConstructor().newInstance();
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    int classes = Arguments.integer(arguments, 0, 1);
    int calls = Arguments.integer(arguments, 1, 1);
    int firstSeed = Arguments.integer(arguments, 2, 0);
    for (int seed = firstSeed; seed < firstSeed + classes; seed++) {
      Function function = generate(seed);
      long digest = seed;
      for (int call = 0; call < calls; call++) {
        digest = digest * 31 + function.apply(call, digest, call / 8.0, new int[] {(int) (digest >> 20)});
      }
      System.out.append("seed ").append(Integer.toString(seed)).append(": ").println(digest);
    }
  }
}

// expect[cold]: seed 0: 6264513537227256430
// expect[cold]: seed 1: -2090984606128234072
// expect[cold]: seed 2: 1545978233773546564
// expect[cold]: seed 3: 4773194229777365001
// expect[cold]: seed 4: 6987280410510604427
// expect[cold]: seed 5: -3345789900899969321
// expect[cold]: seed 6: 8494089610361277437
// expect[cold]: seed 7: -5910557604560707692
// expect[hot]: seed 100: -596811798397340187
// expect[hot]: seed 101: 4680436461614343401
// expect[hot]: seed 102: 5088702072981718251
// expect[hot]: seed 103: -3608374999362709353
// expect[hot]: seed 104: 4390286088791650961
// expect[hot]: seed 105: 7565176814243083327
// expect[hot]: seed 106: -7631897121574048255
// expect[hot]: seed 107: 4933895633548644595
// expect[collected]: seed 200: -8952006614436763053
