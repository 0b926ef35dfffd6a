package org.cellrig.scheduler.internal.driven;

import java.util.Map;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.SharedChamber;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** A cell that cellrig drives: when its channel is next seen to, its chamber, and its status. */
public final class DrivenCell extends CellTask {
  /** A cell that has been held or paused for this long lets its chamber serve the others. */
  private static final double PATIENCE_S = 3600;

  private static final double RETRY_S = 1;
  private static final double AWAIT_COMMIT_S = 0.1;
  private static final long NO_COMMIT = Long.MAX_VALUE;

  private final CellMachine machine;
  private final ChannelControl control;
  private final Journal journal;
  private final boolean canAge;
  private double lastFreeS;
  private SharedChamber.Claim claim = SharedChamber.Claim.NONE;

  /** The commit that records the channel as in use. At first, that is the run's start. */
  private long inUseCommit;

  public DrivenCell(
      Campaign.Cell cell, Campaign campaign, CellMachine machine, CellParts parts, Wiring wiring) {
    super(cell, parts, wiring);
    this.machine = machine;
    journal = wiring.journal();
    canAge = campaign.aging() != null;
    lastFreeS = clock.nowS();
    control = new ChannelControl(this, campaign.cellType(), machine);
    dueS = Math.max(clock.nowS(), machine.dueS());
    claimChamber();
  }

  @Override
  public void tick() {
    takeMeasurement();
    if (awaitsRecord()) {
      dueS = clock.nowS() + AWAIT_COMMIT_S;
      return;
    }
    if (!leftAlone() && !control.exchange()) {
      dueS = clock.nowS();
      return;
    }
    claimChamber();
    Halt halt = machine.halt();
    announce(halt == null ? "running" : halt.state);
    dueS =
        leftAlone()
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
        && !(clock instanceof BenchClock.Virtual)
        && !machine.supervisor().leaving()
        && !leftAlone();
  }

  private boolean leftAlone() {
    return atRest() && (machine.halt() != Halt.TRIPPED || machine.supervisor().leaving());
  }

  private void takeMeasurement() {
    Study.Measured measured = measured();
    if (measured != null) {
      parts.measured(measured, clock.nowS(), canAge);
      CellProgress progress = parts.progress();
      if (measured.soh().isEmpty()
          && progress.phase() == CellProgress.Phase.AGING
          && progress.endsOnSohAlone()) {
        machine
            .supervisor()
            .trip("its checkup gave no SOH, and nothing else would end its aging", false);
      }
    }
  }

  private void claimChamber() {
    SharedChamber chamber = chamber();
    if (chamber == null) {
      return;
    }
    Halt halt = machine.halt();
    if (halt == null || halt.compareTo(Halt.STORE_FAILING) >= 0) {
      lastFreeS = clock.nowS();
    }
    Interlocks interlocks = parts.interlocks();
    boolean wants =
        !interlocks.tripped()
            && !interlocks.stopped()
            && halt != Halt.FINISHED
            && clock.nowS() - lastFreeS < PATIENCE_S;
    double targetC = machine.sequencer().need().targetC();
    if (!claim.is(wants, targetC, interlocks.overheated())) {
      claim = new SharedChamber.Claim(wants, targetC, interlocks.overheated());
      chamber.claim(cell.name(), claim);
    }
  }

  @Override
  public Steering.Reply obey(Steering.Command command) {
    if (command == Steering.Command.RESUME || command == Steering.Command.CLEAR_TRIP_AND_RESUME) {
      machine.supervisor().resumed();
      control.readAgainNow();
    }
    return super.obey(command);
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
        && halt.opensCircuit
        && control.isOff()
        && machine.supervisor().halt(clock.nowS(), around(null)) == halt;
  }

  @Override
  public @Nullable String unconfirmed() {
    return control.inDoubt()
        ? "its channel has not confirmed that, so current may still flow. cellrig keeps trying"
        : null;
  }

  @Override
  public void save(Map<String, Entry> latest) {
    machine.state().inUse = !leftAlone();
    super.save(latest);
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
    return new Doing(
        halt == null ? "running" : halt.state,
        detail,
        machine.sequencer().activity(),
        line.voltageV(),
        off ? 0 : line.currentA(),
        machine.sequencer().soc());
  }
}
