package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.SplineSums;

/**
 * The unknowns of the four surfaces, knot by knot, with what is expected of them before any data.
 */
final class Unknowns {
  static final int OCV = 0;
  static final int HYSTERESIS = 1;
  static final int FAST = 2;
  static final int SLOW = 3;

  // Expected second difference, first difference and size of each surface's knots in mid SOC:
  // volts,
  // or shares of the cell's resistance. They only decide what the data leaves open.
  private static final double[] BEND = {6e-4, 2e-4, 6e-4, 6e-4};
  private static final double[] STEP = {6e-3, 2e-3, 1.5e-2, 1.5e-2};
  private static final double[] SIZE = {4, 0.4, 8, 8};
  private static final double OTHER_TERMS = 0.5;

  private static final double LEAST_RISE_V = 1e-4;

  /** A cubic is positive if the Bezier control points of both halves of its range are. */
  private static final double[][] CONTROL_POINTS = {
    {0, 0, 0}, {0, 0, 0.5}, {0, 0.5, 0.5}, {0.5, 0.5, 1}, {0.5, 1, 1}, {1, 1, 1}
  };

  private record Column(int surface, int term) {}

  private final Axes axes;
  private final Column[] columns;

  Unknowns(Axes axes, int ageOrder, int coldOrder, boolean hysteresis, boolean pairs) {
    this.axes = axes;
    List<Column> list = new ArrayList<>();
    for (int surface = OCV; surface <= SLOW; surface++) {
      if ((surface == HYSTERESIS && !hysteresis) || (surface >= FAST && !pairs)) {
        continue;
      }
      for (int power = 0; power <= Math.min(ageOrder, surface == HYSTERESIS ? 1 : 3); power++) {
        list.add(new Column(surface, power));
      }
      for (int power = 1; power <= Math.min(coldOrder, surface == OCV ? 1 : 2); power++) {
        list.add(new Column(surface, Surface.COLD + power - 1));
      }
    }
    columns = list.toArray(Column[]::new);
  }

  /** How many there are for each knot. */
  int width() {
    return columns.length;
  }

  /** Fills in the equation of a voltage that is the sum of each surface times its gain. */
  void equation(double soc, double age, double cold, double[] gains, SplineSums.Equation out) {
    double inside = Math.max(0, Math.min(1, soc));
    out.interval = Surface.interval(inside);
    double u = inside * Surface.INTERVALS - out.interval;
    out.weights[0] = Surface.outerWeight(u);
    out.weights[2] = Surface.outerWeight(1 - u);
    out.weights[1] = 1 - out.weights[0] - out.weights[2];
    for (int c = 0; c < columns.length; c++) {
      out.factors[c] = gains[columns[c].surface()] * Surface.term(columns[c].term(), age, cold);
    }
  }

  /** Turns the equation of a voltage into that of its rise over a small step in SOC. */
  static void differentiate(double soc, double step, SplineSums.Equation equation) {
    double u = Math.max(0, Math.min(1, soc)) * Surface.INTERVALS - equation.interval;
    double intervals = step * Surface.INTERVALS;
    equation.weights[0] = (u - 1) * intervals;
    equation.weights[1] = (1 - 2 * u) * intervals;
    equation.weights[2] = u * intervals;
  }

  /** A system that so far only asks for smooth surfaces, the less so towards empty and full. */
  BandedLeastSquares smooth(double resistanceOhm) {
    int width = columns.length;
    BandedLeastSquares system = new BandedLeastSquares(Surface.KNOTS * width, 3 * width);
    for (int c = 0; c < width; c++) {
      Column column = columns[c];
      double unit = column.surface() < FAST ? 1 : resistanceOhm;
      if (column.term() > 0) {
        unit *= OTHER_TERMS / reach(column.term());
      }
      int surface = column.surface();
      for (int knot = 0; knot < Surface.KNOTS; knot++) {
        double soc = (knot + 0.5) / Surface.INTERVALS;
        double nearEnd = 0.12 / (Math.max(0, soc) + 0.01) + 0.04 / (Math.max(0, 1 - soc) + 0.01);
        double weight = 1 / Math.pow(unit * (1 + nearEnd * nearEnd), 2);
        int at = knot * width + c;
        if (knot + 2 < Surface.KNOTS) {
          system.add(at, spaced(1, -2, 1), 0, weight / (BEND[surface] * BEND[surface]));
        }
        if (column.surface() != OCV || column.term() > 0) {
          system.add(at, spaced(1), 0, weight / (SIZE[surface] * SIZE[surface]));
          if (knot + 1 < Surface.KNOTS) {
            system.add(at, spaced(1, -1), 0, weight / (STEP[surface] * STEP[surface]));
          }
        }
      }
    }
    return system;
  }

