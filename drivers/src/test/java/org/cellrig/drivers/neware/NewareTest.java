package org.cellrig.drivers.neware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.drivers.emulator.Rig.bytes;
import static org.cellrig.drivers.emulator.Rig.text;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.emulator.FollowedContract;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.internal.stepfile.Bookmark;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.junit.jupiter.api.Test;

class NewareTest extends FollowedContract {
  private static final String ADDRESS =
      "ip=\"127.0.0.1\" devtype=\"27\" devid=\"21\" subdevid=\"1\" chlid=";

  @Override
  protected InstrumentConfig config() {
    return Rig.config("neware", true, "21-1-1", "21-1-2")
        .with("reports_temperature", "true")
        .with("password_env", "RIGHT");
  }

  @Override
  protected String schedule() {
    return "C:\\steps\\R&D.xml";
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return bytes(text(reply).replaceFirst("voltage=\"[\\d.]+", "voltage=\"9.9e37"));
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return text(request).contains("<cmd>start<")
        ? reply("<cmd>start_resp</cmd><list count=\"1\"><start>false</start></list>")
        : null;
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return text(request).contains("<cmd>stop<")
        ? reply("<cmd>stop_resp</cmd><list count=\"1\"><stop>ok</stop></list>")
        : null;
  }

  private static byte[] reply(String body) {
    return bytes(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<bts version=\"1.0\">"
            + body
            + "</bts>\n\n#\r\n");
  }

  private List<Row> everythingAfter(String bookmark) throws InstrumentException {
    List<Row> rows = new ArrayList<>();
    for (List<Row> batch = channel().poll(bookmark);
        !batch.isEmpty();
        batch = channel().poll(last(rows).bookmark())) {
      assertThat(batch).hasSizeLessThanOrEqualTo(1000);
      rows.addAll(batch);
    }
    return rows;
  }

  private static Row last(List<Row> rows) {
    return rows.get(rows.size() - 1);
  }

  @Test
  void reproducesTheRecordedInquireAndStop() throws Exception {
    connect();
    String inquire =
        "<cmd>inquire</cmd><list count=\"1\"><inquire "
            + ADDRESS
            + "\"2\" aux=\"0\" barcode=\"0\">true</inquire></list></bts>\n\n#\r\n";
    String live =
        """
        <cmd>inquire_resp</cmd><list count="1"><inquire dev="27-21-1-2-0" cycle_id="44" step_id="4" \
        step_type="dc" workstatus="working" current="-0.0003" voltage="4.6947" capacity="0.001" \
        energy="0.0047" totaltime="3189199.3" relativetime="12319" log_code="102000" /></list>""";
    proxy.intercept(request -> text(request).endsWith(inquire) ? reply(live) : null);
    assertThat(instrument.followedChannel("21-1-2").read())
        .isEqualTo(new Reading(4.6947, -0.0003, Double.NaN, Double.NaN, true, null));
    work();
    channel().stop();
    assertThat(rig.trace)
        .anyMatch(
            line ->
                line.contains(
                    "<cmd>stop</cmd><list count=\"1\"><stop "
                        + ADDRESS
                        + "\"1\">true</stop></list>"))
        .anyMatch(line -> line.contains("<stop " + ADDRESS + "\"1\">ok</stop>"));
  }

  @Test
  void missesNoRecordOverAnOutageARestartAndANewTest() throws Exception {
    connect();
    work();
    rig.advance(10);
    String bookmark = last(channel().poll("")).bookmark();
    instrument.close();
    rig.advance(2500);
    instrument = rig.connect(reached);
    channel().stop();
    work();
    rig.advance(20);
    List<Row> rows = everythingAfter(bookmark);
    // One a second, one at the stop and one at the start.
    assertThat(rows).hasSize(2500 + 2 + 20).allMatch(Row::complete);
    assertThat(last(rows).testTimeS()).isEqualTo(20);
    assertThat(last(rows).reading().counterAh()).isCloseTo(cell().deliveredAh(), within(1e-3));
  }

