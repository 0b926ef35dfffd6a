package org.cellrig.drivers.maccor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.wire.Dialogue;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.WireText;

/** MacNet's messages: JSON-RPC, and the one binary frame that JSON cannot replace. */
final class MacNet {
  /** A value out of range, which switches that limit off. */
  static final float NO_LIMIT = 65_536;

  /** A tester may not echo ids, so replies are matched on function and channel instead. */
  private static final int ID = 1987;

  private static final int NOT_IN_DIRECT_MODE = 4;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> BINARY_RESULTS =
      List.of(
          "done",
          "this type of tester has no direct mode",
          "the channel is not active",
          "it came too soon after the last",
          "the channel is not in direct mode",
          "the channel is not ready yet");

  /** Too soon, and not ready yet. */
  private static final Set<Integer> PASSING_RESULTS = Set.of(3, 5);

  /** The texts in JSON are not documented, so a refusal is final only if it clearly says so. */
  private static final Pattern FINAL_REFUSAL =
      Pattern.compile("(?i)not active|not in direct|system type|illegal|invalid|\\b[124]$");

  private final Link link;
  private final Link binaryLink;
  private final Medium medium;
  private final Dialogue dialogue;
  private long outputSentNanos;

  MacNet(Link link, Link binaryLink, Medium medium) {
    this.link = link;
    this.binaryLink = binaryLink;
    this.medium = medium;
    dialogue = new Dialogue(link, medium, MacNet::jsonLength, new Identify(), 0);
    outputSentNanos = medium.nanoTime();
  }

  /** The parameters of a function, to which a caller adds its arguments. */
  static ObjectNode function(int functionClass, int number) {
    return JSON.createObjectNode().put("FClass", functionClass).put("FNum", number);
  }

  static RawValue decimal(double value) {
    return new RawValue(WireText.decimal(value));
  }

  /** Function 1,2, which leaves behind every reply that was still on its way. */
  JsonNode identify() throws InstrumentException {
    return result(function(1, 2), dialogue.synchronize());
  }

  /** Says whether the login passed. It is the first request of a connection. */
  boolean logIn(String user, String password) throws InstrumentException {
    byte[] request = request(function(8, 1).put("UserID", user).put("Password", password));
    JsonNode reply = parse(link.exchangeSecret(request, MacNet::jsonLength));
    if (reply.isMissingNode()) {
      throw link.garbled("the reply to the login is not JSON");
    }
    return reply.path("result").path("Result").asText().equals("PASSED");
  }

  JsonNode call(ObjectNode params) throws InstrumentException {
    return result(params, ask(params));
  }

  /** Calls a function that not every tester may have. */
  Optional<JsonNode> callIfKnown(ObjectNode params) throws InstrumentException {
    JsonNode result = parse(ask(params)).path("result");
    confirm();
    return result.isObject() ? Optional.of(result) : Optional.empty();
  }

  /** Calls a function that answers with OK or with a reason. */
  void command(ObjectNode params, String what) throws InstrumentException {
    JsonNode result = call(params);
    confirm();
    requireOk(result, what);
  }

  void requireOk(JsonNode result, String what) throws InstrumentException {
    String text = result.path("Result").asText();
    if (!text.equals("OK")) {
      throw link.refused(
          "the tester refuses " + what + ": " + WireText.excerpt(text.getBytes(UTF_8)));
    }
  }

  /** Function 6,8. False if the channel cannot take it just now, but may in a moment. */
  boolean setOutput(ObjectNode params, String what) throws InstrumentException {
    JsonNode result = call(params);
    outputSentNanos = dialogue.sentNanos();
    confirm();
    String text = result.path("Result").asText();
    if (FINAL_REFUSAL.matcher(text).find()) {
      requireOk(result, what);
    }
    return text.equals("OK");
  }

  /** Makes sure that each reply so far answered its own request. */
  void confirm() throws InstrumentException {
    dialogue.confirm();
  }

  /** When the last request in JSON went out. */
  long sentNanos() {
    return dialogue.sentNanos();
  }

  /** When function 6,8 last went out, on either port. */
  long outputSentNanos() {
    return outputSentNanos;
  }

  private byte[] ask(ObjectNode params) throws InstrumentException {
    String name = name(params);
    Dialogue.Form form =
        new Dialogue.Form(name + " " + params.path("Chan"), reply -> answers(reply, params));
    return dialogue.ask(request(params), form, name);
  }

  private JsonNode result(ObjectNode params, byte[] reply) throws InstrumentException {
    JsonNode root = parse(reply);
    if (!root.path("result").isObject()) {
      confirm();
      throw link.refused(
          name(params)
              + " failed: "
              + WireText.excerpt(root.path("error").toString().getBytes(UTF_8))
              + ". Check the channel number, and user and password_env if MacNet asks for a login");
    }
    return root.path("result");
  }

