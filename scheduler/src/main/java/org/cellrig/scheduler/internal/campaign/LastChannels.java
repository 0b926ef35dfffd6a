package org.cellrig.scheduler.internal.campaign;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.driven.DrivenCell;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.outputs.OutputRecord;
import org.cellrig.scheduler.internal.stepfile.LeftRunning;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Where a study's cells were connected when they last ran. The computer's record of outputs says
 * the same of those that may be on, and either is enough to turn one off.
 */
public record LastChannels(Path database, Map<String, String> saved, OutputRecord record) {
  private static final String KEY = "socket/";

  /** Stored for a cell that has no channel, or one that is known to be off. */
  private static final String NONE = "";

  /** The one name of a study's database in the record, whether or not the file is still there. */
  public static String nameOf(Path database) {
    Path absolute = database.toAbsolutePath().normalize();
    try {
      return (Files.exists(absolute)
              ? absolute.toRealPath()
              : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName()))
          .toString();
    } catch (IOException e) {
      return absolute.toString();
    }
  }

  static Entry entry(String cell, @Nullable OutputEntry channel) {
    return new Entry.StateSaved(KEY + cell, channel == null ? NONE : StateJson.write(channel));
  }

  Optional<OutputEntry> of(String cell) {
    return Optional.ofNullable(saved.get(KEY + cell))
        .filter(json -> !json.equals(NONE))
        .map(json -> StateJson.read(json, OutputEntry.class))
        .map(
            was ->
                new OutputEntry(
                    was.instrument(),
                    was.channel(),
                    was.identity(),
                    was.signature(),
                    was.study(),
                    cell,
                    was.user(),
                    null,
                    true));
  }

  /** The outputs that a run of this study may have left on. */
  public List<OutputEntry> mayBeOn() {
    String study = nameOf(database);
    Map<OutputAddress, OutputEntry> outputs = new LinkedHashMap<>();
    for (String key : new TreeSet<>(saved.keySet())) {
      if (key.startsWith(KEY)) {
        of(key.substring(KEY.length()))
            .filter(this::storedAsOn)
            .flatMap(this::unlessTurnedOffSince)
            .ifPresent(entry -> outputs.put(entry.address(), entry));
      }
    }
    record.mineThatMayBeOn().stream()
        .filter(entry -> study.equals(entry.study()))
        .forEach(entry -> outputs.put(entry.address(), entry));
    return List.copyOf(outputs.values());
  }

  /** Stops the step files that are still running on those of its channels that are chosen. */
  List<LeftRunning> stopStepFiles(Predicate<OutputEntry> chosen, LeftOn outputs) {
    return new TreeSet<>(saved.keySet())
        .stream()
            .filter(key -> key.startsWith(KEY))
            .flatMap(key -> of(key.substring(KEY.length())).stream())
            .filter(chosen)
            .flatMap(channel -> LeftRunning.stop(channel, saved, outputs).stream())
            .toList();
  }

  /** What to store once an output has been seen to. Format 1 has no other way to forget it. */
  public static List<Entry> settled(OutputEntry output, Entry.Event outcome) {
    boolean forget = output.study() == null && outcome.level() != Entry.Level.ALARM;
    return forget ? List.of(outcome, entry(String.valueOf(output.cell()), null)) : List.of(outcome);
  }

  private boolean storedAsOn(OutputEntry socket) {
    String state = saved.get(CellTask.KEY + socket.cell());
    return state != null
        && !socket.instrument().simulated()
        && !socket.instrument().followed()
        && DrivenCell.mayBeOn(state);
  }

  /** Whoever has written the record since has seen to the output, and may be using it now. */
  private Optional<OutputEntry> unlessTurnedOffSince(OutputEntry socket) {
    Optional<OutputEntry> since =
        record.find(socket.address()).filter(entry -> socket.study() != null);
    if (since.isEmpty()) {
      return Optional.of(socket);
    }
    return since
        .filter(entry -> entry.on() && Objects.equals(entry.study(), socket.study()))
        .map(entry -> socket.with(entry.identity(), entry.signature(), true));
  }
}
