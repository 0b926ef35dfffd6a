package org.cellrig.drivers;

import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** The drivers on the class path. */
public final class Drivers {
  private static final Map<String, Driver> BY_NAME = load();

  private Drivers() {}

  /** Every driver, sorted by name. */
  public static Map<String, Driver> all() {
    return BY_NAME;
  }

  /** The driver of a checked lab file's instrument. */
  public static Driver of(InstrumentConfig config) {
    Driver driver = BY_NAME.get(config.driver());
    if (driver == null) {
      throw new IllegalArgumentException("no driver is named " + config.driver());
    }
    return driver;
  }

  private static Map<String, Driver> load() {
    Map<String, Driver> found = new TreeMap<>();
    Iterator<Driver> providers = ServiceLoader.load(Driver.class).iterator();
    while (true) {
      try {
        if (!providers.hasNext()) {
          return Collections.unmodifiableMap(found);
        }
        Driver driver = providers.next();
        found.putIfAbsent(driver.name(), driver);
      } catch (ServiceConfigurationError e) {
        // One broken plug-in must not take the lab's other instruments with it.
        LoggerFactory.getLogger(Drivers.class).warn("Driver not loaded: {}", e.getMessage());
      }
    }
  }
}
