package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.internal.modes.CheckupModes;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.service.internal.analysis.Analysis;
import org.cellrig.store.CheckupAge;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * One cell's measured checkups, in order. It has at least one.
 *
 * @param group empty if it is in none
 * @param stored whether it aged at rest, so that a count of cycles says nothing of it
 */
record CellLife(String cell, String group, boolean stored, List<Point> points) {
  /** A step whose mean current is below this C-rate leaves the cell at rest. */
  private static final double RESTING_C_RATE = 0.005;

  private static final double RESTING_SHARE = 0.8;
  private static final int RECORDINGS_LOOKED_AT = 4;

  /**
   * One checkup. What the study does not show is NaN.
   *
   * @param unlike whether no earlier checkup has a test like the one that gave the capacity
   */
  record Point(
      int checkup,
      double cycles,
      double equivalentCycles,
      double days,
      double capacityAh,
      double soh,
      boolean unlike,
      double r0Ohm,
      @Nullable CheckupModes modes) {}

  private record Key(String cell, int checkup) {}

  /** Capacity and SOH are those of the {@code checkups} view, where it has them yet. */
  static List<CellLife> of(
      StudyReader study,
      List<Assessment> checkups,
      List<Analysis> analyses,
      List<CheckupModes> modes) {
    Map<Key, CheckupModes> modesOf = new HashMap<>();
    modes.forEach(it -> modesOf.put(new Key(it.cell(), it.checkup()), it));
    Map<Key, Double> r0Ohm = new HashMap<>();
    for (Analysis analysis : analyses) {
      FittedModel model = analysis.model().result();
      if (model != null) {
        model
            .summary()
            .checkups()
            .forEach(it -> r0Ohm.put(new Key(it.cell(), it.checkup()), it.r0Ohm()));
      }
    }
    Map<Key, StoredCheckup> rows = new HashMap<>();
    study.checkups().forEach(it -> rows.put(new Key(it.cell(), it.number()), it));
    Map<Key, CheckupAge> ages = new HashMap<>();
    study.checkupAges().forEach(it -> ages.put(new Key(it.cell(), it.checkup()), it));
    Map<String, List<Point>> points = new HashMap<>();
    for (Assessment checkup : checkups) {
      Key key = new Key(checkup.findings().cell(), checkup.findings().number());
      StoredCheckup row = rows.get(key);
      CheckupAge age = ages.get(key);
      if (checkup.measured() && row != null && age != null) {
        boolean stored = Double.isFinite(row.soh());
        points
            .computeIfAbsent(key.cell(), cell -> new ArrayList<>())
            .add(
                new Point(
                    key.checkup(),
                    row.cycle() == null ? Double.NaN : row.cycle(),
                    age.equivalentCycles(),
                    age.days(),
                    stored ? row.capacityAh() : checkup.capacityAh(),
                    stored ? row.soh() : checkup.soh(),
                    checkup.test().contains("unlike"),
                    r0Ohm.getOrDefault(key, Double.NaN),
                    modesOf.get(key)));
      }
    }
    List<CellLife> lives = new ArrayList<>();
    for (Entry.CellDescribed cell : study.cellDescriptions()) {
      List<Point> own = points.get(cell.cell());
      if (own != null) {
        boolean stored = rests(study, cell.cell(), own.get(0).capacityAh());
        lives.add(new CellLife(cell.cell(), Objects.toString(cell.group(), ""), stored, own));
      }
    }
    return lives;
  }

  /** Whether a recording is part of the aging, and not of a checkup or of the campaign's end. */
  static boolean ages(StoredRecording recording) {
    return recording.checkup() == null && !recording.name().equals("cool-down");
  }

  /** Judged by what the cell did, since storage can be written as any protocol. */
  private static boolean rests(StudyReader study, String cell, double capacityAh) {
    List<StoredStep> steps =
        study.recordings(cell).stream()
            .filter(it -> ages(it) && it.ended())
            .limit(RECORDINGS_LOOKED_AT)
            .flatMap(it -> study.steps(it.id()).stream())
            .filter(it -> it.endS() > it.startS())
            .toList();
    double allS = 0;
    double restingS = 0;
    for (StoredStep step : steps) {
      double lengthS = step.endS() - step.startS();
      allS += lengthS;
      restingS +=
          3600 * Math.abs(step.chargeAh()) / lengthS < RESTING_C_RATE * capacityAh ? lengthS : 0;
    }
    return restingS > RESTING_SHARE * allS;
  }

  Point first() {
    return points.get(0);
  }

  Point last() {
    return points.get(points.size() - 1);
  }

  /** The share of its first capacity that it has lost. */
  double fade() {
    return 1 - last().capacityAh() / first().capacityAh();
  }

  /** R0 at each checkup that measured it. */
  double[] r0Ohm() {
    return points.stream().mapToDouble(Point::r0Ohm).filter(Double::isFinite).toArray();
  }

  /** From the first R0 to the last, as a share of the first. NaN without two. */
  double growth() {
    double[] ohms = r0Ohm();
    return ohms.length > 1 ? ohms[ohms.length - 1] / ohms[0] - 1 : Double.NaN;
  }
}
