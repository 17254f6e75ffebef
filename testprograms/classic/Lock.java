package classic;

/** Mutual exclusion among threads numbered from 0. Only the locks made of loads and stores need the number. */
public interface Lock {
  void lock(int self);

  void unlock(int self);

  /** A lock that admits threads in the order in which they arrived. */
  interface FirstComeFirstServed extends Lock {
    /** The threads that have a place in the queue, the holder included. */
    int queued();
  }
}
