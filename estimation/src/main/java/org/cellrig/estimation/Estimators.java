package org.cellrig.estimation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cellrig.estimation.model.CellModel;

/** The estimators on the class path, ours and plug-ins alike, by name. */
public final class Estimators {
  /** ServiceLoader does not promise to get past a failure, so the attempts are bounded. */
  private static final int MOST_FAILURES = 100;

  private static final Estimators INSTALLED = new Estimators(Estimators.class.getClassLoader());

  private final Map<String, EstimatorFactory> byName = new TreeMap<>();
  private final List<String> notLoaded = new ArrayList<>();

  Estimators(ClassLoader loader) {
    Iterator<EstimatorFactory> providers =
        ServiceLoader.load(EstimatorFactory.class, loader).iterator();
    boolean more = true;
    while (more && notLoaded.size() < MOST_FAILURES) {
      try {
        more = providers.hasNext();
        if (more) {
          add(providers.next());
        }
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        // One broken plug-in must not take the others with it.
        notLoaded.add(e.getMessage() + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
      }
    }
  }

  /** Every estimator's name, sorted. */
  public static List<String> names() {
    return List.copyOf(INSTALLED.byName.keySet());
  }

  /** The estimator to use when none is named. */
  public static String defaultName() {
    return "bayes";
  }

  /**
   * Checks a name and the keys of its options before any work is done.
   *
   * @throws EstimationException listing what there is, if either is unknown
   */
  public static void check(String name, Set<String> options) {
    INSTALLED.find(name, options);
  }

  /**
   * Starts an estimator on one cell.
   *
   * @throws EstimationException if the name or an option is wrong
   */
  public static Estimator create(String name, CellModel model, Start start) {
    return INSTALLED.find(name, start.options().keySet()).create(model, start);
  }

  EstimatorFactory find(String name, Set<String> options) {
    EstimatorFactory factory = byName.get(name);
    if (factory == null) {
      throw new EstimationException(
          ("no estimator is named '" + name + "'. Choose from ")
              + String.join(", ", byName.keySet())
              + (notLoaded.isEmpty() ? "" : ". Not loaded: " + String.join("; ", notLoaded)));
    }
    Set<String> known = factory.options();
    for (String key : options) {
      if (!known.contains(key)) {
        throw new EstimationException(
            (name + " has no option '" + key + "'. It takes ")
                + (known.isEmpty() ? "none" : String.join(", ", new TreeSet<>(known))));
      }
    }
    return factory;
  }

  /** A plug-in never takes the name of one of ours, whatever the order of the class path. */
  private void add(EstimatorFactory factory) {
    byName.merge(
        factory.name(),
        factory,
        (first, second) -> {
          boolean ours = second.getClass().getName().startsWith("org.cellrig.estimation.");
          return ours ? second : first;
        });
  }
}
