package reflection;

import static support.Report.print;
import static support.Report.show;

import java.security.AccessControlContext;
import java.security.AccessController;
import java.security.Permission;
import java.security.Policy;
import java.security.PrivilegedAction;
import java.security.ProtectionDomain;
import support.Threads;

/** A security manager sees the protection domains on the stack, up to the newest doPrivileged. */
// run[cold]: -Djava.security.manager=allow
// run[hot]: -Djava.security.manager=allow -Drepeat=1500
@SuppressWarnings("removal")
public class Permissions {
  static class Manager extends SecurityManager {
    Class<?>[] context() {
      return getClassContext();
    }
  }

  static String read() {
    return System.getProperty("unset", "allowed");
  }

  public static void main(String[] arguments) throws Exception {
    support.Report.attempt("before", () -> read());
    ProtectionDomain ours = Permissions.class.getProtectionDomain();
    Policy.setPolicy(new Policy() {
      @Override
      public boolean implies(ProtectionDomain domain, Permission permission) {
        return domain == ours && !permission.getName().equals("forbidden");
      }
    });
    Manager manager = new Manager();
    System.setSecurityManager(manager);
    print("context", (Object) manager.context());

    AccessControlContext nothing = new AccessControlContext(new ProtectionDomain[] {new ProtectionDomain(null, null)});
    PrivilegedAction<String> read = Permissions::read;
    PrivilegedAction<String> regain = () -> AccessController.doPrivileged(read);
    show("granted", () -> read());
    show("not granted", () -> System.getProperty("forbidden"));
    show("restricted", () -> AccessController.doPrivileged(read, nothing));
    show("regained", () -> AccessController.doPrivileged(regain, nothing));
    show("limited", () -> AccessController.doPrivileged((PrivilegedAction<String>) () ->
        AccessController.doPrivileged(read, null, new RuntimePermission("other")), nothing));
    Thread[] heir = new Thread[1];
    AccessController.doPrivileged(
        (PrivilegedAction<Thread>) () -> heir[0] = Threads.start(() -> show("inherited", () -> read())), nothing);
    heir[0].join();
  }
}

// expect: before: ok
// expect: context: [class reflection.Permissions$Manager, class reflection.Permissions]
// expect: granted: allowed
// expect: not granted: AccessControlException: access denied ("java.util.PropertyPermission" "forbidden" "read")
// expect: restricted: AccessControlException: access denied ("java.util.PropertyPermission" "unset" "read")
// expect: regained: allowed
// expect: limited: AccessControlException: access denied ("java.util.PropertyPermission" "unset" "read")
// expect: inherited: AccessControlException: access denied ("java.util.PropertyPermission" "unset" "read")
