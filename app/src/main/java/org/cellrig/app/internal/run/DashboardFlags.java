package org.cellrig.app.internal.run;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.cellrig.app.dashboard.Dashboard;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard listens, and whom it lets in. */
public final class DashboardFlags {
  private static final int DEFAULT_PORT = 8765;
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "Where the dashboard listens. Any but the default, ${DEFAULT-VALUE}, needs a token.")
  private String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description =
          "Its port, or 0 for any. Default: " + DEFAULT_PORT + ", or a free one if that is taken.")
  private @Nullable Integer port;

  @Option(
      names = "--token-env",
      paramLabel = "NAME",
      description = "The environment variable that holds the token that browsers must give.")
  private @Nullable String tokenVariable;

  /** The demo's choice: on loopback, at this port. */
  public static DashboardFlags atPort(int port) {
    DashboardFlags flags = new DashboardFlags();
    flags.port = port;
    return flags;
  }

  /** Starts a server at an address. */
  interface Server<T> {
    T start(InetSocketAddress address, @Nullable String token) throws IOException;
  }

  /** The same host and token, at another port. */
  DashboardFlags at(int other) {
    DashboardFlags flags = atPort(other);
    flags.host = host;
    flags.tokenVariable = tokenVariable;
    return flags;
  }

  int portOrAny() {
    return port == null ? 0 : port;
  }

  public Dashboard start(Path database, Dashboard.Runs runs) throws IOException {
    return start(
        (address, token) -> new Dashboard(database, runs, address, token, Output.writer()));
  }

  <T> T start(Server<T> server) throws IOException {
    InetAddress address = address();
    String token = token();
    if (token == null && !address.isLoopbackAddress()) {
      throw new UsageException(
          "--host "
              + host
              + " lets other computers in, so it needs a token. Put one in an environment variable,"
              + " and name that: --token-env CELLRIG_TOKEN");
    }
    int wanted = port == null ? DEFAULT_PORT : port;
    if (wanted < 0 || wanted > HIGHEST_PORT) {
      throw new UsageException("--port takes 0 to " + HIGHEST_PORT + ", not " + wanted);
    }
    try {
      return server.start(new InetSocketAddress(address, wanted), token);
    } catch (IOException taken) {
      if (port != null) {
        throw taken;
      }
      return server.start(new InetSocketAddress(address, 0), token);
    }
  }

  private InetAddress address() {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new UsageException("--host " + host + ": no such address. For example: --host 0.0.0.0");
    }
  }

  /** The messages leave out the variable's name, in case the token itself was given by mistake. */
  @Nullable String token() {
    if (tokenVariable == null) {
      return null;
    }
    String token = System.getenv(tokenVariable);
    if (token == null) {
      throw new UsageException("--token-env names an environment variable that is not set");
    }
    if (!token.strip().matches("[!-~]{16,}")) {
      throw new UsageException(
          "the token must be 16 or more ASCII letters, digits or signs, without spaces");
    }
    return token.strip();
  }
}
