package org.cellrig.scheduler.live;

import java.util.List;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.labconfig.CellType;

/** What live estimation needs to know of a campaign. */
record Setup(
    List<String> cells,
    CellType cellType,
    List<String> estimators,
    boolean virtualClock,
    Registry registry) {
  /** Starts an estimator by name. */
  interface Registry {
    Estimator create(String name, CellModel model, Start start);
  }
}
