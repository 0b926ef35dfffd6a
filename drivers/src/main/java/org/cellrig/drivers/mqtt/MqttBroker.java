package org.cellrig.drivers.mqtt;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLException;
import org.cellrig.drivers.internal.wire.Certificates;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a broker and log in.
 *
 * @param url {@code tcp://HOST:PORT}, or {@code ssl://HOST:PORT} for TLS
 * @param caFile a PEM file of the certificates to trust, in place of the system's
 */
public record MqttBroker(
    String url, @Nullable String username, @Nullable String password, @Nullable String caFile) {
  /** Refuses a URL that is no broker's, with an example. */
  public MqttBroker {
    String example =
        "write the broker's address as tcp://192.168.0.20:1883 or ssl://broker.example.org:8883";
    try {
      if (!url.matches("(tcp|ssl)://[^/@?#]+") || new URI(url).getPort() > 65_535) {
        throw new IllegalArgumentException(example);
      }
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(example, e);
    }
    if (caFile != null && !url.startsWith("ssl://")) {
      throw new IllegalArgumentException(
          "ca_file is for TLS, so the address must begin with ssl://");
    }
  }

  /** A client that is not yet connected, and keeps nothing on disk. */
  public MqttAsyncClient client(String clientId) throws MqttException {
    return new GatedClient(url, clientId);
  }

  /**
   * Options for a clean session, with the login and, for TLS, a check of the broker's name.
   *
   * @throws IOException if the certificates cannot be read, saying why
   */
  public MqttConnectOptions options(double timeoutS) throws IOException {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setConnectionTimeout((int) Math.ceil(timeoutS));
    options.setHttpsHostnameVerificationEnabled(true);
    if (username != null) {
      options.setUserName(username);
    }
    if (password != null) {
      options.setPassword(password.toCharArray());
    }
    if (caFile != null) {
      options.setSocketFactory(Certificates.trusting(caFile));
    }
    return options;
  }

  /** What a failure to connect means, and what to check. */
  public String explain(MqttException failure) {
    int reason = failure.getReasonCode();
    if (reason == MqttException.REASON_CODE_FAILED_AUTHENTICATION
        || reason == MqttException.REASON_CODE_NOT_AUTHORIZED) {
      return "the broker refused the login. Check username, and the password in the variable that password_env names";
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException) {
        return "no computer has that name. Check the broker's host name";
      }
      if (cause instanceof ConnectException) {
        return "nothing answers there. Check that the broker is running, and its port (usually 1883, or 8883 for TLS)";
      }
      if (cause instanceof SSLException) {
        return "TLS failed ("
            + cause.getMessage()
            + "). Check that the port is the broker's TLS port, that"
            + " ca_file holds the authority that signed its certificate, and that this names the host";
      }
    }
    return "no MQTT broker answered ("
        + failure.getMessage()
        + "). Check the network, the port, and whether it needs tcp:// or ssl://";
  }

  /** Without the password, since records end up in logs. */
  @Override
  public String toString() {
    return url;
  }
}
