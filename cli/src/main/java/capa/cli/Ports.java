package capa.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Loopback ports. */
final class Ports {
  static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /**
   * The port if nothing listens on it, or any free one for 0. {@code option} is how to choose
   * another.
   */
  static int free(int port, String option) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(LOOPBACK, port));
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      throw new CommandFailure(
          "Cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "). Choose another with "
              + option
              + ".");
    }
  }
}
