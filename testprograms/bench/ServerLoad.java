package bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running benchmarks.ThreadPerConnection, the connections held open to it, and the loads put on it. */
final class ServerLoad implements AutoCloseable {
  static final String RATE = "requests";

  private static final byte[] REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes();
  private static final int RESPONSE_SIZE = 44;
  private static final int PATIENCE_MILLISECONDS = 60_000;
  private static final int WRK_SECONDS = 3;
  private static final Pattern WRK_RATE = Pattern.compile("Requests/sec: +([0-9.]+)");

  private final Process server;
  private final int port;
  private final List<Socket> connections = new ArrayList<>();

  private ServerLoad(Launcher launcher) throws IOException {
    List<String> command = launcher.command(List.of("-cp", Settings.CLASSES.toString(), "benchmarks.ThreadPerConnection"));
    server = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String line = server.inputReader().readLine();
    if (line == null) {
      throw new IOException("the server did not start");
    }
    port = Integer.parseInt(line);
  }

  /** Opens that many connections, and then has a request answered on each. */
  static Workload openConnections(int count) {
    return launcher -> {
      try (ServerLoad load = new ServerLoad(launcher)) {
        long start = System.nanoTime();
        String answers = load.openAndAsk(count);
        return new Sample(answers, Map.of(Sample.TIME, (System.nanoTime() - start) / 1e9));
      }
    };
  }

  /** Runs wrk with some connections while others are idle. */
  static Workload wrk(int busy, int idle) {
    return launcher -> {
      try (ServerLoad load = new ServerLoad(launcher)) {
        String answers = load.openAndAsk(idle);
        return new Sample(answers, Map.of(Sample.TIME, (double) WRK_SECONDS, RATE, load.runWrk(busy)));
      }
    };
  }

  private String openAndAsk(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      connections.add(new Socket(InetAddress.getLoopbackAddress(), port));
    }
    for (Socket connection : connections) {
      connection.setSoTimeout(PATIENCE_MILLISECONDS);
      connection.getOutputStream().write(REQUEST);
    }
    int answered = 0;
    for (Socket connection : connections) {
      answered += new String(connection.getInputStream().readNBytes(RESPONSE_SIZE)).endsWith("hello\n") ? 1 : 0;
    }
    return answered + " answered";
  }

  private double runWrk(int busy) throws IOException {
    Process wrk = new ProcessBuilder("wrk", "-t1", "-c" + busy, "-d" + WRK_SECONDS,
        "--timeout", Integer.toString(PATIENCE_MILLISECONDS / 1000), "http://127.0.0.1:" + port + "/")
        .redirectErrorStream(true).start();
    String report = new String(wrk.getInputStream().readAllBytes());
    Matcher rate = WRK_RATE.matcher(report);
    if (!rate.find() || report.contains("Socket errors")) {
      throw new IOException(report);
    }
    return Double.parseDouble(rate.group(1));
  }

  /** Connections are reset, so that none keeps its port from the next run. */
  @Override
  public void close() throws IOException {
    for (Socket connection : connections) {
      connection.setSoLinger(true, 0);
      connection.close();
    }
    server.destroyForcibly().onExit().join();
  }
}
