package org.cellrig.scheduler.internal.driven;

import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.chamber.ChamberNeed;
import org.cellrig.scheduler.internal.chamber.SharedChamber;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/**
 * A cell that runs its campaign's protocols, by set-points or by step files: its turns at its
 * chamber, its checkups' results, and the orders that change its course.
 */
public abstract class ProtocolCell extends CellTask {
  /** A cell that has been held or paused for this long lets its chamber serve the others. */
  private static final double PATIENCE_S = 3600;

  private double lastFreeS;
  private SharedChamber.@Nullable Claim claim;

  protected ProtocolCell(Campaign.Cell cell, CellParts parts, Wiring wiring) {
    super(cell, parts, wiring);
    lastFreeS = clock.nowS();
  }

  protected abstract Sequencer sequencer();

  protected abstract Supervisor supervisor();

  /** What kept it from its step at its last turn. */
  protected abstract @Nullable Halt halt();

  /** Whether a step of the protocol is being run. */
  protected abstract boolean stepping();

  /** Takes the news that a person has told it to go on. */
  protected abstract void resumed();

  protected static boolean needsTemperature(Campaign.Cell cell) {
    return !cell.channel().accepted().contains(Lab.Risk.NO_TEMPERATURE_SENSOR);
  }

  /** Has its next turn at once, unless it is left alone. */
  protected final void comeDue() {
    dueS = dueS == NEVER ? dueS : clock.nowS();
  }

  /** How long it has waited for other cells to be done with its chamber. */
  public double queuedS() {
    return sequencer().need().queuedS();
  }

  /** How long it has been stored at a temperature that it did not ask for. */
  public double storedAwayS() {
    return sequencer().storedAwayS();
  }

  @Override
  public void begin() {
    claimChamber();
  }

  @Override
  public void trip(String cause) {
    super.trip(cause);
    comeDue();
  }

  /** A trip shows until it is cleared, also on a cell that has been stopped since. */
  protected final String stateWord(@Nullable Halt halt) {
    return halt == null
        ? "running"
        : parts.interlocks().tripped() && halt == Halt.STOPPED ? Halt.TRIPPED.state : halt.state;
  }

  protected final void takeMeasurement() {
    Study.Measured measured = measured();
    if (measured != null) {
      parts.measured(measured, clock.nowS(), parts.progress().plan().aging() != null);
      CellProgress progress = parts.progress();
      if (measured.soh().isEmpty()
          && progress.phase() == CellProgress.Phase.AGING
          && progress.endsOnSohAlone()) {
        supervisor().trip("its checkup gave no SOH, and nothing else would end its aging", false);
      }
    }
  }

  protected final void claimChamber() {
    if (cell().channel().chamber() == null) {
      return;
    }
    Halt halt = halt();
    if (halt == null || halt.compareTo(Halt.STORE_FAILING) >= 0) {
      lastFreeS = clock.nowS();
    }
    Interlocks interlocks = parts.interlocks();
    boolean present = !interlocks.tripped() && !interlocks.stopped() && halt != Halt.FINISHED;
    boolean stored = sequencer().storing();
    boolean wants = present && (stored || clock.nowS() - lastFreeS < PATIENCE_S);
    ChamberNeed need = sequencer().need();
    need.keepPlace(wants, clock.nowS());
    SharedChamber.Weight weight =
        !wants
            ? SharedChamber.Weight.NONE
            : stored ? SharedChamber.Weight.STORAGE : SharedChamber.Weight.TEST;
    double sinceS = need.queuedAtS() - clock.aheadS();
    if (claim == null
        || claim.weight() != weight
        || claim.sinceS() != sinceS
        || claim.overheated() != interlocks.overheated()
        || Double.compare(claim.targetC(), need.targetC()) != 0) {
      claim =
          new SharedChamber.Claim(name(), weight, need.targetC(), sinceS, interlocks.overheated());
      claim(claim);
    }
  }

  @Override
  public Answer.OfCell obey(Order order, @Nullable Asked asked) {
    if (order.kind().resumes()) {
      supervisor().resumed();
      resumed();
    }
    return super.obey(order, asked);
  }

  @Override
  protected Steering.Reply changeCourse(Order order, @Nullable Asked asked) {
    if (order.kind() != Order.Kind.SKIP) {
      return parts.progress().ask(asked);
    }
    StepRun step = sequencer().step();
    Halt halt = halt();
    if (halt == Halt.CHAMBER_WAIT
        && sequencer().need().skipSoak(clock.nowS(), around(null).chamber())) {
      return new Steering.Reply(true, "has the rest of its soak skipped");
    } else if (step == null || halt != null || !stepping()) {
      return new Steering.Reply(
          false, "is " + doing().state() + ", and has no step under way to skip");
    }
    sequencer().skip();
    return new Steering.Reply(true, "has its step '" + step.step().text() + "' skipped");
  }
}
