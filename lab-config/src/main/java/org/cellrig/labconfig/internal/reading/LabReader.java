package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.TIME;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.simulated.Chemistry;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.labconfig.Alerts;
import org.cellrig.labconfig.Backup;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Tokens;
import org.cellrig.protocols.text.Value;

/** Puts a lab together from the sections of its file. */
public final class LabReader {
  private static final double CAPACITY_WITHOUT_CAMPAIGN_AH = 5;
  private static final String CYCLERS_EXAMPLE = "{cycler: {driver: simulated}}";

  private static final String HOST = "([\\w.-]+|\\[[0-9a-fA-F:.]+])(:(?<port>\\d{1,5}))?";

  private LabReader() {}

  /** The checked lab. A mistake is a {@link org.cellrig.protocols.FileFormatException}. */
  public static Lab read(Path file) {
    return read(file, new Sources(file), CAPACITY_WITHOUT_CAMPAIGN_AH).lab();
  }

  static LabEntries read(Path file, Sources sources, double capacityAh) {
    Value root = Value.parse(sources.read(file));
    Fields fields =
        root.fields(
            "instruments",
            "chambers",
            "channels",
            "name",
            "simulation",
            "mqtt",
            "webhook",
            "mail",
            "heartbeat",
            "backup");
    Map<String, Value> cyclers = entries(fields, "instruments", CYCLERS_EXAMPLE);
    Map<String, Value> chambers =
        entries(fields, "chambers", "{oven: {driver: simulated-chamber}}");
    Map<String, Value> channels = entries(fields, "channels", ChannelSection.EXAMPLE);
    if (cyclers.isEmpty() && chambers.isEmpty()) {
      throw root.error("the lab has no instruments. Example: instruments: " + CYCLERS_EXAMPLE);
    }
    List<Lab.ChannelSpec> channelSpecs =
        ChannelSection.read(channels, cyclers.keySet(), chambers.keySet());
    List<InstrumentConfig> instruments = new ArrayList<>();
    cyclers.values().forEach(entry -> instruments.add(cycler(entry, file, channelSpecs)));
    List<Lab.ChamberSpec> chamberSpecs = new ArrayList<>();
    for (Value entry : chambers.values()) {
      if (cyclers.containsKey(entry.key())) {
        throw entry.error("an instrument has this name too. Give the chamber another");
      }
      InstrumentSection section =
          InstrumentSection.of(
              entry,
              Sources.folderOf(file),
              "simulated-chamber",
              "min_temperature",
              "max_temperature",
              "band",
              "safe_temperature");
      InstrumentConfig config = section.config(List.of());
      instruments.add(config);
      chamberSpecs.add(chamber(section, config));
    }
    Lab lab =
        new Lab(
            fields.optional("name").map(Value::text).orElse("bench"),
            instruments,
            chamberSpecs,
            channelSpecs,
            simulation(fields.optional("simulation"), capacityAh),
            fields.optional("mqtt").map(value -> broker(value, file)).orElse(null),
            fields
                .optional("webhook")
                .map(value -> webhook(value, value.fields("url_env", "url")))
                .orElse(null),
            new Alerts(
                fields
                    .optional("mail")
                    .map(value -> MailSection.read(value, path -> fullPath(path, file)))
                    .orElse(null),
                fields.optional("heartbeat").map(LabReader::heartbeat).orElse(null)),
            fields.optional("backup").map(value -> backup(value, file)).orElse(null));
    LabEntries bench = new LabEntries(lab, channels, chambers);
    WiringCheck.check(bench);
    return bench;
  }

  private static Map<String, Value> entries(Fields fields, String key, String example) {
    return fields.optional(key).map(value -> value.entries(example)).orElse(Map.of());
  }

  private static InstrumentConfig cycler(
      Value entry, Path labFile, List<Lab.ChannelSpec> channels) {
    InstrumentSection section =
        InstrumentSection.of(entry, Sources.folderOf(labFile), "simulated", "followed");
    InstrumentConfig config =
        section.config(
            channels.stream()
                .filter(channel -> channel.instrument().equals(entry.key()))
                .map(Lab.ChannelSpec::channel)
                .distinct()
                .toList());
    if (!(section.capabilities(config) instanceof Capabilities.Cycler)) {
      throw entry.error(config.driver() + " drives a chamber, so this belongs under 'chambers'");
    }
    return config;
  }

