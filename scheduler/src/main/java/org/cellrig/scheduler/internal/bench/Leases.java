package org.cellrig.scheduler.internal.bench;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.outputs.ChannelLocks;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.outputs.OutputRecord;

/** Who has which channel of a bench, and the locks that keep other processes off them. */
public final class Leases implements AutoCloseable {
  private final OutputRecord record;
  private final ChannelLocks locks;
  private final Map<OutputAddress, Lease> leases = new HashMap<>();

  /** What the bench keeps locked between leases. */
  private final Set<OutputAddress> reserved = new HashSet<>();

  Leases(OutputRecord record) {
    this.record = record;
    locks = new ChannelLocks(record);
  }

  /** A lease that has yet to be {@link #take}n. */
  public Lease draft(OutputEntry entry) {
    return new Lease(record, entry, this::release);
  }

  public void take(Lease lease) {
    OutputEntry entry = lease.entry();
    Lease other;
    synchronized (this) {
      other = leases.get(entry.address());
      if (other == null) {
        locks.take(entry.instrument(), entry.channel());
        leases.put(entry.address(), lease);
        return;
      }
    }
    throw new RunException(
        entry.title() + " is in use by " + other.entry().holder() + ". See 'cellrig status'.",
        false);
  }

  /** Keeps a channel, or with an empty name a chamber, for this bench until it closes. */
  public synchronized void reserve(InstrumentConfig instrument, String channel) {
    locks.take(instrument, channel);
    reserved.add(OutputAddress.of(instrument, channel));
  }

  public synchronized Optional<Lease> on(OutputAddress address) {
    return Optional.ofNullable(leases.get(address));
  }

  public synchronized List<Lease> all() {
    return List.copyOf(leases.values());
  }

  /** Puts back locks and entries that somebody has deleted. */
  public void renew() {
    locks.renew();
    all().forEach(Lease::renew);
  }

  @Override
  public void close() {
    locks.close();
  }

  boolean locks(OutputAddress address) {
    return locks.holds(address);
  }

  private void release(Lease lease) {
    OutputAddress address = lease.entry().address();
    synchronized (this) {
      if (leases.remove(address, lease) && !reserved.contains(address)) {
        locks.release(address);
      }
    }
  }
}
