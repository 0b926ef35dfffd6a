package org.cellrig.protocols.text;

/** A number that was typed with a unit, in the unit of its dimension. */
public record Quantity(double value, Dimension dimension) {
  /** The amperes that this current or C-rate stands for. */
  public double amperes(double capacityAh) {
    return dimension == Dimension.C_RATE ? value * capacityAh : value;
  }
}
