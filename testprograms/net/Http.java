package net;

import com.sun.net.httpserver.HttpServer;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import support.Report;
import support.Threads;

/** The JDK's server, with both of its clients. */
// run:
// run: -Djdk.net.usePlainSocketImpl
public class Http {
  public static void main(String[] arguments) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    ExecutorService pool = Executors.newFixedThreadPool(3);
    server.setExecutor(pool);
    server.createContext("/echo", exchange -> {
      byte[] body = exchange.getRequestBody().readAllBytes();
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(body);
      exchange.close();
    });
    server.start();
    URI root = URI.create("http://127.0.0.1:" + server.getAddress().getPort());

    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    boolean[] matches = new boolean[4];
    Threads.runAll(matches.length, number -> {
      String text = ("client " + number).repeat(5000);
      HttpRequest request = HttpRequest.newBuilder(root.resolve("/echo")).POST(HttpRequest.BodyPublishers.ofString(text)).build();
      matches[number] = client.send(request, HttpResponse.BodyHandlers.ofString()).body().equals(text);
    });
    Report.print("echoed", matches);
    Report.print("missing", ((HttpURLConnection) root.resolve("/none").toURL().openConnection(Proxy.NO_PROXY)).getResponseCode());
    server.stop(0);
    pool.shutdown();
  }
}

// expect: echoed: [true, true, true, true]
// expect: missing: 404
