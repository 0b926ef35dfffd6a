package org.cellrig.app.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.estimation.EstimationException;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.telemetry.TelemetryException;
import org.cellrig.service.InputException;
import org.cellrig.store.StoreException;
import org.cellrig.store.files.DataFileException;

/** Turns whatever a command throws into one message and an exit code. */
public final class Failures {
  public static final int FAILED = 1;
  public static final int WRONG_INPUT = 2;
  public static final int SAFETY_LIMIT = 3;

  private Failures() {}

  public static int report(Throwable thrown, PrintWriter err) {
    Throwable failure =
        thrown instanceof UncheckedIOException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    err.println("cellrig: " + describe(failure));
    if (System.getenv("CELLRIG_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return isWrongInput(failure) ? WRONG_INPUT : FAILED;
  }

  private static boolean isWrongInput(Throwable failure) {
    return failure instanceof UsageException
        || failure instanceof InputException
        || failure instanceof FileFormatException
        || failure instanceof DataFileException
        || failure instanceof EstimationException
        || failure instanceof TelemetryException
        || failure instanceof NoSuchFileException
        || failure instanceof FileAlreadyExistsException
        || (failure instanceof RunException run && run.wrongInput())
        || (failure instanceof StoreException store && store.wrongInput());
  }

  private static String describe(Throwable failure) {
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    }
    if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied, or open in another program";
    }
    if (failure instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + ": a file of that name is in the way";
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory. Give Java more, for example with JAVA_OPTS=-Xmx4g";
    }
    if (isWrongInput(failure)
        || failure instanceof StoreException
        || failure instanceof RunException
        || failure instanceof InstrumentException
        || failure instanceof IOException) {
      return String.valueOf(failure.getMessage());
    }
    return "internal error: " + failure + ". Set CELLRIG_DEBUG=1 to see where.";
  }
}