  /** An error names no function, and so may answer any. */
  private static boolean answers(byte[] reply, ObjectNode params) {
    JsonNode root = parse(reply);
    JsonNode result = root.path("result");
    for (String key : List.of("FClass", "FNum", "Chan")) {
      if (params.has(key)
          && result.has(key)
          && result.path(key).asInt(-1) != params.path(key).asInt()) {
        return false;
      }
    }
    return root.isObject();
  }

  private static byte[] request(ObjectNode params) {
    ObjectNode request = JSON.createObjectNode().put("jsonrpc", "2.0").put("method", "MacNet");
    request.set("params", params);
    return request.put("id", ID).toString().getBytes(UTF_8);
  }

  private static JsonNode parse(byte[] reply) {
    try {
      return JSON.readTree(reply);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }

  private static String name(ObjectNode params) {
    return "MacNet function " + params.path("FClass").asInt() + "," + params.path("FNum").asInt();
  }

  double number(JsonNode result, String key) throws InstrumentException {
    return link.measurement(result.path(key).asText(), key);
  }

  /**
   * The channel offset, which ends the binary form of function 1,2; empty if that does not come.
   */
  static OptionalInt channelOffset(Link port) {
    try (port) {
      port.open();
      byte[] reply =
          port.exchange(
              new byte[] {1, 0, 2, 0, 0, 0, 0, 0},
              (bytes, size) -> binaryLength(bytes, size, 1, 2));
      int offset =
          reply.length < 12
              ? -1
              : ByteBuffer.wrap(reply).order(ByteOrder.LITTLE_ENDIAN).getInt(reply.length - 4);
      return offset >= 0 && offset <= 9999 ? OptionalInt.of(offset) : OptionalInt.empty();
    } catch (InstrumentException closed) {
      return OptionalInt.empty();
    }
  }

  /** What a channel makes of a rest. */
  enum Rest {
    TAKEN,
    NOT_YET,
    /** The channel runs a procedure, which goes on as it was. */
    NOT_IN_DIRECT_MODE
  }

  /** Function 6,8 with mode R, which some testers ignore when it comes as JSON. */
  Rest restInBinary(int channel, String name) throws InstrumentException {

    ByteBuffer frame = ByteBuffer.allocate(26).order(ByteOrder.LITTLE_ENDIAN);
    frame.putShort((short) 6).putShort((short) 8).putShort((short) channel).putShort((short) 18);
    frame.putFloat(0).putFloat(0).putFloat(NO_LIMIT).putFloat(0).put((byte) 4).put((byte) 'R');

    byte[] reply;
    // All these replies look alike, so each gets a connection on which no other can come.
    try (binaryLink) {
      binaryLink.open();
      outputSentNanos = medium.nanoTime();
      reply = binaryLink.exchange(frame.array(), (bytes, size) -> binaryLength(bytes, size, 6, 8));
    }
    // The form of this reply is not certain, so the caller also reads the channel back.
    int result = reply.length == 10 ? unsigned(reply, 8) : 0;
    if (result == 0) {
      return Rest.TAKEN;
    }

    if (result == NOT_IN_DIRECT_MODE || PASSING_RESULTS.contains(result)) {
      return result == NOT_IN_DIRECT_MODE ? Rest.NOT_IN_DIRECT_MODE : Rest.NOT_YET;
    }
    String reason = result < BINARY_RESULTS.size() ? BINARY_RESULTS.get(result) : "code " + result;
    throw binaryLink.refused(name + " refuses to rest: " + reason);
  }

  /** A reply may span many lines, so it ends with the brace that closes its first. */
  static int jsonLength(byte[] bytes, int size) throws ProtocolException {
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i < size; i++) {
      byte b = bytes[i];
      if (quoted) {
        quoted = escaped || b != '"';
        escaped = !escaped && b == '\\';
      } else if (b == '{') {
        depth++;
      } else if (depth == 0 && !Character.isWhitespace(b)) {
        throw new ProtocolException("the reply is not JSON; MacNet's JSON port is usually 57570");
      } else if (b == '}' && --depth == 0) {
        return i + 1;
      } else {
        quoted = b == '"';
      }
    }
    return 0;
  }

  private static int binaryLength(byte[] bytes, int size, int functionClass, int number)
      throws ProtocolException {
    if (size < 8) {
      return 0;
    }
    if (unsigned(bytes, 0) != functionClass || unsigned(bytes, 2) != number) {
      throw new ProtocolException("the reply is not binary MacNet; binary_port is usually 57560");
    }
    int length = 8 + unsigned(bytes, 6);
    return size < length ? 0 : length;
  }

  private static int unsigned(byte[] bytes, int at) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getChar(at);
  }

  private static final class Identify implements Dialogue.Marker {
    @Override
    public byte[] request() {
      return MacNet.request(function(1, 2));
    }

    @Override
    public boolean isAnswer(byte[] reply) {
      return answers(reply, function(1, 2));
    }
  }
}
