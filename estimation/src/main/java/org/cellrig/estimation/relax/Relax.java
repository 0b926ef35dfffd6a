package org.cellrig.estimation.relax;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.kalman.Filters;
import org.cellrig.estimation.model.CellModel;

/**
 * The two variants' names and options. They are public for {@link java.util.ServiceLoader}; ask
 * {@link org.cellrig.estimation.Estimators} for one by name.
 */
public abstract class Relax implements EstimatorFactory {
  private static final String METHOD = "method";

  private final boolean paired;
  private final Set<String> options;

  private Relax(boolean paired) {
    this.paired = paired;
    Set<String> keys = new HashSet<>(new Filters.Ekf().options());
    keys.addAll(List.of(METHOD, RelaxEstimator.REST, RelaxEstimator.SLOPE));
    keys.addAll(List.of(RestSolver.UNSETTLED, RestSolver.DOUBTFUL, RelaxEstimator.PARTNER));
    options = Set.copyOf(keys);
  }

  @Override
  public final String name() {
    return paired ? "relax-dr" : "relax";
  }

  @Override
  public final Set<String> options() {
    return options;
  }

  @Override
  public final Estimator create(CellModel model, Start start) {
    // The tracking filter starts hours later, which is too late to refuse one of its options.
    new Filters.Ekf().create(model, start);
    return new RelaxEstimator(model, start, paired);
  }

  /** An option whose first word is our default, and whose last is the paper's. */
  static String choice(Start start, String key, String... words) {
    boolean published = start.choice(METHOD, "extended", "published").equals("published");
    return published && !start.options().containsKey(key)
        ? words[words.length - 1]
        : start.choice(key, words);
  }

  /** From one rest. */
  public static final class OneRest extends Relax {
    public OneRest() {
      super(false);
    }
  }

  /** From two rests, which show how resistance changes between them. */
  public static final class TwoRests extends Relax {
    public TwoRests() {
      super(true);
    }
  }
}
