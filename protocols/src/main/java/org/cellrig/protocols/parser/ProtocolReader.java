package org.cellrig.protocols.parser;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Dimension;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.Spelling;
import org.cellrig.protocols.text.Tokens;
import org.cellrig.protocols.text.Value;

/**
 * Reads the protocols of one campaign. Read them in the order in which they first run, since one
 * may rely on the SOC that an earlier one has established.
 */
public final class ProtocolReader {
  private static final int MOST_STEPS = 20_000;
  private static final int DEEPEST = 16;
  private static final int MOST_CONDITIONS = 20;
  private static final List<String> LOOP_KEYS = List.of("times", "until", "for", "steps");
  private static final String STEPS_EXAMPLE = "[Rest for 10 minutes]";

  /**
   * Where steps are being read.
   *
   * @param files the protocol files that have led here, to catch one that uses itself
   */
  private record Scope(Path folder, Parameters parameters, List<String> files, int depth) {
    Scope deeper() {
      return new Scope(folder, parameters, files, depth + 1);
    }
  }

  private final Ratings cell;
  private final Library library;
  private final SocAnchor anchor;
  private final Scope campaign;
  private int entriesRead;

  public ProtocolReader(Sources sources, Ratings cell) {
    this.cell = cell;
    library = new Library(sources);
    anchor = new SocAnchor(cell);
    campaign = new Scope(sources.folder(), Parameters.NONE, List.of(), 0);
  }

  /** The protocol that a campaign names, with the parameters that it gives. */
  public Protocol named(Value name, Optional<Value> with) {
    return anchored(use(name, with, campaign));
  }

  /** A protocol whose steps are written in the campaign itself. */
  public Protocol inline(String name, Value steps) {
    return anchored(new Protocol(name, steps(steps, campaign)));
  }

  private Protocol anchored(Protocol protocol) {
    anchor.follow(protocol.steps());
    return protocol;
  }

  private Protocol use(Value name, Optional<Value> with, Scope caller) {
    Library.Entry entry =
        library.protocol(caller.parameters.fill(name), caller.folder, name.place());
    List<String> files = new ArrayList<>(caller.files);
    files.add(entry.content().place().file());
    if (caller.files.contains(entry.content().place().file())) {
      throw name.error(
          "a protocol cannot use itself: "
              + String.join(" uses ", files)
              + ". To repeat steps, write 'repeat: {times: 3, steps: [...]}'");
    }
    Fields fields = entry.content().fields("steps", "name", "description", "parameters");
    Parameters parameters = caller.parameters.pass(fields.optional("parameters"), with, name);
    Scope scope = new Scope(entry.folder(), parameters, files, caller.depth + 1);
    try {
      return new Protocol(
          fields.optional("name").map(parameters::fill).orElse(entry.name()),
          steps(fields.required("steps", STEPS_EXAMPLE), scope));
    } catch (FileFormatException e) {
      String names = String.join(", ", parameters.values().keySet());
      throw e.usedAt(name.place(), names.isEmpty() ? "" : ", where 'with' can set " + names);
    }
  }

  private List<Step> steps(Value list, Scope scope) {
    if (scope.depth > DEEPEST) {
      throw list.error("loops and uses are nested deeper than the limit of " + DEEPEST);
    }
    List<Step> steps = new ArrayList<>();
    for (Value item : list.items()) {
      if (++entriesRead > MOST_STEPS) {
        throw item.error(
            "more than the limit of "
                + MOST_STEPS
                + " steps, with every use written out. Use 'repeat'");
      }
      steps.addAll(item.isMapping() ? compound(item, scope) : List.of(sentence(item, scope)));
    }
    if (steps.isEmpty()) {
      throw list.error("there are none. Example: steps: " + STEPS_EXAMPLE);
    }
    return steps;
  }

  private Step sentence(Value item, Scope scope) {
    return StepParser.parse(
        scope.parameters.fill(item),
        item.place(),
        cell,
        request -> library.profile(request, cell.capacityAh(), scope.folder, item.place()));
  }

  private List<Step> compound(Value item, Scope scope) {
    for (Value entry : item.entries("use: full-charge").values()) {
      if (LOOP_KEYS.contains(entry.key())) {
        throw entry.error(
            "this belongs inside 'repeat:', indented further. Example: - repeat: {times: 3, steps: "
                + STEPS_EXAMPLE
                + "}");
      } else if (entry.key().matches("(?is)(charge|discharge|hold|rest|follow|set|wait)\\b.*")) {
        throw new FileFormatException(
            entry.place(), "a step is a sentence with no colon. Example: - Rest for 10 minutes");
      }
    }
    Fields fields = item.fields("use", "with", "repeat");
    Optional<Value> repeat = fields.optional("repeat");
    if (repeat.isEmpty()) {
      return use(fields.required("use", "full-charge"), fields.optional("with"), scope).steps();
    }
    if (fields.optional("use").isPresent() || fields.optional("with").isPresent()) {
      throw item.error("'repeat' and 'use' are separate steps, each after its own '- '");
    }
    return List.of(loop(repeat.get(), scope));
  }

  private Step.Loop loop(Value repeat, Scope scope) {
    Fields fields = repeat.fields(LOOP_KEYS.toArray(String[]::new));
    List<Step> body = steps(fields.required("steps", STEPS_EXAMPLE), scope.deeper());
    if (Step.leaves(body).stream().noneMatch(Step.Cell.class::isInstance)) {
      throw repeat.error("a loop needs a step that takes time, such as 'Rest for 1 hour'");
    }
    OptionalLong times =
        fields.optional("times").stream().mapToLong(value -> times(value, scope)).findFirst();
    List<End> until = new ArrayList<>();
    for (Value condition : fields.optional("until").map(Value::items).orElse(List.of())) {
      Tokens tokens = tokens(condition, scope);
      do {
        until.addAll(LoopCheck.named(StepParser.condition(tokens, cell), body, condition));
        if (until.size() > MOST_CONDITIONS) {
          throw condition.error("there are more conditions than the limit of " + MOST_CONDITIONS);
        }
      } while (tokens.accept("or"));
      tokens.expectEnd();
    }
    Optional<Value> duration = fields.optional("for");
    if (duration.isPresent()) {
      Tokens tokens = tokens(duration.get(), scope);
      until.add(new End.Time(tokens.positive(Dimension.TIME).value()));
      tokens.expectEnd();
    }
    if (times.isEmpty() && until.isEmpty()) {
      throw repeat.error("this loop cannot end. Add 'times: 10', 'until: empty' or 'for: 2 days'");
    }
    Step.Loop loop = new Step.Loop(body, times, until, repeat.place());
    if (times.isEmpty() && duration.isEmpty()) {
      LoopCheck.requireProgress(loop, cell, repeat);
    }
    return loop;
  }

  private static long times(Value value, Scope scope) {
    String text = scope.parameters.fill(value);
    if (!text.matches("[1-9]\\d{0,8}")) {
      throw value.error("expected a count from 1 to 999999999, but found " + Spelling.quote(text));
    }
    return Long.parseLong(text);
  }

  private static Tokens tokens(Value value, Scope scope) {
    return new Tokens(scope.parameters.fill(value), value::error);
  }
}
