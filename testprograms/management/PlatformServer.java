package management;

import static support.Report.print;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.FileInputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;

/** The runtime, class loading and operating system beans; and every attribute of the platform's server. */
// run: -Dgiven=1
public class PlatformServer {
  static class Unused {}

  public static void main(String[] arguments) throws Exception {
    RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
    long sinceStart = System.currentTimeMillis() - runtime.getStartTime();
    print("runtime", runtime.getInputArguments().contains("-Dgiven=1"), runtime.getPid() == ProcessHandle.current().pid(),
        sinceStart >= 0 && sinceStart < 60_000, runtime.getUptime() < 60_000);

    long loaded = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
    new Unused();
    print("classes", ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() > loaded);

    var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    try (FileInputStream stream = new FileInputStream("/dev/null")) {
      print("system", stream.read(), system.getOpenFileDescriptorCount() > 3, system.getMaxFileDescriptorCount() > 3,
          system.getTotalMemorySize() >= system.getFreeMemorySize(), system.getProcessCpuTime() > 0,
          system.getCpuLoad() <= 1, system.getAvailableProcessors() == Runtime.getRuntime().availableProcessors());
    }

    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    for (ObjectName name : server.queryNames(null, null)) {
      for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
        try {
          if (!name.getDomain().startsWith("jdk.management")) {
            server.getAttribute(name, attribute.getName());
          }
        } catch (RuntimeMBeanException failure) {
          if (!(failure.getCause() instanceof UnsupportedOperationException)) {
            throw failure;
          }
        }
      }
    }
    for (String type : new String[] {"Runtime", "Threading", "Memory", "ClassLoading", "OperatingSystem"}) {
      print(type, server.isRegistered(new ObjectName("java.lang:type=" + type)));
    }
  }
}

// expect: runtime: true true true true
// expect: classes: true
// expect: system: -1 true true true true true true
// expect: Runtime: true
// expect: Threading: true
// expect: Memory: true
// expect: ClassLoading: true
// expect: OperatingSystem: true
