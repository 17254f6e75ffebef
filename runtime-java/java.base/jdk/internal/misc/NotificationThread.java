package jdk.internal.misc;

/** Delivers the notifications of the memory beans. The VM starts it when a program first asks for one. */
final class NotificationThread implements Runnable {
  private NotificationThread() {}

  static void launch() {
    Thread thread = InnocuousThread.newSystemThread("Notification Thread", new NotificationThread());
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    while (true) {
      deliverNext();
    }
  }

  private static native void deliverNext();
}
