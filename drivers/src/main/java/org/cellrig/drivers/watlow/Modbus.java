package org.cellrig.drivers.watlow;

import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.util.ModbusUtil;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.internal.wire.Dialogue;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Framing;
import org.cellrig.drivers.link.Link;

/**
 * Holding registers over RTU or TCP. The messages are j2mod's, but they travel on a {@link Link}:
 * j2mod's own transports cannot be traced, and cannot tell a late RTU reply from the right one.
 */
final class Modbus {
  static final Setting UNIT_ID =
      Setting.of(
          "modbus_address", Setting.Kind.INTEGER, "1", "the controller's address, such as 1");
  private static final Setting TCP_FRAMING =
      Setting.choice(
          "tcp_framing",
          "modbus-tcp, or rtu for a serial device server that passes bytes on unchanged",
          "modbus-tcp",
          "rtu");
  private static final Setting PAUSE =
      Setting.of(
          "pause", Setting.Kind.SECONDS, "0.03", "the gap between RTU requests, such as 0.03 s");
  private static final Setting TIMEOUT = Link.timeoutSetting(2);
  static final List<Setting> SETTINGS = List.of(UNIT_ID, TCP_FRAMING, PAUSE, TIMEOUT);

  private static final int READ = 3;
  private static final int EXCEPTION_BIT = 0x80;
  private static final int TCP_HEADER = 6;
  private static final int CRC = 2;

  /** The exceptions of a busy controller or of a gateway, which say nothing about a register. */
  private static final Set<Integer> PASSING = Set.of(5, 6, 10, 11);

  final Link link;
  private final int unitId;
  private final boolean rtu;
  private final Dialogue dialogue;
  private final int identityRegister;
  private final int identityCount;
  private int transaction;
  private int exceptionCode;

  /** No other read may have as many registers as the identity, by which its reply is known. */
  Modbus(InstrumentConfig config, DriverContext context, int identityRegister, int identityCount) {
    link = new Link(config, context, TIMEOUT, 1024);
    unitId = (int) UNIT_ID.number(config);
    rtu = isRtu(config);
    dialogue =
        new Dialogue(
            link, Medium.of(config), this::endOfRtuFrame, new IdentityRead(), PAUSE.number(config));
    this.identityRegister = identityRegister;
    this.identityCount = identityCount;
  }

  static boolean isRtu(InstrumentConfig config) {
    return Address.parse(config.address()) instanceof Address.Serial
        || TCP_FRAMING.text(config).equals("rtu");
  }

  static void check(InstrumentConfig config) {
    Address.parse(config.address());
    requireRange(UNIT_ID, config, 1, 247);
  }

  static void requireRange(Setting setting, InstrumentConfig config, int lowest, int highest) {
    double value = setting.number(config);
    if (value < lowest || value > highest) {
      throw new IllegalArgumentException(
          setting.key()
              + " is "
              + setting.text(config)
              + ", but must be from "
              + lowest
              + " to "
              + highest);
    }
  }

  /** Opens the link and reads the identity registers. */
  int[] connect() throws InstrumentException {
    link.open();
    try {
      return readIdentity();
    } catch (InstrumentException e) {
      String advice =
          e.kind() == InstrumentException.Kind.REFUSED
              ? ". Check whether it is an F4 or an F4T, and the F4T's Data Map"
              : ". Check too that its Modbus address is " + unitId;
      throw new InstrumentException(e.kind(), e.getMessage() + advice, e);
    }
  }

  int read(int register) throws InstrumentException {
    return read(register, 1)[0];
  }

  int[] read(int register, int count) throws InstrumentException {
    return words(exchange(new ReadMultipleRegistersRequest(register, count), register), count);
  }

  /** Whether a register exists. One of a module that is not fitted answers with an exception. */
  boolean has(int register) throws InstrumentException {
    exceptionCode = 0;
    try {
      read(register);
      return true;
    } catch (InstrumentException e) {
      if (exceptionCode == 0 || PASSING.contains(exceptionCode)) {
        throw e;
      }
      return false;
    }
  }

  /** Makes sure that each reply so far answered its own request, which RTU does not say. */
  void confirm() throws InstrumentException {
    dialogue.confirm();
  }

  InstrumentException garbled(String what) {
    return dialogue.garbled(what);
  }

  /** A refusal rests on values that were read, so those are confirmed first. */
  InstrumentException refused(String what) throws InstrumentException {
    confirm();
    return link.refused(what);
  }

  void write(int register, int... words) throws InstrumentException {
    confirm();
    Register[] values = Arrays.stream(words).mapToObj(SimpleRegister::new).toArray(Register[]::new);
    ModbusRequest request =
        values.length == 1
            ? new WriteSingleRegisterRequest(register, values[0])
            : new WriteMultipleRegistersRequest(register, values);
    byte[] echo = exchange(request, register);
    if (!Arrays.equals(echo, Arrays.copyOf(request.getMessage(), 4))) {
      throw link.garbled("the reply to writing register " + register + " is about something else");
    }
  }

  private int[] readIdentity() throws InstrumentException {
    if (!rtu) {
      return read(identityRegister, identityCount);
    }
    ModbusRequest request = new ReadMultipleRegistersRequest(identityRegister, identityCount);
    return words(decode(request, dialogue.synchronize(), identityRegister), identityCount);
  }

