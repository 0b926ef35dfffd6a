package org.cellrig.estimation.fit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cellrig.estimation.internal.json.JsonMigrations;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ModelNoise;
import org.cellrig.estimation.signal.Json;

/** A cell model fitted to measurements, as the model file holds it. */
public record FittedModel(
    int format,
    double newCapacityAh,
    Ranges ranges,
    ModelNoise noise,
    FitSummary summary,
    FittedCircuit circuit,
    ErrorModel errors)
    implements CellModel {
  /** The format of the model file. */
  public static final int FORMAT = 2;

  /** A step for each format after the first. Reading never changes the file. */
  private static final JsonMigrations MIGRATIONS =
      new JsonMigrations("model", List.of(FittedModel::toFormat2));

  public FittedModel {
    if (!(newCapacityAh > 0 && Double.isFinite(newCapacityAh))) {
      throw new IllegalArgumentException("new_capacity_ah must be above zero");
    }
  }

  /**
   * Reads the text of a model file.
   *
   * @throws org.cellrig.estimation.EstimationException if it is damaged, or of a newer format
   */
  public static FittedModel fromJson(String text) {
    return Json.read(text, FittedModel.class, MIGRATIONS);
  }

  /** Format 1 had a linear circuit, and kept nothing of its training cells as a population. */
  private static void toFormat2(ObjectNode model) {
    if (model.get("circuit") instanceof ObjectNode circuit && !circuit.has("kinetics")) {
      circuit
          .putObject("kinetics")
          .put("gain", 0.0)
          .put("bend_v", 1.0)
          .put("reference_a", 0.0)
          .put("ohmic_ohm", 0.0);
    }
    if (model.get("errors") instanceof ObjectNode errors && !errors.has("population")) {
      ObjectNode population = errors.putObject("population").put("poor_contacts", 0.01);
      population.putArray("sohs");
      population.putArray("modes_v");
      population.putObject("lower").put("power", 1.0).put("doubt", 0.0);
      population.putObject("upper").put("power", 1.0).put("doubt", 0.0);
    }
  }

  FittedModel with(ErrorModel learned) {
    return new FittedModel(format, newCapacityAh, ranges, noise, summary, circuit, learned);
  }

  public String toJson() {
    return Json.writeIndented(this);
  }

  @Override
  public void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    circuit.evaluate(soc, soh, temperatureC, out);
  }

  @Override
  public void evaluateOcv(double soc, double soh, double temperatureC, Circuit out) {
    circuit.evaluateOcv(soc, soh, temperatureC, out);
  }

  /** The temperature that is assumed where none is given. */
  public double referenceC() {
    return circuit.axes().referenceC();
  }

  /** The RMS of the OCV residuals on the data that it was fitted to. */
  public double ocvRmseV() {
    return summary.ocvRmseV();
  }
}
