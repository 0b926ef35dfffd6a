package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.link.Link;

/** The frames of Arbin's Console TCP/IP Interface. Offsets count from the start of a frame. */
final class Cti {
  private static final long PREFIX = 0x11DD_DDDD_DDDD_DDDDL;
  private static final int AUXILIARY_VALUES = 0x400;
  private static final int FIRST_REFUSAL = 0x10;
  private static final String BUSY = "a window is open in MITS Pro";
  private static final String NO_CHANNEL = "there is no such channel";
  private static final String NO_DAQ = "MITS Pro has no link to the cycler";

  private final Link link;

  Cti(Link link) {
    this.link = link;
  }

  ByteBuffer logIn(String user, String password) throws InstrumentException {
    ByteBuffer request = frame(0xEEAB_0001, 86);
    putText(request, 20, 32, user, UTF_8, "the user name");
    putText(request, 52, 32, password, UTF_8, "the password");
    return checked(link.exchangeSecret(sealed(request), Cti::length), 0xEEBA_0001, 8678);
  }

  ChannelInfo channelInfo(int channel, int temperatureInput) throws InstrumentException {
    ByteBuffer request =
        frame(0xEEAB_0003, 62).putShort(20, (short) channel).putShort(22, (short) 1);
    request.putInt(24, temperatureInput > 0 ? AUXILIARY_VALUES : 0);
    ByteBuffer reply = checked(link.exchange(sealed(request), Cti::length), 0xEEBA_0003, 26);
    return ChannelInfo.find(reply, channel, temperatureInput, link);
  }

  void assign(int channel, String schedule) throws InstrumentException {
    ByteBuffer request = frame(0xBB21_0001, 671).putInt(20, channel);
    putText(request, 25, 400, schedule, UTF_16LE, "the schedule's name");
    control(
        request,
        0xBB12_0001,
        channel,
        "take the schedule " + schedule,
        List.of(
            NO_CHANNEL,
            BUSY,
            "the name is empty",
            "MITS Pro has no such schedule",
            "it is running",
            "a download is under way",
            "a batch file is open"));
  }

  void start(int channel, String testName) throws InstrumentException {
    ByteBuffer request = frame(0xBB32_0004, 172).putInt(164, 1).putShort(168, (short) channel);
    putText(request, 20, 144, testName, UTF_16LE, "the test's name");
    control(
        request,
        0xBB23_0004,
        channel,
        "start",
        List.of(
            NO_CHANNEL,
            BUSY,
            "it is running or unsafe",
            NO_DAQ,
            "the schedule does not fit this cycler",
            "no schedule is assigned",
            "the schedule is of another version"));
  }

  void stop(int channel) throws InstrumentException {
    control(
        frame(0xBB31_0001, 128).putInt(20, channel),
        0xBB13_0001,
        channel,
        "stop",
        List.of(NO_CHANNEL, BUSY));
  }

  /** Sets one of MV_UD1 to MV_UD4. */
  void setVariable(int channel, int number, float value) throws InstrumentException {
    ByteBuffer request = frame(0xBB15_0001, 74).putInt(20, channel).putInt(24, 1);
    request.putInt(28, 51 + number).putInt(48, 1).putFloat(52, value);
    // The vendor's document and a working client give these two results in opposite order.
    String either = "it is not running, or has no such variable";
    control(
        request, 0xBB51_0001, channel, "set MV_UD" + number, List.of("it failed", either, either));
  }

  /** Jumps to a step, counted from 0. A jump to a step that does not exist stops the test. */
  void jump(int channel, int step) throws InstrumentException {
    control(
        frame(0xBB32_0005, 131).putInt(20, step).putInt(24, channel),
        0xBB23_0005,
        channel,
        "jump to step " + (step + 1),
        List.of("it failed", BUSY, "it is not running", NO_DAQ));
  }

  private void control(
      ByteBuffer request, int replyCode, int channel, String what, List<String> reasons)
      throws InstrumentException {
    ByteBuffer reply = checked(link.exchange(sealed(request), Cti::length), replyCode, 27);
    int result = Byte.toUnsignedInt(reply.get(24));
    if (result != 0) {
      int known = result - FIRST_REFUSAL;
      String reason = known >= 0 && known < reasons.size() ? reasons.get(known) : "see MITS Pro";
      throw link.refused(
          "channel %s does not %s: %s (result 0x%s)"
              .formatted(channel + 1, what, reason, Integer.toHexString(result)));
    }
    if (reply.getInt(20) != channel && reply.getInt(20) != -1) {
      throw link.garbled("the reply is about another channel");
    }
  }

  private static ByteBuffer frame(int command, int size) {
    return wrap(new byte[size]).putLong(0, PREFIX).putInt(8, size - 12).putInt(12, command);
  }

  private void putText(
      ByteBuffer frame, int at, int room, String text, Charset charset, String what)
      throws InstrumentException {
    byte[] bytes = text.getBytes(charset);
    if (bytes.length > room) {
      throw link.refused(what + " is too long for CTI");
    }
    frame.put(at, bytes);
  }

  private static byte[] sealed(ByteBuffer frame) {
    byte[] bytes = new byte[frame.capacity()];
    frame.get(0, bytes);
    wrap(bytes).putShort(bytes.length - 2, checksum(bytes));
    return bytes;
  }

  private ByteBuffer checked(byte[] bytes, int replyCode, int leastSize)
      throws InstrumentException {
    ByteBuffer reply = wrap(bytes);
    if (reply.getShort(bytes.length - 2) != checksum(bytes)) {
      throw link.garbled("a reply has a wrong checksum");
    }
    if (reply.getInt(12) != replyCode || bytes.length < leastSize) {
      throw link.garbled("a reply is not the one that was asked for");
    }
    return reply;
  }

  private static short checksum(byte[] frame) {
    int sum = 0;
    for (int i = 0; i < frame.length - 2; i++) {
      sum += Byte.toUnsignedInt(frame[i]);
    }
    return (short) sum;
  }

  /** Unlike a request's, a reply's length field counts the whole frame. */
  private static int length(byte[] bytes, int size) throws ProtocolException {
    if (size < 12) {
      return 0;
    }
    int length = wrap(bytes).getInt(8);
    if (wrap(bytes).getLong(0) != PREFIX || length < 22) {
      throw new ProtocolException("the reply is not CTI, whose port is usually 9031");
    }
    return size < length ? 0 : length;
  }

  private static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
