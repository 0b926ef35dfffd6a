package org.cellrig.estimation.signal;

import java.util.List;
import java.util.Random;
import org.cellrig.estimation.Sample;

/** Makes recordings of a two-RC cell whose every number is known. */
public final class Bench {
  public static final double TAU1_S = 12;
  public static final double TAU2_S = 200;
  private static final double EMPTY_V = 3;
  private static final double FULL_V = 4.2;

  private final double newAh;
  private final double soh;
  private final double celsius;
  private final Random random = new Random(7);
  private final Samples.Builder samples = new Samples.Builder();
  private double noiseV = 1e-4;
  private double timeS;
  private double soc;
  private double fastV;
  private double slowV;

  public Bench(double newAh, double soh, double celsius, double soc) {
    this.newAh = newAh;
    this.soh = soh;
    this.celsius = celsius;
    this.soc = soc;
    step(0, 0);
  }

  public static double ocvV(double soc, double soh) {
    double wiggle = 0.015 * Math.sin(4 * Math.PI * soc) + 0.2 * (1 - soh) * soc * (1 - soc);
    return 3.45 + 0.75 * soc - 0.45 * Math.exp(-18 * soc) + wiggle;
  }

  /** Ohms times the capacity when new. R1 is half of it, and R2 as much. */
  public static double r0OhmAh(double soc, double soh, double celsius) {
    double arrhenius = Math.exp(2500 * (1 / (celsius + 273.15) - 1 / 298.15));
    return 0.06 * (1 + 0.6 * (soc - 0.6) * (soc - 0.6)) * (1 + 2 * (1 - soh)) * arrhenius;
  }

  public Bench noise(double volts) {
    noiseV = volts;
    return this;
  }

  public double soc() {
    return soc;
  }

  /** Runs at this C-rate for this long, or to a cut-off. */
  public Bench run(double rate, double seconds, double periodS) {
    for (double t = periodS; t <= seconds + 1e-9; t += periodS) {
      double voltageV = step(rate, periodS);
      if (rate < 0 ? voltageV <= EMPTY_V : rate > 0 && voltageV >= FULL_V) {
        break;
      }
    }
    return this;
  }

  public Bench discharge(double rate) {
    return run(-rate, 1e6, 2 / rate);
  }

  /** Constant current, then constant voltage down to C/100. */
  public Bench charge(double rate) {
    run(rate, 1e6, 2 / rate);
    for (double now = rate; now > 0.01; step(now, 2)) {
      now = Math.min(rate, (FULL_V - ocvV(soc, soh) - fastV - slowV) / r0OhmAh(soc, soh, celsius));
    }
    return this;
  }

  /** From full: steps of 9 % of SOC, each with a long rest and two pulses. */
  public Bench hppc() {
    for (int level = 0; level < 10; level++) {
      run(-1, 324 * soh, 2).run(0, 1800, 5).run(-1, 10, 0.1).run(0, 40, 1);
      run(0.75, 10, 0.1).run(0, 40, 1);
    }
    return this;
  }

  /** Steps of 4 % of SOC at 0.1C with rests, to a cut-off. */
  public Bench incremental(double sign) {
    for (double before = Double.NaN; !(Math.abs(soc - before) < 0.035); ) {
      before = soc;
      run(0.1 * sign, 1440 * soh, 10).run(0, 180, 2);
    }
    return this;
  }

  /** Passes the time at this C-rate with nothing logged. */
  public Bench unlogged(double rate, double seconds) {
    soc += rate * seconds / 3600 / soh;
    timeS += seconds;
    double voltageV = ocvV(soc, soh) + r0OhmAh(soc, soh, celsius) * rate + fastV + slowV;
    samples.add(new Sample(timeS, voltageV, rate * newAh, celsius, celsius, Double.NaN, 1, true));
    return this;
  }

  private double step(double rate, double seconds) {
    double ohmAh = r0OhmAh(soc, soh, celsius);
    timeS += seconds;
    soc += rate * seconds / 3600 / soh;
    fastV += (ohmAh / 2 * rate - fastV) * -Math.expm1(-seconds / TAU1_S);
    slowV += (ohmAh * rate - slowV) * -Math.expm1(-seconds / TAU2_S);
    double voltageV = ocvV(soc, soh) + ohmAh * rate + fastV + slowV;
    double readV = voltageV + noiseV * random.nextGaussian();
    samples.add(new Sample(timeS, readV, rate * newAh, celsius, celsius, Double.NaN, 1, false));
    return voltageV;
  }

  public Recording recording() {
    return new Recording("recording", celsius, samples.build());
  }

  public static Findings checkup(int number, Bench... recordings) {
    return Findings.of(
        new Checkup("A", number, List.of(recordings).stream().map(Bench::recording).toList()));
  }
}
