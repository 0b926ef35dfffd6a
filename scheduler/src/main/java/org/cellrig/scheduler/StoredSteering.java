package org.cellrig.scheduler;

import java.util.List;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** Steers a campaign that is not running. The next run starts from what is decided here. */
public final class StoredSteering implements Steering {
  private final StoredOrders orders;

  public StoredSteering(Study study) {
    orders = new StoredOrders(study, LeftOn.ofThisComputer());
  }

  /** Turns off what a run that died has left on, and says how that went for each such cell. */
  public List<Entry.Event> switchOffLeftOn() {
    return orders.switchOffLeftOn(null);
  }

  @Override
  public Reply send(Command command, @Nullable String cell) {
    return orders.send(command, cell);
  }
}
