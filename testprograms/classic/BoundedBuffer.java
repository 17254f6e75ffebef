package classic;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A ring buffer. With a condition for each side, a signal cannot wake a thread of the wrong kind. */
final class BoundedBuffer {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition notFull = lock.newCondition();
  private final Condition notEmpty = lock.newCondition();
  private final int[] items;
  private int first;
  private int count;

  BoundedBuffer(int capacity) {
    items = new int[capacity];
  }

  void put(int item) throws InterruptedException {
    lock.lock();
    try {
      while (count == items.length) {
        notFull.await();
      }
      items[(first + count++) % items.length] = item;
      notEmpty.signal();
    } finally {
      lock.unlock();
    }
  }

  int take() throws InterruptedException {
    lock.lock();
    try {
      while (count == 0) {
        notEmpty.await();
      }
      int item = items[first];
      first = (first + 1) % items.length;
      count--;
      notFull.signal();
      return item;
    } finally {
      lock.unlock();
    }
  }
}
