package org.cellrig.estimation.kalman;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/**
 * The filters' names and options. They are public for {@link java.util.ServiceLoader}; ask {@link
 * org.cellrig.estimation.Estimators} for one by name.
 */
public abstract class Filters implements EstimatorFactory {
  private final String name;
  private final BiFunction<CellModel, Start, Estimator> constructor;
  private final Set<String> options;

  private Filters(String name, BiFunction<CellModel, Start, Estimator> constructor, String... own) {
    this.name = name;
    this.constructor = constructor;
    Set<String> keys = new HashSet<>(Noise.OPTIONS);
    keys.addAll(List.of(own));
    options = Set.copyOf(keys);
  }

  /** Starts {@code ekf} in a rest that follows a charge, with this voltage left on its RC pair. */
  public static Estimator resumeAfterCharge(CellModel model, Start start, double rcV) {
    return new SocFilter(model, start, rcV);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Set<String> options() {
    return options;
  }

  @Override
  public final Estimator create(CellModel model, Start start) {
    return constructor.apply(model, start);
  }

  /** Counting, from the SOC that the first voltage implies. */
  public static final class Coulomb extends Filters {
    public Coulomb() {
      super("coulomb", CoulombCounting::new);
    }
  }

  /** SOC and one RC voltage; capacity is given. */
  public static final class Ekf extends Filters {
    public Ekf() {
      super("ekf", (model, start) -> new SocFilter(model, start, Double.NaN));
    }
  }

  /** Remaining charge, capacity and one RC voltage, with three improvements. */
  public static final class JointEkf extends Filters {
    public JointEkf() {
      super(
          "joint-ekf",
          ExtendedFilter::new,
          ExtendedFilter.RECALCULATE,
          JointFilter.NOISE_MODEL,
          JointFilter.OCV_SHIFT,
          JointFilter.RMS_CURRENT,
          JointFilter.FIRST_COVARIANCE);
    }
  }

  /** The same states, unscented. */
  public static final class Ukf extends Filters {
    public Ukf() {
      super(
          "ukf",
          UnscentedFilter::new,
          JointFilter.NOISE_MODEL,
          JointFilter.OCV_SHIFT,
          JointFilter.RMS_CURRENT,
          JointFilter.FIRST_COVARIANCE);
    }
  }

  /** SOC and two RC voltages, with a second filter for capacity and R0. */
  public static final class Dekf extends Filters {
    public Dekf() {
      super("dekf", (model, start) -> new DualFilter(model, start, false), DualFilter.TUNING);
    }
  }

  /** The same, with capacity alone in the second filter. */
  public static final class SleekDekf extends Filters {
    public SleekDekf() {
      super("sleek-dekf", (model, start) -> new DualFilter(model, start, true), DualFilter.TUNING);
    }
  }
}
