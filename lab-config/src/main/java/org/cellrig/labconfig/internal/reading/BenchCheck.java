package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.CURRENT;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.TIME;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellrig.drivers.Capabilities;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.parser.Demand;
import org.cellrig.protocols.text.Spelling;

/** Refuses what the channels and chambers of a campaign's cells cannot do, or not do safely. */
record BenchCheck(LabEntries bench, CellType type, List<Campaign.Cell> cells) {
  /** Times that come from a table's differences carry rounding. */
  private static final double ROUNDING_S = 1e-6;

  /** The cells that run the campaign's protocols. */
  List<Campaign.Cell> driven() {
    return cells.stream().filter(cell -> !bench.followed(cell.channel())).toList();
  }

  /** What must hold of each channel whatever it runs. */
  void channels() {
    for (Campaign.Cell cell : cells) {
      Lab.ChannelSpec channel = cell.channel();
      Capabilities.Cycler cycler = bench.cycler(channel);
      if (!bench.followed(channel)
          && (type.fullV() > cycler.maxVoltageV() || type.emptyV() < cycler.minVoltageV())) {
        throw bench.error(
            channel,
            "its range of %s to %s does not span the cell's cut-offs, %s and %s"
                .formatted(
                    VOLTAGE.format(cycler.minVoltageV()),
                    VOLTAGE.format(cycler.maxVoltageV()),
                    VOLTAGE.format(type.emptyV()),
                    VOLTAGE.format(type.fullV())));
      }
      boolean sensed = cycler.measuresTemperature() || channel.temperatureFrom() != null;
      risks(channel, cycler, sensed);
      bench.chamber(channel).ifPresent(chamber -> chamber(chamber, sensed));
    }
  }

  /**
   * The shortest interval at which every driven channel can be read, or else every followed one.
   */
  double shortestPeriodS() {
    return (driven().isEmpty() ? cells : driven())
        .stream()
            .mapToDouble(cell -> bench.cycler(cell.channel()).shortestPeriodS())
            .reduce(0, Math::max);
  }

  void protocol(Protocol protocol, Place usedAt) {
    Map<String, Lab.ChannelSpec> onePerInstrument = new LinkedHashMap<>();
    driven()
        .forEach(cell -> onePerInstrument.putIfAbsent(cell.channel().instrument(), cell.channel()));
    Set<Double> temperaturesC = new HashSet<>();
    try {
      for (Step step : Step.leaves(protocol.steps())) {
        if (step instanceof Step.Chamber chamber && temperaturesC.add(chamber.temperatureC())) {
          temperature(chamber.temperatureC(), step.place());
        } else if (step instanceof Step.Cell sentence) {
          Demand demand = Demand.of(sentence, CellTypeSection.ratings(type));
          onePerInstrument.values().forEach(channel -> step(sentence, demand, channel));
        }
      }
    } catch (FileFormatException e) {
      throw e.usedAt(usedAt, "");
    }
  }

  /** A set-point, with the band around it, must be inside every limit that would trip. */
  void temperature(double temperatureC, Place place) {
    String asked = TEMPERATURE.format(temperatureC);
    for (Campaign.Cell cell : driven()) {
      Optional<Lab.ChamberSpec> found = bench.chamber(cell.channel());
      if (found.isEmpty()) {
        throw new FileFormatException(
            place,
            "%s is asked of cell '%s', but its channel '%s' is in no chamber. Add 'chamber: NAME' to it in the lab file, or ask for no temperature"
                .formatted(asked, cell.name(), cell.channel().name()));
      }
      Lab.ChamberSpec chamber = found.get();
      Capabilities.ThermalChamber range = bench.range(chamber);
      String band =
          asked + ", give or take the band of " + TEMPERATURE.format(chamber.bandC()) + ",";
      String of = " of chamber '" + chamber.name() + "'";
      double lowC = temperatureC - chamber.bandC();
      double highC = temperatureC + chamber.bandC();
      if (lowC < type.trip().minTemperatureC() || highC > type.trip().maxTemperatureC()) {
        throw outside(
            place,
            band,
            "the cell's trip limits",
            type.trip().minTemperatureC(),
            type.trip().maxTemperatureC());
      }
      if (lowC < chamber.minC() || highC > chamber.maxC()) {
        throw outside(place, band, "the limits" + of, chamber.minC(), chamber.maxC());
      }
      if (temperatureC < range.minTemperatureC() || temperatureC > range.maxTemperatureC()) {
        throw outside(
            place, asked, "the range" + of, range.minTemperatureC(), range.maxTemperatureC());
      }
    }
  }

