package junit;

import static org.junit.Assert.assertNotEquals;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.Test;
import org.junit.runner.JUnitCore;

/** An ordinary JUnit test, which nearly always passes. JUnit exits with status 1 when it does not. */
// run: --explore=100
// classpath: /usr/share/java/junit4.jar /usr/share/java/hamcrest.jar
// status: 3
// stderr: Values should be different
// stderr: about to write junit.TicketsTest.next
// tags: nib-only
public class TicketsTest {
  private int next;

  int take() {
    return next++;
  }

  @Test
  public void ticketsDiffer() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<Integer> first = pool.submit(this::take);
    Future<Integer> second = pool.submit(this::take);
    pool.shutdown();
    assertNotEquals(first.get(), second.get());
  }

  public static void main(String[] arguments) {
    JUnitCore.main(TicketsTest.class.getName());
  }
}
