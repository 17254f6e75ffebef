package launching;

/** The system class loader and the security manager come from the current run, not from the start-up image. */
// run: -Djava.system.class.loader=launching.OwnSystemLoader -Djava.security.manager=disallow
// tags: gc sanitize
public class OwnSystemLoader extends ClassLoader {
  public OwnSystemLoader(ClassLoader parent) {
    super(parent);
  }

  @SuppressWarnings("removal")
  public static void main(String[] arguments) {
    System.out.println(getSystemClassLoader().getClass().getName());
    System.out.println(Thread.currentThread().getContextClassLoader() == getSystemClassLoader());
    try {
      System.setSecurityManager(new SecurityManager());
    } catch (UnsupportedOperationException refusal) {
      System.out.println("refused");
    }
  }
}

// expect: launching.OwnSystemLoader
// expect: true
// expect: refused
