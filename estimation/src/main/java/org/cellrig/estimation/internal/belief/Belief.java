package org.cellrig.estimation.internal.belief;

import java.util.Optional;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator knows of a cell, as four numbers that can be stored and that mean the same
 * under any model. It suits every estimator that honours the first guesses of a {@link Start}.
 *
 * @param soc null where it is unknown, as is {@code soh}
 */
public record Belief(Estimate.@Nullable Value soc, Estimate.@Nullable Value soh) {
  public static final Belief NONE = new Belief(null, null);

  /** What was read off one model may be this far out on the next, in SOC and in SOH. */
  private static final double REFIT_SIGMA = 0.02;

  /** An estimator whose answer is not the best thing to start again from. */
  public interface Holder {
    Belief belief();
  }

  /** What this estimator knows now, or nothing while it declines: keep the last belief then. */
  public static Optional<Belief> of(Estimator estimator) {
    Estimate answer = estimator.estimate();
    if (answer.declined() != null) {
      return Optional.empty();
    }
    return Optional.of(
        estimator instanceof Holder holder
            ? holder.belief()
            : new Belief(answer.soc(), answer.soh()));
  }

  /** After a time in which charge may have moved unseen. */
  public Belief afterGap() {
    return new Belief(null, soh);
  }

  /** For a new model, which may read the same voltages differently. */
  public Belief afterRefit() {
    return new Belief(widened(soc), widened(soh));
  }

  /** Starts an estimator from this belief. What it lacks is taken from {@code cold}. */
  public Estimator resume(String name, CellModel model, Start cold) {
    return Estimators.create(name, model, start(cold));
  }

  /** The same start with this belief as its first guesses. */
  @SuppressWarnings("NullAway") // Java 17 drops @Nullable from a compiled compact constructor.
  public Start start(Start cold) {
    return new Start(
        cold.newCapacityAh(),
        soc == null ? cold.soc() : soc,
        soh == null || soh.mean() <= 0 ? cold.soh() : soh,
        cold.options());
  }

  private static Estimate.@Nullable Value widened(Estimate.@Nullable Value value) {
    return value == null
        ? null
        : new Estimate.Value(value.mean(), Math.hypot(value.sigma(), REFIT_SIGMA));
  }
}