  private double[] spaced(double... factors) {
    double[] row = new double[(factors.length - 1) * columns.length + 1];
    for (int i = 0; i < factors.length; i++) {
      row[i * columns.length] = factors[i];
    }
    return row;
  }

  /** The largest magnitude that a term takes over the ranges. */
  private double reach(int term) {
    double age = Math.max(1 - axes.soh().min(), axes.soh().max() - 1);
    double cold =
        Math.max(axes.cold(axes.temperatureC().min()), -axes.cold(axes.temperatureC().max()));
    return Surface.term(term, age, cold);
  }

  /**
   * OCV rises with SOC at every age and temperature. The other surfaces are kept from going
   * negative at a few of them, and cut off at zero in between.
   */
  List<BandedLeastSquares.Bound> bounds() {
    List<BandedLeastSquares.Bound> bounds = new ArrayList<>();
    for (int surface = OCV; surface <= SLOW; surface++) {
      int ages = count(surface, 0, Surface.COLD);
      int colds = 1 + count(surface, Surface.COLD, Surface.STRIDE);
      boolean curved = surface == OCV && ages > 2;
      for (int a = 0; a < (curved ? CONTROL_POINTS.length : ages); a++) {
        double share = a / Math.max(1.0, ages - 1);
        double[] shares = curved ? CONTROL_POINTS[a] : new double[] {share, share, share};
        for (int t = 0; t < colds; t++) {
          double cold = axes.cold(axes.temperatureC().at(t / Math.max(1.0, colds - 1)));
          addBounds(surface, terms(shares, cold), bounds);
        }
      }
    }
    return bounds;
  }

  /** The terms' blossom at three shares of the SOH range: their values, if all three are equal. */
  private double[] terms(double[] shares, double cold) {
    double x = axes.soh().at(shares[0]) - 1;
    double y = axes.soh().at(shares[1]) - 1;
    double z = axes.soh().at(shares[2]) - 1;
    return new double[] {
      1, (x + y + z) / 3, (x * y + y * z + z * x) / 3, x * y * z, cold, cold * cold
    };
  }

  boolean has(int surface) {
    return count(surface, 0, Surface.STRIDE) > 0;
  }

  private int count(int surface, int fromTerm, int toTerm) {
    return (int)
        Arrays.stream(columns)
            .filter(it -> it.surface() == surface && it.term() >= fromTerm && it.term() < toTerm)
            .count();
  }

  private void addBounds(int surface, double[] terms, List<BandedLeastSquares.Bound> bounds) {
    int width = columns.length;
    boolean rising = surface == OCV;
    double[] factors = new double[rising ? 2 * width : width];
    for (int c = 0; c < width; c++) {
      if (columns[c].surface() == surface) {
        factors[c] = terms[columns[c].term()];
        if (rising) {
          factors[width + c] = factors[c];
          factors[c] = -factors[c];
        }
      }
    }
    for (int knot = 0; knot < Surface.KNOTS - (rising ? 1 : 0); knot++) {
      bounds.add(new BandedLeastSquares.Bound(knot * width, factors, rising ? LEAST_RISE_V : 0));
    }
  }

  Surface surface(int surface, double[] solution) {
    double[] table = new double[Surface.KNOTS * Surface.STRIDE];
    for (int c = 0; c < columns.length; c++) {
      for (int knot = 0; columns[c].surface() == surface && knot < Surface.KNOTS; knot++) {
        table[knot * Surface.STRIDE + columns[c].term()] = solution[knot * columns.length + c];
      }
    }
    return new Surface(table);
  }
}
