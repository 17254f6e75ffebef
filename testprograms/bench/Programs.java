package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The real programs that both the benchmarks and the monitor study run. */
final class Programs {
  static final String JARS = "/usr/share/java/";
  static final Path INPUTS = Settings.PROGRAMS.resolve("inputs");

  private Programs() {}

  /** Compiles these folders of testprograms/. The options are javac's. */
  static Workload javac(List<String> areas, String... options) {
    return launcher -> {
      List<String> arguments = new ArrayList<>(List.of("-m", "jdk.compiler/com.sun.tools.javac.Main",
          "-encoding", "UTF-8", "-d", ".", "-sourcepath", Settings.PROGRAMS.toString()));
      arguments.addAll(List.of(options));
      for (String area : areas) {
        try (Stream<Path> files = Files.list(Settings.PROGRAMS.resolve(area))) {
          files.map(Path::toString).filter(name -> name.endsWith(".java")).sorted().forEach(arguments::add);
        }
      }
      return launcher.run(arguments);
    };
  }

  /** Compiles all of testprograms/ that needs no other library. */
  static Workload javacOnEverything() throws IOException {
    try (Stream<Path> folders = Files.list(Settings.PROGRAMS)) {
      List<String> areas = folders.filter(folder -> Files.isDirectory(folder) && Files.notExists(folder.resolve("libraries")))
          .map(folder -> folder.getFileName().toString()).sorted().toList();
      return javac(areas, "-cp", Settings.BUILD.resolve("nib-api.jar").toString(), "-proc:none", "-XDignore.symbol.file",
          "--add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED",
          "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED");
    }
  }

  static Workload jlex() {
    return launcher -> launcher.run(List.of("-cp", JARS + "JLex.jar", "JLex.Main", "java.lex"), INPUTS.resolve("java.lex"));
  }

  static Workload cup() {
    return Workload.command("-jar", JARS + "cup.jar", INPUTS.resolve("java.cup").toString());
  }
}
