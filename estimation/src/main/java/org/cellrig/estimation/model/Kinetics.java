package org.cellrig.estimation.model;

/**
 * How resistance falls with current. Charge transfer follows the Butler-Volmer law, whose
 * overpotential grows as asinh of the current, so the fall shows where R0 I is large: in the cold.
 *
 * @param gain the size of the bend; zero for a linear cell
 * @param bendV the overpotential at which it sets in
 * @param referenceA the current at which the linear circuit is exact
 * @param ohmicOhm the part of R0 that obeys Ohm's law
 */
public record Kinetics(double gain, double bendV, double referenceA, double ohmicOhm) {
  public static final Kinetics LINEAR = new Kinetics(0, 1, 0, 0);

  public Kinetics {
    if (!(gain >= 0
        && bendV > 0
        && referenceA >= 0
        && ohmicOhm >= 0
        && Double.isFinite(gain + bendV + referenceA + ohmicOhm))) {
      throw new IllegalArgumentException(
          "the kinetics need a bend above zero, and no negative number");
    }
  }

  /** What is to be added to R0 I. */
  public double voltageV(double r0Ohm, double currentA) {
    if (gain == 0 || currentA == 0 || r0Ohm <= ohmicOhm) {
      return 0;
    }
    double transferOhm = r0Ohm - ohmicOhm;
    double linearV = transferOhm * currentA;
    return gain * linearV * (bent(linearV / bendV) - bent(transferOhm * referenceA / bendV));
  }

  /** asinh(x) / x. */
  private static double bent(double x) {
    double size = Math.abs(x);
    return size < 1e-4 ? 1 : Math.log(size + Math.sqrt(1 + size * size)) / size;
  }
}
