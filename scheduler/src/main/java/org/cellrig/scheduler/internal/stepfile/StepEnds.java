package org.cellrig.scheduler.internal.stepfile;

import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.jspecify.annotations.Nullable;

/**
 * Tells from a step's last record why the cycler ended it. A record does not say, and may be a
 * little short of the end, so an end that is nearly met counts if none is met outright.
 *
 * @param movedAh the step's charge, over all the files in which it has run
 * @param capacityAh the capacity last measured
 */
record StepEnds(
    StepRun run, Reading last, double movedAh, double soc, CellType cell, double capacityAh) {
  /** How far short of an end a record may be: as a time, a voltage, and a share of the amount. */
  private record Slack(double timeS, double voltageV, double share) {}

  private static final Slack OUTRIGHT = new Slack(0.002, 0.0001, 0.0005);
  private static final Slack NEARLY = new Slack(1, 0.03, 0.02);

  /** How it has ended; null if on none of its ends. */
  StepRun.@Nullable Outcome outcome() {
    StepRun.Outcome outright = within(OUTRIGHT);
    return outright != null ? outright : within(NEARLY);
  }

  private StepRun.@Nullable Outcome within(Slack slack) {
    boolean cutOff = atCutOff(slack);
    boolean tapered = holds() && fallenTo(cell.taperA(), slack);
    boolean ended =
        (cutOff && (!holds() || tapered))
            || run.step().ends().stream().anyMatch(end -> met(end, slack));
    return ended ? run.describe(end -> met(end, slack), cutOff, tapered, soc) : null;
  }

  private boolean met(End end, Slack slack) {
    if (end instanceof End.Time time) {
      return run.elapsedS() >= time.durationS() - slack.timeS();
    } else if (end instanceof End.ChargeMoved moved) {
      return Math.abs(movedAh) >= moved.chargeAh() * (1 - slack.share());
    } else if (end instanceof End.SocMoved moved) {
      return Math.abs(movedAh) >= moved.fraction() * capacityAh * (1 - slack.share());
    } else if (end instanceof End.SocAbove above) {
      return soc >= above.soc() - slack.share();
    } else if (end instanceof End.SocBelow below) {
      return soc <= below.soc() + slack.share();
    } else if (end instanceof End.VoltageAbove above) {
      return last.voltageV() >= above.voltageV() - slack.voltageV();
    } else if (end instanceof End.VoltageBelow below) {
      return last.voltageV() <= below.voltageV() + slack.voltageV();
    } else if (end instanceof End.CurrentBelow below) {
      return fallenTo(below.currentA(), slack);
    }
    return (end instanceof End.Full || end instanceof End.Empty)
        && atCutOff(slack)
        && (!holds() || fallenTo(cell.taperA(), slack));
  }

  private boolean atCutOff(Slack slack) {
    Drive drive = run.step().drive();

    if (drive instanceof Drive.Voltage hold) {
      return hold.voltageV() >= cell.fullV() || hold.voltageV() <= cell.emptyV();
    }
    double currentA =
        drive instanceof Drive.Current current
            ? current.currentA()
            : drive instanceof Drive.CurrentThenHold current ? current.currentA() : 0;
    // A voltage that is being held, as a falling current shows, is read a little to either side.
    boolean held = holds() && Math.abs(last.currentA()) < 0.9 * Math.abs(currentA);
    double slackV = held ? NEARLY.voltageV() : slack.voltageV();
    return currentA > 0
        ? last.voltageV() >= cell.fullV() - slackV
        : currentA < 0 && last.voltageV() <= cell.emptyV() + slackV;
  }

  private boolean fallenTo(double currentA, Slack slack) {
    return Math.abs(last.currentA()) <= currentA * (1 + 5 * slack.share());
  }

  private boolean holds() {
    Drive drive = run.step().drive();
    return drive instanceof Drive.Voltage || drive instanceof Drive.CurrentThenHold;
  }
}
