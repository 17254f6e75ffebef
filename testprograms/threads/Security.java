package threads;

import java.security.Permission;
import java.util.Set;
import support.Threads;

// run: -Djava.security.manager=allow
/** Which checks a security manager is asked for. */
@SuppressWarnings({"deprecation", "removal"})
public class Security {
  static final Set<String> WATCHED = Set.of("stopThread", "getStackTrace", "modifyThreadGroup",
      "setContextClassLoader", "enableContextClassLoaderOverride", "setDefaultUncaughtExceptionHandler");

  static class Refuser extends SecurityManager {
    @Override
    public void checkPermission(Permission permission) {
      if (WATCHED.contains(permission.getName())) {
        throw new SecurityException(permission.getName());
      }
    }

    @Override
    public void checkAccess(Thread thread) {
      if (thread.getName().equals("guarded")) {
        throw new SecurityException("access to a thread");
      }
    }
  }

  static class Overrider extends Thread {
    @Override
    public ClassLoader getContextClassLoader() {
      return null;
    }
  }

  public static void main(String[] arguments) {
    Thread guarded = new Thread("guarded");
    Thread other = new Thread("other");
    ThreadGroup main = Thread.currentThread().getThreadGroup();
    ThreadGroup system = main.getParent();
    Threads.Task[] tasks = {
      guarded::interrupt, guarded::suspend, guarded::resume, () -> guarded.setName("free"),
      () -> guarded.setPriority(1), () -> guarded.setDaemon(true), () -> guarded.setUncaughtExceptionHandler(null),
      other::interrupt, other::stop, other::getStackTrace, () -> other.setContextClassLoader(null),
      Thread::getAllStackTraces, () -> Thread.setDefaultUncaughtExceptionHandler(null),
      () -> new Thread() {}, () -> new Overrider() {}, () -> new Thread(system, "inner"),
      main::getParent, system::interrupt, () -> new ThreadGroup(system, "inner"),
    };
    System.setSecurityManager(new Refuser());
    for (Threads.Task task : tasks) {
      LifeCycle.attempt(task);
    }
  }
}

// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: java.lang.SecurityException: access to a thread
// expect: done
// expect: java.lang.SecurityException: stopThread
// expect: java.lang.SecurityException: getStackTrace
// expect: java.lang.SecurityException: setContextClassLoader
// expect: java.lang.SecurityException: getStackTrace
// expect: java.lang.SecurityException: setDefaultUncaughtExceptionHandler
// expect: done
// expect: java.lang.SecurityException: enableContextClassLoaderOverride
// expect: java.lang.SecurityException: modifyThreadGroup
// expect: java.lang.SecurityException: modifyThreadGroup
// expect: java.lang.SecurityException: modifyThreadGroup
// expect: java.lang.SecurityException: modifyThreadGroup