  private byte[] exchange(ModbusRequest request, int register) throws InstrumentException {
    byte[] frame = encode(request);
    if (!rtu) {
      return decode(
          request,
          link.exchange(
              frame, Modbus::endOfTcpFrame, reply -> Arrays.equals(reply, 0, 2, frame, 0, 2)),
          register);
    }
    int function = request.getFunctionCode();
    int count = function == READ ? frame[5] : 0;
    Dialogue.Form form =
        new Dialogue.Form(function + "," + count, reply -> answers(reply, function, count));
    return decode(
        request, dialogue.ask(frame, form, "a request for register " + register), register);
  }

  /** Whether an RTU frame is a refusal of this function, or else its result. */
  private boolean answers(byte[] frame, int function, int readCount) {
    return isFrame(frame, 0, frame.length)
        && ((frame[1] & 0xFF) == (function | EXCEPTION_BIT)
            || (frame[1] == function && (function != READ || frame[2] == 2 * readCount)));
  }

  private byte[] encode(ModbusRequest request) {

    request.setUnitID(unitId);
    request.setHeadless(rtu);
    request.setTransactionID(transaction);
    transaction = (transaction + 1) & 0x7FFF;
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    try {
      request.writeTo(new DataOutputStream(frame));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (rtu) {
      Arrays.stream(ModbusUtil.calculateCRC(frame.toByteArray(), 0, frame.size()))
          .forEach(frame::write);
    }
    return frame.toByteArray();
  }

  /** Checks a reply against its request, and gives what follows the function code. */
  private byte[] decode(ModbusRequest request, byte[] frame, int register)
      throws InstrumentException {

    int start = rtu ? 0 : TCP_HEADER;
    int function = frame[start + 1] & 0xFF;
    if ((frame[start] & 0xFF) != unitId
        || (function & ~EXCEPTION_BIT) != request.getFunctionCode()) {
      throw link.garbled("a reply belongs to another request");
    }

    if (function >= EXCEPTION_BIT) {
      int code = frame[start + 2] & 0xFF;
      confirm();
      exceptionCode = code;
      String what = "register " + register + ": " + ModbusSlaveException.getMessage(code);
      // Only codes 1 to 3 say no. The rest are a busy controller or a gateway, which may pass.
      if (code > 3) {
        throw link.garbled("no answer for " + what + " (Modbus exception " + code + ")");
      }
      throw link.refused("the controller refuses " + what + " (Modbus exception " + code + ")");
    }
    return Arrays.copyOfRange(frame, start + 2, frame.length - (rtu ? CRC : 0));
  }

  private int[] words(byte[] data, int count) throws InstrumentException {
    if (data.length != 1 + 2 * count || data[0] != 2 * count) {
      throw link.garbled("a reply has the wrong number of registers");
    }
    int[] words = new int[count];
    Arrays.setAll(words, i -> ModbusUtil.makeWord(data[1 + 2 * i], data[2 + 2 * i]));
    return words;
  }

  private static int endOfTcpFrame(byte[] bytes, int size) throws ProtocolException {
    if (size < TCP_HEADER) {
      return 0;
    }
    int length = bytes[5] & 0xFF;
    if (bytes[2] != 0 || bytes[3] != 0 || bytes[4] != 0 || length < 3) {
      throw new ProtocolException("the reply is not Modbus TCP");
    }
    return size < TCP_HEADER + length ? 0 : TCP_HEADER + length;
  }

  private int endOfRtuFrame(byte[] bytes, int size) throws ProtocolException {
    if (size > 0 && (bytes[0] & 0xFF) != unitId) {
      throw new ProtocolException("the reply is not Modbus RTU from address " + unitId);
    }
    return size < 3 || size < rtuLength(bytes, 0) ? 0 : rtuLength(bytes, 0);
  }

  /** The first sound frame, or the noise ahead of it. */
  private int endOfFrameOrNoise(byte[] bytes, int size) {
    for (int from = 0; from < size; from++) {
      if (isFrame(bytes, from, size)) {
        return from > 0 ? from : rtuLength(bytes, 0);
      }
    }
    return 0;
  }

  private boolean isFrame(byte[] bytes, int from, int size) {
    return from + 3 <= size
        && (bytes[from] & 0xFF) == unitId
        && from + rtuLength(bytes, from) <= size
        && hasValidCrc(bytes, from, from + rtuLength(bytes, from));
  }

  private static int rtuLength(byte[] bytes, int from) {
    int function = bytes[from + 1] & 0xFF;
    return CRC
        + (function >= EXCEPTION_BIT ? 3 : function == READ ? 3 + (bytes[from + 2] & 0xFF) : 6);
  }

  private static boolean hasValidCrc(byte[] bytes, int from, int to) {
    byte[] body = Arrays.copyOfRange(bytes, from, to - CRC);
    int[] crc = ModbusUtil.calculateCRC(body, 0, body.length);
    return crc[0] == (bytes[to - 2] & 0xFF) && crc[1] == (bytes[to - 1] & 0xFF);
  }

  private final class IdentityRead implements Dialogue.Marker {
    @Override
    public byte[] request() {
      return encode(new ReadMultipleRegistersRequest(identityRegister, identityCount));
    }

    /** A controller of another model refuses it, which must end the wait too. */
    @Override
    public boolean isAnswer(byte[] reply) {
      return answers(reply, READ, identityCount);
    }

    @Override
    public Framing framing(Framing usual) {
      return Modbus.this::endOfFrameOrNoise;
    }
  }
}
