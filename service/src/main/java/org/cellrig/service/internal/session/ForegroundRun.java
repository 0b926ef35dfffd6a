package org.cellrig.service.internal.session;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.os.Interruption;
import org.cellrig.store.Entry;

/** Runs a campaign in this process, which a signal then ends only once all is off and stored. */
public final class ForegroundRun {
  private ForegroundRun() {}

  /**
   * Runs it to its end, or until it is interrupted.
   *
   * @param progress is told the share of the campaign that is over
   * @param ended is told as soon as the outputs are off, before the followers have caught up
   */
  public static Ending run(
      CampaignSession.Request request, DoubleConsumer progress, Consumer<Ending> ended)
      throws IOException {
    // The interruption is closed last, so that after a signal the process lives until all is
    // stored.
    try (Interruption interruption = new Interruption();
        CampaignSession session = CampaignSession.open(request)) {
      interruption.onSignal(session::interrupt);
      Ending ending = session.run(cells -> progress.accept(fractionDone(cells)));
      ended.accept(ending);
      if (!ending.interrupted() && ending.stored()) {
        // Every output is off by now, so a signal need not wait for the followers to catch up.
        interruption.close();
      }
      return ending;
    }
  }

  /** The share of the campaign that is over, as far as the cells can tell. */
  public static double fractionDone(List<Entry.CellStatus> cells) {
    double nowS = cells.stream().mapToDouble(Entry.CellStatus::benchTimeS).max().orElse(0);
    double leftS = cells.stream().mapToDouble(Entry.CellStatus::timeLeftS).max().orElse(Double.NaN);
    return leftS >= 0 && nowS > 0 ? nowS / (nowS + leftS) : 0;
  }
}
