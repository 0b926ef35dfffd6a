package org.cellrig.labconfig.internal.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Value;

/** The {@code channels} of a lab file. */
final class ChannelSection {
  static final String EXAMPLE = "{ch1: {instrument: cycler, channel: 1}}";

  private ChannelSection() {}

  static List<Lab.ChannelSpec> read(
      Map<String, Value> entries, Set<String> cyclers, Set<String> chambers) {
    List<String> sensors = Stream.concat(chambers.stream(), entries.keySet().stream()).toList();
    return entries.values().stream()
        .map(entry -> channel(entry, cyclers, chambers, sensors))
        .toList();
  }

  /** How a lab file spells a risk. */
  static String word(Lab.Risk risk) {
    return risk.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Lab.ChannelSpec channel(
      Value entry, Set<String> cyclers, Set<String> chambers, List<String> sensors) {
    if (chambers.contains(entry.key())) {
      throw entry.error("a chamber has this name too. Give the channel another");
    }
    Fields fields =
        entry.fields(
            "instrument",
            "channel",
            "chamber",
            "temperature_from",
            "accept",
            "schedule",
            "stop_on_limit");
    return new Lab.ChannelSpec(
        CellSection.name(entry),
        fields.required("instrument", "cycler").choice("instrument", cyclers),
        fields.optional("channel").map(Value::text).orElse("1"),
        fields.optional("chamber").map(name -> name.choice("chamber", chambers)).orElse(null),
        fields
            .optional("temperature_from")
            .map(name -> name.choice("chamber or channel", sensors))
            .orElse(null),
        risks(fields.optional("accept")),
        fields.optional("schedule").map(Value::text).orElse(null),
        fields.optional("stop_on_limit").map(Value::flag).orElse(false));
  }

  private static Set<Lab.Risk> risks(Optional<Value> accept) {
    List<String> words = Arrays.stream(Lab.Risk.values()).map(ChannelSection::word).toList();
    return accept.stream()
        .flatMap(list -> list.items().stream())
        .map(item -> Lab.Risk.values()[words.indexOf(item.choice("risk", words))])
        .collect(Collectors.toSet());
  }
}
