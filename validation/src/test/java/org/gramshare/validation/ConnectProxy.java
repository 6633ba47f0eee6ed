package org.gramshare.validation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP proxy on loopback. It knows one HOST:PORT, which it takes to be a loopback port. */
final class ConnectProxy implements AutoCloseable {
  private final ServerSocket listener;
  private final String known;
  private final int knownPort;
  private final String token;
  private final List<String> asked = new CopyOnWriteArrayList<>();

  /** The login is USER:PASSWORD, or empty if none is needed. */
  ConnectProxy(String known, int knownPort, String login) throws IOException {
    this.listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    this.known = known;
    this.knownPort = knownPort;
    this.token = Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Socket client = listener.accept();
            inBackground(() -> serve(client));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** The target of each request so far. */
  List<String> asked() {
    return asked;
  }

  private void serve(Socket client) throws IOException {
    try (client) {
      List<String> head =
          new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
              .lines()
              .takeWhile(line -> !line.isEmpty())
              .toList();
      String target = head.get(0).split(" ", -1)[1];
      asked.add(target);
      if (!token.isEmpty() && head.stream().noneMatch(line -> line.endsWith("Basic " + token))) {
        answer(client, "407 Proxy Authentication Required");
      } else if (!target.equals(known)) {
        answer(client, "403 Forbidden");
      } else {
        try (Socket node = new Socket(InetAddress.getLoopbackAddress(), knownPort)) {
          answer(client, "200 Connection established");
          inBackground(
              () -> {
                client.getInputStream().transferTo(node.getOutputStream());
                node.shutdownOutput();
              });
          node.getInputStream().transferTo(client.getOutputStream());
        }
      }
    }
  }

  private static void answer(Socket client, String status) throws IOException {
    client.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(UTF_8));
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private static void inBackground(SocketWork work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // Each piece of work ends when one of its sockets is closed.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
