package io;

import static support.Report.attempt;
import static support.Report.print;

import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import support.Threads;

// run:
// env: GREETING=a=b
// tags: sanitize
public class Processes {
  private static ProcessBuilder shell(String script) {
    return new ProcessBuilder("sh", "-c", script);
  }

  private static String output(Process process) throws Exception {
    return new String(process.getInputStream().readAllBytes()).trim().replace('\n', '|') + " status " + process.waitFor();
  }

  public static void main(String[] arguments) throws Exception {
    print("merged", output(shell("echo $GREETING; echo error >&2; exit 3").redirectErrorStream(true).start()));
    Files.createDirectory(Path.of("inside"));
    ProcessBuilder custom = shell("echo $ONLY ${PWD##*/} $GREETING").directory(new File("inside"));
    custom.environment().clear();
    custom.environment().put("ONLY", "this");
    print("custom", output(custom.start()));
    print("descriptors", output(new ProcessBuilder("ls", "/proc/self/fd").start()));
    Files.writeString(Path.of("script"), "echo no header $1\n");
    attempt("not executable", () -> new ProcessBuilder("./script").start());
    new File("script").setExecutable(true);
    print("script", output(new ProcessBuilder("./script", "needed").start()));
    attempt("missing", () -> new ProcessBuilder("no-such-program").start());
    attempt("no folder", () -> shell(":").directory(new File("none")).start());
    print("pipeline", output(ProcessBuilder.startPipeline(List.of(shell("yes"), shell("head -n 2"))).get(1)));
    shell("echo inherited").inheritIO().start().waitFor();
    moreThanAPipeHolds();
    handles();
  }

  private static void moreThanAPipeHolds() throws Exception {
    Process cat = new ProcessBuilder("cat").start();
    Threads.start(() -> {
      try (OutputStream out = cat.getOutputStream()) {
        out.write(new byte[1 << 20]);
      }
    });
    print("echoed", cat.getInputStream().readAllBytes().length);
    Process deaf = shell("exec <&-; echo; exec sleep 60").start();
    deaf.getInputStream().read();
    attempt("closed pipe", () -> deaf.getOutputStream().write(new byte[1 << 20]));
    print("killed", deaf.destroyForcibly().waitFor());
  }

  private static void handles() throws Exception {
    Process sleeper = new ProcessBuilder("sleep", "60").start();
    print("alive", sleeper.waitFor(20, TimeUnit.MILLISECONDS), sleeper.toHandle().isAlive());
    ProcessHandle self = ProcessHandle.current();
    print("family", sleeper.toHandle().parent().orElseThrow().equals(self), self.children().anyMatch(sleeper.toHandle()::equals));
    ProcessHandle.Info info = sleeper.info();
    print("info", Path.of(info.command().orElseThrow()).getFileName(), info.arguments().orElseThrow(),
        info.user().equals(self.info().user()), info.startInstant().isPresent());
    sleeper.destroy();
    print("ended", sleeper.onExit().get().exitValue(), sleeper.toHandle().isAlive());
  }
}

// expect: merged: a=b|error status 3
// expect: custom: this inside status 0
// expect: descriptors: 0|1|2|3 status 0
// expect: not executable: IOException: Cannot run program "./script": error=13, Permission denied <- IOException: error=13, Permission denied
// expect: script: no header needed status 0
// expect: missing: IOException: Cannot run program "no-such-program": error=2, No such file or directory <- IOException: error=2, No such file or directory
// expect: no folder: IOException: Cannot run program "sh" (in directory "none"): error=2, No such file or directory <- IOException: error=2, No such file or directory
// expect: pipeline: y|y status 0
// expect: inherited
// expect: echoed: 1048576
// expect: closed pipe: IOException: Broken pipe
// expect: killed: 137
// expect: alive: false true
// expect: family: true true
// expect: info: sleep [60] true true
// expect: ended: 143 false
