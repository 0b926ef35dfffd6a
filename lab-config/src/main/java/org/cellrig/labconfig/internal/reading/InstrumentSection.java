package org.cellrig.labconfig.internal.reading;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.link.Address;
import org.cellrig.protocols.text.Dimension;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/** One cycler or chamber of a lab file. Its driver says which further keys it has. */
public record InstrumentSection(Value entry, Driver driver, Fields fields, Path labFolder) {
  private static final String ADDRESSES =
      "tcp://192.168.0.20:5025, serial://COM3 or serial:///dev/ttyUSB0?baud=9600";

  /** Reads an entry that may have these keys besides its driver's. */
  public static InstrumentSection of(
      Value entry, Path labFolder, String exampleDriver, String... ownKeys) {
    String example = "driver: " + exampleDriver;
    Map<String, Value> entries = entry.entries(example);
    Optional<Value> name =
        entries.values().stream().filter(value -> value.key().equalsIgnoreCase("driver")).findAny();
    if (name.isEmpty()) {
      throw entry.error("'driver' is missing. Example: " + example);
    }
    Driver driver = Drivers.all().get(name.get().choice("driver", Drivers.all().keySet()));
    List<String> keys = new ArrayList<>(List.of("driver", "address"));
    keys.addAll(List.of(ownKeys));
    Objects.requireNonNull(driver).settings().forEach(setting -> keys.add(setting.key()));
    return new InstrumentSection(
        entry, driver, entry.fields(keys.toArray(String[]::new)), labFolder);
  }

  private boolean simulated() {
    return driver.name().startsWith("simulated");
  }

  /** Its checked configuration. A driver that can only follow does so without being told. */
  public InstrumentConfig config(List<String> channels) {
    InstrumentConfig config = inItsMode(channels);
    try {
      driver.check(config);
    } catch (IllegalArgumentException refused) {
      throw entry.error(String.valueOf(refused.getMessage()));
    }
    return config;
  }

  private InstrumentConfig inItsMode(List<String> channels) {
    Optional<Value> followed = fields.optional("followed");
    InstrumentConfig config = config(channels, followed.map(Value::flag).orElse(false));
    if (!(capabilities(config) instanceof Capabilities.Cycler cycler)
        || (config.followed() ? cycler.canBeFollowed() : cycler.canBeDriven())) {
      return config;
    }
    if (followed.isEmpty() && cycler.canBeFollowed()) {
      return config(channels, true);
    }
    String mode = config.followed() ? "followed" : "driven";
    throw followed
        .orElse(entry)
        .error(
            "driver %s cannot be %s as it is set up here. Write 'followed: %s'"
                .formatted(driver.name(), mode, !config.followed()));
  }

  Capabilities capabilities(InstrumentConfig config) {
    try {
      return driver.capabilities(config);
    } catch (IllegalArgumentException refused) {
      throw entry.error(String.valueOf(refused.getMessage()));
    }
  }

  private InstrumentConfig config(List<String> channels, boolean followed) {
    return new InstrumentConfig(
        CellSection.name(entry), driver.name(), address(), channels, followed, settings());
  }

  private String address() {
    if (simulated()) {
      if (fields.optional("address").isPresent()) {
        throw entry.error("a simulated instrument has no address. Remove it, or change the driver");
      }
      return "";
    }
    for (Setting setting : driver.settings()) {
      if (setting.kind() == Setting.Kind.FOLDER && setting.required()) {
        if (fields.optional("address").isPresent()) {
          throw entry.error(
              "driver " + driver.name() + " has a '" + setting.key() + "' and no address");
        }
        // Built from the text, since toUri() would look at a share that may be away.
        String folder = folder(fields.required(setting.key(), "exports"));
        return "file:" + folder.replace('\\', '/');
      }
    }
    Value address = fields.required("address", ADDRESSES);
    String text = Secrets.url(address);
    try {
      // An MQTT broker behind TLS is a host and a port like any other.
      Address.parse(text.replaceFirst("^ssl://", "tcp://"));
    } catch (IllegalArgumentException malformed) {
      throw address.error(String.valueOf(malformed.getMessage()));
    }
    return text;
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    for (Setting setting : driver.settings()) {
      Optional<Value> value = fields.optional(setting.key());
      if (value.isPresent()) {
        settings.put(setting.key(), plain(setting, value.get()));
      } else if (setting.required()) {
        throw entry.error("'" + setting.key() + "' is missing: " + setting.help());
      } else if (setting.fallback() != null) {
        settings.put(setting.key(), setting.fallback());
      }
    }
    return settings;
  }

  private String folder(Value path) {
    return TextFile.resolve(labFolder, path.text(), path.place())
        .toAbsolutePath()
        .normalize()
        .toString();
  }

  private String plain(Setting setting, Value value) {
    return switch (setting.kind()) {
      case TEXT -> value.text();
      case CHOICE -> value.choice(setting.key(), setting.choices());
      case INTEGER -> Long.toString(value.integer());
      case BOOLEAN -> Boolean.toString(value.flag());
      case SECONDS -> digits(value.positive(Dimension.TIME));
      case AMPERES -> digits(value.positive(Dimension.CURRENT));
      case VOLTS -> digits(value.quantity(Dimension.VOLTAGE));
      case CELSIUS -> digits(value.quantity(Dimension.TEMPERATURE));
      case SECRET -> Secrets.variable(value);
      case FOLDER -> folder(value);
    };
  }

  private static String digits(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