  private static FileFormatException outside(
      Place place, String asked, String limits, double minC, double maxC) {
    return new FileFormatException(
        place,
        "%s is outside %s, %s to %s"
            .formatted(asked, limits, TEMPERATURE.format(minC), TEMPERATURE.format(maxC)));
  }

  private void step(Step.Cell step, Demand demand, Lab.ChannelSpec channel) {
    Capabilities.Cycler cycler = bench.cycler(channel);
    double currentA = Math.max(demand.chargeA(), demand.dischargeA());
    double periodS = step.periodS().orElse(Double.POSITIVE_INFINITY);
    String cause;
    if (currentA > cycler.maxCurrentA() * (1 + 1e-12)) {
      cause =
          "gives at most %s, not %s"
              .formatted(CURRENT.format(cycler.maxCurrentA()), CURRENT.format(currentA));
    } else if (demand.shortestS() + ROUNDING_S < cycler.shortestStepS()) {
      cause =
          "holds a set-point for at least %s, not %s"
              .formatted(TIME.format(cycler.shortestStepS()), TIME.format(demand.shortestS()));
    } else if (periodS + ROUNDING_S < cycler.shortestPeriodS()) {
      cause =
          "can be read with a period of %s at best, not %s"
              .formatted(TIME.format(cycler.shortestPeriodS()), TIME.format(periodS));
    } else {
      return;
    }
    String driver = bench.instrument(channel.instrument()).driver();
    throw new FileFormatException(
        step.place(),
        "%s: channel '%s' (%s) %s"
            .formatted(Spelling.quote(step.text()), channel.name(), driver, cause));
  }

  private void risks(Lab.ChannelSpec channel, Capabilities.Cycler cycler, boolean sensed) {
    Set<Lab.Risk> risks = EnumSet.noneOf(Lab.Risk.class);
    risks.addAll(channel.accepted());
    List<String> causes = new ArrayList<>();
    if (!sensed && risks.add(Lab.Risk.NO_TEMPERATURE_SENSOR)) {
      causes.add(
          "no sensor reads this cell's temperature, so nothing would stop it overheating"
              + " ('temperature_from: NAME' borrows the sensor of a chamber or another channel)");
    }
    if (!bench.followed(channel)
        && cycler.ifHostDies() == Capabilities.IfHostDies.NOTHING
        && risks.add(Lab.Risk.UNPROTECTED_IF_HOST_DIES)) {
      causes.add("if this PC or cellrig dies, nothing in the instrument stops the current");
    }
    if (!causes.isEmpty()) {
      throw bench.error(
          channel,
          String.join("; and ", causes)
              + ". To run all the same, give this channel the line: accept: "
              + risks.stream().map(ChannelSection::word).toList());
    }
  }

  private void chamber(Lab.ChamberSpec chamber, boolean sensed) {
    double minC = type.trip().minTemperatureC();
    double maxC = type.trip().maxTemperatureC();
    String limits =
        "the cell's trip limits, " + TEMPERATURE.format(minC) + " to " + TEMPERATURE.format(maxC);
    if (chamber.safeC() <= minC || chamber.safeC() >= maxC) {
      throw bench.error(chamber, "safe_temperature must lie inside " + limits);
    }
    if (!sensed && (chamber.minC() < minC || chamber.maxC() > maxC)) {
      throw bench.error(
          chamber,
          "it holds a cell with no sensor, so min_temperature and max_temperature must lie within "
              + limits);
    }
  }
}
