package org.cellrig.scheduler.internal.driven;

import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.scheduler.internal.lanes.Task;

/**
 * What a driven channel's instrument can do.
 *
 * @param watchdogS the longest that its current outlasts cellrig; infinite if nothing stops it
 */
record ChannelTraits(double maxCurrentA, double watchdogS) {
  static ChannelTraits of(InstrumentConfig config) {
    Capabilities.Cycler cycler = (Capabilities.Cycler) Drivers.of(config).capabilities(config);
    String watchdog = config.settings().get("watchdog");
    boolean stops =
        cycler.ifHostDies() == Capabilities.IfHostDies.CURRENT_STOPS && watchdog != null;
    // It runs from the last reading that there was, which may be later than the last one stored.
    return new ChannelTraits(
        cycler.maxCurrentA(),
        stops ? Double.parseDouble(watchdog) + Task.LONGEST_PERIOD_S : Double.POSITIVE_INFINITY);
  }
}
