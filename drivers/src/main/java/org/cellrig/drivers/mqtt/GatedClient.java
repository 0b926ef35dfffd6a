package org.cellrig.drivers.mqtt;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * A Paho client that reads nothing before it has written. Paho starts its receiver, and polls until
 * it sees that running. If the other end hangs up first, it polls for ever, deaf to interrupts, and
 * a thread is lost (paho.mqtt.java issue 850). It writes only once all its threads are up.
 */
final class GatedClient extends MqttAsyncClient {
  GatedClient(String url, String clientId) throws MqttException {
    super(url, clientId, new MemoryPersistence());
  }

  @Override
  protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options)
      throws MqttException {
    return Arrays.stream(super.createNetworkModules(address, options))
        .map(Gate::new)
        .toArray(NetworkModule[]::new);
  }

  private static final class Gate implements NetworkModule {
    private final NetworkModule socket;
    private final CountDownLatch open = new CountDownLatch(1);

    Gate(NetworkModule socket) {
      this.socket = socket;
    }

    @Override
    public void start() throws IOException, MqttException {
      socket.start();
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return new FilterInputStream(socket.getInputStream()) {
        @Override
        public int read() throws IOException {
          awaitOpen();
          return in.read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
          awaitOpen();
          return in.read(into, offset, length);
        }
      };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
      return new FilterOutputStream(socket.getOutputStream()) {
        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          open.countDown();
          out.write(bytes, offset, length);
        }
      };
    }

    @Override
    public void stop() throws IOException {
      open.countDown();
      socket.stop();
    }

    @Override
    public String getServerURI() {
      return socket.getServerURI();
    }

    private void awaitOpen() throws InterruptedIOException {
      try {
        open.await();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }
}
