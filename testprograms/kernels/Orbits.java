package kernels;

import java.util.Random;
import support.Arguments;

/** Floating point in fields: a few bodies under gravity. */
// run: -- 200
// tags: sanitize
public class Orbits {
  static class Body {
    double x;
    double y;
    double z;
    double speedX;
    double speedY;
    double speedZ;
    final double mass;

    Body(Random random) {
      x = random.nextDouble() * 10;
      y = random.nextDouble() * 10;
      z = random.nextDouble() * 10;
      mass = 1 + random.nextDouble();
    }
  }

  static void advance(Body[] bodies, double step) {
    for (int i = 0; i < bodies.length; i++) {
      Body a = bodies[i];
      for (int j = i + 1; j < bodies.length; j++) {
        Body b = bodies[j];
        double dx = a.x - b.x;
        double dy = a.y - b.y;
        double dz = a.z - b.z;
        double squared = dx * dx + dy * dy + dz * dz + 0.01;
        double pull = step / (squared * Math.sqrt(squared));
        a.speedX -= dx * b.mass * pull;
        a.speedY -= dy * b.mass * pull;
        a.speedZ -= dz * b.mass * pull;
        b.speedX += dx * a.mass * pull;
        b.speedY += dy * a.mass * pull;
        b.speedZ += dz * a.mass * pull;
      }
    }
    for (Body body : bodies) {
      body.x += step * body.speedX;
      body.y += step * body.speedY;
      body.z += step * body.speedZ;
    }
  }

  public static void main(String[] arguments) {
    Random random = new Random(2);
    Body[] bodies = new Body[6];
    for (int i = 0; i < bodies.length; i++) {
      bodies[i] = new Body(random);
    }
    for (int step = Arguments.integer(arguments, 0, 250_000); step > 0; step--) {
      advance(bodies, 0.001);
    }
    System.out.println(bodies[0].x + " " + bodies[0].y + " " + bodies[0].z);
  }
}

// expect: 7.312031826690441 9.013611096583208 4.9625577967153065
