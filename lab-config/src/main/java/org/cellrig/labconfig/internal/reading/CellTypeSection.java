package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.HEATING_RATE;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.nio.file.Path;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.parser.Ratings;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/** The {@code cell_type} of a campaign file. No limit on voltage, current or heat has a default. */
final class CellTypeSection {
  static final String EXAMPLE = "{capacity: 5 Ah, cutoffs: {...}, trip_limits: {...}}";

  private static final double TAPER_C_RATE = 0.05;

  /** Polyolefin separators melt from 130 degC. Solid-state cells are tested up to about this. */
  private static final double HOTTEST_C = 150;

  private static final double COLDEST_C = -100;
  private static final int MOST_C_RATE = 1000;

  private static final double MAX_RISE_C_PER_MIN = 10;

  private CellTypeSection() {}

  static CellType read(Value section, Sources sources) {
    Fields fields = section.fields("capacity", "cutoffs", "trip_limits", "name", "electrodes");
    double capacityAh = fields.required("capacity", "5 Ah").positive(CHARGE);
    Value cutoffsEntry = fields.required("cutoffs", "{full: 4.2 V, empty: 2.75 V}");
    Fields cutoffs = cutoffsEntry.fields("full", "empty", "taper");
    double fullV = cutoffs.required("full", "4.2 V").positive(VOLTAGE);
    double emptyV = cutoffs.required("empty", "2.75 V").positive(VOLTAGE);
    if (emptyV >= fullV) {
      throw cutoffsEntry.error("'full' must be a higher voltage than 'empty'");
    }
    double taperA =
        cutoffs
            .optional("taper")
            .map(value -> value.amperes(capacityAh))
            .orElse(TAPER_C_RATE * capacityAh);
    Value tripEntry =
        fields.required(
            "trip_limits",
            "{min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 1.5C,"
                + " max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}");
    CellType.TripLimits trip = trip(tripEntry, capacityAh, fullV, emptyV);
    if (taperA >= trip.maxChargeA()) {
      throw cutoffsEntry.error("'taper' must be below max_charge_current. Example: taper: C/50");
    }
    String name = fields.optional("name").map(Value::text).orElse("cell");
    CellType.HalfCells electrodes =
        fields.optional("electrodes").map(entry -> halfCells(entry, sources)).orElse(null);
    return new CellType(name, capacityAh, fullV, emptyV, taperA, trip, electrodes);
  }

  private static CellType.HalfCells halfCells(Value entry, Sources sources) {
    Fields files = entry.fields("negative", "positive");
    return new CellType.HalfCells(
        halfCell(files.required("negative", "graphite.csv"), sources),
        halfCell(files.required("positive", "nmc.csv"), sources));
  }

  private static TextFile halfCell(Value name, Sources sources) {
    Path file = TextFile.resolve(sources.folder(), name.text(), name.place());
    if (!sources.has(file)) {
      throw name.error("there is no file " + file + ". Name it from the campaign's folder");
    }
    return new TextFile(name.text(), sources.read(file).text());
  }

  static Ratings ratings(CellType cell) {
    CellType.TripLimits trip = cell.trip();
    return new Ratings(
        cell.capacityAh(),
        cell.fullV(),
        cell.emptyV(),
        trip.maxChargeA(),
        trip.maxDischargeA(),
        trip.minTemperatureC(),
        trip.maxTemperatureC());
  }

  private static CellType.TripLimits trip(
      Value entry, double capacityAh, double fullV, double emptyV) {
    Fields fields =
        entry.fields(
            "min_voltage",
            "max_voltage",
            "max_charge_current",
            "max_discharge_current",
            "min_temperature",
            "max_temperature",
            "max_temperature_rise");
    Value minVoltage = fields.required("min_voltage", "2.5 V");
    Value maxVoltage = fields.required("max_voltage", "4.25 V");
    Value maxTemperature = fields.required("max_temperature", "60 degC");
    CellType.TripLimits trip =
        new CellType.TripLimits(
            minVoltage.quantity(VOLTAGE),
            maxVoltage.quantity(VOLTAGE),
            fields.required("max_charge_current", "1.5C").amperes(capacityAh),
            fields.required("max_discharge_current", "3C").amperes(capacityAh),
            fields.required("min_temperature", "0 degC").quantity(TEMPERATURE),
            maxTemperature.quantity(TEMPERATURE),
            fields
                .optional("max_temperature_rise")
                .map(value -> value.positive(HEATING_RATE))
                .orElse(MAX_RISE_C_PER_MIN));
    String wider = "a trip limit must be wider than the cut-off, where steps end normally. Set it ";
    if (trip.minVoltageV() >= emptyV) {
      throw minVoltage.error(wider + "below 'empty', " + VOLTAGE.format(emptyV));
    }
    if (trip.maxVoltageV() <= fullV) {
      throw maxVoltage.error(wider + "above 'full', " + VOLTAGE.format(fullV));
    }
    if (trip.maxVoltageV() > 2 * fullV) {
      throw maxVoltage.error("this is more than twice 'full', so it would protect nothing");
    }
    if (trip.minVoltageV() < 0) {
      throw minVoltage.error("this is below 0 V, so it would not even notice a reversed cell");
    }
    if (trip.maxTemperatureC() > HOTTEST_C) {
      throw maxTemperature.error(
          "a cell is on fire long before this, so it would protect nothing. The most is "
              + TEMPERATURE.format(HOTTEST_C));
    }
    if (trip.minTemperatureC() < COLDEST_C) {
      throw fields
          .required("min_temperature", "")
          .error(
              "no chamber gets this cold, so it would protect nothing. The least is "
                  + TEMPERATURE.format(COLDEST_C));
    }
    if (Math.max(trip.maxChargeA(), trip.maxDischargeA()) > MOST_C_RATE * capacityAh) {
      throw entry.error(
          "a current limit of over "
              + MOST_C_RATE
              + "C would protect nothing. Check its unit, and that of the capacity");
    }
    if (trip.maxTemperatureC() <= trip.minTemperatureC()) {
      throw maxTemperature.error("this must be above min_temperature");
    }
    return trip;
  }
}
