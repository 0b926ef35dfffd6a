package org.cellrig.labconfig.internal.reading;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.text.Value;

/** The {@code cells} of a campaign's groups. No name and no channel is used twice among them. */
final class CellSection {
  private static final String EXAMPLE = "{cell-1: ch1, cell-2: ch2}";

  private final Map<String, String> cellOnChannel = new HashMap<>();
  private final Map<String, Place> named = new HashMap<>();

  List<Campaign.Cell> read(GroupSection group, LabEntries bench) {
    Value section = group.own().required("cells", EXAMPLE);
    List<Campaign.Cell> cells = new ArrayList<>();
    for (Value entry : section.entries(EXAMPLE).values()) {
      Place earlier = named.put(name(entry), entry.place());
      if (earlier != null) {
        throw entry.error("another group has a cell of this name, on line " + earlier.line());
      }
      Map<String, String> properties = new LinkedHashMap<>();
      Value channelEntry = entry.isMapping() ? null : entry;
      for (Value key : entry.isMapping() ? entry.entries("").values() : List.<Value>of()) {
        if (key.key().equalsIgnoreCase("channel")) {
          channelEntry = key;
        } else {
          properties.put(name(key), key.text());
        }
      }
      if (channelEntry == null) {
        throw entry.error(
            "'channel' is missing. Example: " + entry.key() + ": {channel: ch1, serial: M50-0412}");
      }
      String channel = channelEntry.choice("channel", bench.channelEntries().keySet());
      String other = cellOnChannel.put(channel, entry.key());
      if (other != null) {
        throw entry.error("channel '" + channel + "' holds cell '" + other + "' already");
      }
      cells.add(new Campaign.Cell(entry.key(), bench.channel(channel), group.name(), properties));
    }
    if (cells.isEmpty()) {
      throw section.error("there are none. Example: cells: " + EXAMPLE);
    }
    return cells;
  }

  /** An entry's key as a name. Names end up in logs, tables, topics and mail, each on one line. */
  static String name(Value entry) {
    if (entry.key().matches("(?s).*[\\p{Cc}\\p{Zl}\\p{Zp}].*")) {
      throw new FileFormatException(
          entry.place(),
          "this name holds a line break, a tab or another control character. Take it out");
    }
    return entry.key();
  }
}
