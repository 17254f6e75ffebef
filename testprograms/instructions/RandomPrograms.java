package instructions;

import java.util.Random;
import jdk.internal.org.objectweb.asm.Opcodes;
import support.Arguments;
import support.Assembler;

/** Runs classes of {@link RandomCode} and prints a digest for each. Arguments: classes, calls, first seed. */
// run[cold]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 12 20
// run[hot]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 3 3000 100
// run[collected]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -- 1 2 200
// tags: sanitize
// tags[collected]: gc
public class RandomPrograms implements Opcodes {
  private static final int LEAVES = 4;
  private static final int CALLERS = 4;

  public interface Function {
    long apply(int small, long large, double real, int[] array);
  }

  /** Small leaves for the translator to inline, callers of those, and one method that adds up the callers. */
  static Function generate(long seed) throws ReflectiveOperationException {
    Random random = new Random(seed);
    Assembler assembler = new Assembler();
    Assembler.Definition definition = assembler.declare(seed % 2 == 0 ? V1_5 : V17, ACC_PUBLIC | ACC_SUPER,
        RandomCode.CLASS, Assembler.OBJECT, "instructions/RandomPrograms$Function").constructor();
    RandomCode.declareFields(definition);
    for (int i = 0; i < LEAVES + CALLERS; i++) {
      boolean leaf = i < LEAVES;
      int steps = leaf ? i : 6 + i;
      definition.function("f" + i, RandomCode.DESCRIPTOR,
          code -> new RandomCode(random, code, leaf ? 0 : LEAVES).writeFunction(steps));
    }
    definition.method(ACC_PUBLIC, "apply", RandomCode.DESCRIPTOR, code -> {
      code.visitInsn(LCONST_0);
      for (int i = LEAVES; i < LEAVES + CALLERS; i++) {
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

// expect[cold]: seed 0: 2999551216988433901
// expect[cold]: seed 1: -1197507040778426163
// expect[cold]: seed 2: 809549138987856500
// expect[cold]: seed 3: -9017375672457901473
// expect[cold]: seed 4: 195410204841172689
// expect[cold]: seed 5: -6627575321665340899
// expect[cold]: seed 6: -2018681324625234042
// expect[cold]: seed 7: 5491263734354559707
// expect[cold]: seed 8: -2622445920985649883
// expect[cold]: seed 9: -2268625702266058142
// expect[cold]: seed 10: -477766045891159887
// expect[cold]: seed 11: 4692689277539566905
// expect[hot]: seed 100: 4921555196059471947
// expect[hot]: seed 101: -3478854295981577921
// expect[hot]: seed 102: 6172603270595839114
// expect[collected]: seed 200: -2745515413714738739
