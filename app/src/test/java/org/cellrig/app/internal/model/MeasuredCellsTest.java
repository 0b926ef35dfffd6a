package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The papers' estimators on measured cells. */
class MeasuredCellsTest {
  /** Its 97 s pulses leave the RC voltage far from settled, and the cell is at 100 % SOH. */
  @ParameterizedTest
  @ValueSource(strings = {"nothing", "iocv_charge"})
  void relaxIsNeverFarOffOnShortPulses(String leftOut) throws IOException {
    List<Checkup> checkups = MeasuredFiles.checkups("tub-iocv");
    CellModel model = fit(checkups, recording -> !recording.name().contains(leftOut));
    Samples charge = named(checkups, "iocv_charge");
    Start cold = Start.cold(model.newCapacityAh());

    for (String name : List.of("relax", "relax-dr")) {
      for (int from = 0; from < charge.size(); from += 2700) {
        Estimator estimator = Estimators.create(name, model, cold);
        for (int k = from; k < Math.min(from + 20_000, charge.size()); k++) {
          estimator.accept(charge.get(k));
          Estimate.Value soh = k % 100 == 0 ? estimator.estimate().soh() : null;
          if (soh != null) {
            assertThat(soh.mean()).as("%s from %d to %d", name, from, k).isCloseTo(1, within(0.1));
          }
        }
      }
    }
    assertThat(run("relax-dr", model, cold, charge).declined()).isNull();
  }

  /** The paper's protocol on an electrochemical model, against the paper's 1.5 and 3 points. */
  @Test
  @Tag("long")
  void relaxDrAnswersOnItsOwnProtocol() {
    List<Checkup> checkups = MeasuredFiles.checkups("pybamm-m50");
    Validation validation =
        Validation.run(
            checkups.stream().map(Findings::of).toList(),
            (cell, number, recording) ->
                checkups.stream()
                    .filter(it -> it.cell().equals(cell) && it.number() == number)
                    .findFirst()
                    .orElseThrow()
                    .recordings()
                    .get(recording)
                    .samples(),
            Validation.Settings.of(List.of("relax-dr")),
            done -> {});
    Score rests = validation.score("relax-dr", it -> it.kind() == CaseKind.REST);

    assertThat(rests.cases()).isEqualTo(30);
    assertThat(rests.declined()).isLessThanOrEqualTo(3);
    assertThat(rests.soc().rmse()).isLessThan(0.015);
    assertThat(rests.soh().rmse()).isLessThan(0.03);
    assertThat(rests.soh().coverage()).isGreaterThanOrEqualTo(0.9);
  }

  /** The drive starts at 80 % SOC on a new cell of 4.8769 Ah (Pozzato, Allam and Onori 2022). */
  @Test
  void theDualFiltersRecoverFromAWrongStartOnADriveCycle() throws IOException {
    List<Checkup> w8 =
        MeasuredFiles.checkups("stanford-m50t").stream()
            .filter(c -> c.cell().equals("W8"))
            .toList();
    CellModel model = fit(w8, recording -> recording.name().contains("hppc"));
    Samples drive = named(w8, "udds");
    double capacityAh = model.newCapacityAh();

    for (String name : List.of("dekf", "sleek-dekf")) {
      for (int corner = 0; corner < 4; corner++) {
        double trueSoc = 1 - 0.2 * 4.8769 / capacityAh;
        Estimate.Value soc = new Estimate.Value(trueSoc + (corner < 2 ? -0.1 : 0.1), 0.1);
        Estimate.Value soh = new Estimate.Value(corner % 2 == 0 ? 0.95 : 1.05, 0.05);
        Estimator filter =
            Estimators.create(name, model, new Start(capacityAh, soc, soh, Map.of()));
        ChargeCounter counter = new ChargeCounter();
        double squares = 0;
        for (int k = 0; k < drive.size(); k++) {
          filter.accept(drive.get(k));
          trueSoc += counter.next(drive.get(k)) / capacityAh;
          squares += Math.pow(filter.estimate().soc().mean() - trueSoc, 2);
        }

        assertThat(Math.sqrt(squares / drive.size())).as(name).isLessThan(0.035);
        assertThat(filter.estimate().soh().mean()).as(name).isCloseTo(1, within(0.09));
      }
    }
  }

  private static CellModel fit(List<Checkup> checkups, Predicate<Recording> used) {
    return ModelFit.fit(
        checkups.stream()
            .map(
                c ->
                    new Checkup(
                        c.cell(), c.number(), c.recordings().stream().filter(used).toList()))
            .map(Findings::of)
            .toList());
  }

  private static Samples named(List<Checkup> checkups, String part) {
    return checkups.get(0).recordings().stream()
        .filter(recording -> recording.name().contains(part))
        .findFirst()
        .orElseThrow()
        .samples();
  }

  private static Estimate run(String name, CellModel model, Start start, Samples samples) {
    Estimator estimator = Estimators.create(name, model, start);
    for (int k = 0; k < samples.size(); k++) {
      estimator.accept(samples.get(k));
    }
    return estimator.estimate();
  }
}
