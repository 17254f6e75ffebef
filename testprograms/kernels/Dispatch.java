package kernels;

import java.util.Random;
import support.Arguments;

/** Interface and virtual calls with one to six receiver classes: an interpreter of expression trees. */
// run: -- 20
// tags: sanitize
public class Dispatch {
  interface Environment {
    int lookUp(int variable);
  }

  interface Expression {
    int evaluate(Environment environment);
  }

  record Constant(int value) implements Expression {
    @Override
    public int evaluate(Environment environment) {
      return value;
    }
  }

  record Variable(int index) implements Expression {
    @Override
    public int evaluate(Environment environment) {
      return environment.lookUp(index);
    }
  }

  record Choice(Expression test, Expression even, Expression odd) implements Expression {
    @Override
    public int evaluate(Environment environment) {
      return (test.evaluate(environment) % 2 == 0 ? even : odd).evaluate(environment);
    }
  }

  abstract static class Binary implements Expression {
    private final Expression left;
    private final Expression right;

    Binary(Expression left, Expression right) {
      this.left = left;
      this.right = right;
    }

    abstract int apply(int a, int b);

    @Override
    public int evaluate(Environment environment) {
      return apply(left.evaluate(environment), right.evaluate(environment));
    }
  }

  static Expression grow(Random random, int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? new Constant(random.nextInt(100)) : new Variable(random.nextInt(4));
    }
    Expression left = grow(random, depth - 1);
    Expression right = grow(random, depth - 1);
    return switch (random.nextInt(4)) {
      case 0 -> new Binary(left, right) {
        @Override
        int apply(int a, int b) {
          return a + b;
        }
      };
      case 1 -> new Binary(left, right) {
        @Override
        int apply(int a, int b) {
          return a * b + 1;
        }
      };
      case 2 -> new Binary(left, right) {
        @Override
        int apply(int a, int b) {
          return a ^ b;
        }
      };
      default -> new Choice(grow(random, depth - 1), left, right);
    };
  }

  public static void main(String[] arguments) {
    Expression tree = grow(new Random(1), 9);
    int[] variables = {1, 2, 3, 4};
    Environment environment = variable -> variables[variable];
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 8000); round > 0; round--) {
      variables[round % variables.length] = round;
      sum += tree.evaluate(environment);
    }
    System.out.println(sum);
  }
}

// expect: 2782901948
