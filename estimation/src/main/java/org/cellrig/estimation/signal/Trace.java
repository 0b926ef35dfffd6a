package org.cellrig.estimation.signal;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.List;
import org.cellrig.estimation.internal.numerics.Times;
import org.cellrig.estimation.internal.recognition.PulseFit;
import org.cellrig.estimation.internal.recognition.RestFit;
import org.cellrig.estimation.internal.recognition.Run;
import org.cellrig.estimation.internal.recognition.SensorNoise;
import org.cellrig.estimation.internal.recognition.Stretch;
import org.cellrig.estimation.internal.recognition.SweepFinder;
import org.cellrig.estimation.internal.recognition.Thinning;

/**
 * What was found in one recording, or in one part of it where charge went uncounted in between.
 * Charge is counted from its first sample. A long checkup is analysed from thinned samples, so only
 * times, and not indices, find a place in the stored recording.
 *
 * @param recording the index in {@link Checkup#recordings()}
 * @param temperatureC the test temperature: as stated, or else the chamber's, or else the cell's at
 *     the start, or else NaN
 * @param noiseV the standard deviation of the voltage readings, as {@code noiseA} is the current's
 * @param points the signal, thinned by averaging
 */
public record Trace(
    int recording,
    String name,
    double temperatureC,
    double noiseV,
    double noiseA,
    List<Point> points,
    List<Sweep> sweeps,
    List<Rest> rests,
    List<Pulse> pulses) {
  public Trace {
    points = List.copyOf(points);
    sweeps = List.copyOf(sweeps);
    rests = List.copyOf(rests);
    pulses = List.copyOf(pulses);
  }

  /**
   * The interval since the point before: time and charge at its end, and means over it.
   *
   * @param temperatureC the cell's, or else the chamber's, or else the test's, or else NaN
   * @param afterGap whether the interval went unobserved, as before the first point. The values are
   *     then those of one sample.
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Point(
      double timeS,
      double chargeAh,
      double voltageV,
      double currentA,
      double temperatureC,
      boolean afterGap) {}

  public double startS() {
    return points.get(0).timeS();
  }

  public double endS() {
    return points.get(points.size() - 1).timeS();
  }

  /** The first point that ends at or after this time, or else the last. */
  public int indexAt(double timeS) {
    return Times.firstAt(timeS, k -> points.get(k).timeS(), points.size() - 1);
  }

  static Trace of(Stretch stretch, double scaleAh) {
    List<Run> runs = Run.split(stretch);
    List<Sweep> sweeps = SweepFinder.find(stretch, runs, scaleAh);
    return new Trace(
        stretch.recording(),
        stretch.name(),
        stretch.testTemperatureC(),
        SensorNoise.of(stretch, runs, stretch::voltageV),
        SensorNoise.of(stretch, runs, stretch::currentA),
        Thinning.of(stretch, runs, scaleAh),
        sweeps,
        RestFit.find(stretch, runs),
        PulseFit.find(stretch, runs, sweeps, scaleAh));
  }
}
