package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The driver behind scripts/monitor-tables. Its status is 1 if a run failed, and 2 for a wrong command line. */
public final class MonitorStudy {
  private static final List<String> PARTS = List.of("counts", "overhead", "calls");
  private static final String UPDATE = "--update=";
  private static final String USAGE = """
      Usage: scripts/monitor-tables [option...] [counts | overhead | calls]...
             scripts/monitor-tables [option...] [--] NIB-ARGUMENT...

      Reruns the monitor study, or the parts named, and prints nib's rows beside the published ones.
      Given a command line of nib, it runs that program once and prints its rows.

        --update=FILE   also replace the tables in this Markdown file, such as docs/monitor-study.md
        --vms=A,B       run the mutex and tree tests only on these of nib, xint, zero and jit
        --rounds=N      runs of each timed program; the fastest counts
        --nib=COMMAND   another nib, or nib with options
        --cpu-time      time whole runs by CPU time, for a machine that is busy
        --verbose       print each command
        --no-build      as the first option: install and build nothing
      """;

  private final Settings settings;
  private final List<String> command;
  private Path page;

  /** The first argument that is not the study's begins a command line of nib. */
  private MonitorStudy(List<String> arguments) {
    List<String> own = new ArrayList<>();
    int next = 0;
    for (; next < arguments.size() && isOwn(arguments.get(next)); next++) {
      String argument = arguments.get(next);
      if (argument.startsWith(UPDATE)) {
        page = Path.of(argument.substring(UPDATE.length()));
        Settings.require(Files.isRegularFile(page) && Files.isWritable(page), "cannot update '" + page + "'");
      } else {
        own.add(argument);
      }
    }
    settings = new Settings(own.toArray(String[]::new));
    command = arguments.subList(arguments.indexOf("--") == next ? next + 1 : next, arguments.size());
    Settings.require(command.isEmpty() || (settings.names.isEmpty() && page == null),
        "'" + String.join(" ", command) + "' is neither an option nor one of " + String.join(", ", PARTS));
  }

  private static boolean isOwn(String argument) {
    return PARTS.contains(argument) || argument.matches("--(update|vms|rounds|nib)=.*|--cpu-time|--verbose|--help|-h");
  }

  private void show(List<StudyTable> tables) throws IOException {
    for (StudyTable table : tables) {
      System.out.println(table);
      if (page != null) {
        table.writeInto(page);
      }
    }
  }

  private void run() throws IOException, InterruptedException {
    if (settings.help) {
      System.out.print(USAGE);
    } else if (!command.isEmpty()) {
      show(CountTables.ofCommand(command, settings));
    } else {
      for (String part : settings.names.isEmpty() ? PARTS : settings.names) {
        show(switch (part) {
          case "counts" -> CountTables.ofStudy(settings);
          case "overhead" -> CostTables.overhead(settings);
          default -> CostTables.calls(settings);
        });
      }
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    try {
      new MonitorStudy(List.of(arguments)).run();
    } catch (IllegalArgumentException | IOException problem) {
      System.err.println("monitor-tables: " + problem.getMessage());
      System.exit(problem instanceof IOException ? 1 : 2);
    }
  }
}
