package org.cellrig.estimation;

/** The data or the settings cannot carry what was asked. The message names what is missing. */
public final class EstimationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public EstimationException(String message) {
    super(message);
  }
}
