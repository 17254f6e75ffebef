package bench;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import support.Figure;

/** Starts one VM under nib-measure, each time in an empty folder. */
final class Launcher {
  /** The run was stopped at its time limit. */
  static final class TooSlow extends InterruptedIOException {
    private static final long serialVersionUID = 1;
  }

  /** The status with which nib-measure reports that it stopped the command. */
  private static final int TIMED_OUT = 124;

  private final Settings settings;
  private final Vm vm;
  private final double limitSeconds;
  private final List<String> options = new ArrayList<>();

  Launcher(Settings settings, Vm vm, double limitSeconds) {
    this.settings = settings;
    this.vm = vm;
    this.limitSeconds = limitSeconds;
  }

  Launcher withOptions(List<String> more) {
    Launcher launcher = new Launcher(settings, vm, limitSeconds);
    launcher.options.addAll(options);
    launcher.options.addAll(more);
    return launcher;
  }

  /** The VM's command with these arguments, for a workload that starts its own processes. */
  List<String> command(List<String> arguments) {
    List<String> command = new ArrayList<>(vm.command(settings));
    command.addAll(options);
    command.addAll(arguments);
    if (settings.verbose) {
      System.err.println(String.join(" ", command));
    }
    return command;
  }

  /**
   * Runs the VM to its end. The sample's output is the standard output and a checksum of each file written.
   * Its figures are the time, the peak RSS, and what the program printed through {@link Figure}.
   */
  Sample run(List<String> arguments, Path... inputs) throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("nib-bench");
    try {
      Path work = Files.createDirectory(scratch.resolve("work"));
      for (Path input : inputs) {
        Files.copy(input, work.resolve(input.getFileName()));
      }
      List<String> command = new ArrayList<>(List.of(Settings.BUILD.resolve("nib-measure").toString(),
          Long.toString(Math.round(limitSeconds * 1000)), settings.cpuTime ? "cpu" : "wall"));
      command.addAll(command(arguments));
      int status = new ProcessBuilder(command)
          .directory(work.toFile())
          .redirectInput(new File("/dev/null"))
          .redirectOutput(scratch.resolve("out").toFile())
          .redirectError(scratch.resolve("err").toFile())
          .start()
          .waitFor();
      String errors = new String(Files.readAllBytes(scratch.resolve("err")));
      if (status == TIMED_OUT) {
        throw new TooSlow();
      }
      if (status != 0) {
        throw new IOException("exit status " + status + "\n" + errors);
      }
      return new Sample(new String(Files.readAllBytes(scratch.resolve("out"))) + checksums(work), figures(errors));
    } finally {
      deleteTree(scratch);
    }
  }

  static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
  }

  private static Map<String, Double> figures(String errors) {
    Map<String, Double> figures = new HashMap<>();
    errors.lines().filter(line -> line.startsWith(Figure.PREFIX)).forEach(line -> {
      int end = line.lastIndexOf(' ');
      figures.put(line.substring(Figure.PREFIX.length(), end), Double.valueOf(line.substring(end)));
    });
    return figures;
  }

  private static String checksums(Path folder) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
        CRC32 checksum = new CRC32();
        checksum.update(Files.readAllBytes(file));
        text.append(folder.relativize(file)).append(' ').append(checksum.getValue()).append('\n');
      }
    }
    return text.toString();
  }
}
