package org.cellrig.store.internal.tables;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellrig.estimation.fit.Axes;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Circuit;

/**
 * A model's circuit on a grid of temperature, SOH and SOC. A program in any language can
 * interpolate it, without knowing the form that was fitted.
 */
public final class ModelTable {
  private static final int SOC_INTERVALS = 200;
  private static final double SOH_STEP = 0.02;
  private static final double TEMPERATURE_STEP_K = 4;

  private ModelTable() {}

  /** Each quantity is indexed by temperature, then SOH, then SOC. */
  public static ObjectNode of(FittedModel model) {
    Axes axes = model.circuit().axes();
    double[] temperaturesC =
        Double.isNaN(model.ranges().temperatureC().min())
            ? new double[] {axes.referenceC()}
            : axis(axes.temperatureC(), TEMPERATURE_STEP_K);
    double[] sohs = axis(axes.soh(), SOH_STEP);
    double[] socs = axis(new Range(0, 1), 1.0 / SOC_INTERVALS);
    ObjectNode table = JsonNodeFactory.instance.objectNode();
    table.put("new_capacity_ah", model.newCapacityAh());
    table.put("reference_c", axes.referenceC());
    table.put(
        "voltage_rmse_v",
        model.summary().voltageRmseV() > 0 ? model.summary().voltageRmseV() : null);
    Circuit circuit = new Circuit();
    model.evaluate(0.5, 1, Double.NaN, circuit);
    table.put("tau1_s", circuit.tau1S).put("tau2_s", circuit.tau2S);
    Arrays.stream(temperaturesC).forEach(table.putArray("temperature_c")::add);
    Arrays.stream(sohs).forEach(table.putArray("soh")::add);
    Arrays.stream(socs).forEach(table.putArray("soc")::add);
    Map<String, ToDoubleFunction<Circuit>> quantities = new LinkedHashMap<>();
    quantities.put("ocv_v", it -> it.ocvV);
    quantities.put("hysteresis_v", it -> it.hysteresisV);
    quantities.put("r0_ohm", it -> it.r0Ohm);
    quantities.put("r1_ohm", it -> it.r1Ohm);
    quantities.put("r2_ohm", it -> it.r2Ohm);
    quantities.forEach(
        (key, quantity) -> {
          ArrayNode byTemperature = table.putArray(key);
          for (double celsius : temperaturesC) {
            ArrayNode bySoh = byTemperature.addArray();
            for (double soh : sohs) {
              ArrayNode bySoc = bySoh.addArray();
              for (double soc : socs) {
                model.evaluate(soc, soh, celsius, circuit);
                bySoc.add((float) quantity.applyAsDouble(circuit));
              }
            }
          }
        });
    return table;
  }

  /** Even steps of at most this size, from one end of the range to the other. */
  private static double[] axis(Range range, double step) {
    double span = range.max() - range.min();
    int intervals = (int) Math.ceil(span / step - 1e-9);
    return IntStream.rangeClosed(0, intervals)
        .mapToDouble(k -> range.min() + span * k / Math.max(1, intervals))
        .toArray();
  }
}
