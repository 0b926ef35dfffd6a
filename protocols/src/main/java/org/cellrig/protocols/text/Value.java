package org.cellrig.protocols.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * A value in a YAML file, which knows its key and line. Scalars stay as they were typed, so that a
 * cell named 007 or NO keeps its name.
 */
public final class Value {
  private static final int MOST_KEYS = 2000;

  private final Node node;
  private final String key;
  private final Place place;

  private Value(Node node, String key, Place place) {
    this.node = node;
    this.key = key;
    this.place = place;
  }

  /** The whole of a file. */
  public static Value parse(TextFile file) {
    Node root = YamlSyntax.compose(file);
    return new Value(root, "", new Place(file.name(), line(root)));
  }

  /** The key that it stands under. */
  public String key() {
    return key;
  }

  public Place place() {
    return place;
  }

  public FileFormatException error(String cause) {
    return new FileFormatException(place, key.isEmpty() ? cause : key + ": " + cause);
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  /** Whether nothing follows its key. */
  public boolean isBlank() {
    return node instanceof ScalarNode scalar && scalar.getValue().isBlank();
  }

  public String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw error("expected one value, but found " + (isMapping() ? "keys" : "a list"));
    }
    if (isBlank()) {
      throw error("the value is missing");
    }
    return YamlSyntax.restore(scalar.getValue()).strip();
  }

  /** The entries of a list. A single value counts as a list of one. */
  public List<Value> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> child(item, key, item)).toList();
    }
    return isBlank() ? List.of() : List.of(this);
  }

  /** The values under keys that the writer chose, in order. */
  public Map<String, Value> entries(String example) {
    Map<String, Value> entries = new LinkedHashMap<>();
    if (isBlank()) {
      return entries;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw error("expected keys, each with a colon and a space after it, as in " + example);
    }
    if (mapping.getValue().size() > MOST_KEYS) {
      throw error("there are more keys than the limit of " + MOST_KEYS);
    }
    for (NodeTuple entry : mapping.getValue()) {
      Value name = child(entry.getKeyNode(), key, entry.getKeyNode());
      Value value = child(entry.getValueNode(), name.text(), entry.getKeyNode());
      Value earlier = entries.put(value.key, value);
      if (earlier != null) {
        throw value.error("this is given twice, first on line " + earlier.place.line());
      }
    }
    return entries;
  }

  /**
   * This value laid over another, key by key and at every depth. Anything but two mappings is
   * simply this value.
   *
   * @param dropped keys of the other's top level that are not taken over
   */
  public Value over(Value base, Collection<String> dropped) {
    return new Value(overlay(base.node, node, dropped), key, place);
  }

  private static Node overlay(Node base, Node top, Collection<String> dropped) {
    if (!(base instanceof MappingNode under) || !(top instanceof MappingNode upper)) {
      return top;
    }
    Map<String, NodeTuple> inherited = new LinkedHashMap<>();
    List<NodeTuple> merged = new ArrayList<>();
    for (NodeTuple entry : under.getValue()) {
      if (inherited.putIfAbsent(keyOf(entry), entry) != null) {
        // Kept, so that a key which is given twice is still refused.
        merged.add(entry);
      }
    }
    inherited.keySet().removeAll(dropped);
    for (NodeTuple entry : upper.getValue()) {
      NodeTuple was = inherited.remove(keyOf(entry));
      merged.add(
          was == null
              ? entry
              : new NodeTuple(
                  entry.getKeyNode(),
                  overlay(was.getValueNode(), entry.getValueNode(), List.of())));
    }
    merged.addAll(inherited.values());
    return new MappingNode(upper.getTag(), merged, upper.getFlowStyle());
  }

  private static String keyOf(NodeTuple entry) {
    return entry.getKeyNode() instanceof ScalarNode name ? Fields.plain(name.getValue()) : "";
  }

  /** The values under known keys. Any other key is an error. */
  public Fields fields(String... known) {
    return new Fields(this, List.of(known));
  }

  /** Reads the whole value with a rule of the grammar. */
  public <T> T read(Function<Tokens, T> rule) {
    Tokens tokens = new Tokens(text(), this::error);
    T result = rule.apply(tokens);
    tokens.expectEnd();
    return result;
  }

  public double quantity(Dimension dimension) {
    return read(tokens -> tokens.quantity(dimension)).value();
  }

  public double positive(Dimension dimension) {
    return read(tokens -> tokens.positive(dimension)).value();
  }

  /** The size of a current, typed in amperes or as a C-rate. */
  public double amperes(double capacityAh) {
    return read(tokens -> tokens.positive(Dimension.CURRENT, Dimension.C_RATE)).amperes(capacityAh);
  }

  public long integer() {
    try {
      return Long.parseLong(text());
    } catch (NumberFormatException e) {
      throw error("expected a whole number such as 10, but found " + Spelling.quote(text()));
    }
  }

  /** A whole number of at least one. */
  public int count() {
    long count = integer();
    if (count < 1 || count > Integer.MAX_VALUE) {
      throw error("expected a number from 1 to " + Integer.MAX_VALUE + ", but found " + count);
    }
    return (int) count;
  }

  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error("expected true or false, but found " + Spelling.quote(text()));
    };
  }

  /** One of these, as spelled here. Letter case counts only where it tells two of them apart. */
  public String choice(String what, Collection<String> known) {
    String typed = text();
    if (known.contains(typed)) {
      return typed;
    }
    List<String> alike = known.stream().filter(typed::equalsIgnoreCase).toList();
    if (alike.size() != 1) {
      throw new FileFormatException(place, Spelling.unknown(what, typed, known));
    }
    return alike.get(0);
  }

  private Value child(Node child, String childKey, Node at) {
    return new Value(child, childKey, new Place(place.file(), line(at)));
  }

  private static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
