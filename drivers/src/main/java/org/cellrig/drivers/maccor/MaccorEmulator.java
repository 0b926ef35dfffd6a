package org.cellrig.drivers.maccor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeMap;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/** A tester's PC: MacNet's JSON port, and functions 1,2 and 6,8 on its binary port. */
final class MaccorEmulator implements Emulator {
  private final ObjectMapper json = new ObjectMapper();
  private final TreeMap<Integer, EmulatedMaccorChannel> channels = new TreeMap<>();
  private final String systemId;
  private final String user;
  private final String password;
  private final boolean restsInJson;
  private final int offset;
  private final Set<String> testNames = new HashSet<>();
  private boolean loggedIn;

  MaccorEmulator(InstrumentConfig config, EmulatorHost host) throws IOException {
    systemId = "cellrig emulator " + SerialNumber.of(config);
    user = MaccorDriver.USER.text(config);
    password = host.secret(Cyclers.PASSWORD, config);
    restsInJson = MaccorDriver.REST_OVER.text(config).equals("json");
    loggedIn = user.isEmpty();
    offset =
        MaccorDriver.CHANNEL_OFFSET.text(config).isEmpty()
            ? 0
            : (int) MaccorDriver.CHANNEL_OFFSET.number(config);
    for (String name : config.channels()) {
      EmulatedMaccorChannel channel = new EmulatedMaccorChannel(host, config, name, testNames);
      channels.put(Integer.parseInt(name) - 1 - offset, channel);
      host.everyTick(channel::tick);
    }
  }

  /** Requests have no terminator: one ends where it first parses. */
  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    while (request.size() < 65_536) {
      request.write(Emulator.readThrough(in, '}'));
      if (!isCutShort(request.toString(UTF_8))) {
        return request.toByteArray();
      }
    }
    throw new ProtocolException("a request has no end");
  }

  @Override
  public byte[] answer(byte[] request) throws InstrumentException {
    ObjectNode reply = json.createObjectNode().put("jsonrpc", "2.0");
    String error = "Parse error";
    try {
      JsonNode root = json.readTree(request);
      error = call(root.path("params"), reply.putObject("result"));
      reply.set("id", root.get("id"));
    } catch (IOException e) {
      reply.putNull("id");
    }
    if (!error.isEmpty()) {
      reply.remove("result");
      reply.putObject("error").put("code", -32_602).put("message", error);
    }
    return (reply + "\r\n").getBytes(UTF_8);
  }

  Emulator binaryPort() {
    return new Emulator() {
      @Override
      public byte[] nextRequest(DataInputStream in) throws IOException {
        byte[] request = new byte[26];
        in.readFully(request, 0, 8);
        if (request[0] == 1 && request[2] == 2) {
          return Arrays.copyOf(request, 8);
        }
        if (request[0] != 6 || request[2] != 8 || request[6] != 18) {
          throw new ProtocolException("only functions 1,2 and 6,8 are emulated in binary");
        }
        in.readFully(request, 8, 18);
        return request;
      }

      @Override
      public byte[] answer(byte[] request) throws InstrumentException {
        if (request[0] == 1) {
          // Of this reply only the end is emulated, which is the channel offset.
          return ByteBuffer.allocate(12)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(request)
              .putShort(6, (short) 4)
              .putInt(offset)
              .array();
        }
        ByteBuffer in = ByteBuffer.wrap(request).order(ByteOrder.LITTLE_ENDIAN);
        EmulatedMaccorChannel channel = channels.get((int) in.getShort(4));
        String mode = String.valueOf((char) request[25]);
        byte[] reply = Arrays.copyOf(request, 10);
        reply[6] = 2;
        reply[8] =
            (byte)
                (channel == null
                    ? 2
                    : channel.setOutput(in.getFloat(8), in.getFloat(12), request[24], mode));
        reply[9] = 0;
        return reply;
      }
    };
  }

  private boolean isCutShort(String text) {
    try {
      json.readTree(text);
      return false;
    } catch (JsonProcessingException e) {
      return e instanceof JsonEOFException;
    }
  }

  /** Fills in the result, and returns the error or nothing. */
  private String call(JsonNode params, ObjectNode result) throws InstrumentException {
    String function = params.path("FClass").asInt() + "," + params.path("FNum").asInt();
    result.put("FClass", params.path("FClass").asInt()).put("FNum", params.path("FNum").asInt());
    if (function.equals("8,1")) {
      boolean passed =
          params.path("UserID").asText().equals(user)
              && params.path("Password").asText().equals(password);
      loggedIn |= passed;
      result.put("Result", passed ? "PASSED" : "FAILED");
      return "";
    }
    if (!loggedIn) {
      return "Not logged in";
    }
    if (function.equals("1,2")) {
      int count = channels.isEmpty() ? 0 : channels.lastKey() + 1;
      result.put("SystemID", systemId).put("SystemType", 0).put("TestChannels", count);
      return "";
    }
    if (function.equals("1,1")) {
      result.put("APIVersion", 1);
      return "";
    }
    if (function.equals("1,4")) {
      result.put(
          "TestNameExists",
          testNames.contains(params.path("TestName").asText()) ? "TRUE" : "FALSE");
      return "";
    }
    if (function.equals("4,1")) {
      ArrayNode states = result.put("Chan", params.path("Chan").asInt()).putArray("Status");
      int first = params.path("Chan").asInt();
      channels
          .subMap(first, first + Math.max(0, Math.min(128, params.path("Len").asInt())))
          .values()
          .forEach(each -> each.putState(states.addObject()));
      return "";
    }
    EmulatedMaccorChannel channel = channels.get(params.path("Chan").asInt(-1));
    if (channel == null) {
      return "Illegal value";
    }
    result.put("Chan", params.path("Chan").asInt());
    if (params.path("ChMode").asText().equals("R") && !restsInJson) {
      // As real testers were seen to do: the output goes on as it was.
      result.put("Result", "OK");
      return "";
    }
    return channel.call(function, params, result) ? "" : "Invalid FNum";
  }
}
