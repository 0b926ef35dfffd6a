package org.cellrig.service.internal.programs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.store.internal.tables.ModelTable;
import org.jspecify.annotations.Nullable;

/** The messages of the exchange, which docs/own-estimator.md describes. */
final class Messages {
  private static final int PROTOCOL = 1;

  /** A larger SOC or SOH than this was meant as a percentage. */
  private static final double LARGEST_FRACTION = 5;

  private Messages() {}

  static ObjectNode hello() {
    return of("hello").put("protocol", PROTOCOL);
  }

  /** One recording to learn from, with its checkup's truth and the SOC at each sample. */
  static ObjectNode recording(Assessment checkup, Trace trace, Samples samples) {
    ObjectNode message =
        of("recording")
            .put("cell", checkup.findings().cell())
            .put("checkup", checkup.findings().number())
            .put("name", trace.name())
            .put("soh", checkup.soh())
            .put("capacity_ah", checkup.capacityAh())
            .put("new_capacity_ah", checkup.newCapacityAh());
    List<Sample> all = IntStream.range(0, samples.size()).mapToObj(samples::get).toList();
    addSamples(message, all, trace.temperatureC(), new ChargeCounter());
    ArrayNode soc = message.putArray("soc");
    Arrays.stream(checkup.trueSoc(trace.recording(), samples)).forEach(it -> add(soc, it));
    return message;
  }

  static ObjectNode model(FittedModel model) {
    return of("model").set("model", ModelTable.of(model));
  }

  static ObjectNode start(long stream, Start start) {
    ObjectNode message = about("start", stream).put("new_capacity_ah", start.newCapacityAh());
    put(message, "soc", start.soc());
    put(message, "soh", start.soh());
    start.options().forEach(message.putObject("options")::put);
    return message;
  }

  static ObjectNode samples(long stream, List<Sample> samples, ChargeCounter counter) {
    ObjectNode message = about("samples", stream);
    addSamples(message, samples, Double.NaN, counter);
    return message;
  }

  static ObjectNode about(String type, long stream) {
    return of(type).put("stream", stream);
  }

  /**
   * Reads the answer to {@code estimate}.
   *
   * @throws IllegalArgumentException saying what is wrong with it
   */
  static Estimate estimate(JsonNode answer) {
    if (answer.hasNonNull("declined")) {
      return Estimate.decline(ErrorTail.printable(answer.get("declined").asText()));
    }
    Estimate estimate = new Estimate(value(answer, "soc"), value(answer, "soh"), null);
    if (estimate.soc() == null && estimate.soh() == null) {
      throw new IllegalArgumentException("has no soc, soh or declined");
    }
    return estimate;
  }

  private static Estimate.@Nullable Value value(JsonNode answer, String key) {
    if (!answer.hasNonNull(key)) {
      return null;
    }
    JsonNode mean = answer.get(key);
    JsonNode sigma = answer.path(key + "_sigma");
    if (!mean.isNumber() || !(Math.abs(mean.asDouble()) < LARGEST_FRACTION)) {
      throw new IllegalArgumentException("needs a fraction such as 0.85 for " + key);
    }
    if (!sigma.isNumber() || !Double.isFinite(sigma.asDouble()) || sigma.asDouble() < 0) {
      throw new IllegalArgumentException("needs a number, zero or more, for " + key + "_sigma");
    }
    return new Estimate.Value(mean.asDouble(), sigma.asDouble());
  }

  private static ObjectNode of(String type) {
    return JsonNodeFactory.instance.objectNode().put("type", type);
  }

  private static void put(ObjectNode message, String key, Estimate.@Nullable Value guess) {
    message.put(key, guess == null ? null : guess.mean());
    message.put(key + "_sigma", guess == null ? null : guess.sigma());
  }

  private static void addSamples(
      ObjectNode message, List<Sample> samples, double testC, ChargeCounter counter) {
    ArrayNode timeS = message.putArray("time_s");
    ArrayNode voltageV = message.putArray("voltage_v");
    ArrayNode currentA = message.putArray("current_a");
    ArrayNode temperatureC = message.putArray("temperature_c");
    ArrayNode movedAh = message.putArray("moved_ah");
    ArrayNode afterGap = message.putArray("after_gap");
    for (Sample sample : samples) {
      add(timeS, sample.timeS());
      add(voltageV, sample.voltageV());
      add(currentA, sample.currentA());
      add(
          temperatureC,
          Double.isNaN(sample.knownTemperatureC()) ? testC : sample.knownTemperatureC());
      add(movedAh, counter.next(sample));
      afterGap.add(sample.afterGap());
    }
  }

  private static void add(ArrayNode column, double value) {
    column.add(Double.isFinite(value) ? value : null);
  }
}
