package org.cellrig.scheduler.internal.driven;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.function.Function;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** A cell that cellrig drives: when its channel is next seen to, its chamber, and its status. */
public final class DrivenCell extends ProtocolCell {

  private static final double RETRY_S = 1;
  private static final double AWAIT_COMMIT_S = 0.1;
  private static final long NO_COMMIT = Long.MAX_VALUE;

  private final CellMachine machine;
  private final ChannelControl control;
  private final Journal journal;
  private boolean unrecorded;

  /** The commit that records the channel as in use. At first, that is the run's start. */
  private long inUseCommit;

  public DrivenCell(Campaign.Cell cell, CellMachine.State state, CellParts parts, Wiring wiring) {
    super(cell, parts, wiring);
    machine = new CellMachine(state, parts, cell, ChannelTraits.of(wiring.link().config()));
    journal = wiring.journal();

    control = new ChannelControl(this, parts.progress().plan().cellType(), machine);
    dueS = Math.max(clock.nowS(), machine.dueS());
  }

  /** Takes a cell up from its saved state, or from its beginning. */
  public static DrivenCell of(
      Campaign.Cell cell,
      @Nullable String saved,
      Function<CellParts.State, CellParts> parts,
      Wiring wiring) {
    CellMachine.State state =
        saved == null ? new CellMachine.State() : StateJson.read(saved, CellMachine.State.class);
    return new DrivenCell(cell, state, parts.apply(state.parts), wiring);
  }

  /** Whether a saved state is that of a run which may have left its output on. */
  public static boolean mayBeOn(String saved) {
    // As a tree, since no migration has to have run for an output to be turned off.
    JsonNode state = StateJson.read(saved, JsonNode.class);
    return state.path("energized").asBoolean() || state.path("inUse").asBoolean();
  }

  @Override
  protected Sequencer sequencer() {
    return machine.sequencer();
  }

  @Override
  protected Supervisor supervisor() {
    return machine.supervisor();
  }

  @Override
  protected @Nullable Halt halt() {
    return machine.halt();
  }

  @Override
  protected boolean stepping() {
    return machine.stepping();
  }

  @Override
  protected void resumed() {
    control.readAgainNow();
  }

  @Override
  public void moved() {
    super.moved();
    control.foundIdle();
  }

  @Override
  public void replan(Campaign.Cell changed, Campaign plan) {
    super.replan(changed, plan);
    machine.replan(changed);
    control.use(plan.cellType());
    comeDue();
  }

  @Override
  public boolean vacate() {
    machine.supervisor().vacate();
    tick();
    return control.isOff();
  }

  /** The saved state of a cell that is taken out of its campaign, with its recording closed. */
  public static String removed(
      String cell, String saved, Function<CellParts.State, CellParts> partsOf) {
    CellMachine.State state = StateJson.read(saved, CellMachine.State.class);
    CellParts parts = partsOf.apply(state.parts);
    parts.recorder().endStep(state.continuity.readAtS, "removed");
    new Sequencer(state.sequencer, cell, parts).abandon("the cell being taken out");
    state.stepping = false;
    state.energized = false;
    state.inUse = false;
    return StateJson.write(state);
  }

  @Override
  public void tick() {
    takeMeasurement();
    if (awaitsRecord() || !onRecord()) {
      dueS = clock.nowS() + AWAIT_COMMIT_S;
      return;
    }
    if (!leftAlone() && !control.exchange()) {
      dueS = clock.nowS();
      return;
    }
    if (leftAlone()) {
      machine
          .line()
          .outage(machine.halt() == Halt.STOPPED ? "the cell was stopped" : Continuity.NOT_RUNNING);
      lease().markOff();
    }
    claimChamber();
    announce(stateWord(machine.halt()));
    // An instrument that is no longer there cannot be turned off, however long the run stays.
    boolean givenUp = link.replaced() && machine.supervisor().leaving();
    dueS =
        leftAlone() || givenUp
            ? NEVER
            : control.confirmed()
                ? machine.dueS()
                : Math.min(machine.dueS(), clock.nowS() + RETRY_S);
    if (!link.up() && dueS != NEVER) {
      dueS = Math.max(dueS, clock.nowS() + RETRY_S / 4);
    }
  }

  /**
   * After a crash only a channel on record as in use is turned off, so a resumed one stays off
   * until it is. A virtual bench dies with the run, and must not depend on the disk's pace.
   */
  private boolean awaitsRecord() {
    return !journal.committed(inUseCommit)
        && !clock.virtual()
        && !machine.supervisor().leaving()
        && !leftAlone();
  }

  /** No channel is switched until the computer's record of outputs says that it may be on. */
  private boolean onRecord() {
    String problem =
        leftAlone() || machine.supervisor().leaving() ? null : lease().markOn(link.identity());
    if (problem != null && !unrecorded) {
      outbox.alarm("The cell stays off, since the record of outputs cannot be written: " + problem);
    }
    unrecorded = problem != null;
    return !unrecorded;
  }

  private boolean leftAlone() {
    Halt halt = machine.halt();
    return halt != null
        && (halt.isFinal() || (halt == Halt.TRIPPED && machine.supervisor().leaving()))
        && isOpenIn(halt);
  }

  private boolean isOpenIn(Halt halt) {
    return control.isOff() && machine.supervisor().halt(clock.nowS(), around(null)) == halt;
  }

  @Override
  public void failed(RuntimeException failure) {
    super.failed(failure);
    machine.supervisor().trip("an internal error", false);
    machine.missed(clock.nowS(), "an internal error", around(null));
    control.drive();
    dueS = machine.supervisor().leaving() && control.isOff() ? NEVER : dueS;
  }

  @Override
  public void leave() {
    machine.supervisor().leave();
  }

  @Override
  public boolean atRest() {
    Halt halt = machine.halt();
    return halt != null
        && (halt.isFinal()
            || (halt == Halt.TRIPPED && machine.supervisor().tripIsCalm(clock.nowS())))
        && isOpenIn(halt);
  }

  @Override
  public @Nullable String unconfirmed() {
    return control.inDoubt()
        ? "its channel has not confirmed that, so current may still flow. cellrig keeps trying"
        : null;
  }

  @Override
  public void save(Map<String, Entry> latest, BenchClock campaign) {
    machine.state().inUse = !leftAlone();
    super.save(latest, campaign);
  }

  @Override
  public void published() {
    super.published();
    if (!machine.state().inUse) {
      inUseCommit = NO_COMMIT;
    } else if (inUseCommit == NO_COMMIT) {
      inUseCommit = journal.nextCommit();
    }
  }

  @Override
  public Object state() {
    return machine.state();
  }

  @Override
  public Doing doing() {
    Halt halt = machine.halt();
    Continuity line = machine.line();
    if (halt == null && !control.decided()) {
      return new Doing(
          "waiting",
          "for its first reading",
          machine.sequencer().activity(),
          Double.NaN,
          Double.NaN,
          machine.sequencer().soc());
    }
    String detail =
        halt == null ? "" : machine.supervisor().explain(halt, clock.nowS(), around(null));
    boolean off =
        halt != null
            && halt.opensCircuit
            && control.confirmed()
            && control.isOff()
            && !machine.supervisor().disobeyed();
    // What was read before the instrument fell silent must not pass for what flows now.
    boolean unread = halt != null && !halt.isFinal() && (halt == Halt.NO_READING || !link.up());
    return new Doing(
        stateWord(halt),
        detail,
        machine.sequencer().activity(),
        unread ? Double.NaN : line.voltageV(),
        off ? 0 : unread ? Double.NaN : line.currentA(),
        machine.sequencer().soc());
  }
}
