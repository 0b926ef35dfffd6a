package org.cellrig.estimation;

import java.util.Set;
import org.cellrig.estimation.model.CellModel;

/** An estimation method. Add your own through {@link java.util.ServiceLoader}. */
public interface EstimatorFactory {
  /** The name used on the command line and in campaign files. */
  String name();

  /** The keys of {@link Start#options()} that it understands. */
  default Set<String> options() {
    return Set.of();
  }

  Estimator create(CellModel model, Start start);
}
