package org.cellrig.scheduler.internal.campaign;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.internal.steering.Orders;
import org.cellrig.scheduler.internal.stepfile.LeftRunning;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Takes orders for a campaign that is not running. The next run starts from what is decided here.
 */
public record StoredOrders(Study study, LeftOn outputs) implements Orders {
  static final Answer NOTED = Answer.of(true, "Noted.");

  private static final int LONGEST_NOTE = 2000;

  /** Turns off what a run that died has left on, and says how that went for each such cell. */
  public List<Entry.Event> switchOffLeftOn(@Nullable String cell) {
    List<Entry.Event> outcomes = new ArrayList<>();
    for (OutputEntry output :
        new LastChannels(study.file(), study.savedStates(), outputs.record()).mayBeOn()) {
      if (cell == null || cell.equals(output.cell())) {
        outputs
            .switchOff(output)
            .ifPresent(
                outcome -> {
                  outcomes.add(outcome);
                  tryToCommit(study, LastChannels.settled(output, outcome));
                });
      }
    }
    return outcomes;
  }

  /** The same for a study that cannot be written, or even read, or is gone. */
  public static List<Entry.Event> switchOffLeftOn(
      Path database, @Nullable String cell, LeftOn outputs) {
    return mayBeOn(database, outputs).stream()
        .filter(output -> cell == null || cell.equals(output.cell()))
        .flatMap(output -> outputs.switchOff(output).stream())
        .toList();
  }

  /** The outputs that a run of a study may have left on, as far as can be told. */
  public static List<OutputEntry> mayBeOn(Path database, LeftOn outputs) {
    Map<String, String> saved;
    try (StudyReader reader = StudyReader.open(database)) {
      saved = reader.savedStates("");
    } catch (StoreException e) {
      saved = Map.of();
    }
    return new LastChannels(database, saved, outputs.record()).mayBeOn();
  }

  @Override
  public Answer obey(Order order) {
    if (order.kind() == Order.Kind.NOTE) {
      return refuseNote(order, study)
          .orElseGet(
              () -> {
                study.commit(
                    List.of(
                        new Entry.Note(Instant.now(), order.cell(), order.text(), order.user())));
                return NOTED;
              });
    } else if (order.kind().changesCourse() || order.kind().rehearses()) {
      return Answer.of(false, order.kind().word() + " works on a live run only.");
    }
    List<Entry.Event> offs = new ArrayList<>();
    if (!order.kind().resumes()) {
      offs.addAll(switchOffLeftOn(order.cell()));
      for (LeftRunning file :
          new LastChannels(study.file(), study.savedStates(), outputs.record())
              .stopStepFiles(
                  last -> order.cell() == null || order.cell().equals(last.cell()), outputs)) {
        offs.add(file.outcome());
        tryToCommit(study, List.of(file.outcome(), file.state()));
      }
    }
    List<Entry.CellStatus> statuses;
    try (StudyReader reader = study.reader()) {
      statuses = reader.cellStatuses();
    }
    Map<String, String> saved = study.savedStates();
    List<Entry> entries = new ArrayList<>();
    List<Answer.OfCell> answers = new ArrayList<>();
    for (Entry.CellStatus status : statuses) {
      String stored = saved.get(Interlocks.KEY + status.cell());
      List<Entry.Event> own =
          offs.stream().filter(off -> status.cell().equals(off.cell())).toList();
      if (stored != null
          && (order.cell() == null
              ? !status.state().equals("removed") || !own.isEmpty()
              : order.cell().equals(status.cell()))) {
        answers.add(decide(order, status, stored, own, entries));
      }
    }
    study.commit(entries);
    return answers.isEmpty()
        ? Answer.unknownCell(order.cell(), statuses.stream().map(Entry.CellStatus::cell).toList())
        : Answer.of(answers);
  }

  private static Answer.OfCell decide(
      Order order,
      Entry.CellStatus status,
      String stored,
      List<Entry.Event> offs,
      List<Entry> entries) {
    String name = status.cell();
    Interlocks interlocks = StateJson.read(stored, Interlocks.class);
    String before = StateJson.write(interlocks);
    Reply reply = interlocks.obey(order);
    String decided = StateJson.write(interlocks);
    boolean reached = offs.stream().noneMatch(off -> off.level() == Entry.Level.ALARM);
    if (!decided.equals(before)) {
      entries.add(new Entry.StateSaved(Interlocks.KEY + name, decided));
      entries.add(
          new Entry.Event(
              Instant.now(),
              name,
              Entry.Level.INFO,
              "On request, the cell " + reply.message() + "."));
      entries.add(reached ? inState(status, interlocks) : status);
    }
    return new Answer.OfCell(
        name,
        reply.done() && reached,
        name
            + " "
            + reply.message()
            + offs.stream()
                .map(off -> ". " + off.message().replaceFirst("\\.$", ""))
                .collect(Collectors.joining()));
  }

  static Optional<Answer> refuseNote(Order order, Study study) {
    if (order.text().isBlank() || order.text().length() > LONGEST_NOTE) {
      throw new RunException("a note has from 1 to " + LONGEST_NOTE + " characters.", true);
    } else if (order.cell() == null) {
      return Optional.empty();
    }
    try (StudyReader reader = study.reader()) {
      List<String> cells =
          reader.cellDescriptions().stream().map(Entry.CellDescribed::cell).toList();
      return cells.contains(order.cell())
          ? Optional.empty()
          : Optional.of(Answer.unknownCell(order.cell(), cells));
    }
  }

  /** An output is turned off whether or not that can be stored. */
  static void tryToCommit(Study study, List<Entry> entries) {
    try {
      study.commit(entries);
    } catch (StoreException e) {
      LoggerFactory.getLogger(StoredOrders.class).debug("not stored: {}", entries, e);
    }
  }

  /** The status of a cell that no run looks after. */
  static Entry.CellStatus inState(Entry.CellStatus was, Interlocks interlocks) {
    boolean removed = interlocks.removed();
    String detail =
        removed
            ? "taken out of the campaign"
            : interlocks.tripped() ? interlocks.trip() : "for the next run";
    boolean off = removed || interlocks.stopped() || interlocks.paused();
    return new Entry.CellStatus(
        was.cell(),
        was.at(),
        was.benchTimeS(),
        was.channel(),
        was.chamber(),
        interlocks.state(),
        detail,
        removed ? "" : was.activity(),
        removed ? "" : was.instruction(),
        was.cycle(),
        was.checkups(),
        was.voltageV(),
        off && !interlocks.followed() ? 0 : was.currentA(),
        was.temperatureC(),
        was.soc(),
        was.soh(),
        removed ? Double.NaN : was.nextCheckupS(),
        removed ? 0 : was.timeLeftS());
  }
}
