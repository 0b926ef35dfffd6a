package org.cellrig.drivers.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Reading;
import org.junit.jupiter.api.Test;

/** The contract of a followed channel. */
public abstract class FollowedContract extends CyclerContract {
  /** A name that the instrument takes for a stored schedule. */
  protected abstract String schedule();

  protected final FollowedChannel channel() {
    return instrument.followedChannel(channelName());
  }

  @Override
  protected final void work() throws InstrumentException {
    channel().start(schedule(), "test & <1>");
  }

  @Override
  final Reading read() throws InstrumentException {
    return channel().read();
  }

  @Override
  final void stop() throws InstrumentException {
    channel().stop();
  }

  @Test
  final void followsAWholeCycleWithANetCounter() throws Exception {
    connect();
    assertThat(channel().poll("")).isEmpty();
    work();
    List<Row> rows = new ArrayList<>(channel().poll(""));
    double lowestSoc = 1;
    double highestSoc = 0;
    while (rows.get(rows.size() - 1).cycle() < 2) {
      rig.advance(14);
      rows.addAll(channel().poll(rows.get(rows.size() - 1).bookmark()));
      lowestSoc = Math.min(lowestSoc, cell().soc());
      highestSoc = Math.max(highestSoc, cell().soc());
    }
    Row last = rows.get(rows.size() - 1);
    assertThat(channel().poll(last.bookmark())).as("nothing is taken twice").isEmpty();
    assertThat(rows.stream().map(Row::step).distinct()).containsExactly(1, 2, 3, 4, 5);
    assertThat(rows.stream().map(Row::testTimeS)).isSorted();
    assertThat(last.testTimeS()).isCloseTo(rig.host.nowS(), within(0.01));
    assertThat(rows)
        .filteredOn(row -> row.step() == 4)
        .allMatch(row -> row.reading().currentA() < 0);
    assertThat(last.reading().counterAh()).isCloseTo(cell().deliveredAh(), within(0.002));
    assertThat(last.reading().temperatureC()).isCloseTo(cell().temperatureC(), within(0.5));
    assertThat(highestSoc - lowestSoc).isGreaterThan(0.95);
  }

  @Test
  final void refusesToStartOverARunningTest() throws Exception {
    connect();
    work();
    assertFails(this::work, Kind.REFUSED);
    instrument.close();
    rig.advance(100);
    assertThat(cell().currentA()).as("closing stops nothing").isPositive();
  }

  @Test
  final void channelsShareTheConnectionAndNothingElse() throws Exception {
    connect();
    FollowedChannel other = instrument.followedChannel(config().channels().get(1));
    work();
    assertThat(other.read().outputOn()).isFalse();
    other.start(schedule(), "other");
    stop();
    assertThat(other.read().outputOn()).isTrue();
    assertThat(read().outputOn()).isFalse();
  }

  @Test
  final void aWrongPasswordOrChannelSaysWhatToCheck() throws Exception {
    connect();
    assertThat(failureToConnect(reached.with("password_env", "WRONG")))
        .contains("password_env")
        .doesNotContain("gu3ss");
    assertThat(failureToConnect(reached.with("password_env", "UNSET")))
        .contains("environment variable UNSET");
    String missing = channelName() + "9";
    assertThat(
            failureToConnect(
                new InstrumentConfig(
                    "dut",
                    reached.driver(),
                    reached.address(),
                    List.of(missing),
                    true,
                    reached.settings())))
        .contains("no channel " + missing);
  }

  private String failureToConnect(InstrumentConfig config) {
    try {
      return "connected to " + rig.create(config).connect();
    } catch (InstrumentException e) {
      return e.getMessage();
    }
  }
}
