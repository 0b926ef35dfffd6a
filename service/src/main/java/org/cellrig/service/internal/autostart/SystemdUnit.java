package org.cellrig.service.internal.autostart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.disk.WholeFile;

/** The bench as a system service under systemd. */
public final class SystemdUnit implements Autostart {
  private static final String MARK = "# Written by 'cellrig service install'.";

  private final String name;
  private final String user;
  private final Path units;
  private final Path file;
  private final Systemctl systemctl;

  /** Runs systemctl to its end, and throws if it fails. */
  interface Systemctl {
    void run(String... arguments) throws IOException;
  }

  public SystemdUnit(String name, String user) {
    this(name, user, Path.of("/etc/systemd/system"), SystemdUnit::systemctl);
  }

  SystemdUnit(String name, String user, Path units, Systemctl systemctl) {
    if (!user.matches("[\\w.@-]+")) {
      throw new InputException("'" + user + "' is not a user's name");
    }
    this.name = name;
    this.user = user;
    this.units = units;
    this.systemctl = systemctl;
    file = units.resolve(name + ".service");
  }

  @Override
  public void install(BenchLaunch bench) throws IOException {
    if (Files.exists(file)) {
      throw new InputException(
          file + " exists. Remove that service first, or give this one another --name.");
    }
    requireRoot();
    describe(bench, units);
    try {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
      systemctl.run("daemon-reload");
      systemctl.run("enable", unit());
    } catch (IOException e) {
      Files.delete(file);
      throw e;
    }
    systemctl.run("start", unit());
  }

  @Override
  public Path describe(BenchLaunch bench, Path folder) throws IOException {
    String variables =
        bench.environment().entrySet().stream()
            .map(entry -> " " + quote(entry.getKey() + "=" + entry.getValue()))
            .collect(joining());
    List<String> command = bench.command("bench");
    List<String> lines =
        List.of(
            MARK,
            "[Unit]",
            "Description=" + DESCRIPTION,
            "# This order also keeps the network up at a shutdown, until the outputs are off.",
            "Wants=network-online.target",
            "After=network-online.target",
            "RequiresMountsFor=" + quote(bench.lab().toString()),
            "StartLimitIntervalSec=0",
            "",
            "[Service]",
            "User=" + user,
            "Environment=LC_ALL=C.UTF-8" + variables,
            "# For the passwords and tokens that the lab file names.",
            "EnvironmentFile=-/etc/cellrig/" + name + ".env",
            // Variables are expanded in the arguments, but not in the program's own path.
            "ExecStart="
                + quote(command.get(0))
                + command.stream()
                    .skip(1)
                    .map(word -> " " + quote(word).replace("$", "$$"))
                    .collect(joining()),
            "Restart=always",
            "RestartSec=" + RESTART_S,
            "# On SIGTERM the bench turns its outputs off, and then ends with 143.",
            "KillMode=mixed",
            "SuccessExitStatus=143",
            "TimeoutStopSec=" + STOP_S,
            "",
            "[Install]",
            "WantedBy=multi-user.target",
            "");
    Path written = folder.resolve(unit());
    WholeFile.write(written, String.join("\n", lines));
    return written;
  }

  @Override
  public void remove() throws IOException {
    if (!Files.exists(file)) {
      throw new InputException("there is no service " + name + ": " + file + " does not exist");
    } else if (!Files.readString(file).startsWith(MARK)) {
      throw new InputException(file + " was not written by cellrig, so it is left alone");
    }
    requireRoot();
    systemctl.run("disable", "--now", unit());
    Files.delete(file);
    systemctl.run("daemon-reload");
  }

  @Override
  public String log() {
    return "journalctl -u " + name;
  }

  private String unit() {
    return name + ".service";
  }

  private void requireRoot() {
    if (!Files.isDirectory(units)) {
      throw new InputException("this computer has no systemd: " + units + " does not exist");
    } else if (!Files.isWritable(units)) {
      throw new InputException("only root can write to " + units + ". Put sudo before cellrig.");
    }
  }

  /** By systemd.syntax(7), with the specifiers of systemd.unit(5) escaped. */
  private static String quote(String word) {
    return '"' + word.replace("\\", "\\\\").replace("\"", "\\\"").replace("%", "%%") + '"';
  }

  private static void systemctl(String... arguments) throws IOException {
    List<String> command = Stream.concat(Stream.of("systemctl"), Stream.of(arguments)).toList();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("'" + String.join(" ", command) + "' failed: " + said);
    }
  }
}
