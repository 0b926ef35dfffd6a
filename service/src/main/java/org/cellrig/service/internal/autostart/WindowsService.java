package org.cellrig.service.internal.autostart;

import static java.util.stream.Collectors.joining;

import com.sun.jna.Native;
import com.sun.jna.Structure;
import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.Advapi32Util;
import com.sun.jna.platform.win32.W32Service;
import com.sun.jna.platform.win32.W32ServiceManager;
import com.sun.jna.platform.win32.Win32Exception;
import com.sun.jna.platform.win32.WinError;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.platform.win32.WinReg;
import com.sun.jna.platform.win32.Winsvc;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.disk.WholeFile;
import org.jspecify.annotations.Nullable;

/**
 * The bench as a Windows service. A scheduled task would be simpler, but ending one kills its
 * program, with the outputs on.
 *
 * @param account null for the system's own
 * @param home the folder of the user who is to steer the bench, where it leaves its token and log
 */
public record WindowsService(String name, @Nullable WindowsAccount account, Path home)
    implements Autostart {
  private static final String SERVICES = "SYSTEM\\CurrentControlSet\\Services\\";
  private static final String MAIN_CLASS = " org.cellrig.";

  /** The services to start first. Java asks for the network's adapters to make a temporary file. */
  private static final String NETWORK = "Tcpip\0Afd\0Nsi\0";

  private static final int SC_ACTION_RESTART = 1;
  private static final Duration POLL = Duration.ofMillis(200);

  /** SERVICE_PRESHUTDOWN_INFO, which JNA lacks. */
  @Structure.FieldOrder("timeoutMs")
  public static final class Preshutdown extends Winsvc.ChangeServiceConfig2Info {
    public int timeoutMs = STOP_S * 1000;
  }

  @Override
  public void install(BenchLaunch bench) throws IOException {
    try (W32ServiceManager manager = new W32ServiceManager(Winsvc.SC_MANAGER_CREATE_SERVICE)) {
      if (exists()) {
        throw new InputException(
            "a service " + name + " exists. Remove it first, or give this one another --name.");
      }
      try (W32Service service = create(manager, bench)) {
        try {
          configure(service, bench);
        } catch (Win32Exception e) {
          Advapi32.INSTANCE.DeleteService(service.getHandle());
          throw e;
        }
        check(Advapi32.INSTANCE.StartService(service.getHandle(), 0, null));
      }
    } catch (Win32Exception e) {
      throw failure(e);
    }
  }

  private W32Service create(W32ServiceManager manager, BenchLaunch bench) {
    Winsvc.SC_HANDLE handle =
        Advapi32.INSTANCE.CreateService(
            manager.getHandle(),
            name,
            DESCRIPTION + " (" + name + ")",
            Winsvc.SERVICE_ALL_ACCESS,
            WinNT.SERVICE_WIN32_OWN_PROCESS,
            WinNT.SERVICE_AUTO_START,
            WinNT.SERVICE_ERROR_NORMAL,
            commandLine(bench),
            null,
            null,
            NETWORK,
            account == null ? null : account.name(),
            account == null ? null : account.admit());
    check(handle != null);
    return new W32Service(handle);
  }

  private void configure(W32Service service, BenchLaunch bench) {
    Winsvc.SC_ACTION restart = new Winsvc.SC_ACTION();
    restart.type = SC_ACTION_RESTART;
    restart.delay = RESTART_S * 1000;
    // Windows repeats the last action for every later failure.
    service.setFailureActions(List.of(restart), 0, null, null);
    check(
        Advapi32.INSTANCE.ChangeServiceConfig2(
            service.getHandle(), Winsvc.SERVICE_CONFIG_PRESHUTDOWN_INFO, new Preshutdown()));
    Advapi32Util.registrySetStringArray(
        WinReg.HKEY_LOCAL_MACHINE,
        SERVICES + name,
        "Environment",
        variables(bench).toArray(String[]::new));
  }

  @Override
  public Path describe(BenchLaunch bench, Path folder) throws IOException {
    Path file = folder.resolve(name + ".txt");
    List<String> lines =
        List.of(
            "Service: " + name,
            "Account: " + (account == null ? "LocalSystem" : account.name()),
            "Command: " + commandLine(bench),
            "Environment: " + String.join("; ", variables(bench)),
            "Starts with Windows, and again " + RESTART_S + " s after a failure.",
            "Is told of a shutdown before other services, and has " + STOP_S + " s to stop.",
            "");
    WholeFile.write(file, String.join("\r\n", lines));
    return file;
  }

  @Override
  public void remove() throws IOException {
    if (!exists()) {
      throw new InputException("there is no service " + name);
    }
    if (!(Advapi32Util.registryGetValues(WinReg.HKEY_LOCAL_MACHINE, SERVICES + name)
                .get("ImagePath")
            instanceof String command
        && command.contains(MAIN_CLASS))) {
      throw new InputException("the service " + name + " is not cellrig's, so it is left alone");
    }
    try (W32ServiceManager manager = new W32ServiceManager(Winsvc.SC_MANAGER_CONNECT);
        W32Service service = manager.openService(name, Winsvc.SERVICE_ALL_ACCESS)) {
      stop(service);
      check(Advapi32.INSTANCE.DeleteService(service.getHandle()));
    } catch (Win32Exception e) {
      throw failure(e);
    }
  }

  /** Asks again and again, because a service that is still starting takes no request. */
  private void stop(W32Service service) throws IOException {
    for (long polls = Duration.ofSeconds(STOP_S).dividedBy(POLL); polls > 0; polls--) {
      int state = service.queryStatus().dwCurrentState;
      if (state == Winsvc.SERVICE_STOPPED) {
        return;
      } else if (state == Winsvc.SERVICE_RUNNING) {
        Advapi32.INSTANCE.ControlService(
            service.getHandle(), Winsvc.SERVICE_CONTROL_STOP, new Winsvc.SERVICE_STATUS());
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    throw new IOException(
        "the service " + name + " has not stopped, and outputs may be on. See " + log());
  }

  @Override
  public String log() {
    return home.resolve(name + ".log").toString();
  }

  private boolean exists() {
    return Advapi32Util.registryKeyExists(WinReg.HKEY_LOCAL_MACHINE, SERVICES + name);
  }

  private List<String> variables(BenchLaunch bench) {
    List<String> variables = new ArrayList<>(List.of("CELLRIG_HOME=" + home));
    bench
        .environment()
        .forEach(
            (key, value) -> {
              if (!key.equals("CELLRIG_HOME")) {
                variables.add(key + "=" + value);
              }
            });
    return variables;
  }

  private String commandLine(BenchLaunch bench) {
    return bench.command(log()).stream().map(WindowsService::quote).collect(joining(" "));
  }

  /** The inverse of CommandLineToArgvW: backslashes count double only before a quote. */
  static String quote(String word) {
    return word.matches("[\\w.:=+-]+")
        ? word
        : '"' + word.replaceAll("(\\\\*)\"", "$1$1\\\\\"").replaceFirst("(\\\\+)$", "$1$1") + '"';
  }

  private static void check(boolean succeeded) {
    if (!succeeded) {
      throw new Win32Exception(Native.getLastError());
    }
  }

  private IOException failure(Win32Exception cause) {
    return new IOException(
        (cause.getErrorCode() & 0xFFFF) == WinError.ERROR_ACCESS_DENIED
            ? "only an administrator can do this. Open the console with 'Run as administrator'."
            : "Windows says of the service " + name + ": " + cause.getMessage(),
        cause);
  }
}
