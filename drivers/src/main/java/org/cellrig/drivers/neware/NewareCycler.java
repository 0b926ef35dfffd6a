package org.cellrig.drivers.neware;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.link.Link;
import org.w3c.dom.Element;

/** The connection to a BTS Client. */
final class NewareCycler implements Instrument, StepFileCycler {
  private static final int MAX_REPLY_BYTES = 2 << 20;

  private final InstrumentConfig config;
  private final DriverContext context;
  private final Link link;
  private final Bts bts;
  private final Map<String, String> addresses = new LinkedHashMap<>();

  NewareCycler(InstrumentConfig config, DriverContext context) {
    this.config = config;
    this.context = context;
    link = new Link(config, context, NewareDriver.TIMEOUT, MAX_REPLY_BYTES);
    bts = new Bts(link);
  }

  @Override
  public String connect() throws InstrumentException {
    link.open();
    if (NewareDriver.LOGIN.flag(config)) {
      logIn();
    }
    addresses.clear();
    for (Element channel : Bts.all(bts.call("getdevinfo", "", ""), "channel")) {
      List<String> parts =
          List.of("ip", "devtype", "devid", "subdevid", "Channelid").stream()
              .map(attribute -> Bts.escape(channel.getAttribute(attribute)))
              .toList();
      addresses.put(
          String.join("-", parts.subList(2, 5)),
          "ip=\"%s\" devtype=\"%s\" devid=\"%s\" subdevid=\"%s\" chlid=\"%s\""
              .formatted(parts.toArray()));
    }
    for (String channel : config.channels()) {
      address(channel);
    }
    return "Neware BTS, " + addresses.size() + " channels";
  }

  @Override
  public List<String> channelNames() {
    return List.copyOf(addresses.keySet());
  }

  @Override
  public FollowedChannel followedChannel(String name) {
    return new NewareFollowedChannel(btsChannel(name), link);
  }

  @Override
  public StepFileChannel stepFileChannel(String name) {
    return new NewareStepFileChannel(btsChannel(name), StepFolder.of(config));
  }

  @Override
  public void close() {
    link.close();
  }

  private BtsChannel btsChannel(String name) {
    return new BtsChannel(name, () -> address(name), bts, link, TemperatureInput.of(config));
  }

  private String address(String channel) throws InstrumentException {
    String address = addresses.get(channel);
    if (address != null) {
      return address;
    }
    if (!link.isOpen()) {
      throw new InstrumentException(
          InstrumentException.Kind.LINK_LOST, config.name() + ": not connected");
    }
    List<String> names = channelNames();
    throw link.refused(
        "the BTS Client has no channel "
            + channel
            + "; it lists "
            + (names.isEmpty() ? "none" : names.get(0) + " to " + names.get(names.size() - 1)));
  }

  private void logIn() throws InstrumentException {
    String user = NewareDriver.USER.text(config);
    String password = Cyclers.PASSWORD.secret(config, context.environment());
    String body =
        "<username>%s</username><password>%s</password><type>bfgs</type>"
            .formatted(
                Bts.escape(user),
                Bts.escape(password.isEmpty() ? NewareDriver.FACTORY_PASSWORD : password));
    if (!bts.first(bts.call("connect", "", body), "result").getTextContent().strip().equals("ok")) {
      link.close();
      throw link.refused(
          "the login as "
              + user
              + " was refused. Check user, the password in the variable that"
              + " password_env names, and that the API is switched on in the BTS Client");
    }
  }
}
