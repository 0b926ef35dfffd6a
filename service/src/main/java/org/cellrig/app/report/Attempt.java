package org.cellrig.app.report;

import java.util.function.Supplier;
import org.cellrig.estimation.EstimationException;
import org.jspecify.annotations.Nullable;

/** The result of an analysis, or else why the data could not carry it. */
public record Attempt<T>(@Nullable T result, String whyNot) {
  public static <T> Attempt<T> of(Supplier<T> analysis) {
    try {
      return new Attempt<>(analysis.get(), "");
    } catch (EstimationException e) {
      return new Attempt<>(null, String.valueOf(e.getMessage()));
    }
  }
}
