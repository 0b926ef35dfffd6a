package org.cellrig.estimation.relax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.model.CellModel;

/**
 * The SOCs at which one rest tells SOH at any age, for one model: the analysis of section 4.2. The
 * paper's 3.9 V trigger is this window for its own cell.
 *
 * @param points one for each percent of SOC
 */
public record UsableWindow(List<Point> points) {
  // Nearer to empty or full, OCV bends too sharply for one cell's curve to stand for another's.
  static final double LOWEST_SOC = 0.1;
  static final double HIGHEST_SOC = 0.97;

  private static final int STEPS = 100;

  /** The most that the iteration itself may be off in SOH, with perfect inputs. */
  private static final double TOLERANCE = 0.01;

  private static final int AGES = 5;

  public UsableWindow {
    points = List.copyOf(points);
  }

  /**
   * How the iteration fares at one true SOC with perfect inputs, over true SOHs from 80 to 100 %.
   *
   * @param contraction the largest L of eq. 38; above 1 the iteration runs from the answer
   */
  public record Point(
      double soc, double socRmse, double sohRmse, double contraction, boolean usable) {}

  /** A stretch of usable SOC. */
  public record Range(double fromSoc, double toSoc) {}

  /** Works out the window. A temperature of NaN is the model's reference. */
  public static UsableWindow of(CellModel model, double temperatureC) {
    ChargeCurve curve = new ChargeCurve(model, temperatureC);
    return new UsableWindow(IntStream.range(1, STEPS).mapToObj(k -> at(curve, k)).toList());
  }

  public List<Range> ranges() {
    List<Range> ranges = new ArrayList<>();
    boolean inside = false;
    for (Point point : points) {
      if (point.usable()) {
        double fromSoc = inside ? ranges.remove(ranges.size() - 1).fromSoc() : point.soc();
        ranges.add(new Range(fromSoc, point.soc()));
      }
      inside = point.usable();
    }
    return ranges;
  }

  private static Point at(ChargeCurve curve, int step) {
    double soc = (double) step / STEPS;
    double socSquares = 0;
    double sohSquares = 0;
    double contraction = Double.NEGATIVE_INFINITY;
    for (int age = 0; age < AGES; age++) {
      double soh = 1 - 0.2 * age / (AGES - 1);
      ChargeCurve.Reading reading = curve.perfect(soc, soh);
      ChargeCurve.Solution found = curve.solve(reading);
      socSquares += (found.soc() - soc) * (found.soc() - soc);
      sohSquares += (found.soh() - soh) * (found.soh() - soh);
      contraction = Math.max(contraction, curve.contraction(reading, soc, soh));
    }
    double sohRmse = Math.sqrt(sohSquares / AGES);
    boolean usable = sohRmse <= TOLERANCE && soc >= LOWEST_SOC && soc <= HIGHEST_SOC;
    return new Point(soc, Math.sqrt(socSquares / AGES), sohRmse, contraction, usable);
  }
}
