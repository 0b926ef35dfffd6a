package org.cellrig.estimation.internal.modes;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Locale;
import org.cellrig.estimation.EstimationException;

/** The two electrode curves of a cell type. */
public record Electrodes(ElectrodeCurve negative, ElectrodeCurve positive) {
  private static final JsonMapper JSON =
      JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build();

  public Electrodes {
    if (negative.middleV() >= positive.middleV()) {
      throw new EstimationException(
          String.format(
              Locale.ROOT,
              "the negative electrode, %s, lies at %.2f V and the positive, %s, at %.2f V."
                  + " The positive must be the higher: are the files swapped?",
              negative.name(),
              negative.middleV(),
              positive.name(),
              positive.middleV()));
    }
  }

  /** Reads what {@link #toJson} wrote. */
  public static Electrodes fromJson(String text) {
    try {
      return JSON.readValue(text, Electrodes.class);
    } catch (JsonProcessingException e) {
      throw new EstimationException(
          "the stored electrode curves are damaged. Name their files again");
    }
  }

  public String toJson() {
    return JSON.valueToTree(this).toString();
  }

  /** What LLI is a share of, in words. It depends on where the positive's curve has its zero. */
  public String lithiumBasis() {
    double left = positive.lithium().get(0);
    return left < 0.01
        ? String.format(
            Locale.ROOT,
            "LLI is a share of the lithium in both electrodes, counted from the top of the"
                + " positive's curve at %.2f V.",
            positive.potentialV().get(0))
        : String.format(
            Locale.ROOT,
            "LLI is a share of all the lithium in both electrodes. By its file, the positive"
                + " still holds %.0f %% of its lithium at %.2f V.",
            100 * left,
            positive.potentialV().get(0));
  }
}
