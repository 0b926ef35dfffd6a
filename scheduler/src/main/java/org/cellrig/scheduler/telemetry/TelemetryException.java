package org.cellrig.scheduler.telemetry;

/** A broker or webhook is set up wrongly. The message says what to change, and holds no secret. */
public final class TelemetryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TelemetryException(String message) {
    super(message);
  }
}
