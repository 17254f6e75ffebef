package classic;

/** Takes the lock if nobody stored to its word between seeing it free and marking it. */
final class LoadLinkedLock implements Lock {
  private final LinkedWord held = new LinkedWord();

  @Override
  public void lock(int self) {
    long link;
    do {
      link = held.loadLinked();
    } while (LinkedWord.valueOf(link) == 1 || !held.storeConditional(link, 1));
  }

  @Override
  public void unlock(int self) {
    held.store(0);
  }
}
