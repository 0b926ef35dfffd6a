package org.cellrig.scheduler.internal.campaign;

import java.util.Map;
import java.util.OptionalInt;
import org.cellrig.scheduler.internal.bench.SimulatedInstruments;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.lanes.Logbook;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;

/** What the lanes ask of a campaign. */
record LaneDuties(ActiveCampaign run) implements Logbook.Campaign {
  @Override
  public void saveWith(Task task, Map<String, Entry> latest) {
    SimulatedInstruments simulated = run.bench.setup().simulated();
    if (task.link.config().simulated() && task instanceof ChamberTask chamber) {
      simulated.saveChamber(chamber.spec().name(), latest, run.clock);
    } else if (task.link.config().simulated() && task instanceof CellTask cell) {
      CellProgress progress = cell.parts.progress();
      simulated.saveCell(
          cell.cell().channel(),
          progress.phase() == CellProgress.Phase.MEASURING
              ? OptionalInt.of(progress.checkups())
              : OptionalInt.empty(),
          latest,
          run.clock);
    }
  }

  @Override
  public void catchUp() {
    if (run.measurements.waiting() && !run.leaving()) {
      run.measurements.work();
    }
  }

  @Override
  public boolean idle() {
    return run.leaving()
        ? run.hasLeft()
        : run.cells().stream()
            .allMatch(cell -> cell.parts.interlocks().awaitsPerson() || cell.atRest());
  }

  @Override
  public void leaveIfAllRest() {
    run.leaveIf(CellTask::atRest);
  }
}
