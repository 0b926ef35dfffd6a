package org.cellrig.service.internal.os;

import com.sun.jna.platform.win32.Kernel32;
import com.sun.jna.platform.win32.User32;
import com.sun.jna.platform.win32.WinBase;
import com.sun.jna.platform.win32.WinDef.HWND;
import com.sun.jna.platform.win32.WinDef.LPARAM;
import com.sun.jna.platform.win32.WinDef.LRESULT;
import com.sun.jna.platform.win32.WinDef.WPARAM;
import com.sun.jna.platform.win32.WinUser;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/**
 * Watches over a process that has outputs on: keeps the computer awake, and holds Windows back when
 * the console is closed, the user logs off or the computer shuts down or is put to sleep.
 *
 * <p>Java's shutdown hooks do not do for this. Windows ends a process as soon as its console
 * handler returns, and Java's does not wait for them. And a process that has loaded user32.dll, as
 * Java has, learns of a log-off or shutdown only through a window (Microsoft,
 * "SetConsoleCtrlHandler").
 */
final class WindowsWatch {
  private static final int CTRL_CLOSE_EVENT = 2;
  private static final int WM_QUERYENDSESSION = 0x11;
  private static final int WM_ENDSESSION = 0x16;
  private static final int WM_POWERBROADCAST = 0x218;
  private static final int PBT_APMSUSPEND = 4;

  /** The highest level for applications: before the cycler's own software, which we need. */
  private static final int SHUT_DOWN_FIRST = 0x3FF;

  private static final String WINDOW_CLASS = "cellrig";

  // JNA holds callbacks weakly, and Windows may call these for as long as the process lives.
  private static final Windows.ConsoleHandler ON_CONSOLE = WindowsWatch::onConsole;
  private static final WinUser.WindowProc ON_MESSAGE = WindowsWatch::onMessage;

  private static boolean listening;

  private WindowsWatch() {}

  /** Watches until the work is done, and returns what puts the console back as it was. */
  static synchronized Runnable start(CompletableFuture<?> done) {
    if (!listening) {
      listening = true;
      Windows.Kernel.CALLS.setProcessShutdownParameters(SHUT_DOWN_FIRST, 0);
      if (!Windows.Kernel.CALLS.setConsoleCtrlHandler(ON_CONSOLE, true)) {
        warn("closing this window will not turn the outputs off");
      }
      startThread("cellrig-session-end", WindowsWatch::serveHiddenWindow);
    }
    startThread("cellrig-awake", () -> stayAwakeUntil(done));
    return WindowsConsole.ignoreClicks();
  }

  /** The request lasts as long as the thread that made it. The screen may still go dark. */
  private static void stayAwakeUntil(CompletableFuture<?> done) {
    int awake = WinBase.ES_CONTINUOUS | WinBase.ES_SYSTEM_REQUIRED;
    if (Kernel32.INSTANCE.SetThreadExecutionState(awake) == 0) {
      warn("the computer may go to sleep");
    }
    done.join();
    Kernel32.INSTANCE.SetThreadExecutionState(WinBase.ES_CONTINUOUS);
  }

  private static boolean onConsole(int event) {
    if (event == CTRL_CLOSE_EVENT) {
      Interruption.leaveAll();
    }
    return false;
  }

  /** It is a top-level window that is never shown: a message-only one would not be told. */
  private static void serveHiddenWindow() {
    User32 user = User32.INSTANCE;
    WinUser.WNDCLASSEX type = new WinUser.WNDCLASSEX();
    type.hInstance = Kernel32.INSTANCE.GetModuleHandle(null);
    type.lpfnWndProc = ON_MESSAGE;
    type.lpszClassName = WINDOW_CLASS;
    user.RegisterClassEx(type);
    HWND window =
        user.CreateWindowEx(
            0, WINDOW_CLASS, "cellrig", 0, 0, 0, 0, 0, null, null, type.hInstance, null);
    if (window == null) {
      warn("logging off or shutting down will not turn the outputs off");
      return;
    }
    WinUser.MSG message = new WinUser.MSG();
    while (user.GetMessage(message, null, 0, 0) > 0) {
      user.DispatchMessage(message);
    }
  }

  private static LRESULT onMessage(HWND window, int message, WPARAM event, LPARAM detail) {
    switch (message) {
      case WM_QUERYENDSESSION -> {
        // Without a reason, a hidden window has five seconds. Nothing is turned off yet, because
        // another program may still cancel the shutdown.
        Windows.User.CALLS.shutdownBlockReasonCreate(window, "Turning the cyclers' outputs off");
        return new LRESULT(1);
      }
      // The second is what taskkill sends, and an installer that wants programs closed.
      case WM_ENDSESSION, WinUser.WM_CLOSE -> {
        if (message == WinUser.WM_CLOSE || event.intValue() != 0) {
          Interruption.leaveAll();
        }
        Windows.User.CALLS.shutdownBlockReasonDestroy(window);
        return new LRESULT(0);
      }
      case WM_POWERBROADCAST -> {
        if (event.intValue() == PBT_APMSUSPEND) {
          Interruption.leaveAll();
        }
        return new LRESULT(1);
      }
      default -> {
        return User32.INSTANCE.DefWindowProc(window, message, event, detail);
      }
    }
  }

  private static void startThread(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  private static void warn(String consequence) {
    int error = Kernel32.INSTANCE.GetLastError();
    LoggerFactory.getLogger(WindowsWatch.class).warn("{} (Windows error {})", consequence, error);
  }
}
