import com.sun.jna.Function;
import com.sun.jna.platform.win32.Kernel32;
import com.sun.jna.platform.win32.User32;
import com.sun.jna.platform.win32.WinDef;
import com.sun.jna.platform.win32.WinNT;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.cellrig.app.Main;

/**
 * Runs cellrig while doing to it what Wine has no command for. The arguments are an act, a file,
 * cellrig's main class and its arguments.
 */
public final class WindowsStandIn {
  private static final int CTRL_CLOSE_EVENT = 2;
  private static final int WM_POWERBROADCAST = 0x218;
  private static final int PBT_APMSUSPEND = 4;

  public static void main(String[] args) {
    Path file = Path.of(args[1]);
    switch (args[0]) {
      case "excel" -> holdAsExcelDoes(file);
      case "close" -> onceThere(file, WindowsStandIn::closeConsole);
      case "sleep" -> onceThere(file, WindowsStandIn::fallAsleep);
      default -> throw new IllegalArgumentException(args[0]);
    }
    Main.main(Arrays.copyOfRange(args, 3, args.length));
  }

  private static void holdAsExcelDoes(Path file) {
    Kernel32.INSTANCE.CreateFile(
        file.toString(),
        WinNT.GENERIC_READ | WinNT.GENERIC_WRITE,
        WinNT.FILE_SHARE_READ,
        null,
        WinNT.OPEN_EXISTING,
        0,
        null);
  }

  /** As Windows does: calls the console's handlers, and ends the process when they return. */
  private static void closeConsole() {
    Function.getFunction("kernelbase", "CtrlRoutine").invokeInt(new Object[] {CTRL_CLOSE_EVENT});
    Kernel32.INSTANCE.TerminateProcess(Kernel32.INSTANCE.GetCurrentProcess(), 1);
  }

  private static void fallAsleep() {
    User32.INSTANCE.SendMessage(
        User32.INSTANCE.FindWindow("cellrig", null),
        WM_POWERBROADCAST,
        new WinDef.WPARAM(PBT_APMSUSPEND),
        new WinDef.LPARAM(0));
    Kernel32.INSTANCE.TerminateProcess(Kernel32.INSTANCE.GetCurrentProcess(), 1);
  }

  private static void onceThere(Path file, Runnable act) {
    Thread thread =
        new Thread(
            () -> {
              while (!Files.exists(file)) {
                LockSupport.parkNanos(20_000_000);
              }
              act.run();
            });
    thread.setDaemon(true);
    thread.start();
  }
}
