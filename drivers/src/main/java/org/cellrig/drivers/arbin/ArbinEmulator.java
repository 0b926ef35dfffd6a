package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/** MITS Pro's CTI port. It does not answer a frame that it does not know or cannot verify. */
final class ArbinEmulator implements Emulator {
  private static final byte[] PREFIX = HexFormat.of().parseHex("dddddddddddddd11");
  private static final int LOGIN = 0xEEAB0001;
  private static final int INFO = 0xEEAB0003;
  private static final int ASSIGN = 0xBB210001;
  private static final int START = 0xBB320004;
  private static final int STOP = 0xBB310001;
  private static final int SET_VARIABLE = 0xBB150001;
  private static final int JUMP = 0xBB320005;
  private static final Map<Integer, Integer> REQUEST_SIZES =
      Map.of(LOGIN, 86, INFO, 62, ASSIGN, 671, START, 172, STOP, 128, SET_VARIABLE, 74, JUMP, 131);

  private final TreeMap<Integer, EmulatedArbinChannel> channels = new TreeMap<>();
  private final String serial;
  private final String user;
  private final String password;
  private boolean loggedIn;

  ArbinEmulator(InstrumentConfig config, EmulatorHost host) throws IOException {
    serial = "emulator " + SerialNumber.of(config);
    user = ArbinDriver.USER.text(config);
    password = host.secret(Cyclers.PASSWORD, config);
    for (String name : config.channels()) {
      EmulatedArbinChannel channel = new EmulatedArbinChannel(host, config, name);
      channels.put(Integer.parseInt(name) - 1, channel);
      host.everyTick(channel::tick);
    }
  }

  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    byte[] head = new byte[12];
    in.readFully(head);
    int rest = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt(8);
    if (!Arrays.equals(head, 0, 8, PREFIX, 0, 8) || rest < 10 || rest > 4096) {
      throw new ProtocolException("not a CTI frame");
    }
    byte[] request = Arrays.copyOf(head, 12 + rest);
    in.readFully(request, 12, rest);
    return request;
  }

  @Override
  public byte[] answer(byte[] bytes) throws InstrumentException {
    ByteBuffer request = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int command = request.getInt(12);
    if (REQUEST_SIZES.getOrDefault(command, 0) != bytes.length
        || request.getChar(bytes.length - 2) != sum(request)
        || (command != LOGIN && !loggedIn)) {
      return new byte[0];
    }
    ByteBuffer reply =
        command == LOGIN ? logIn(request) : command == INFO ? info(request) : control(request);
    // A reply's code is its request's, with the third and fourth hexadecimal digits swapped.
    int code =
        (command & 0xFF00FFFF) | ((command & 0x00F00000) >> 4) | ((command & 0x000F0000) << 4);
    reply.put(0, PREFIX).putInt(8, reply.capacity()).putInt(12, code);
    byte[] frame = new byte[reply.capacity()];
    reply.putChar(frame.length - 2, sum(reply)).get(0, frame);
    return frame;
  }

  private ByteBuffer logIn(ByteBuffer request) {
    boolean accepted =
        text(request, 20, 32, UTF_8).equals(user) && text(request, 52, 32, UTF_8).equals(password);
    loggedIn |= accepted;
    ByteBuffer reply = blank(8678).putInt(20, accepted ? 1 : 2).put(28, serial.getBytes(US_ASCII));
    return reply.putInt(8660, 1).putInt(8664, channels.isEmpty() ? 0 : channels.lastKey() + 1);
  }

  private ByteBuffer info(ByteBuffer request) {
    int index = request.getShort(20);
    EmulatedArbinChannel channel = channels.get(index);
    if (channel == null) {
      return blank(26);
    }
    boolean auxiliary = (request.getInt(24) & 0x400) != 0;
    ByteBuffer reply = blank(auxiliary ? 1787 : 1779).putInt(20, 1).putInt(24, index);
    channel.describe(reply, auxiliary);
    return reply;
  }

  private ByteBuffer control(ByteBuffer request) throws InstrumentException {
    int command = request.getInt(12);
    int index = command == START ? request.getChar(168) : request.getInt(command == JUMP ? 24 : 20);
    EmulatedArbinChannel channel = channels.get(index);
    int result = 0x10;
    if (channel != null) {
      result =
          switch (command) {
            case ASSIGN -> channel.assign(text(request, 25, 400, UTF_16LE));
            case START -> channel.start();
            case STOP -> channel.stop();
            case JUMP -> channel.jump(request.getInt(20));
            default -> channel.setVariable(request.getInt(28), request.getFloat(52));
          };
    }
    return blank(128)
        .putInt(20, command == START && result == 0 ? -1 : index)
        .put(24, (byte) result);
  }

  private static ByteBuffer blank(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String text(ByteBuffer frame, int at, int length, Charset charset) {
    return charset.decode(frame.slice(at, length)).toString().replace("\0", "");
  }

  private static char sum(ByteBuffer frame) {
    return (char) IntStream.range(0, frame.capacity() - 2).map(i -> frame.get(i) & 0xff).sum();
  }
}
