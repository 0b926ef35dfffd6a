package org.cellrig.service.internal.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.campaign.ActiveCampaign;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** Who has which channel of a bench, and what its chambers are set to. */
public record BenchView(
    String bench, List<ChannelUse> channels, List<ChamberUse> chambers, boolean simulated) {
  /**
   * One channel of the lab file. All after {@code free} is unknown for a free one.
   *
   * @param timeLeftS until its cell's end, as projected
   * @param dashboard where its campaign can be seen, under a bench
   */
  public record ChannelUse(
      String name,
      String instrument,
      @Nullable String chamber,
      boolean free,
      @Nullable String campaign,
      @Nullable String database,
      @Nullable String cell,
      @Nullable String user,
      @Nullable String state,
      double timeLeftS,
      @Nullable String dashboard) {}

  /** One chamber. Its figures are unknown until a campaign has used it. */
  public record ChamberUse(
      String name,
      double temperatureC,
      double setpointC,
      @Nullable String danger,
      List<String> campaigns) {}

  /** Of a bench in this process, with the dashboards of its campaigns by their databases. */
  public static BenchView of(Bench bench, Lab lab, Map<String, String> dashboards) {
    List<ActiveCampaign> runs =
        bench.campaigns().keySet().stream().map(ActiveCampaign.class::cast).toList();
    Map<Lease, Map.Entry<ActiveCampaign, CellTask>> holders = new HashMap<>();
    runs.forEach(
        run -> run.cells().forEach(task -> holders.put(task.lease(), Map.entry(run, task))));
    List<ChannelUse> channels = new ArrayList<>();
    for (Lab.ChannelSpec channel : lab.channels()) {
      OutputAddress address =
          OutputAddress.of(Bench.config(lab, channel.instrument()), channel.channel());
      Optional<Lease> lease = bench.leases().on(address);
      Optional<OutputEntry> entry =
          lease
              .map(Lease::entry)
              .or(
                  () ->
                      bench
                          .setup()
                          .outputs()
                          .record()
                          .find(address)
                          .filter(OutputEntry::heldElsewhere));
      Optional<Map.Entry<ActiveCampaign, CellTask>> holder = lease.map(holders::get);
      Optional<Entry.CellStatus> status = holder.map(it -> it.getValue().lastStatus());
      channels.add(
          new ChannelUse(
              channel.name(),
              channel.instrument(),
              channel.chamber(),
              entry.isEmpty(),
              holder.map(it -> it.getKey().campaign().name()).orElse(null),
              entry.map(OutputEntry::study).orElse(null),
              entry.map(OutputEntry::cell).orElse(null),
              entry.map(OutputEntry::user).orElse(null),
              status.map(Entry.CellStatus::state).orElse(null),
              status.map(Entry.CellStatus::timeLeftS).orElse(Double.NaN),
              entry.map(OutputEntry::study).map(dashboards::get).orElse(null)));
    }
    return new BenchView(
        lab.name(),
        channels,
        lab.chambers().stream().map(spec -> chamber(bench, spec.name(), channels)).toList(),
        lab.simulated());
  }

  private static ChamberUse chamber(Bench bench, String name, List<ChannelUse> channels) {
    Optional<ChamberView> view =
        bench.sharedTasks().stream()
            .filter(ChamberTask.class::isInstance)
            .map(task -> ((ChamberTask) task).shared().view())
            .filter(each -> each.name().equals(name))
            .findFirst();
    return new ChamberUse(
        name,
        view.map(it -> it.temperatureAt(bench.setup().clock().nowS())).orElse(Double.NaN),
        view.map(ChamberView::setpointC).orElse(Double.NaN),
        view.map(ChamberView::danger).orElse(null),
        channels.stream()
            .filter(channel -> name.equals(channel.chamber()))
            .flatMap(channel -> Stream.ofNullable(channel.campaign()))
            .distinct()
            .toList());
  }
}
