package org.cellrig.service.internal.autostart;

import com.sun.jna.Pointer;
import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.WinError;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.platform.win32.Winsvc;
import java.lang.ref.Reference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.os.Interruption;

/** The inside of a Windows service: answers the service manager while the bench runs. */
public final class WindowsServiceHost {
  private static final int PBT_APMSUSPEND = 4;
  private static final int PBT_APMRESUMEAUTOMATIC = 0x12;
  private static final int FALLING_ASLEEP_S = 120;

  private final CompletableFuture<Winsvc.SERVICE_STATUS_HANDLE> registered =
      new CompletableFuture<>();
  private final Winsvc.SERVICE_MAIN_FUNCTION onStart = this::onStart;
  private final Winsvc.HandlerEx onControl = this::onControl;
  private final Thread dispatcher = new Thread(this::dispatch, "cellrig-service-manager");
  private volatile boolean askedToStop;
  private volatile boolean wokeUp;

  private WindowsServiceHost() {}

  /** Runs the work, which an {@link Interruption} must be able to end, and gives its exit code. */
  public static int run(IntSupplier work) {
    WindowsServiceHost host = new WindowsServiceHost();
    host.dispatcher.setDaemon(true);
    host.dispatcher.start();
    if (host.registered.join() == null) {
      throw new InputException("only Windows can start this. See 'cellrig service install'.");
    }
    host.report(Winsvc.SERVICE_RUNNING);
    try {
      int exitCode = work.getAsInt();
      if (exitCode == 0) {
        host.awaitWaking();
      }
      // To end without this report is a failure, after which Windows starts the service again.
      if (host.askedToStop) {
        host.report(Winsvc.SERVICE_STOPPED);
      }
      return exitCode;
    } finally {
      // JNA holds the callbacks weakly.
      Reference.reachabilityFence(host);
    }
  }

  /** A bench that was started again before the computer slept would have its outputs on. */
  private void awaitWaking() {
    for (int waitedS = 0; waitedS < FALLING_ASLEEP_S && !wokeUp && !askedToStop; waitedS++) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }
  }

  private void dispatch() {
    Winsvc.SERVICE_TABLE_ENTRY[] table =
        (Winsvc.SERVICE_TABLE_ENTRY[]) new Winsvc.SERVICE_TABLE_ENTRY().toArray(2);
    // A service with a process of its own need not know its name.
    table[0].lpServiceName = "";
    table[0].lpServiceProc = onStart;
    try {
      Advapi32.INSTANCE.StartServiceCtrlDispatcher(table);
    } finally {
      registered.complete(null);
    }
  }

  private void onStart(int count, Pointer arguments) {
    String name = arguments.getPointer(0).getWideString(0);
    registered.complete(Advapi32.INSTANCE.RegisterServiceCtrlHandlerEx(name, onControl, null));
  }

  private int onControl(int control, int type, Pointer data, Pointer context) {
    if (control == Winsvc.SERVICE_CONTROL_STOP || control == Winsvc.SERVICE_CONTROL_PRESHUTDOWN) {
      askedToStop = true;
      report(Winsvc.SERVICE_STOP_PENDING);
      new Thread(Interruption::leaveAll, "cellrig-service-stop").start();
      return WinError.NO_ERROR;
    } else if (control == Winsvc.SERVICE_CONTROL_POWEREVENT) {
      // With Fast Startup, this is also all that a service learns of a shutdown.
      if (type == PBT_APMSUSPEND) {
        wokeUp = false;
        Interruption.leaveAll();
      } else if (type == PBT_APMRESUMEAUTOMATIC) {
        wokeUp = true;
      }
      return WinError.NO_ERROR;
    }
    return control == Winsvc.SERVICE_CONTROL_INTERROGATE
        ? WinError.NO_ERROR
        : WinError.ERROR_CALL_NOT_IMPLEMENTED;
  }

  private void report(int state) {
    Winsvc.SERVICE_STATUS status = new Winsvc.SERVICE_STATUS();
    status.dwServiceType = WinNT.SERVICE_WIN32_OWN_PROCESS;
    status.dwCurrentState = state;
    if (state == Winsvc.SERVICE_RUNNING) {
      // The notice before a shutdown comes while the network and other services still work.
      status.dwControlsAccepted =
          Winsvc.SERVICE_ACCEPT_STOP
              | Winsvc.SERVICE_ACCEPT_PRESHUTDOWN
              | Winsvc.SERVICE_ACCEPT_POWEREVENT;
    } else if (state == Winsvc.SERVICE_STOP_PENDING) {
      status.dwCheckPoint = 1;
      status.dwWaitHint = Autostart.STOP_S * 1000;
    }
    Advapi32.INSTANCE.SetServiceStatus(registered.join(), status);
  }
}
