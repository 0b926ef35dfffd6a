package org.cellrig.labconfig.internal.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Value;
import org.jspecify.annotations.Nullable;

/**
 * One of a campaign's {@code groups}, whose sections are laid over the campaign's, key by key.
 *
 * @param name null for the cells at the top of the file
 */
record GroupSection(@Nullable String name, Fields own, Fields campaign) {
  private static final String EXAMPLE = "{hot: {cells: {A1: ch1}, aging: {temperature: 40 degC}}}";

  /** The ways to say what aging is. A group that uses one takes over none of the others. */
  private static final List<String> KINDS_OF_AGING = List.of("protocol", "steps", "store_at");

  /** The cells at the top first, if there are any, and then each group. */
  static List<GroupSection> all(Fields campaign) {
    List<GroupSection> groups = new ArrayList<>();
    Optional<Value> section = campaign.optional("groups");
    if (section.isEmpty() || campaign.optional("cells").isPresent()) {
      groups.add(new GroupSection(null, campaign, campaign));
    }
    for (Value entry : section.map(all -> all.entries(EXAMPLE)).orElse(Map.of()).values()) {
      Fields own = entry.fields("cells", "cell_type", "aging", "checkup", "end", "logging");
      groups.add(new GroupSection(CellSection.name(entry), own, campaign));
    }
    if (groups.isEmpty()) {
      throw section.orElseThrow().error("there are none. Example: groups: " + EXAMPLE);
    }
    return groups;
  }

  Optional<Value> optional(String key) {
    Optional<Value> mine = own.optional(key);
    Optional<Value> shared = campaign.optional(key);
    if (name == null || mine.isEmpty()) {
      return shared;
    } else if (!key.equals("aging")) {
      return shared.map(base -> mine.get().over(base, List.of())).or(() -> mine);
    } else if (mine.get().isMapping()) {
      return shared.map(base -> mine.get().over(base, replacedIn(base, mine.get()))).or(() -> mine);
    }
    return mine.filter(aging -> !aging.text().equalsIgnoreCase("none"));
  }

  Value required(String key, String example) {
    return optional(key).orElseGet(() -> own.required(key, example));
  }

  private static List<String> replacedIn(Value base, Value aging) {
    Fields mine = aging.fields(AgingSection.KEYS);
    if (!base.isMapping()) {
      if (KINDS_OF_AGING.stream().allMatch(kind -> mine.optional(kind).isEmpty())) {
        throw base.error("for groups to add to this, write it as aging: {protocol: NAME}");
      }
      return List.of();
    }
    Optional<String> protocol = mine.optional("protocol").map(Value::text);
    boolean sameProtocol =
        protocol.isPresent()
            && protocol.equals(
                base.fields(AgingSection.KEYS).optional("protocol").map(Value::text));
    if (sameProtocol || KINDS_OF_AGING.stream().allMatch(kind -> mine.optional(kind).isEmpty())) {
      return List.of();
    }
    List<String> replaced = new ArrayList<>(KINDS_OF_AGING);
    replaced.addAll(
        List.of("with", "name", mine.optional("store_at").isPresent() ? "before" : "rate"));
    return replaced;
  }
}
