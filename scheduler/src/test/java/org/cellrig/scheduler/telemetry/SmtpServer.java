package org.cellrig.scheduler.telemetry;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Python's aiosmtpd on a loopback port. A test that needs it is skipped where it is missing. */
final class SmtpServer implements AutoCloseable {
  private final Process process;
  private final BufferedReader lines;
  final int port;

  /** With a certificate and its key, it demands STARTTLS and a login. */
  SmtpServer(int wantedPort, Path... certificateAndKey) throws Exception {
    Path script = Path.of(SmtpServer.class.getResource("smtp_server.py").toURI());
    List<String> command =
        new ArrayList<>(
            List.of("/usr/bin/python3", script.toString(), Integer.toString(wantedPort)));
    List.of(certificateAndKey).forEach(file -> command.add(file.toString()));
    process = start(command);
    lines = process.inputReader();
    JsonNode greeting = nextLetter();
    assumeTrue(greeting.has("port"), "python3-aiosmtpd is not installed");
    port = greeting.get("port").asInt();
  }

  /** Makes a certificate for 127.0.0.1 that nobody trusts, and gives it and its key. */
  static Path[] certify(Path folder) throws InterruptedException {
    Path[] files = {folder.resolve("server.pem"), folder.resolve("server.key")};
    List<String> command =
        new ArrayList<>(
            List.of(
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
                    .split(" ", -1)));
    command.addAll(List.of("-out", files[0].toString(), "-keyout", files[1].toString()));
    start(command).waitFor();
    return files;
  }

  /** Waits for it. It has "to", "headers", "subject" and "text", as Python's parser reads them. */
  JsonNode nextLetter() throws IOException {
    return new ObjectMapper().readTree(lines.readLine());
  }

  private static Process start(List<String> command) {
    try {
      return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException e) {
      return abort(command.get(0) + " is not installed");
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
