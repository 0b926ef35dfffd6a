package org.cellrig.app.study;

import java.util.List;
import java.util.stream.Stream;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;

/** Data for a study that is given none. */
public final class SimulatedLab {
  /** The same cells every time: a study's seed changes its noise, and not its subject. */
  private static final long SEED = 1;

  private SimulatedLab() {}

  /** The model fitted to one simulated cell's life at 25 degC. */
  public static CellModel model() {
    List<Checkup> life = live("A", List.of(25.0), List.of(0.5));
    return ModelFit.fit(life.parallelStream().map(Findings::of).toList());
  }

  /** Three cells' checkups, with incremental capacity tests at three rates and temperatures. */
  public static List<Checkup> campaign() {
    return Stream.of("A", "B", "C")
        .parallel()
        .flatMap(cell -> live(cell, List.of(10.0, 25.0, 40.0), List.of(0.2, 0.5, 1.0)).stream())
        .toList();
  }

  private static List<Checkup> live(String cell, List<Double> temperaturesC, List<Double> ratesC) {
    try {
      return new SimulatedCell(cell, SEED).live(temperaturesC, ratesC);
    } catch (InstrumentException e) {
      throw new IllegalStateException("the simulated bench refused a step", e);
    }
  }
}
