package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.internal.ChamberSharing;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.text.Sources;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.cell.ExtraTest;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.internal.steering.Orders;
import org.cellrig.scheduler.internal.stepfile.StepFiles;
import org.cellrig.store.Entry;

/** Takes orders to the cells of a running campaign, each on its own lane. */
public record LiveOrders(ActiveCampaign run) implements Orders {
  private static final long WAIT_S = 20;

  @Override
  public Answer obey(Order order) {
    run.awaitBeginning();
    if (order.kind() == Order.Kind.NOTE) {
      return note(order);
    } else if (order.kind().rehearses()) {
      return new RehearsedTrouble(run).obey(order);
    }
    List<CellTask> chosen =
        run.cells().stream()
            .filter(task -> order.cell() == null || task.name().equals(order.cell()))
            .toList();
    if (chosen.isEmpty()) {
      return Answer.unknownCell(order.cell(), run.cells().stream().map(CellTask::name).toList());
    } else if (order.kind().changesCourse() && order.cell() == null) {
      throw new RunException(order.kind().word() + " needs the name of a cell.", true);
    }
    List<CompletableFuture<Answer.OfCell>> answers = new ArrayList<>();
    // At one instant, so that a virtual clock does not race on between two cells of one order.
    run.bench.atOneInstant(
        () -> answers.addAll(chosen.stream().map(task -> send(order, task)).toList()));
    return Answer.of(answers.stream().map(CompletableFuture::join).toList());
  }

  private CompletableFuture<Answer.OfCell> send(Order order, CellTask task) {
    CellTask.Asked test = order.kind() == Order.Kind.TEST ? read(order.text(), task) : null;
    Answer.OfCell busy =
        new Answer.OfCell(
            task.name(),
            false,
            task.name()
                + ": its instrument is slow to answer, and the command is still waiting its turn");
    return run.bench
        .lane(task.link)
        .interject(
            task,
            () -> {
              Answer.OfCell answer = task.obey(order, test);
              if (test != null && answer.done()) {
                run.factory.readExtraTest(task.parts, run.campaign(), task.cell(), task.lease());
              }
              return answer;
            })
        .completeOnTimeout(busy, WAIT_S, TimeUnit.SECONDS);
  }

  private CellTask.Asked read(String protocol, CellTask task) {
    Sources sources = new Sources(run.terms.file());
    Campaign.Test test = CampaignReader.readTest(run.campaign(), task.cell(), protocol, sources);
    if (StepFiles.runsStepFiles(run.campaign(), task.cell())) {
      StepFiles.seams(run.campaign().planOf(task.cell()), task.cell(), test);
    }
    ChamberSharing.conflict(task.cell(), List.of(test), run.plansOnBench(run.campaign()))
        .ifPresent(
            cause -> {
              throw new RunException(cause + ".", true);
            });
    return new CellTask.Asked(new ExtraTest(protocol, sources.texts()), test);
  }

  private Answer note(Order order) {
    Optional<Answer> refusal = StoredOrders.refuseNote(order, run.study);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    run.journal.add(
        List.of(new Entry.Note(run.clock.stamp(), order.cell(), order.text(), order.user())),
        Map.of(),
        true);
    return run.journal.commit()
        ? StoredOrders.NOTED
        : Answer.of(
            false,
            "The note is kept in memory, and will be stored when the database can be written.");
  }
}
