package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/**
 * One channel's record in a channel info reply.
 *
 * @param stepText such as {@code [1] 2: Step_B, Rest}
 * @param chargedAh counts up until the schedule resets it, as does the discharge
 */
record ChannelInfo(
    int status,
    String schedule,
    String stepText,
    double testTimeS,
    double voltageV,
    double currentA,
    double chargedAh,
    double dischargedAh,
    double temperatureC) {
  private static final int FIRST_RECORD = 24;
  private static final int RECORD_BYTES = 1753;
  private static final int AUXILIARY_KINDS = 12;

  private static final int CHARGE = 2;
  private static final int DISCHARGE = 3;
  private static final int REST = 4;
  private static final int WAIT = 5;

  private static final int PAUSE = 18;

  /** Idle, finished, volt meter, empty, and idle from the MCU. */
  private static final Set<Integer> NO_TEST = Set.of(0x00, 0x0F, 0x10, 0x13, 0x14);

  private static final Set<Integer> IN_A_STEP =
      Set.of(0x02, 0x03, 0x04, 0x05, 0x06, 0x09, 0x0A, 0x0B, 0x0C, 0x11, 0x12, 0x16, 0x1E);
  private static final Set<Integer> BETWEEN_STEPS =
      Set.of(0x01, 0x15, 0x17, 0x18, 0x19, 0x1A, 0x1B, 0x1C);

  private static final Pattern STEP_TEXT =
      Pattern.compile("\\s*\\[(\\d{1,9})]\\s*(\\d{1,9}):\\s*([^,]*).*");

  /** Finds a channel among the records: asked for one, MITS 10 sends them all. */
  static ChannelInfo find(ByteBuffer reply, int channel, int temperatureInput, Link link)
      throws InstrumentException {
    int at = FIRST_RECORD;
    for (int left = reply.getInt(20); left > 0; left--) {
      int end = at + RECORD_BYTES;
      for (int kind = 0; kind < AUXILIARY_KINDS && end <= reply.capacity() - 2; kind++) {
        end += 8 * reply.getChar(at + 1725 + 2 * kind);
      }
      if (end > reply.capacity() - 2) {
        throw link.garbled("a channel's record is cut short");
      }
      if (reply.getInt(at) == channel) {
        return read(reply.slice(at, end - at).order(reply.order()), temperatureInput, link);
      }
      at = end;
    }
    throw link.refused("MITS Pro reports no channel " + (channel + 1));
  }

  private static ChannelInfo read(ByteBuffer record, int temperatureInput, Link link)
      throws InstrumentException {
    if (record.get(6) != 0) {
      throw link.garbled("MITS Pro has lost its link to the cycler, so its readings are stale");
    }
    int status = record.getShort(4);
    double currentA = link.measurement(record.getFloat(1681), "current");
    double temperatureC = Double.NaN;
    if (temperatureInput > 0 && temperatureInput <= record.getChar(1727)) {
      // Temperatures follow the auxiliary voltages; each entry is a value and its rate of change.
      temperatureC =
          record.getFloat(RECORD_BYTES + 8 * (record.getChar(1725) + temperatureInput - 1));
    }
    return new ChannelInfo(
        status,
        text(record, 7, 400, UTF_16LE),
        text(record, 651, 64, ISO_8859_1),
        link.measurement(record.getDouble(1661), "test time"),
        link.measurement(record.getFloat(1677), "voltage"),
        // The vendor's documents do not give the sign of a discharge.
        status == DISCHARGE ? -Math.abs(currentA) : currentA,
        Math.abs(link.measurement(record.getFloat(1689), "charge")),
        Math.abs(link.measurement(record.getFloat(1693), "discharge")),
        Link.isMeasurement(temperatureC) ? temperatureC : Double.NaN);
  }

  private static String text(ByteBuffer record, int at, int length, Charset charset) {
    byte[] bytes = new byte[length];
    record.get(at, bytes);
    return new String(bytes, charset).split("\0", 2)[0];
  }

  Reading reading(double counterAh) {
    return new Reading(voltageV, currentA, temperatureC, counterAh, outputOn(), fault());
  }

  /** In a test, or {@link #busy}. */
  boolean running() {
    return !NO_TEST.contains(status) && fault() == null;
  }

  /** In calibration, or in a state that is not known, and so to be left alone. */
  boolean busy() {
    return running() && !IN_A_STEP.contains(status) && !changing();
  }

  boolean changing() {
    return BETWEEN_STEPS.contains(status);
  }

  boolean outputOn() {
    return running() && status != REST && status != WAIT && status != PAUSE;
  }

  boolean passesCurrent() {
    return status == CHARGE || status == DISCHARGE;
  }

  @Nullable String fault() {
    return switch (status) {
      case 8 -> "a safety limit of the schedule tripped";
      case 14 -> "MITS Pro reports an error";
      case 29 -> "the cycler's memory is unsafe";
      default -> null;
    };
  }

  /** One of the step text's two numbers, or -1 if it has another form. */
  int number(boolean inBrackets) {
    Matcher parts = STEP_TEXT.matcher(stepText);
    return parts.matches() ? Integer.parseInt(parts.group(inBrackets ? 1 : 2)) : -1;
  }

  /** The name that the schedule gives the present step. */
  String label() {
    Matcher parts = STEP_TEXT.matcher(stepText);
    return parts.matches() ? parts.group(3).strip() : "";
  }
}
