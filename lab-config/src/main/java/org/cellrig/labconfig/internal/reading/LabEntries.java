package org.cellrig.labconfig.internal.reading;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.text.Value;

/** A lab with the entries of its file, so that a check can look things up and name a line. */
record LabEntries(Lab lab, Map<String, Value> channelEntries, Map<String, Value> chamberEntries) {
  Lab.ChannelSpec channel(String name) {
    return lab.channels().stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
  }

  Optional<Lab.ChamberSpec> chamber(Lab.ChannelSpec channel) {
    return lab.chambers().stream().filter(each -> each.name().equals(channel.chamber())).findAny();
  }

  InstrumentConfig instrument(String name) {
    return lab.instruments().stream()
        .filter(each -> each.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  boolean followed(Lab.ChannelSpec channel) {
    return StepFileCycler.onlyFollowed(instrument(channel.instrument()));
  }

  Capabilities.Cycler cycler(Lab.ChannelSpec channel) {
    return (Capabilities.Cycler) capabilities(channel.instrument());
  }

  Capabilities.ThermalChamber range(Lab.ChamberSpec chamber) {
    return (Capabilities.ThermalChamber) capabilities(chamber.name());
  }

  FileFormatException error(Lab.ChannelSpec channel, String cause) {
    return Objects.requireNonNull(channelEntries.get(channel.name())).error(cause);
  }

  FileFormatException error(Lab.ChamberSpec chamber, String cause) {
    return Objects.requireNonNull(chamberEntries.get(chamber.name())).error(cause);
  }

  private Capabilities capabilities(String name) {
    InstrumentConfig config = instrument(name);
    return Drivers.of(config).capabilities(config);
  }
}
