package org.cellrig.estimation.internal.dynamics;

import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;

/**
 * What a cell remembers of its load: the current as each RC pair and as diffusion have filtered it,
 * and its place in the hysteresis loop. None of it depends on SOC or SOH, so one history serves any
 * number of hypotheses about those.
 */
public final class LoadHistory {
  /** The time constant of {@link #laggedA}. */
  public static final double DIFFUSION_S = 600;

  private static final double COLD_DIFFUSION_S = 3600;

  /** Below this C-rate a cell is taken to be at rest. */
  private static final double REST_RATE = 0.005;

  public double fastA;
  public double slowA;
  public double laggedA;

  /** How far the current has lately been from {@link #laggedA}. */
  public double unsettledA;

  /** The current filtered over an hour, as diffusion does in the cold. It begins at zero. */
  public double lastingA;

  /** From -1 after a discharge to 1 after a charge. */
  public double branch;

  private final double capacityAh;
  private final RcPair fast = new RcPair();
  private final RcPair slow = new RcPair();
  private final RcPair diffusion = new RcPair();
  private final RcPair coldDiffusion = new RcPair();
  private double tau1S = 1;
  private double tau2S = 1;
  private double lowestBranch;
  private double highestBranch;

  public LoadHistory(double capacityAh) {
    this.capacityAh = capacityAh;
  }

  /** Begins with no knowledge of the past, supposing that this current has long been flowing. */
  public void begin(double currentA) {
    fastA = currentA;
    slowA = currentA;
    laggedA = currentA;
    unsettledA = 0;
    lastingA = 0;
    branch = Math.abs(currentA) > REST_RATE * capacityAh ? Math.signum(currentA) : 0;
    lowestBranch = -1;
    highestBranch = 1;
  }

  /** Takes the time constants of this circuit. */
  public void tune(Circuit circuit) {
    tau1S = circuit.tau1S;
    tau2S = circuit.tau2S;
  }

  /** Lets time pass while this much charge moves. */
  public void advance(double stepS, double movedAh) {
    double moved = movedAh / capacityAh;
    branch = Hysteresis.next(branch, moved);
    lowestBranch = Hysteresis.next(lowestBranch, moved);
    highestBranch = Hysteresis.next(highestBranch, moved);
    if (stepS > 0) {
      double currentA = 3600 * movedAh / stepS;
      // Through a pair of one ohm, the voltage is the filtered current.
      fast.step(1, tau1S, stepS);
      slow.step(1, tau2S, stepS);
      diffusion.step(1, DIFFUSION_S, stepS);
      coldDiffusion.step(1, COLD_DIFFUSION_S, stepS);
      lastingA = coldDiffusion.voltageAfter(lastingA, currentA);
      fastA = fast.voltageAfter(fastA, currentA);
      slowA = slow.voltageAfter(slowA, currentA);
      laggedA = diffusion.voltageAfter(laggedA, currentA);
      unsettledA = diffusion.voltageAfter(unsettledA, Math.abs(currentA - laggedA));
    }
  }

  /** 1 while the branch is unknown, and 0 once charge has moved enough to set it. */
  public double branchDoubt() {
    return (highestBranch - lowestBranch) / 2;
  }
}
