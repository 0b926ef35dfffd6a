package org.cellrig.store.export;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.store.internal.tables.Csv;

/** The model at one SOH as parameters of PyBaMM's Thevenin model, with a script that loads them. */
public final class TheveninTables {
  /** The tables reach a little past empty and full, so that the solver never leaves them. */
  private static final int MARGIN_PERCENT = 5;

  /** PyBaMM divides by a pair's resistance, so one that the data could not carry gets this. */
  private static final double LEAST_OHM = 1e-6;

  private static final double KELVIN = 273.15;

  private final FittedModel model;
  private final double soh;
  private final double temperatureC;
  private final Map<String, ToDoubleFunction<Circuit>> elements = new LinkedHashMap<>();

  private TheveninTables(FittedModel model, double soh, double temperatureC) {
    this.model = model;
    this.soh = soh;
    this.temperatureC = temperatureC;
    elements.put("R0 [Ohm]", circuit -> circuit.r0Ohm);
    elements.put("R1 [Ohm]", circuit -> Math.max(LEAST_OHM, circuit.r1Ohm));
    elements.put("C1 [F]", circuit -> circuit.tau1S / Math.max(LEAST_OHM, circuit.r1Ohm));
    elements.put("R2 [Ohm]", circuit -> Math.max(LEAST_OHM, circuit.r2Ohm));
    elements.put("C2 [F]", circuit -> circuit.tau2S / Math.max(LEAST_OHM, circuit.r2Ohm));
  }

  /** Writes them; the temperature is that of the OCV, which in PyBaMM depends on SOC alone. */
  public static void write(
      FittedModel model, double soh, double temperatureC, Path folder, Destination destination) {
    TheveninTables tables = new TheveninTables(model, soh, temperatureC);
    destination.write(folder.resolve("ocv.csv"), out -> tables.ocv(new Csv(out, "SoC", "OCV [V]")));
    tables
        .elements
        .keySet()
        .forEach(
            key ->
                destination.write(
                    folder.resolve(key.substring(0, 2) + ".csv"),
                    out ->
                        tables.grid(
                            key, new Csv(out, "Temperature [degC]", "Current [A]", "SoC", key))));
    destination.write(
        folder.resolve("parameters.json"),
        out ->
            out.write(
                new ObjectMapper()
                        .writerWithDefaultPrettyPrinter()
                        .writeValueAsString(tables.scalars())
                    + "\n"));
    destination.write(
        folder.resolve("cell.py"), out -> out.write(Templates.fill("cell.py.txt", Map.of())));
  }

  private Circuit at(double soc, double celsius) {
    Circuit circuit = new Circuit();
    model.evaluate(soc, soh, celsius, circuit);
    return circuit;
  }

  private void ocv(Csv table) {
    for (int permille = -10 * MARGIN_PERCENT;
        permille <= 1000 + 10 * MARGIN_PERCENT;
        permille += 2) {
      table.row(permille / 1000.0, at(permille / 1000.0, temperatureC).ocvV);
    }
  }

  /** Temperature changes slowest and SOC fastest: PyBaMM only reshapes the rows. */
  private void grid(String key, Csv table) {
    ToDoubleFunction<Circuit> element = Objects.requireNonNull(elements.get(key));
    boolean bends = key.startsWith("R0") && model.circuit().kinetics().gain() > 0;
    Range fitted = model.circuit().axes().temperatureC();
    TreeSet<Double> temperatures = new TreeSet<>();
    int steps = (int) Math.ceil((fitted.max() - fitted.min()) / 2.5);
    for (int step = 0; step <= steps; step++) {
      double celsius = fitted.min() + (fitted.max() - fitted.min()) * step / Math.max(1, steps);
      temperatures.add(Math.round(1000 * celsius) / 1000.0);
    }
    temperatures.add(Math.min(-60, fitted.min() - 1));
    temperatures.add(Math.max(120, fitted.max() + 1));

    for (double celsius : temperatures) {
      for (double currentA : currentsA(bends)) {
        for (int percent = -MARGIN_PERCENT; percent <= 100 + MARGIN_PERCENT; percent++) {
          Circuit circuit = at(percent / 100.0, celsius);
          double bendOhm =
              bends ? circuit.kinetics.voltageV(circuit.r0Ohm, currentA) / currentA : 0;
          table.row(celsius, currentA, percent / 100.0, element.applyAsDouble(circuit) + bendOhm);
        }
      }
    }
  }

  /** Two far ends make the axis of an element that does not depend on the current. */
  private double[] currentsA(boolean bends) {
    DoubleStream rates =
        bends ? DoubleStream.iterate(0.1, it -> it < 20, it -> 1.5 * it) : DoubleStream.empty();
    return DoubleStream.concat(rates.map(it -> it * model.newCapacityAh()), DoubleStream.of(farA()))
        .flatMap(it -> DoubleStream.of(-it, it))
        .sorted()
        .toArray();
  }

  /** A current that no simulation reaches. */
  private double farA() {
    return 1000 * model.newCapacityAh();
  }

  private Map<String, Object> scalars() {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("chemistry", "ecm");
    values.put("Cell capacity [A.h]", soh * model.newCapacityAh());
    values.put("Nominal cell capacity [A.h]", model.newCapacityAh());
    values.put("Upper voltage cut-off [V]", model.ranges().voltageV().max());
    values.put("Lower voltage cut-off [V]", model.ranges().voltageV().min());
    values.put("Initial SoC", 0.5);
    values.put("Initial temperature [K]", temperatureC + KELVIN);
    values.put("Ambient temperature [K]", temperatureC + KELVIN);
    values.put("Current function [A]", model.newCapacityAh());
    values.put("RCR lookup limit [A]", farA());
    values.put("Entropic change [V/K]", 0.0);
    values.put("Element-1 initial overpotential [V]", 0.0);
    values.put("Element-2 initial overpotential [V]", 0.0);
    elements.forEach(
        (key, element) -> values.put(key, element.applyAsDouble(at(0.5, temperatureC))));
    return values;
  }
}
