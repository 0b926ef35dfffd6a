package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.wire.Dialogue;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;

/** The frames of Arbin's Console TCP/IP Interface. Offsets count from the start of a frame. */
final class Cti {
  private static final long PREFIX = 0x11DD_DDDD_DDDD_DDDDL;
  private static final int LOGIN_REPLY = 0xEEBA_0001;
  private static final int AUXILIARY_VALUES = 0x400;
  private static final int FIRST_REFUSAL = 0x10;
  private static final String BUSY = "a window is open in MITS Pro";
  private static final String NO_CHANNEL = "there is no such channel";
  private static final String NO_DAQ = "MITS Pro has no link to the cycler";

  /** How long MITS Pro may take to refresh a running channel's record. */
  private static final long REFRESH_NANOS = 1_000_000_000;

  /** The results of a start or a jump beyond those that each has of its own. */
  private static final Map<Integer, String> LATER_REFUSALS =
      Map.of(
          0x19, "the step's number is wrong, or there are over 200 steps",
          0x1B, "the schedule has the wrong count of auxiliary inputs",
          0x1C, "the schedule has the wrong count of built-in inputs",
          0x1E, "see the auxiliary test settings",
          0x21, "the schedule is still being downloaded",
          0x22, "MITS Pro's database failed",
          0x23, "the test's name is empty",
          0x24, "a step's number or limit is wrong",
          0x25, "a parallel channel is wrong",
          0x26, "the safety check before the start failed");

  private final Link link;
  private final Medium medium;
  private final Dialogue dialogue;
  private final Map<Integer, Sighting> latest = new HashMap<>();
  private byte[] login = {};

  Cti(Link link, Medium medium) {
    this.link = link;
    this.medium = medium;
    dialogue = new Dialogue(link, medium, Cti::length, new Login(), 0);
  }

  ByteBuffer logIn(String user, String password) throws InstrumentException {
    ByteBuffer request = frame(0xEEAB_0001, 86);
    putText(request, 20, 32, user, UTF_8, "the user name");
    putText(request, 52, 32, password, UTF_8, "the password");
    login = sealed(request);
    byte[] reply = dialogue.synchronize();
    if (!isSound(reply, LOGIN_REPLY, 8678)) {
      throw link.garbled("the reply to the login is cut short, or has a wrong checksum");
    }
    return wrap(reply);
  }

  ChannelInfo channelInfo(int channel, int temperatureInput) throws InstrumentException {
    ByteBuffer request =
        frame(0xEEAB_0003, 62).putShort(20, (short) channel).putShort(22, (short) 1);
    request.putInt(24, temperatureInput > 0 ? AUXILIARY_VALUES : 0);
    Dialogue.Form form =
        new Dialogue.Form(
            "info " + channel,
            reply ->
                isSound(reply, 0xEEBA_0003, 26)
                    && (wrap(reply).getInt(20) != 1 || isAbout(reply, 24, channel)));
    ByteBuffer reply =
        wrap(dialogue.ask(sealed(request), form, "a request for channel " + (channel + 1)));
    ChannelInfo info = ChannelInfo.find(reply, channel, temperatureInput, link);
    // The only marker is the large login, so a record that just awaits its refresh goes unchecked.
    Sighting last = latest.get(channel);
    boolean unrefreshed =
        last != null
            && last.info().equals(info)
            && (!info.running() || medium.nanoTime() - last.nanos() < REFRESH_NANOS);
    if (!unrefreshed) {
      if (dialogue.repeated()) {
        dialogue.confirm();
      }
      latest.put(channel, new Sighting(info, medium.nanoTime()));
    }
    return info;
  }

  /** How long ago a moment of {@link #sentNanos} was. */
  double sinceS(long nanos) {
    return (medium.nanoTime() - nanos) * 1e-9;
  }

  long sentNanos() {
    return dialogue.sentNanos();
  }

  /** MITS 7 multiplies a schedule's C-rates by the capacity; later versions ignore it. */
  void assign(int channel, String schedule, double capacityAh) throws InstrumentException {
    ByteBuffer request =
        frame(0xBB21_0001, 671).putInt(20, channel).putFloat(425, (float) capacityAh);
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
    Dialogue.Form form =
        new Dialogue.Form(
            replyCode + " " + channel,
            // A start may name the channel as -1, and a refusal may name none.
            reply ->
                isSound(reply, replyCode, 27)
                    && (isAbout(reply, 20, channel) || isAbout(reply, 20, -1) || reply[24] != 0));
    ByteBuffer reply = wrap(dialogue.ask(sealed(request), form, "the command to " + what));
    int result = Byte.toUnsignedInt(reply.get(24));
    if (result != 0) {
      dialogue.confirm();
      int known = result - FIRST_REFUSAL;
      String reason =
          known >= 0 && known < reasons.size()
              ? reasons.get(known)
              : LATER_REFUSALS.getOrDefault(result, "see MITS Pro");
      throw link.refused(
          "channel %s does not %s: %s (result 0x%s)"
              .formatted(channel + 1, what, reason, Integer.toHexString(result)));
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

  private static boolean isSound(byte[] reply, int code, int leastSize) {
    return reply.length >= leastSize
        && wrap(reply).getInt(12) == code
        && wrap(reply).getShort(reply.length - 2) == checksum(reply);
  }

  private static boolean isAbout(byte[] reply, int at, int channel) {
    return reply.length >= at + 4 && wrap(reply).getInt(at) == channel;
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

  private record Sighting(ChannelInfo info, long nanos) {}

  /** Logging in again changes nothing, and is answered with "already logged in". */
  private final class Login implements Dialogue.Marker {
    @Override
    public byte[] request() {
      return login;
    }

    @Override
    public boolean isAnswer(byte[] reply) {
      return wrap(reply).getInt(12) == LOGIN_REPLY;
    }

    @Override
    public boolean secret() {
      return true;
    }
  }
}
