package jdk.internal.misc;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import jdk.internal.loader.BuiltinClassLoader;
import jdk.internal.loader.URLClassPath;
import jdk.internal.org.objectweb.asm.ClassWriter;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import sun.launcher.LauncherHelper;

/** Trains the way to a main method, from a folder and from a jar, with loaders that no program can reach. */
final class TrainingLaunch {
  // LauncherHelper's modes.
  private static final int CLASS_MODE = 1;
  private static final int JAR_MODE = 2;

  private TrainingLaunch() {}

  static void run(File folder) throws IOException, ReflectiveOperationException {
    try (OutputStream out = new FileOutputStream(new File(folder, "Sample.class"))) {
      out.write(classWithMain("Sample"));
    }
    File jar = new File(folder, "sample.jar");
    try (ZipOutputStream out = new ZipOutputStream(new FileOutputStream(jar))) {
      String manifest = "Manifest-Version: 1.0\r\nCreated-By: nib\r\nMain-Class: sample.Main\r\n\r\n";
      addEntry(out, JarFile.MANIFEST_NAME, manifest.getBytes(StandardCharsets.UTF_8));
      addEntry(out, "sample/Main.class", classWithMain("sample/Main"));
    }
    launch(folder.getPath(), CLASS_MODE, "Sample");
    launch(jar.getPath(), JAR_MODE, jar.getPath());
  }

  private static void launch(String classPath, int mode, String target)
      throws IOException, ReflectiveOperationException {
    ClassLoader real = ClassLoader.getSystemClassLoader();
    URLClassPath path = construct(URLClassPath.class, new Class<?>[] {String.class, boolean.class}, classPath, false);
    ClassLoader standIn =
        construct(real.getClass(), new Class<?>[] {BuiltinClassLoader.class, URLClassPath.class}, real.getParent(), path);
    setSystemLoader(standIn);
    try {
      Class<?> main = LauncherHelper.checkAndLoadMain(true, mode, target);
      main.getMethod("main", String[].class).invoke(null, (Object) new String[0]);
      standIn.loadClass("java.lang.System");
      standIn.loadClass("java.util.List");
    } finally {
      setSystemLoader(real);
      path.closeLoaders();
    }
  }

  // Reflection hides the fields of ClassLoader.
  private static native void setSystemLoader(ClassLoader loader);

  private static <T> T construct(Class<T> type, Class<?>[] parameters, Object... arguments)
      throws ReflectiveOperationException {
    Constructor<T> constructor = type.getDeclaredConstructor(parameters);
    constructor.setAccessible(true);
    return constructor.newInstance(arguments);
  }

  private static void addEntry(ZipOutputStream out, String name, byte[] contents) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0)); // The default would look up the time zone.
    out.putNextEntry(entry);
    out.write(contents);
  }

  private static byte[] classWithMain(String name) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
    MethodVisitor main =
        writer.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "main", "([Ljava/lang/String;)V", null, null);
    main.visitInsn(Opcodes.RETURN);
    main.visitMaxs(0, 0);
    return writer.toByteArray();
  }
}