  @Test
  void leavesOutAStoredOverflowAndSaysSo() throws Exception {
    connect();
    work();
    rig.advance(3);
    proxy.rewriteReplies(
        reply -> bytes(text(reply).replaceFirst("(seqid=\"2\"[^>]*volt=\")[\\d.]+", "$19.9e37")));
    assertThat(channel().poll("")).extracting(Row::complete).containsExactly(true, false, true);
  }

  @Test
  void takesTheTemperatureFromItsInputAndNeverFromAuxtemp() throws Exception {
    connect();
    work();
    proxy.rewriteReplies(
        reply ->
            bytes(text(reply).replaceAll(" T1=\"[\\d.]+\"", " t1=\"9\" T1=\"31.5\" T2=\"284\"")));
    assertThat(channel().read().temperatureC()).isEqualTo(31.5);
    assertThat(last(channel().poll("")).reading().temperatureC()).isEqualTo(31.5);

    instrument =
        rig.connect(reached.with("temperature_input", "2").with("temperature_unit", "tenths"));
    assertThat(channel().read().temperatureC()).isEqualTo(28.4);
    assertThat(last(channel().poll("")).reading().temperatureC()).isEqualTo(28.4);

    proxy.rewriteReplies(
        reply ->
            bytes(
                text(reply)
                    .replaceAll(" (auxtemp|T1)=\"[\\d.]+\"", "")
                    .replace(" volt", " auxtemp=\"0\" volt")));
    instrument = rig.connect(reached);
    assertThat(channel().read().temperatureC()).isNaN();
    assertThat(last(channel().poll("")).reading().temperatureC()).isNaN();
  }

  @Test
  void readsAChannelWhoseBarcodeIsInThePcsCodePage() throws Exception {
    connect();
    work();
    // 25°C in code page 1252, two characters in GBK, and a control character.
    for (String barcode : List.of("25\u00b0C", "\u00b5\u00e7\u00b3\u00d8", "a\u0001\u00e9")) {
      proxy.rewriteReplies(
          reply ->
              bytes(
                  text(reply).replace(" workstatus=", " barcode=\"" + barcode + "\" workstatus=")));
      assertThat(channel().read().currentA()).isCloseTo(cell().currentA(), within(0.01));
      assertThat(channel().poll("")).isNotEmpty();
    }
    channel().stop();
    assertThat(cell().outputOn()).isFalse();
  }

  @Test
  void countsAStateThatItDoesNotKnowAsBusy() throws Exception {
    connect();
    for (String state : List.of("light", "", "pause")) {
      proxy.rewriteReplies(reply -> bytes(text(reply).replace("\"finish\"", "\"" + state + "\"")));
      assertThat(channel().read().outputOn()).isEqualTo(!state.equals("pause"));
      assertThatThrownBy(this::work).hasMessageContaining("Check that it is idle");
    }
    assertThat(rig.sent()).noneMatch(request -> request.contains("<cmd>start"));
  }

  @Test
  void readsTimeThatRestartsWithEachStepAndTimeThatRunsOn() {
    Bookmark endOfStep =
        Bookmark.before(1, 0).after(new StoredRecord(1, 1, 1, true, 5, 1005, 3.7, 0, 0, 25));
    StoredRecord restarted = new StoredRecord(2, 2, 1, false, 10, 1015, 3.6, -1, 0.003, 25);
    StoredRecord ranOn = new StoredRecord(2, 2, 1, false, 15, 1015, 3.6, -1, 0.003, 25);
    assertThat(endOfStep.after(restarted).testTimeS()).isEqualTo(15);
    assertThat(endOfStep.after(ranOn).testTimeS()).isEqualTo(15);
    assertThat(endOfStep.after(ranOn).netAh()).isEqualTo(-0.003);
  }
}
