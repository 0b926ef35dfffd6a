package org.cellrig.scheduler.internal.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The clocks of the computer, each of which can mislead in its own way. */
public interface ComputerTime {
  ComputerTime SYSTEM = new OfSystem();

  /** Counts from the computer's start. Nobody can set it, but on Linux it stops in a suspend. */
  double monotonicS();

  /** The time of day, which can be set. */
  long wallMillis();

  /** How long the computer has been suspended since it started; 0 where it does not tell. */
  double suspendedS();

  /** Differs between computers, whose monotonic clocks cannot be compared. Empty if unknown. */
  String computer();

  /** The real ones. */
  final class OfSystem implements ComputerTime {
    private final String computer =
        Objects.requireNonNullElseGet(
            System.getenv("COMPUTERNAME"), () -> firstWord("/proc/sys/kernel/hostname"));

    private OfSystem() {}

    @Override
    public double monotonicS() {
      return System.nanoTime() * 1e-9;
    }

    @Override
    public long wallMillis() {
      return System.currentTimeMillis();
    }

    @Override
    public double suspendedS() {
      // Linux's uptime is the monotonic clock plus the time in suspend: see proc(5).
      String uptime = firstWord("/proc/uptime");
      return uptime.matches("\\d+\\.\\d+") ? Double.parseDouble(uptime) - monotonicS() : 0;
    }

    @Override
    public String computer() {
      return computer;
    }

    private static String firstWord(String file) {
      try {
        return Files.readString(Path.of(file)).strip().split(" ", -1)[0];
      } catch (IOException e) {
        return "";
      }
    }
  }
}
