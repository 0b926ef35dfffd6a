package org.cellrig.scheduler.internal.live;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.refit.CellsOfType;

/**
 * What live estimation needs to know of a campaign.
 *
 * @param patience an estimator that takes longer than this over one call has hung
 */
record Setup(
    List<CellsOfType> types,
    List<EstimatorFactory> estimators,
    boolean virtualClock,
    Duration patience) {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  /** The campaign's estimators and the extra ones, which take the place of any of their name. */
  static Setup of(Campaign campaign, boolean virtualClock, List<EstimatorFactory> extra) {
    List<String> names = campaign.estimators();
    Map<String, EstimatorFactory> byName = new LinkedHashMap<>();
    (names.isEmpty() ? List.of(Estimators.defaultName()) : names)
        .forEach(name -> byName.put(name, new Installed(name)));
    extra.forEach(factory -> byName.put(factory.name(), factory));
    return new Setup(
        CellsOfType.of(campaign), List.copyOf(byName.values()), virtualClock, PATIENCE);
  }

  /** An estimator on the class path. */
  record Installed(String name) implements EstimatorFactory {
    @Override
    public Estimator create(CellModel model, Start start) {
      return Estimators.create(name, model, start);
    }
  }
}