  private static Lab.ChamberSpec chamber(InstrumentSection section, InstrumentConfig config) {
    Value entry = section.entry();
    if (!(section.capabilities(config) instanceof Capabilities.ThermalChamber range)) {
      throw entry.error(config.driver() + " drives a cycler, so this belongs under 'instruments'");
    }
    Fields fields = section.fields();
    Lab.ChamberSpec chamber =
        new Lab.ChamberSpec(
            entry.key(),
            fields.optional("band").map(value -> value.positive(TEMPERATURE)).orElse(2.0),
            fields
                .optional("safe_temperature")
                .map(value -> value.quantity(TEMPERATURE))
                .orElse(25.0),
            fields.required("min_temperature", "0 degC").quantity(TEMPERATURE),
            fields.required("max_temperature", "55 degC").quantity(TEMPERATURE));
    if (chamber.safeC() <= chamber.minC()
        || chamber.safeC() >= chamber.maxC()
        || chamber.safeC() < range.minTemperatureC()
        || chamber.safeC() > range.maxTemperatureC()) {
      throw entry.error(
          "safe_temperature, %s, must lie between min_temperature and max_temperature, and in the chamber's range of %s to %s"
              .formatted(
                  TEMPERATURE.format(chamber.safeC()),
                  TEMPERATURE.format(range.minTemperatureC()),
                  TEMPERATURE.format(range.maxTemperatureC())));
    }
    return chamber;
  }

  private static Simulation simulation(Optional<Value> section, double capacityAh) {
    Optional<Fields> fields =
        section.map(
            value -> value.fields("seed", "capacity", "aging_factor", "initial_soc", "chemistry"));
    Simulation simulation =
        new Simulation(
            fields.flatMap(all -> all.optional("seed")).map(Value::integer).orElse(1L),
            fields
                .flatMap(all -> all.optional("capacity"))
                .map(value -> value.positive(CHARGE))
                .orElse(capacityAh),
            fields
                .flatMap(all -> all.optional("aging_factor"))
                .map(value -> value.read(Tokens::number))
                .orElse(1.0),
            fields
                .flatMap(all -> all.optional("initial_soc"))
                .map(value -> value.quantity(FRACTION))
                .orElse(0.5),
            fields
                .flatMap(all -> all.optional("chemistry"))
                .map(value -> value.choice("chemistry", List.of("nmc", "lfp")))
                .map(word -> word.equals("lfp") ? Chemistry.LFP : Chemistry.NMC)
                .orElse(null));
    if (simulation.agingFactor() < 0) {
      throw section
          .orElseThrow()
          .error("aging_factor cannot be negative. Example: aging_factor: 10");
    }
    if (simulation.initialSoc() < 0 || simulation.initialSoc() > 1) {
      throw section.orElseThrow().error("initial_soc lies between 0% and 100%");
    }
    return simulation;
  }

  private static Lab.Broker broker(Value section, Path labFile) {
    Fields fields = section.fields("url", "username", "password_env", "ca_file");
    String example = "tcp://localhost:1883 or ssl://broker.example.org:8883";
    return new Lab.Broker(
        url(fields.required("url", example), "(tcp|ssl)://" + HOST, example),
        fields.optional("username").map(Value::text).orElse(null),
        fields.optional("password_env").map(Secrets::variable).orElse(null),
        fields.optional("ca_file").map(path -> fullPath(path, labFile)).orElse(null));
  }

  private static String fullPath(Value path, Path labFile) {
    return TextFile.resolve(Sources.folderOf(labFile), path.text(), path.place())
        .toAbsolutePath()
        .toString();
  }

  private static Backup backup(Value section, Path labFile) {
    Fields fields = section.fields("folder", "every", "keep");
    double everyS = fields.optional("every").map(value -> value.positive(TIME)).orElse(86_400.0);
    int keep = fields.optional("keep").map(Value::count).orElse(10);
    if (everyS < 1 || keep < 1) {
      throw section.error(
          "'every' must be at least 1 s, and 'keep' at least 1. Example: every: 12 hours");
    }
    return new Backup(
        Path.of(fullPath(fields.required("folder", "E:/backups"), labFile)), everyS, keep);
  }

  private static Alerts.Heartbeat heartbeat(Value section) {
    Fields fields = section.fields("url_env", "url", "every");
    double everyS = fields.optional("every").map(value -> value.positive(TIME)).orElse(300.0);
    if (everyS < 1) {
      throw section.error("'every' must be at least 1 s. Example: every: 5 minutes");
    }
    return new Alerts.Heartbeat(webhook(section, fields), everyS);
  }

  private static Lab.Webhook webhook(Value section, Fields fields) {

    Optional<Value> url = fields.optional("url");
    Optional<Value> variable = fields.optional("url_env");
    if (url.isPresent() == variable.isPresent()) {
      throw section.error(
          "give either 'url' or 'url_env'. Example: url_env: CELLRIG_"
              + section.key().toUpperCase(Locale.ROOT));
    }
    return new Lab.Webhook(
        url.map(
                value ->
                    url(value, "https?://" + HOST + "([/?][!-~]*)?", "https://example.org/alarms"))
            .orElse(null),
        variable.map(Secrets::variable).orElse(null));
  }

  private static String url(Value value, String shape, String example) {
    Matcher url = Pattern.compile(shape).matcher(Secrets.url(value));
    if (!url.matches()
        || (url.group("port") != null && Integer.parseInt(url.group("port")) > 65_535)) {
      throw value.error("expected an address such as " + example);
    }
    return url.group();
  }
}
