package reflection;

import static jdk.internal.org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static jdk.internal.org.objectweb.asm.Opcodes.ACC_STATIC;
import static jdk.internal.org.objectweb.asm.Opcodes.ARETURN;
import static jdk.internal.org.objectweb.asm.Opcodes.V17;
import static support.Report.print;
import static support.Report.show;

import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.ClassWriter;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.ModuleVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;
import support.Assembler;

/** Modules in a layer of their own: linking obeys what they read and export, also when that changes. */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
public class Layers {
  static void save(String module, String name, ClassWriter writer) throws Exception {
    Path file = Path.of("modules", module, name + ".class");
    Files.createDirectories(file.getParent());
    Files.write(file, writer.toByteArray());
  }

  static void writeModule(String name, Consumer<ModuleVisitor> directives) throws Exception {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(V17, Opcodes.ACC_MODULE, "module-info", null, null, null);
    ModuleVisitor module = writer.visitModule(name, 0, "1.2");
    module.visitRequire("java.base", Opcodes.ACC_MANDATED, null);
    directives.accept(module);
    save(name, "module-info", writer);
  }

  /** Writes a class whose method `use` returns the class `used`. */
  static void writeClass(String module, String name, String used) throws Exception {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_PUBLIC, name, null, Assembler.OBJECT, null);
    MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "use", "()Ljava/lang/Object;", null, null);
    code.visitLdcInsn(Type.getObjectType(used));
    code.visitInsn(ARETURN);
    code.visitMaxs(0, 0);
    save(module, name, writer);
  }

  public static void main(String[] arguments) throws Exception {
    writeModule("library", module -> module.visitExport("library/api", 0));
    writeClass("library", "library/api/Open", "client/Allowed");
    writeClass("library", "library/api/Later", "client/Allowed");
    writeClass("library", "library/inside/Closed", Assembler.OBJECT);
    writeModule("client", module -> {
      module.visitRequire("library", 0, null);
      module.visitExport("client", 0);
    });
    writeClass("client", "client/Allowed", "library/api/Open");
    writeClass("client", "client/Refused", "library/inside/Closed");
    writeClass("client", "client/Later", "library/inside/Closed");

    Configuration graph = ModuleLayer.boot().configuration()
        .resolve(ModuleFinder.of(Path.of("modules")), ModuleFinder.of(), Set.of("client"));
    ModuleLayer.Controller controller = ModuleLayer.defineModulesWithOneLoader(graph, List.of(ModuleLayer.boot()), null);
    Module client = controller.layer().findModule("client").orElseThrow();
    Module library = controller.layer().findModule("library").orElseThrow();
    Consumer<String> use = name ->
        show(name, () -> Assembler.invoke(client.getClassLoader().loadClass(name).getMethod("use")));
    List.of("client.Allowed", "client.Refused", "library.api.Open", "library.inside.Closed").forEach(use);
    controller.addExports(library, "library.inside", client).addReads(library, client);
    List.of("client.Refused", "client.Later", "library.api.Later").forEach(use);
    print("module", Class.forName(library, "library.api.Open").arrayType().getModule(), library.getDescriptor().version());
    support.Report.kind("same loader again", () -> ModuleLayer.boot().defineModules(graph, name -> client.getClassLoader()));
  }
}

// expect: client.Allowed: class library.api.Open
// expect: client.Refused: IllegalAccessError: class client.Refused (in module client) cannot access class library.inside.Closed (in module library) because module library does not export library.inside to module client
// expect: library.api.Open: IllegalAccessError: class library.api.Open (in module library) cannot access class client.Allowed (in module client) because module library does not read module client
// expect: library.inside.Closed: IllegalAccessException: class support.Assembler cannot access class library.inside.Closed (in module library) because module library does not export library.inside to unnamed module @
// expect: client.Refused: IllegalAccessError: class client.Refused (in module client) cannot access class library.inside.Closed (in module library) because module library does not export library.inside to module client
// expect: client.Later: class library.inside.Closed
// expect: library.api.Later: class client.Allowed
// expect: module: module library Optional[1.2]
// expect: same loader again: LayerInstantiationException
