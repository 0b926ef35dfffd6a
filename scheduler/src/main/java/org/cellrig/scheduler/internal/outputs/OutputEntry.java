package org.cellrig.scheduler.internal.outputs;

import java.time.Instant;
import org.cellrig.drivers.InstrumentConfig;
import org.jspecify.annotations.Nullable;

/**
 * One output, and who last had it. It holds no secret: a setting names only a secret's variable.
 * What a database of format 1 says of an output has only the first two.
 *
 * @param identity how the instrument identified itself
 * @param study the holder's database
 * @param process the holder's, with the time at which that began
 * @param on whether it may be on. If not, the entry says only that its holder has turned it off.
 */
public record OutputEntry(
    InstrumentConfig instrument,
    String channel,
    @Nullable String identity,
    @Nullable Signature signature,
    @Nullable String study,
    @Nullable String cell,
    @Nullable String user,
    @Nullable String process,
    boolean on) {
  public OutputAddress address() {
    return OutputAddress.of(instrument, channel);
  }

  public OutputEntry with(@Nullable String found, @Nullable Signature currents, boolean mayBeOn) {
    return new OutputEntry(
        instrument, channel, found, currents, study, cell, user, process, mayBeOn);
  }

  /** The same with a lab's own settings, since anybody can have written those of an entry. */
  public OutputEntry at(InstrumentConfig trusted) {
    return new OutputEntry(trusted, channel, identity, signature, study, cell, user, process, on);
  }

  /** The output in a sentence. */
  public String title() {
    return title(instrument, channel);
  }

  /** Who has it, in a sentence. */
  public String holder() {
    return "cell " + cell + " of " + study + " (" + user + ")";
  }

  static String title(InstrumentConfig instrument, String channel) {
    return (channel.isEmpty() ? "" : "channel " + channel + " of ")
        + instrument.name()
        + (instrument.simulated() ? "" : " at " + instrument.address());
  }

  public static String thisProcess() {
    return nameOf(ProcessHandle.current());
  }

  /** Whether another process holds it, and still lives. */
  public boolean heldElsewhere() {
    return on
        && process != null
        && process.matches("\\d{1,18}@.*")
        && !process.equals(thisProcess())
        && ProcessHandle.of(Long.parseLong(process.substring(0, process.indexOf('@'))))
            .map(OutputEntry::nameOf)
            .filter(process::equals)
            .isPresent();
  }

  private static String nameOf(ProcessHandle process) {
    return process.pid() + "@" + process.info().startInstant().map(Instant::toString).orElse("");
  }
}
